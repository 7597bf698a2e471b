/** The distance to walls that are spread over ranks. They pass round a part at a time, so that no rank holds them all. */
import { TriangleTree } from '../mesh/triangleTree.js';
import { pickRows } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import { distinctPeriods, inverse, type Motion, move } from '../support/motion.js';
import { vectorAt } from '../support/vector.js';
import { allGather, type Communicator, eachRanks, exchange } from './communicator.js';

const triangleLength = 9;
/** Of each rank's triangles, for a first bound that spares most searches. */
const sampled = 16;

/** Collective. `periods` repeat the walls. Infinity where there are none. */
export function distancesToWalls(
  communicator: Communicator,
  triangles: Float64Array,
  points: Float64Array,
  periods: readonly Motion[],
): Float64Array {
  const { rank, size } = communicator;
  const distances = bulk(Float64Array, points.length / 3).fill(Infinity);
  const copies = repeats(periods);
  const approach = (part: Float64Array): void => {
    if (part.length === 0) return;
    const tree = new TriangleTree(part);
    for (const motions of copies) {
      for (let point = 0; point < distances.length; point++) {
        let place = vectorAt(points, point);
        for (const motion of motions) place = move(motion, place);
        distances[point] = tree.distanceTo(place[0], place[1], place[2], distances[point]);
      }
    }
  };

  approach(triangles);
  if (size === 1) return distances;
  const count = triangles.length / triangleLength;
  const spread = Array.from({ length: Math.min(sampled, count) }, (_, k) =>
    Math.floor((k * count) / Math.min(sampled, count)),
  );
  approach(allGather(communicator, pickRows(triangles, spread, triangleLength)));
  const lengths = eachRanks(communicator, triangles.length);
  for (let step = 1; step < size; step++) {
    const from = (rank + size - step) % size;
    const part = bulk(Float64Array, lengths[from]);
    exchange(communicator, [{ rank: (rank + step) % size, data: triangles }], [{ rank: from, data: part }]);
    approach(part);
  }
  return distances;
}

/** The ways to the copies that touch the mesh: a step back, none or a step on along each period. The first stays put. */
function repeats(periods: readonly Motion[]): Motion[][] {
  return distinctPeriods(periods).reduce(
    (ways: Motion[][], motion) => ways.flatMap((way) => [way, [...way, motion], [...way, inverse(motion)]]),
    [[]],
  );
}
