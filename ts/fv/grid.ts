/** Puts a rank's mesh on the device, in the form that native/core/fv/grid.hpp describes. */
import { type Field, upTo, uploadRows } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { type Grid, records } from '../device/generated/kernels.js';
import { type Geometry, lengthAt } from '../mesh/geometry.js';
import { firstPatchFace, type MeshGraph } from '../mesh/localMesh.js';
import { positions } from '../parallel/halo.js';
import { bulk, releaseGarbage } from '../support/memory.js';
import { type Vector, vectorAt } from '../support/vector.js';
import type { Place } from './place.js';
import { inPlane } from './plane.js';
import type { FlowProblem } from './problem.js';

export interface DeviceGrid extends Grid {
  readonly centres: Field<3>;
  readonly volumes: Field<1>;
  /** Of the mesh at each owned cell, where that is needed. */
  readonly velocities?: Field<3>;
  readonly slotCount: number;
}

/** Collective. */
export function uploadGrid(place: Place, geometry: Geometry, problem: FlowProblem): DeviceGrid {
  const grid = uploadLists(place, geometry, problem);
  releaseGarbage(place.mesh);
  uploadShapes(place, grid, geometry, problem);
  return grid;
}

function uploadLists({ device, mesh }: Place, geometry: Geometry, problem: FlowProblem): DeviceGrid {
  const { cellCount, faceCount, interiorFaceCount, faceCells } = mesh;
  const firstBoundaryRow = cellCount + mesh.ghostCount;
  const leftOut = facesLeftOut(mesh, problem);
  const side = (which: 0 | 1): Int32Array => {
    const cells = bulk(Int32Array, faceCount);
    for (let face = 0; face < faceCount; face++) cells[face] = faceCells[2 * face + which];
    return cells;
  };
  const slots = listSlots(mesh, device.tileRows, (face) => !leftOut[face] && lengthAt(geometry.faceArea, face) > 0);
  return {
    // The last face is the null face.
    faces: device.allocate(faceCount + 1, records.FaceShape.width),
    centres: device.allocate(firstBoundaryRow + faceCount - interiorFaceCount, 3),
    volumes: device.allocate(cellCount, 1),
    speeds: geometry.faceSweep && device.allocate(faceCount + 1, 1),
    velocities: geometry.cellVelocity && device.allocate(firstBoundaryRow, 3),
    left: device.uploadIndices(side(0)),
    right: device.uploadIndices(side(1)),
    firstSlotTile: device.uploadIndices(slots.firstTile),
    slotFace: device.uploadIndices(slots.faces),
    slotNeighbour: device.uploadIndices(slots.neighbours),
    slotCount: slots.faces.length,
    firstPatchFace: firstPatchFace(mesh),
    firstBoundaryRow,
    atmosphere: problem.gravity?.atmosphere ?? { slope: [0, 0, 0], offset: 0, present: 0 },
  };
}

function facesLeftOut({ faceCount, patches }: MeshGraph, { plane }: FlowProblem): Uint8Array {
  const leftOut = new Uint8Array(faceCount);
  patches.forEach(({ begin, end }, patch) => leftOut.fill(Number(plane?.patches[patch] ?? false), begin, end));
  return leftOut;
}

