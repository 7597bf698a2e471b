/** Puts a rank's mesh on the device, in the form that native/core/fv/grid.hpp describes. */
import { type Device, type Field, upTo, uploadRows } from '../device/device.js';
import { type Grid, records } from '../device/generated/kernels.js';
import { type Geometry, lengthAt } from '../mesh/geometry.js';
import { firstPatchFace, type MeshGraph } from '../mesh/localMesh.js';
import { type Halo, positions } from '../parallel/halo.js';
import { bulk } from '../support/memory.js';
import { add, dot, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import { inPlane } from './plane.js';
import type { FlowProblem } from './problem.js';

export interface DeviceGrid extends Grid {
  readonly centres: Field<3>;
  readonly volumes: Field<1>;
  readonly slotCount: number;
}

export function uploadGrid(
  device: Device,
  halo: Halo,
  mesh: MeshGraph,
  geometry: Geometry,
  { plane, gravity }: FlowProblem,
): DeviceGrid {
  const { cellCount, faceCount, interiorFaceCount, faceCells } = mesh;
  const firstBoundaryRow = cellCount + mesh.ghostCount;
  const leftOut = new Uint8Array(faceCount);
  mesh.patches.forEach(({ begin, end }, patch) => leftOut.fill(Number(plane?.patches[patch] ?? false), begin, end));

  const normalOf = (face: number): Vector => {
    const area = lengthAt(geometry.faceArea, face);
    if (area === 0) return [1, 0, 0];
    const [x, y, z] = vectorAt(geometry.faceArea, face);
    const normal: Vector = [x / area, y / area, z / area];
    // Round-off must not start a flow through the planes, because nothing would damp it.
    return plane && !leftOut[face] ? inPlane(normal, plane.normal) : normal;
  };

  // The last face is the null face.
  const faces = device.allocate(faceCount + 1, records.FaceShape.width);
  uploadRows(device, faces, upTo(faceCount), (face, batch, at) => {
    const normal = normalOf(face);
    for (let axis = 0; axis < 3; axis++) {
      batch[at + records.FaceShape.unitNormal + axis] = normal[axis];
      batch[at + records.FaceShape.centre + axis] = geometry.faceCentre[3 * face + axis];
    }
    batch[at + records.FaceShape.area] = lengthAt(geometry.faceArea, face);
  });

  const centres = device.allocate(firstBoundaryRow + faceCount - interiorFaceCount, 3);
  device.upload(centres, geometry.cellCentre);
  halo.fill(centres, positions);
  uploadRows(device, centres, { begin: firstBoundaryRow, end: centres.rows }, (row, batch, at) => {
    const face = interiorFaceCount + row - firstBoundaryRow;
    const centre = vectorAt(geometry.cellCentre, faceCells[2 * face]);
    const normal = normalOf(face);
    batch.set(add(centre, scale(normal, dot(subtract(vectorAt(geometry.faceCentre, face), centre), normal))), at);
  });
  const volumes = device.allocate(cellCount, 1);
  device.upload(volumes, geometry.cellVolume);

  const speeds = geometry.faceSweep && device.allocate(faceCount + 1, 1);
  if (speeds)
    device.upload(
      speeds,
      geometry.faceSweep.map((sweep, face) =>
        leftOut[face] ? 0 : sweep / (lengthAt(geometry.faceArea, face) || Infinity),
      ),
    );

  const side = (which: 0 | 1): Int32Array => {
    const cells = bulk(Int32Array, faceCount);
    for (let face = 0; face < faceCount; face++) cells[face] = faceCells[2 * face + which];
    return cells;
  };
  const slots = listSlots(mesh, device.tileRows, (face) => !leftOut[face] && lengthAt(geometry.faceArea, face) > 0);
  return {
    left: device.uploadIndices(side(0)),
    right: device.uploadIndices(side(1)),
    faces,
    centres,
    volumes,
    firstSlotTile: device.uploadIndices(slots.firstTile),
    slotFace: device.uploadIndices(slots.faces),
    slotNeighbour: device.uploadIndices(slots.neighbours),
    slotCount: slots.faces.length,
    firstPatchFace: firstPatchFace(mesh),
    firstBoundaryRow,
    speeds,
    atmosphere: gravity?.atmosphere ?? { slope: [0, 0, 0], offset: 0, present: 0 },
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
