/** Keeps the nodes of symmetry planes in them. */
import { lengthAt } from '../../mesh/geometry.js';
import { countingFrom, pickLists, pickRows } from '../../support/arrays.js';
import { IdTable } from '../../support/idTable.js';
import { add, cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { areaVectors, type Polygons } from './boundary.js';
import { sizeOf } from './points.js';

/** In radians; and as a share of the boundary's size, for faces so small that round-off has turned them. */
const [parallel, coplanar] = [1e-3, 1e-6];
const mostDirections = 8;

/** The nodes of all the planes that have one unit normal. */
export interface Mirror {
  readonly normal: Vector;
  readonly points: Float64Array;
}

/** Undefined if the faces point in so many directions that they must be curved. */
export function findMirrors(boundary: Polygons): Mirror[] | undefined {
  const { points, faceStart, faceNodes } = boundary;
  const areas = areaVectors(boundary);
  const slack = coplanar * sizeOf(points);
  const mirrors: Mirror[] = [];
  let faces = countingFrom(0, areas.length / 3).filter((face) => lengthAt(areas, face) > 0);
  while (faces.length > 0) {
    if (mirrors.length === mostDirections) return undefined;
    const largest = faces.reduce((a, b) => (lengthAt(areas, b) > lengthAt(areas, a) ? b : a));
    const unit = scale(vectorAt(areas, largest), 1 / lengthAt(areas, largest));
    const corner = vectorAt(points, faceNodes[faceStart[largest]]);
    const belongs = (face: number): boolean =>
      norm(cross(vectorAt(areas, face), unit)) < parallel * lengthAt(areas, face) ||
      (Math.abs(dot(vectorAt(areas, face), unit)) > 0.5 * lengthAt(areas, face) &&
        faceNodes
          .subarray(faceStart[face], faceStart[face + 1])
          .every((node) => Math.abs(dot(subtract(vectorAt(points, node), corner), unit)) < slack));
    const members = faces.filter(belongs);
    faces = faces.filter((face) => !belongs(face));
    const sum = members.reduce(
      (total: Vector, face) => add(total, scale(vectorAt(areas, face), Math.sign(dot(vectorAt(areas, face), unit)))),
      [0, 0, 0],
    );
    const nodes = new IdTable();
    nodes.placesOf(pickLists(faceStart, faceNodes, members).items);
    const length = norm(sum);
    mirrors.push({
      normal: [sum[0] / length, sum[1] / length, sum[2] / length],
      points: pickRows(points, nodes.ids, 3),
    });
  }
  return mirrors;
}

/** A mirror's normal, and the distance to it from each of some places. */
export interface Guide {
  readonly normal: Vector;
  readonly distances: Float64Array;
}

/**
 * Changes each displacement as little as it can, while paying for motion across each mirror by the ratio of two
 * distances: to the nearest node that is `pinned`, and to the mirror. So a mirror's own nodes slide exactly, pinned ones
 * keep their displacement, and the cells between share the difference. Without `pinned`, all are.
 */
export function slide(displacements: Float64Array, guides: readonly Guide[], pinned?: Float64Array): void {
  if (guides.length === 0) return;
  // Sherman and Morrison's updates of the identity, each as a vector and a divisor.
  const [updates, divisors] = [new Float64Array(3 * guides.length), new Float64Array(guides.length)];
  const along = (normal: Vector, vectors: Float64Array, at: number): number =>
    normal[0] * vectors[at] + normal[1] * vectors[at + 1] + normal[2] * vectors[at + 2];
  for (let place = 0; 3 * place < displacements.length; place++) {
    for (let k = 0; k < guides.length; k++) {
      const { normal, distances } = guides[k];
      for (let axis = 0; axis < 3; axis++) updates[3 * k + axis] = normal[axis];
      for (let earlier = 0; earlier < k; earlier++) {
        const share = along(normal, updates, 3 * earlier) / divisors[earlier];
        for (let axis = 0; axis < 3; axis++) updates[3 * k + axis] -= share * updates[3 * earlier + axis];
      }
      const freedom = distances[place] > 0 ? distances[place] / (pinned?.[place] ?? 0) : 0;
      const divisor = along(normal, updates, 3 * k) + freedom;
      // Earlier mirrors may have left no motion across this one.
      divisors[k] = divisor > 1e-12 ? divisor : Infinity;
      const across = along(normal, displacements, 3 * place) / divisors[k];
      for (let axis = 0; axis < 3; axis++) displacements[3 * place + axis] -= across * updates[3 * k + axis];
    }
  }
}
