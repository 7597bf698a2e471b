/** Recognises a 2D case. Its two planes' fluxes cancel, so leaving them out changes nothing but the cost. */
import { type Geometry, lengthAt } from '../mesh/geometry.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import { allGatherData, allReduce, type Communicator } from '../parallel/communicator.js';
import { cross, dot, norm, scale, type Vector, vectorAt } from '../support/vector.js';
import type { Plane } from './problem.js';

/** In radians: above the round-off of the thinnest cells, and far below any real taper. */
const tolerance = 1e-7;

/** Collective. `slips` says which patches are symmetry planes or slip walls. A line of cells has two such pairs of planes, and gets the first. */
export function findPlane(
  communicator: Communicator,
  mesh: LocalMesh,
  { faceArea }: Geometry,
  slips: readonly boolean[],
): Plane | undefined {
  const faceCounts = allReduce(
    communicator,
    'sum',
    mesh.patches.map(({ begin, end }) => end - begin),
  );
  const countIn = (chosen: readonly boolean[]): number =>
    faceCounts.reduce((total, count, patch) => total + (chosen[patch] ? count : 0), 0);
  if (countIn(slips) < 2 * mesh.totalCells) return undefined;

  const everywhere = (holds: readonly boolean[]): boolean[] =>
    [...allReduce(communicator, 'minimum', holds.map(Number))].map(Boolean);
  const allFaces = (begin: number, end: number, stray: (area: Vector) => number): boolean => {
    for (let face = begin; face < end; face++) {
      if (stray(vectorAt(faceArea, face)) > tolerance * lengthAt(faceArea, face)) return false;
    }
    return true;
  };

  for (const normal of largestNormals(communicator, mesh, faceArea, slips)) {
    const patches = everywhere(
      mesh.patches.map(({ begin, end }, k) => slips[k] && allFaces(begin, end, (area) => norm(cross(area, normal)))),
    );
    if (countIn(patches) !== 2 * mesh.totalCells) continue;
    const sides = [{ begin: 0, end: mesh.interiorFaceCount }, ...mesh.patches.filter((_, k) => !patches[k])];
    const upright = sides.every(({ begin, end }) => allFaces(begin, end, (area) => Math.abs(dot(area, normal))));
    if (everywhere([upright])[0]) return { normal, patches };
  }
  return undefined;
}

/** Collective. The normal of each slipping patch's largest face, which round-off has turned least. */
export function largestNormals(
  communicator: Communicator,
  { patches }: LocalMesh,
  faceArea: Float64Array,
  slips: readonly boolean[],
): Vector[] {
  const larger = (a: Vector, b: Vector): Vector => (norm(b) > norm(a) ? b : a);
  const own = patches.map(({ begin, end }, patch) => {
    let largest: Vector = [0, 0, 0];
    for (let face = begin; slips[patch] && face < end; face++) largest = larger(largest, vectorAt(faceArea, face));
    return largest;
  });
  const all = allGatherData(communicator, own);
  return patches
    .map((_, patch) => all.map((areas) => areas[patch]).reduce(larger))
    .filter((area) => norm(area) > 0)
    .map((area) => {
      const length = norm(area);
      return [area[0] / length, area[1] / length, area[2] / length];
    });
}

/** Takes from a vector its part along a plane's normal. */
export function inPlane(vector: Vector, normal: Vector): Vector {
  const across = scale(normal, dot(vector, normal));
  return [vector[0] - across[0], vector[1] - across[1], vector[2] - across[2]];
}
