/** The fields and points of a volume file. */
import type { Cursor } from '../../mesh/shelf.js';
import { concatenated } from '../../support/arrays.js';
import type { Vector } from '../../support/vector.js';
import { generated, type StreamedArray } from './appendedFile.js';

export interface DataArray {
  readonly name: string;
  readonly components: number;
  /** Called once, when the array's turn comes, for batches of cells: only one is in memory at a time. */
  readonly values: () => Iterable<Float64Array | Int32Array>;
}

/** VTK heeds an array of this name if it holds bytes, and draws no cell that has this value in it. */
export const [ghostTypes, hiddenCell] = ['vtkGhostType', 32];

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
        write(name === ghostTypes ? Uint8Array.from(batch) : batch);
        length += batch.length;
        whole = batch instanceof Int32Array;
      }
      if (length !== components * cellCount) {
        throw new RangeError(`'${name}' has ${length} values, not ${components} for each of ${cellCount} cells`);
      }
      return name === ghostTypes ? 'UInt8' : whole ? 'Int32' : 'Float64';
    },
  }));
}

export function pointArray(nodes: Cursor<'nodes'>, { origin }: PieceOptions): StreamedArray {
  const shift = Float64Array.from(origin ?? [0, 0, 0]);
  const generate = (push: (value: number) => void): void => {
    for (let k = 0; k < nodes.length; k++) push(nodes.at(k) + shift[k % 3]);
  };
  return generated('Points', 'Float64', generate, 3);
}

/** For a writer that cannot take the values in order. */
export function allValues({ values }: DataArray): Float64Array | Int32Array {
  return concatenated([...values()]);
}
