/** The places at which a displacement is wanted, on the device, and searches from them. */
import { type Device, type Field, type Range, upTo } from '../../device/device.js';
import { type BoxTree, findNeighbourhoods } from '../../device/generated/kernels.js';
import { splitAt } from '../../mesh/medianSplit.js';
import { countingFrom, pickRows } from '../../support/arrays.js';

const leafSize = 8;
/** The most numbers that the heaps of one launch hold, and the most places that it has. */
const [heapRoom, largestBatch] = [2 ** 19, 2 ** 15];

function uploadPoints(device: Device, points: Float64Array): Field<3> {
  const field = device.allocate(points.length / 3, 3);
  device.upload(field, points);
  return field;
}

/** The tree's leaves hold the points in `order`. With `radii`, its boxes hold a ball about each. */
export function uploadTree(
  device: Device,
  points: Float64Array,
  radii?: Float64Array,
): { tree: BoxTree; order: Int32Array } {
  const count = points.length / 3;
  const leaves = 2 ** Math.ceil(Math.log2(Math.max(count / leafSize, 1)));
  const order = countingFrom(0, count);
  const coordinates = [0, 1, 2].map((axis) => new Float64Array(count).map((_, point) => points[3 * point + axis]));
  const boxes = new Float64Array(12 * leaves);
  const firstPoint = new Uint32Array(leaves + 1).fill(count);
  const build = (box: number, from: number, to: number): void => {
    const spreads = coordinates.map((values, axis) => {
      let [least, most, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let k = from; k < to; k++) {
        const value = values[order[k]];
        const radius = radii?.[order[k]] ?? 0;
        least = Math.min(least, value);
        most = Math.max(most, value);
        low = Math.min(low, value - radius);
        high = Math.max(high, value + radius);
      }
      boxes[6 * box + axis] = low;
      boxes[6 * box + 3 + axis] = high;
      return most - least;
    });
    if (box >= leaves) {
      firstPoint[box - leaves] = from;
      return;
    }
    const middle = (from + to) >>> 1;
    splitAt(order, coordinates[spreads.indexOf(Math.max(...spreads))], from, middle, to);
    build(2 * box, from, middle);
    build(2 * box + 1, middle, to);
  };
  build(1, 0, count);
  const tree = { boxes: device.allocate(2 * leaves, 6), firstPoint: device.uploadIndices(firstPoint), leaves };
  device.upload(tree.boxes, boxes);
  return { tree, order };
}

/** Points on the device, in the order of their tree. */
export interface Cloud {
  readonly tree: BoxTree;
  readonly order: Int32Array;
  readonly points: Field<3>;
}

export function uploadCloud(device: Device, points: Float64Array): Cloud {
  const { tree, order } = uploadTree(device, points);
  return { tree, order, points: uploadPoints(device, pickRows(points, order, 3)) };
}

export class Targets {
  readonly places: Field<3>;
  readonly displacements: Field<3>;
  readonly all: Range;
  #found?: Field<2>;

  constructor(
    readonly device: Device,
    points: Float64Array,
  ) {
    this.places = uploadPoints(device, points);
    this.displacements = device.allocate(this.places.rows, 3);
    this.all = upTo(this.places.rows);
  }

  /** For set-up. Each place's distances to the first and the last of its `count` nearest points, up to `reach`. */
  neighbourhoods({ tree, points }: Cloud, count: number, reach: number): Float64Array {
    const { device, places } = this;
    const found = (this.#found ??= device.allocate(places.rows, 2));
    const batch = Math.min(places.rows, largestBatch, Math.ceil(heapRoom / count));
    const heaps = device.allocate(batch * count, 1);
    for (let begin = 0; begin < places.rows; begin += batch) {
      const range = { begin, end: Math.min(begin + batch, places.rows) };
      device.launch(findNeighbourhoods, { tree, points, places, count, reach, heaps, firstPlace: begin, found }, range);
    }
    return device.download(found);
  }

  /** For set-up. From each place to the nearest of some points, up to `reach`. */
  distancesTo(points: Float64Array, reach = Infinity): Float64Array {
    const distances = new Float64Array(this.places.rows).fill(reach);
    if (points.length === 0) return distances;
    const found = this.neighbourhoods(uploadCloud(this.device, points), 1, reach);
    return distances.map((_, place) => found[2 * place]);
  }
}
