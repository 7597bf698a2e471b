/** The ground of a terrain mesh: the terrain's heights, continued where it has none, and blended to one level. */
import { indicesWhere } from '../../support/arrays.js';
import { degrees } from '../../support/vector.js';

/** The places of the grid's lines along its two axes, counted from the middle. Nodes run along the first. */
export type Lines = readonly [Float64Array, Float64Array];

export interface Ground {
  readonly heights: Float64Array;
  readonly level: number;
  /** 1 where the terrain is kept as it is, and 0 in the outermost cells. */
  readonly shares: Float64Array;
}

/** `sampled` has NaN where the terrain has no height. By default the level is the mean of what is blended away. */
export function blendedGround(lines: Lines, sampled: Float64Array, width: number, givenLevel?: number): Ground {
  const [along, across] = lines.map((line) => keptShares(line, width));
  const shares = sampled.map((_, node) => along[node % along.length] * across[Math.floor(node / along.length)]);
  const heights = continued(lines, sampled);
  const [lengths, breadths] = lines.map(spans);
  let [sum, area] = [0, 0];
  shares.forEach((share, node) => {
    const weight = (1 - share) * lengths[node % along.length] * breadths[Math.floor(node / along.length)];
    sum += weight * (heights[node] - heights[0]);
    area += weight;
  });
  const level = givenLevel ?? heights[0] + sum / area;
  return { heights: heights.map((height, node) => level + shares[node] * (height - level)), level, shares };
}

function keptShares(line: Float64Array, width: number): Float64Array {
  return line.map((place) => {
    const inward = Math.min(Math.max((line.at(-2)! - Math.abs(place)) / width, 0), 1);
    return inward * inward * (3 - 2 * inward);
  });
}

/** The length of line that each node stands for. */
const spans = (line: Float64Array): Float64Array =>
  line.map((place, k) => ((line[k + 1] ?? place) - (line[k - 1] ?? place)) / 2);

/** Shepard's weights on the edge of what is known. With the cube of distance, the ground leaves that edge level. */
function continued(lines: Lines, sampled: Float64Array): Float64Array {
  const [along, across] = lines;
  const [lengths, breadths] = lines.map(spans);
  const isGap = (i: number, j: number): boolean =>
    i >= 0 && i < along.length && Number.isNaN(sampled[i + along.length * j]);
  const edge = Array.from(indicesWhere(sampled.length, (node) => !Number.isNaN(sampled[node]))).flatMap((node) => {
    const [i, j] = [node % along.length, Math.floor(node / along.length)];
    const length =
      (isGap(i - 1, j) || isGap(i + 1, j) ? breadths[j] : 0) + (isGap(i, j - 1) || isGap(i, j + 1) ? lengths[i] : 0);
    return length > 0 ? { x: along[i], y: across[j], height: sampled[node], length } : [];
  });
  return sampled.map((known, node) => {
    if (!Number.isNaN(known)) return known;
    const [x, y] = [along[node % along.length], across[Math.floor(node / along.length)]];
    let [sum, total] = [0, 0];
    for (const each of edge) {
      const squared = (each.x - x) ** 2 + (each.y - y) ** 2;
      const weight = each.length / (squared * Math.sqrt(squared));
      sum += weight * (each.height - edge[0].height);
      total += weight;
    }
    return edge[0].height + sum / total;
  });
}

/** In degrees, with the node at a corner of the cell that has it. */
export function steepestSlope([along, across]: Lines, heights: Float64Array): { slope: number; node: number } {
  let [most, node] = [0, 0];
  for (let j = 1; j < across.length; j++) {
    for (let i = 1, at = along.length * j + 1; i < along.length; i++, at++) {
      const rise = Math.hypot(
        (heights[at] - heights[at - 1]) / (along[i] - along[i - 1]),
        (heights[at] - heights[at - along.length]) / (across[j] - across[j - 1]),
      );
      if (rise > most) [most, node] = [rise, at];
    }
  }
  return { slope: degrees(Math.atan(most)), node };
}
