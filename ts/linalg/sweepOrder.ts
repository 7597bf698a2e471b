/** The order in which a factorisation takes the rows of a matrix, and which of them it can take at once. */
import { findLines } from '../mesh/lines.js';
import { type CellGraph, frontalOrder } from '../mesh/renumber.js';
import { contract, vertexCount, type WeightedGraph } from '../mesh/weightedGraph.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { sortByKey } from '../support/sorting.js';
import { interleave } from './entries.js';

export interface SweepOrder {
  /** Each vertex's row. */
  readonly rowOf: Int32Array;
  /** A chain is a run of steps, and a colour is a run of chains that do not touch one another. */
  readonly firstInChain: Int32Array;
  readonly firstOfColour: Int32Array;
  /** Without it, each step takes the row of its own number. */
  readonly rowAtStep?: Int32Array;
}

/**
 * Lines stay whole and in order, so that the factorisation is exact along them. They are taken front by front, in about
 * `chains` slabs; with `Infinity`, each line or lone vertex is a chain of its own. Each `tile` of chains runs side by
 * side, and so takes neighbouring rows. `isOrdered` says that the vertices are front by front already.
 */
export function orderSweeps(graph: WeightedGraph, chains: number, tile = 1, isOrdered = false): SweepOrder {
  const vertices = vertexCount(graph);
  const lines = findLines(graph);
  const lineGraph = contract(graph, lines);
  const front = isOrdered ? countingFrom(0, lines.count) : frontalOrder(lineGraph);

  const chainOf = new Int32Array(lines.count);
  let [count, passed] = [0, 0];
  for (const line of front) {
    if (count === 0 || passed >= (count * vertices) / chains) count++;
    chainOf[line] = count - 1;
    passed += lines.starts[line + 1] - lines.starts[line];
  }
  const colours = colourGreedily(contract(lineGraph, { groupOf: chainOf, count }));
  const byColour = sortByKey(
    colours,
    colours.reduce((most, colour) => Math.max(most, colour + 1), 0),
  );
  const byChain = sortByKey(
    front.map((line) => chainOf[line]),
    count,
  );

  // Chains that run side by side should end together.
  const lengths = new Int32Array(count);
  chainOf.forEach((chain, line) => (lengths[chain] += lines.starts[line + 1] - lines.starts[line]));
  if (tile > 1) byColour.order.sort((a, b) => colours[a] - colours[b] || lengths[b] - lengths[a] || a - b);

  const stepOf = new Int32Array(vertices);
  const firstInChain = new Int32Array(count + 1);
  let step = 0;
  byColour.order.forEach((chain, place) => {
    for (let k = byChain.starts[chain]; k < byChain.starts[chain + 1]; k++) {
      const line = front[byChain.order[k]];
      for (let at = lines.starts[line]; at < lines.starts[line + 1]; at++) stepOf[lines.order[at]] = step++;
    }
    firstInChain[place + 1] = step;
  });
  const firstOfColour = byColour.starts;
  if (tile === 1) return { rowOf: stepOf, firstInChain, firstOfColour };
  const rowAtStep = new Int32Array(vertices);
  firstOfColour
    .subarray(1)
    .forEach((end, colour) => interleave(firstInChain, tile, rowAtStep, firstOfColour[colour], end));
  return { rowOf: pickRows(rowAtStep, stepOf), firstInChain, firstOfColour, rowAtStep };
}

function colourGreedily(graph: CellGraph): Int32Array {
  const colours = new Int32Array(vertexCount(graph)).fill(-1);
  const takenBeside: number[] = [];
  for (let vertex = 0; vertex < colours.length; vertex++) {
    for (let edge = graph.start[vertex]; edge < graph.start[vertex + 1]; edge++) {
      const colour = colours[graph.neighbours[edge]];
      if (colour >= 0) takenBeside[colour] = vertex;
    }
    do colours[vertex]++;
    while (takenBeside[colours[vertex]] === vertex);
  }
  return colours;
}
