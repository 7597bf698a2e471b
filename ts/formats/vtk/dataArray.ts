/** The fields and points that volume and surface files share. */
import type { Vector } from '../../support/vector.js';
import { generated, type StreamedArray } from './appendedFile.js';

export interface DataArray {
  readonly name: string;
  readonly components: number;
  /** Called once, when the array's turn comes, for batches of cells: only one is in memory at a time. */
  readonly values: () => Iterable<Float64Array | Int32Array>;
}

export interface PieceOptions {
  /** Added to every point. */
  readonly origin?: Vector;
}

export function cellArrays(arrays: readonly DataArray[], cellCount: number): StreamedArray[] {
  return arrays.map(({ name, components, values }) => ({
    name,
    components,
    stream(write) {
      let length = 0;
      let whole = false;
      for (const batch of values()) {
        write(batch);
        length += batch.length;
        whole = batch instanceof Int32Array;
      }
      if (length !== components * cellCount) {
        throw new RangeError(`'${name}' has ${length} values, not ${components} for each of ${cellCount} cells`);
      }
      return whole ? 'Int32' : 'Float64';
    },
  }));
}

/** The coordinates of the `chosen` nodes, or else of all. */
export function pointArray(nodes: Float64Array, { origin }: PieceOptions, chosen?: Int32Array): StreamedArray {
  const count = chosen?.length ?? nodes.length / 3;
  const shift = Float64Array.from(origin ?? [0, 0, 0]);
  const generate = (push: (value: number) => void): void => {
    for (let point = 0; point < count; point++) {
      const node = chosen ? chosen[point] : point;
      for (let axis = 0; axis < 3; axis++) push(nodes[3 * node + axis] + shift[axis]);
    }
  };
  return generated('Points', 'Float64', generate, 3);
}
