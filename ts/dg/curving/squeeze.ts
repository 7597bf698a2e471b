/** How much of its volume a cell loses, at worst, by being bent. */
import { add, scale, unitAxes, type Vector } from '../../support/vector.js';
import { cornerShares, cornersOf, mostCorners, type Shape, shapes } from '../shapes.js';
import { bendWidth } from './bends.js';
import { type BentCellReader, edgeShares } from './blending.js';

const intervals = 4;

/** A lattice. The pyramid's slopes at its apex depend on the way there, so its last layer lies just below. */
function samplesOf(shape: Shape): Vector[] {
  const steps = Array.from({ length: intervals + 1 }, (_, k) => k / intervals);
  const cube = steps.flatMap((x) => steps.flatMap((y) => steps.map((z): Vector => [x, y, z])));
  if (shape !== 'pyramid') return cube.filter((point) => cornerShares(shape, point).every((share) => share >= 0));
  return cube.map(([x, y, z]) => {
    const width = Math.max(1 - z, 0.01);
    return [x * width, y * width, 1 - width];
  });
}

/** Three slopes for each of the values. */
function slopesOf(valuesAt: (point: Vector) => number[], point: Vector): Float64Array {
  const step = 1e-5;
  const [ahead, behind] = [step, -step].map((by) => unitAxes.map((axis) => valuesAt(add(point, scale(axis, by)))));
  return Float64Array.from(
    ahead[0].flatMap((_, k) => ahead.map((values, axis) => (values[k] - behind[axis][k]) / (2 * step))),
  );
}

function addOuter(
  matrix: Float64Array,
  vectors: Float64Array,
  vector: number,
  slopes: Float64Array,
  slope: number,
): void {
  for (let row = 0; row < 3; row++) {
    const value = vectors[vector + row];
    matrix[3 * row] += value * slopes[slope];
    matrix[3 * row + 1] += value * slopes[slope + 1];
    matrix[3 * row + 2] += value * slopes[slope + 2];
  }
}

const volumeOf = (m: Float64Array): number =>
  m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);

/**
 * Gives a function that finds, for the cell last read, the least ratio of its Jacobian to the straight cell's.
 * It covers the cubic cell, and the quadratic one through the same middles of edges, which lacks the odd parts.
 */
export function squeezeGauge(nodes: Float64Array, reader: BentCellReader): (cell: number) => number {
  const { cells, places, parts } = reader;
  const samples = shapes.map((shape, kind) =>
    samplesOf(shape).map((point) => ({
      corners: slopesOf((at) => cornerShares(shape, at), point),
      edges: slopesOf((at) => edgeShares(kind, at), point),
    })),
  );
  const [offsets, jacobian] = [new Float64Array(3 * mostCorners), new Float64Array(9)];
  return (cell) => {
    const kind = cells.kinds[cell];
    const size = 3 * cornersOf[shapes[kind]].length;
    const nodeAt = (corner: number): number => 3 * cells.corners[mostCorners * cell + corner];
    for (let at = 3; at < size; at++)
      offsets[at] = nodes[nodeAt(Math.floor(at / 3)) + (at % 3)] - nodes[nodeAt(0) + (at % 3)];
    let least = 1;
    for (const { corners, edges } of samples[kind]) {
      for (let at = 0; at < 9; at++) jacobian[at] = 0;
      for (let at = 3; at < size; at += 3) addOuter(jacobian, offsets, at, corners, at);
      const straight = volumeOf(jacobian);
      for (let part = 0; part < bendWidth && straight > 0; part += 3) {
        for (let k = 0; k < reader.count; k++)
          addOuter(jacobian, parts, bendWidth * k + part, edges, bendWidth * places[k] + part);
        least = Math.min(least, volumeOf(jacobian) / straight);
      }
    }
    return least;
  };
}
