/** The mesh whose cells are groups of another's. Each rank groups its own, so no cell changes owner. */
import type { Geometry } from '../mesh/geometry.js';
import { type Border, type Link, linkedGhosts, type MeshGraph } from '../mesh/localMesh.js';
import type { Grouping } from '../mesh/weightedGraph.js';
import { IdTable } from '../support/idTable.js';
import { sortByKey } from '../support/sorting.js';
import { norm, vectorAt } from '../support/vector.js';
import { allReduce, type Communicator, exchange } from './communicator.js';

export interface MeasuredMesh {
  readonly mesh: MeshGraph;
  readonly geometry: Geometry;
}

/** Collective. The faces between two groups become one. Boundary faces stay, but for the patches `dropped`. */
export function coarsenMesh(
  communicator: Communicator,
  { mesh, geometry }: MeasuredMesh,
  grouping: Grouping,
  dropped: readonly boolean[],
): MeasuredMesh {
  const cellCount = grouping.count;
  const { parent, ...border } = groupGhosts(communicator, mesh, grouping);
  const { ghostCount } = border;
  const faceCells = new Int32Array(2 * mesh.faceCount);
  const faceArea = new Float64Array(3 * mesh.faceCount);
  const faceCentre = new Float64Array(3 * mesh.faceCount);
  const faceSweep = geometry.faceSweep && new Float64Array(mesh.faceCount);
  const weights = new Float64Array(mesh.faceCount);
  const merge = (face: number, sign: number, into: number): void => {
    const weight = norm(vectorAt(geometry.faceArea, face)) + Number.MIN_VALUE;
    const share = weight / (weights[into] += weight);
    if (faceSweep) faceSweep[into] += sign * geometry.faceSweep[face];
    for (let k = 0; k < 3; k++) {
      faceArea[3 * into + k] += sign * geometry.faceArea[3 * face + k];
      faceCentre[3 * into + k] += share * (geometry.faceCentre[3 * face + k] - faceCentre[3 * into + k]);
    }
  };

  const sideOf = (face: number, side: number): number => parent[mesh.faceCells[2 * face + side]];
  // Faces with a ghost stay after the others.
  const keys = new Int32Array(mesh.interiorFaceCount).map(
    (_, face) => Math.min(sideOf(face, 0), sideOf(face, 1)) + (face < mesh.innerFaceCount ? 0 : cellCount),
  );
  const latestFaceTo = new Int32Array(cellCount + ghostCount).fill(-1);
  let [faceCount, innerFaceCount] = [0, 0];
  for (const face of sortByKey(keys, 2 * cellCount).order) {
    const [left, right] = [keys[face] % cellCount, Math.max(sideOf(face, 0), sideOf(face, 1))];
    if (left === right) continue;
    if (latestFaceTo[right] < 0 || faceCells[2 * latestFaceTo[right]] !== left) {
      faceCells.set([left, right], 2 * (latestFaceTo[right] = faceCount++));
    }
    merge(face, sideOf(face, 0) === left ? 1 : -1, latestFaceTo[right]);
    if (right < cellCount) innerFaceCount = faceCount;
  }
  const interiorFaceCount = faceCount;
  const patches = mesh.patches.map((patch, k) => {
    const begin = faceCount;
    for (let face = patch.begin; face < patch.end && !dropped[k] && !patch.joined; face++) {
      faceCells.set([sideOf(face, 0), cellCount + ghostCount + faceCount - interiorFaceCount], 2 * faceCount);
      merge(face, 1, faceCount++);
    }
    return { ...patch, begin, end: faceCount };
  });

  const cellCentre = new Float64Array(3 * cellCount);
  const cellVolume = new Float64Array(cellCount);
  grouping.groupOf.forEach((group, cell) => {
    const share = geometry.cellVolume[cell] / (cellVolume[group] += geometry.cellVolume[cell]);
    for (let k = 0; k < 3; k++)
      cellCentre[3 * group + k] += share * (geometry.cellCentre[3 * cell + k] - cellCentre[3 * group + k]);
  });
  const [totalCells] = allReduce(communicator, 'sum', [cellCount]);
  return {
    mesh: {
      ...border,
      cellCount,
      faceCount,
      innerFaceCount,
      interiorFaceCount,
      faceCells: faceCells.slice(0, 2 * faceCount),
      patches,
      totalCells,
    },
    geometry: { faceArea, faceCentre, cellCentre, cellVolume, faceSweep: faceSweep?.subarray(0, faceCount) },
  };
}

/** Collective. `parent` covers the ghosts too. Both ends of a link list its groups in the order in which they first come up. */
export function groupGhosts(
  communicator: Communicator,
  mesh: Border,
  { groupOf, count }: Grouping,
): { parent: Int32Array } & Border {
  const sent: number[] = [];
  const outgoing = mesh.links.map(({ rank, sent: span }) => {
    const begin = sent.length;
    const placeOf = new Int32Array(count).fill(-1);
    const data = Float64Array.from(mesh.sentCells.subarray(span.begin, span.end), (cell) => {
      if (placeOf[groupOf[cell]] < 0) placeOf[groupOf[cell]] = sent.push(groupOf[cell]) - 1 - begin;
      return placeOf[groupOf[cell]];
    });
    return { rank, data, span: { begin, end: sent.length } };
  });
  const incoming = mesh.links.map(({ rank, ghosts }) => ({ rank, data: new Float64Array(ghosts.end - ghosts.begin) }));
  exchange(communicator, outgoing, incoming);

  const parent = new Int32Array(groupOf.length + mesh.ghostCount);
  parent.set(groupOf);
  let ghostCount = 0;
  const links = incoming.map(({ data }, k): Link => {
    const begin = ghostCount;
    data.forEach((place, ghost) => {
      parent[groupOf.length + mesh.links[k].ghosts.begin + ghost] = count + begin + place;
      ghostCount = Math.max(ghostCount, begin + place + 1);
    });
    return { ...mesh.links[k], sent: outgoing[k].span, ghosts: { begin, end: ghostCount } };
  });
  const mirrors = new IdTable();
  mesh.mirrored?.forEach((cell, k) => {
    parent[groupOf.length + linkedGhosts(mesh) + k] = count + ghostCount + mirrors.placeOf(groupOf[cell]);
  });
  const mirrored = mesh.mirrored && mirrors.ids;
  return { parent, links, sentCells: Int32Array.from(sent), ghostCount: ghostCount + mirrors.ids.length, mirrored };
}
