import type { Vector } from '../support/vector.js';
import { allReduce, type Communicator } from './communicator.js';

/** Collective. The least and greatest of some points along a direction, over all ranks. */
export function extent(communicator: Communicator, points: Float64Array, [x, y, z]: Vector): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    const place = x * points[at] + y * points[at + 1] + z * points[at + 2];
    if (place < low) low = place;
    if (place > high) high = place;
  }
  const [negated, most] = allReduce(communicator, 'maximum', [-low, high]);
  return [-negated, most];
}
