import { unitAxes, type Vector, vectorAt } from '../support/vector.js';
import { allReduce, type Communicator } from './communicator.js';

/** Collective. The least and greatest of some points along a direction, over all ranks. */
export function extent(
  communicator: Communicator,
  batches: Float64Array | Iterable<Float64Array>,
  [x, y, z]: Vector,
): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const points of batches instanceof Float64Array ? [batches] : batches) {
    for (let at = 0; at < points.length; at += 3) {
      const place = x * points[at] + y * points[at + 1] + z * points[at + 2];
      if (place < low) low = place;
      if (place > high) high = place;
    }
  }
  const [negated, most] = allReduce(communicator, 'maximum', [-low, high]);
  return [-negated, most];
}

/** Collective. The middle of the box round some points. */
export function middleOf(communicator: Communicator, points: Float64Array): Vector {
  return vectorAt(
    unitAxes.map((axis) => extent(communicator, points, axis).reduce((low, high) => low + high) / 2),
    0,
  );
}
