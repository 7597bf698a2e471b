/** A hexahedron on Gauss's points is a bundle of lines along each axis, which all have the same operators. */
import type { Element } from './element.js';
import { latticeOf } from './lattice.js';

/** As `Lines` in native/core/dg/lines.hpp has them. */
export interface LineTables {
  readonly length: number;
  readonly lineCount: number;
  readonly places: Uint32Array;
  readonly weights: Float64Array;
}

/** Undefined for any other element, and at order 0. */
export function linesOf({ space, basis, dimensions, faceAreas, trace, interior }: Element): LineTables | undefined {
  const length = space.order + 1;
  if (space.shape !== 'hexahedron' || length === 1) return undefined;

  const lines = Array.from({ length: dimensions }, (_, axis) => {
    const stride = length ** axis;
    const firsts = [...basis.nodes.keys()].filter((node) => Math.floor(node / stride) % length === 0);
    return firsts.map((first) => {
      const [low, high] = [-1, 1].map((way) =>
        faceAreas.findIndex((area, point) => way * area[axis] > 1e-9 && Math.abs(trace[point][first]) > 1e-9),
      );
      return { first, stride, low, high, area: faceAreas[high][axis] };
    });
  }).flat();
  const [{ low, area }, { volumes }] = [lines[0], latticeOf(space)];
  const ends = [...trace[low].subarray(0, length)];
  const weightsOf = (share: number): number[] =>
    ends.slice(0, Math.ceil(length / 2)).flatMap((end, node) => {
      const row = [...interior[0][node].subarray(0, length)].map((entry) => (share * volumes[node] * entry) / area);
      const other = ends[length - 1 - node];
      return [...folded(row), (end + other) / 2, (end - other) / 2];
    });
  return {
    length,
    lineCount: lines.length / dimensions,
    places: Uint32Array.from(lines.flatMap((line) => [line.first, line.stride, line.low, line.high])),
    weights: Float64Array.from(lines.flatMap((line) => [...weightsOf(line.area), ...ends, line.area])),
  };
}

/** A row as it acts on the sums of mirrored nodes, on a middle one, and on their differences. */
function folded(row: readonly number[]): number[] {
  const pairs = Math.floor(row.length / 2);
  const part = (sign: number): number[] => row.slice(0, pairs).map((entry, k) => (entry + sign * row.at(-1 - k)!) / 2);
  return [...part(1), ...row.slice(pairs, -pairs), ...part(-1)];
}