/** Collective. */
export function uploadShapes(place: Place, grid: DeviceGrid, geometry: Geometry, problem: FlowProblem): void {
  const [{ device, mesh }, { plane }] = [place, problem];
  const leftOut = facesLeftOut(mesh, problem);
  const normalOf = (face: number): Vector => {
    const area = lengthAt(geometry.faceArea, face);
    if (area === 0) return [1, 0, 0];
    const [x, y, z] = vectorAt(geometry.faceArea, face);
    const normal: Vector = [x / area, y / area, z / area];
    // Round-off must not start a flow through the planes, because nothing would damp it.
    return plane && !leftOut[face] ? inPlane(normal, plane.normal) : normal;
  };
  uploadRows(device, grid.faces!, upTo(mesh.faceCount), (face, batch, at) => {
    const normal = normalOf(face);
    for (let axis = 0; axis < 3; axis++) {
      batch[at + records.FaceShape.unitNormal + axis] = normal[axis];
      batch[at + records.FaceShape.centre + axis] = geometry.faceCentre[3 * face + axis];
    }
    batch[at + records.FaceShape.area] = lengthAt(geometry.faceArea, face);
  });
  device.upload(grid.centres, geometry.cellCentre);
  placeOuterCentres(place, grid);
  device.upload(grid.volumes, geometry.cellVolume);
  if (geometry.cellVelocity) device.upload(grid.velocities!, geometry.cellVelocity);
  const speeds = geometry.faceSweep?.map((sweep, face) =>
    leftOut[face] ? 0 : sweep / (lengthAt(geometry.faceArea, face) || Infinity),
  );
  if (speeds) device.upload(grid.speeds!, speeds);
}

/** Collective. From the faces and the owned cells' centres. */
export function placeOuterCentres({ device, halo, mesh }: Place, grid: DeviceGrid): void {
  halo.fill(grid.centres, positions);
  const faces = { begin: mesh.innerFaceCount, end: mesh.faceCount };
  device.launch(kernels.placeOuterCentres, { grid, firstMirrorRow: halo.firstMirrorRow }, faces);
}

/** The reverse of `uploadShapes`, for a mesh that has moved on the device. */
export function downloadShapes({ device, mesh }: Place, grid: DeviceGrid): Geometry {
  const { unitNormal, centre, area, width } = records.FaceShape;
  const shapes = device.download(grid.faces!, upTo(mesh.faceCount));
  const vectors = (part: (start: number, axis: number) => number): Float64Array =>
    new Float64Array(3 * mesh.faceCount).map((_, k) => part(width * Math.floor(k / 3), k % 3));
  return {
    faceArea: vectors((start, axis) => shapes[start + area] * shapes[start + unitNormal + axis]),
    faceCentre: vectors((start, axis) => shapes[start + centre + axis]),
    cellCentre: device.download(grid.centres, upTo(mesh.cellCount)),
    cellVolume: device.download(grid.volumes),
    faceSweep: device
      .download(grid.speeds!, upTo(mesh.faceCount))
      .map((speed, face) => speed * shapes[width * face + area]),
  };
}

function listSlots(
  { cellCount, faceCount, faceCells }: MeshGraph,
  tileRows: number,
  counts: (face: number) => boolean,
): Record<'firstTile' | 'faces' | 'neighbours', Uint32Array> {
  const forEachSide = (visit: (cell: number, side: number) => void): void => {
    for (let face = 0; face < faceCount; face++) {
      if (!counts(face)) continue;
      for (let side = 2 * face; side < 2 * face + 2; side++)
        if (faceCells[side] < cellCount) visit(faceCells[side], side);
    }
  };
  const tiles = Math.ceil(cellCount / tileRows);
  const used = bulk(Uint32Array, tiles * tileRows);
  forEachSide((cell) => used[cell]++);
  const firstTile = new Uint32Array(tiles + 1);
  for (let tile = 0; tile < tiles; tile++) {
    let most = 0;
    for (let lane = 0; lane < tileRows; lane++) most = Math.max(most, used[tile * tileRows + lane]);
    firstTile[tile + 1] = firstTile[tile] + most;
  }

  const faces = bulk(Uint32Array, firstTile[tiles] * tileRows).fill(2 * faceCount);
  const neighbours = bulk(Uint32Array, faces.length);
  for (let tile = 0; tile < tiles; tile++) {
    for (let slot = firstTile[tile] * tileRows; slot < firstTile[tile + 1] * tileRows; slot++) {
      neighbours[slot] = tile * tileRows + (slot % tileRows);
    }
  }
  used.fill(0);
  forEachSide((cell, side) => {
    const slot = (firstTile[Math.floor(cell / tileRows)] + used[cell]++) * tileRows + (cell % tileRows);
    faces[slot] = side;
    neighbours[slot] = faceCells[side ^ 1];
  });
  return { firstTile, faces, neighbours };
}
