/**
 * The preconditioner: algebraic multigrid by aggregation, smoothed by sweeps along lines. The sweeps deal with wall
 * layers and convection, and the coarse levels with the pressure waves that cross the whole mesh. Aggregates and
 * factors stay within a rank, and each level's sweep starts from its neighbours' guesses too.
 */
import { type Device, type Indices, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { agglomerate } from '../mesh/agglomerate.js';
import { contract } from '../mesh/weightedGraph.js';
import { groupGhosts } from '../parallel/coarseMesh.js';
import { allReduce } from '../parallel/communicator.js';
import { sortByKey } from '../support/sorting.js';
import { BlockSystem, type Layout, type Placement } from './blockSystem.js';
import type { Pattern } from './entries.js';

const coarsestRows = 30;

interface Coarser {
  readonly level: Multilevel;
  readonly entries: number;
  readonly lists: Record<'parent' | 'firstChild' | 'children' | 'firstTerm' | 'terms', Indices>;
  readonly rightSide: Singles;
  readonly solution: Singles;
}

export class Multilevel {
  readonly #device: Device;
  readonly #system: BlockSystem;
  readonly #change: Singles;
  readonly #coarser?: Coarser;

  /** Collective. */
  constructor({ graph, rim, border }: Pattern, layout: Layout, system: BlockSystem, placement: Placement) {
    const { device, communicator } = layout;
    this.#device = device;
    this.#system = system;
    this.#change = system.createVector();
    const grouping = agglomerate(graph, 2);
    const [rows, groups] = allReduce(communicator, 'sum', [system.rows, grouping.count]);
    // Only a graph with hardly any edges stops shrinking.
    if (rows <= coarsestRows || groups > 0.8 * rows) return;
    const { parent: groupOf, ...coarseBorder } = groupGhosts(communicator, border, grouping);
    const [mergedInto, rimMergedInto] = [graph, rim].map(({ neighbours }) => new Int32Array(neighbours.length));
    const pattern = {
      graph: contract(graph, grouping, mergedInto),
      rim: contract(rim, { groupOf, count: grouping.count + coarseBorder.ghostCount }, rimMergedInto),
      border: coarseBorder,
    };
    const [coarse, placed] = BlockSystem.over(pattern, { ...layout, size: layout.coarseSize });

    const sumOf = new Int32Array(placement.entries);
    grouping.groupOf.forEach((group, vertex) => {
      sumOf[placement.rowOf[vertex]] = placed.rowOf[group];
      for (let edge = graph.start[vertex]; edge < graph.start[vertex + 1]; edge++) {
        sumOf[placement.entryOf[edge]] = mergedInto[edge] < 0 ? placed.rowOf[group] : placed.entryOf[mergedInto[edge]];
      }
    });
    placement.rimEntryOf.forEach((entry, edge) => (sumOf[entry] = placed.rimEntryOf[rimMergedInto[edge]]));
    const parent = sumOf.subarray(0, system.rows);
    const [children, terms] = [sortByKey(parent, coarse.rows), sortByKey(sumOf, placed.entries)];
    this.#coarser = {
      level: new Multilevel(pattern, layout, coarse, placed),
      entries: placed.entries,
      lists: {
        parent: device.uploadIndices(parent),
        firstChild: device.uploadIndices(children.starts),
        children: device.uploadIndices(children.order),
        firstTerm: device.uploadIndices(terms.starts),
        terms: device.uploadIndices(terms.order),
      },
      rightSide: coarse.createVector(),
      solution: coarse.createVector(),
    };
  }

  /** Once the finest matrix is filled. */
  factorise(): void {
    this.#system.factorise();
    if (!this.#coarser) return;
    const { level, entries, lists } = this.#coarser;
    const sums = level.#system.matrix;
    this.#device.launch(kernels.sumBlocks, { ...lists, matrix: this.#system.matrix, sums }, upTo(entries));
    level.factorise();
  }

  /** One V-cycle, which smooths on the way up only: a sweep on the way down was measured to do harm. */
  solve(rightSide: Singles, solution: Singles): void {
    const system = this.#system;
    if (!this.#coarser) return system.sweep(rightSide, solution);
    const { level, lists, rightSide: sums, solution: coarse } = this.#coarser;
    const [size, fineSize] = [level.#system.matrix.size, system.matrix.size];
    const { parent, firstChild, children } = lists;
    this.#device.launch(
      kernels.sumRows,
      { size, fineSize, firstChild, children, fine: rightSide, sums },
      upTo(level.#system.rows),
    );
    level.solve(sums, coarse);
    this.#device.launch(kernels.inheritRows, { size, fineSize, parent, coarse, result: solution }, upTo(system.rows));
    system.sweep(rightSide, this.#change, solution);
  }
}
