/** A sparse matrix of blocks on the device, with its incomplete factors (native/core/linalg/sweeps.hpp). */
import { type Device, type Range, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { Border } from '../mesh/localMesh.js';
import { vertexCount } from '../mesh/weightedGraph.js';
import type { Communicator } from '../parallel/communicator.js';
import { type Contents, Halo } from '../parallel/halo.js';
import { pickRows, roundUp } from '../support/arrays.js';
import { type Entries, type Pattern, placeEntries } from './entries.js';
import { orderSweeps, type SweepOrder } from './sweepOrder.js';

export interface Layout {
  readonly device: Device;
  readonly communicator: Communicator;
  /** The side of a block. */
  readonly size: number;
  /** How many of its equations coarser levels keep. */
  readonly coarseSize: number;
  /** Of a vector's row. */
  readonly contents: Contents;
  /** How many chains the sweeps should have. */
  readonly chains: number;
  /** Whether the vertices are in the order of the sweeps already. */
  readonly isOrdered: boolean;
  /** Whether the factors couple only the rows of a line. */
  readonly byLines: boolean;
}

/** Where a pattern's vertices and edges went in the matrix. Only set-up needs it. */
export interface Placement {
  readonly rowOf: Int32Array;
  readonly entryOf: Int32Array;
  readonly rimEntryOf: Int32Array;
  /** The diagonal's entries and the edges'. Any spare ones follow. */
  readonly entries: number;
}

/** The length of a vector's row. */
export const paddedSize = (size: number): number => roundUp(size, 4);

/** Fewer rows than this are not worth a thread. */
const leastInChain = 512;

type Structure = SweepOrder & Entries;

export class BlockSystem {
  readonly rows: number;
  readonly matrix: kernels.BlockMatrix;
  readonly #layout: Layout;
  readonly #factors: kernels.Factors;
  readonly #colours: Range[];
  readonly #halo: Halo;
  readonly #ghosts?: Singles;

  /** Gives the system, whose blocks are yet to be filled, and its placement. */
  static over(pattern: Pattern, layout: Layout, spareEntries = 0): [BlockSystem, Placement] {
    const rows = vertexCount(pattern.graph);
    const chains = layout.chains < Infinity ? Math.min(layout.chains, Math.ceil(rows / leastInChain)) : Infinity;
    const { blockTile } = layout.device;
    const order = orderSweeps(pattern.graph, chains, blockTile, layout.isOrdered);
    const structure = { ...order, ...placeEntries(pattern, order.rowOf, blockTile) };
    const { rowOf, entryOf, rimEntryOf, columns } = structure;
    return [
      new BlockSystem(layout, structure, pattern.border, spareEntries),
      { rowOf, entryOf, rimEntryOf, entries: columns.length },
    ];
  }

  private constructor(layout: Layout, structure: Structure, border: Border, spareEntries: number) {
    const { device, communicator, size } = layout;
    const { rowOf, firstOfColour, columns, places, rowAtStep } = structure;
    // The last block's last quad reads beyond it.
    const blocks = (count: number): Singles => device.allocateSingles(roundUp(count, device.blockTile) * size ** 2 + 4);
    this.rows = rowOf.length;
    this.matrix = {
      size,
      blocks: blocks(columns.length + spareEntries),
      firstBefore: device.uploadIndices(structure.firstBefore),
      firstAfter: device.uploadIndices(structure.firstAfter),
      firstBeyond: device.uploadIndices(structure.firstBeyond),
      columns: device.uploadIndices(columns),
      places: places && device.uploadIndices(places),
    };
    this.#layout = layout;
    this.#factors = {
      firstInChain: device.uploadIndices(structure.firstInChain),
      rowAtStep: rowAtStep && device.uploadIndices(rowAtStep),
      mirror: device.uploadIndices(structure.mirror),
      pivots: blocks(this.rows),
    };
    this.#colours = Array.from(firstOfColour.subarray(1), (end, colour) => ({ begin: firstOfColour[colour], end }));
    this.#halo = new Halo(device, communicator, {
      ...border,
      cellCount: this.rows,
      sentCells: pickRows(rowOf, border.sentCells),
    });
    if (border.links.length > 0) this.#ghosts = this.createVector(border.ghostCount);
  }

  createVector(rows = this.rows): Singles {
    return this.#layout.device.allocateSingles(rows * paddedSize(this.matrix.size));
  }

  /** Of this rank's rows and columns. */
  factorise(): void {
    const values = { matrix: this.matrix, factors: this.#factors, byLines: Number(this.#layout.byLines) };
    for (const colour of this.#colours) this.#layout.device.launch(kernels.factorise, values, colour);
  }

  /** Collective. `ghosts` may give values beyond an overset boundary, which are otherwise zero. */
  multiply(vector: Singles, result: Singles, ghosts?: Singles): void {
    const values = { matrix: this.matrix, vector, ghosts: this.#ghostsOf(vector, ghosts), result };
    this.#layout.device.launch(kernels.multiplyBlocks, values, upTo(this.rows));
  }

  /** Collective. Finds a `change` to `guess` and adds it; without a guess, the change is the solution. */
  sweep(rightSide: Singles, change: Singles, guess?: Singles): void {
    const { device } = this.#layout;
    const values = {
      matrix: this.matrix,
      factors: this.#factors,
      rightSide,
      change,
      guess,
      ghosts: guess && this.#ghostsOf(guess),
    };
    for (const colour of this.#colours) device.launch(kernels.sweepForward, values, colour);
    for (const colour of this.#colours.toReversed()) device.launch(kernels.sweepBackward, values, colour);
  }

  #ghostsOf(vector: Singles, ghosts = this.#ghosts): Singles | undefined {
    if (ghosts) this.#halo.fillSingles(vector, ghosts, this.matrix.size, this.#layout.contents);
    return ghosts;
  }
}
