/** A sparse matrix of blocks on the device, with its incomplete factors (native/core/linalg/sweeps.hpp). */
import type { Device, Range, Singles } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { vertexCount, type WeightedGraph } from '../mesh/weightedGraph.js';
import { orderSweeps } from './sweepOrder.js';

export interface Layout {
  /** The side of a block. */
  readonly size: number;
  /** How many of its equations coarser levels keep. */
  readonly coarseSize: number;
  /** How many chains the sweeps should have. */
  readonly chains: number;
}

/** Where a graph's vertices and edges went in the matrix. Only set-up needs it. */
export interface Placement {
  readonly rowOf: Int32Array;
  readonly entryOf: Int32Array;
  /** The diagonal's entries and the edges'. Any spare ones follow. */
  readonly entries: number;
}

/** The length of a vector's row. */
export const paddedSize = (size: number): number => 4 * Math.ceil(size / 4);

/** Fewer rows than this are not worth a thread. */
const leastInChain = 512;

export class BlockSystem {
  readonly rows: number;
  readonly matrix: kernels.BlockMatrix;
  readonly #device: Device;
  readonly #factors: kernels.Factors;
  readonly #colours: Range[];

  /** Gives the system, whose blocks are yet to be filled, and its placement. */
  static over(device: Device, graph: WeightedGraph, layout: Layout, spareEntries = 0): [BlockSystem, Placement] {
    const rows = vertexCount(graph);
    const chains = layout.chains < Infinity ? Math.min(layout.chains, Math.ceil(rows / leastInChain)) : Infinity;
    const { rowOf, firstInChain, firstOfColour } = orderSweeps(graph, chains);
    const { entryOf, mirror, ...pattern } = placeEntries(graph, rowOf);
    const entries = rows + entryOf.length;
    // The last block's last quad reads beyond it.
    const blocks = (count: number): Singles => device.allocateSingles(count * layout.size ** 2 + 4);
    const matrix = {
      size: layout.size,
      blocks: blocks(entries + spareEntries),
      firstBefore: device.uploadIndices(pattern.firstBefore),
      firstAfter: device.uploadIndices(pattern.firstAfter),
      columns: device.uploadIndices(pattern.columns),
    };
    const factors = {
      firstInChain: device.uploadIndices(firstInChain),
      mirror: device.uploadIndices(mirror),
      pivots: blocks(rows),
    };
    const colours = Array.from(firstOfColour.subarray(1), (end, colour) => ({ begin: firstOfColour[colour], end }));
    return [new BlockSystem(device, rows, matrix, factors, colours), { rowOf, entryOf, entries }];
  }

  private constructor(
    device: Device,
    rows: number,
    matrix: kernels.BlockMatrix,
    factors: kernels.Factors,
    colours: Range[],
  ) {
    this.rows = rows;
    this.matrix = matrix;
    this.#device = device;
    this.#factors = factors;
    this.#colours = colours;
  }

  createVector(): Singles {
    return this.#device.allocateSingles(this.rows * paddedSize(this.matrix.size));
  }

  factorise(): void {
    const values = { matrix: this.matrix, factors: this.#factors };
    for (const colour of this.#colours) this.#device.launch(kernels.factorise, values, colour);
  }

  /** Finds a `change` to `guess` and adds it; without a guess, the change is the solution. */
  sweep(rightSide: Singles, change: Singles, guess?: Singles): void {
    const values = { matrix: this.matrix, factors: this.#factors, rightSide, change, guess };
    for (const colour of this.#colours) this.#device.launch(kernels.sweepForward, values, colour);
    for (const colour of this.#colours.toReversed()) this.#device.launch(kernels.sweepBackward, values, colour);
  }
}

function placeEntries(
  { start, neighbours }: WeightedGraph,
  rowOf: Int32Array,
): Record<'firstBefore' | 'firstAfter' | 'columns' | 'mirror' | 'entryOf', Int32Array> {
  const rows = rowOf.length;
  const vertexOf = new Int32Array(rows);
  for (let vertex = 0; vertex < rows; vertex++) vertexOf[rowOf[vertex]] = vertex;
  const [firstBefore, firstAfter] = [new Int32Array(rows + 1), new Int32Array(rows + 1)];
  const columns = new Int32Array(rows + neighbours.length);
  const entryOf = new Int32Array(neighbours.length);
  let before = (firstBefore[0] = rows);
  let after = (firstAfter[0] = rows + neighbours.length / 2);
  const mirror = new Int32Array(after);
  const mirrored = new Uint8Array(columns.length);
  for (let row = 0; row < rows; row++) {
    for (let edge = start[vertexOf[row]]; edge < start[vertexOf[row] + 1]; edge++) {
      const column = rowOf[neighbours[edge]];
      const entry = (entryOf[edge] = column < row ? before++ : after++);
      columns[entry] = column;
      if (column > row) continue;
      // Two cells may share several faces.
      let other = firstAfter[column];
      while (columns[other] !== row || mirrored[other]) other++;
      mirrored[(mirror[entry] = other)] = 1;
    }
    firstBefore[row + 1] = before;
    firstAfter[row + 1] = after;
  }
  return { firstBefore, firstAfter, columns, mirror, entryOf };
}
