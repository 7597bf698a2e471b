/**
 * The preconditioner: algebraic multigrid by aggregation, smoothed by incomplete factors. The factors deal with wall
 * layers and convection, and the coarse levels with the pressure waves that cross the whole mesh.
 */
import { type Device, type Indices, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { agglomerate } from '../mesh/agglomerate.js';
import { contract, type WeightedGraph } from '../mesh/weightedGraph.js';
import { sortByKey } from '../support/sorting.js';
import { BlockSystem, type Layout, type Placement } from './blockSystem.js';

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

  constructor(device: Device, graph: WeightedGraph, layout: Layout, system: BlockSystem, placement: Placement) {
    this.#device = device;
    this.#system = system;
    this.#change = system.createVector();
    if (system.rows <= coarsestRows) return;
    const grouping = agglomerate(graph, 2);
    // Only a graph with hardly any edges stops shrinking.
    if (grouping.count > 0.8 * system.rows) return;
    const coarseGraph = contract(graph, grouping);
    const [coarse, placed] = BlockSystem.over(device, coarseGraph, { ...layout, size: layout.coarseSize });

    const sumOf = new Int32Array(placement.entries);
    grouping.groupOf.forEach((group, vertex) => {
      sumOf[placement.rowOf[vertex]] = placed.rowOf[group];
      for (let edge = graph.start[vertex]; edge < graph.start[vertex + 1]; edge++) {
        const merged = coarseGraph.mergedInto[edge];
        sumOf[placement.entryOf[edge]] = merged < 0 ? placed.rowOf[group] : placed.entryOf[merged];
      }
    });
    const parent = sumOf.subarray(0, system.rows);
    const [children, terms] = [sortByKey(parent, coarse.rows), sortByKey(sumOf, placed.entries)];
    this.#coarser = {
      level: new Multilevel(device, coarseGraph, layout, coarse, placed),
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
    const { size } = level.#system.matrix;
    const { parent, firstChild, children } = lists;
    this.#device.launch(
      kernels.sumRows,
      { size, firstChild, children, fine: rightSide, sums },
      upTo(level.#system.rows),
    );
    level.solve(sums, coarse);
    this.#device.launch(kernels.inheritRows, { size, parent, coarse, result: solution }, upTo(system.rows));
    system.sweep(rightSide, this.#change, solution);
  }
}
