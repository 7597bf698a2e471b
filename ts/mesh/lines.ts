/** Finds the stacks of thin cells in wall layers and wakes. */
import { bulk } from '../support/memory.js';
import { frontalOrder } from './renumber.js';
import { contract, type Grouping, vertexCount, type WeightedGraph } from './weightedGraph.js';

/** An edge of a line is one of a vertex's two heaviest, and outweighs the rest by this much. */
const lineDominance = 2;

/** Every vertex is in a line, most of them alone. `order` lists the lines in turn, each from end to end. */
export interface Lines extends Grouping {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

export function findLines(graph: WeightedGraph): Lines {
  const vertices = vertexCount(graph);
  const partners = strongNeighbours(graph, lineDominance);
  const joined = (from: number, to: number): boolean =>
    to >= 0 && (partners[2 * to] === from || partners[2 * to + 1] === from);
  const onward = (vertex: number, behind: number): number => {
    for (let k = 2 * vertex; k < 2 * vertex + 2; k++)
      if (partners[k] !== behind && joined(vertex, partners[k])) return partners[k];
    return -1;
  };

  const groupOf = new Int32Array(vertices).fill(-1);
  const order = new Int32Array(vertices);
  const starts = new Int32Array(vertices + 1);
  let [count, placed] = [0, 0];
  for (let seed = 0; seed < vertices; seed++) {
    if (groupOf[seed] >= 0) continue;
    let end = seed;
    // A line that is numbered from one end keeps its direction.
    const isEnd = onward(seed, onward(seed, -1)) < 0;
    for (let next = onward(seed, -1); !isEnd && next >= 0 && next !== seed;) [end, next] = [next, onward(next, end)];
    for (let behind = -1, at = end; at >= 0 && groupOf[at] < 0; [behind, at] = [at, onward(at, behind)]) {
      groupOf[at] = count;
      order[placed++] = at;
    }
    starts[++count] = placed;
  }
  return { groupOf, count, order, starts: starts.subarray(0, count + 1) };
}

/** Whole lines, front by front: the order of an implicit solver's sweeps. */
export function orderByLines(graph: WeightedGraph): Int32Array {
  const [lines, order] = [findLines(graph), bulk(Int32Array, vertexCount(graph))];
  let placed = 0;
  for (const line of frontalOrder(contract(graph, lines)))
    for (let at = lines.starts[line]; at < lines.starts[line + 1]; at++) order[placed++] = lines.order[at];
  return order;
}

/** Two for each vertex, with -1 for none. */
export function strongNeighbours(graph: WeightedGraph, dominance: number): Int32Array {
  const { start, neighbours, weights } = graph;
  const partners = new Int32Array(2 * vertexCount(graph)).fill(-1);
  const weightOf = (edge: number): number => (edge < 0 ? 0 : weights[edge]);
  for (let vertex = 0; vertex < vertexCount(graph); vertex++) {
    let [first, second, third] = [-1, -1, -1];
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      if (weights[edge] > weightOf(first)) [first, second, third] = [edge, first, second];
      else if (weights[edge] > weightOf(second)) [second, third] = [edge, second];
      else if (weights[edge] > weightOf(third)) third = edge;
    }
    const rest = weightOf(third < 0 && weightOf(first) > dominance * weightOf(second) ? second : third);
    if (weightOf(first) > dominance * rest) partners[2 * vertex] = neighbours[first];
    if (weightOf(second) > dominance * rest) partners[2 * vertex + 1] = neighbours[second];
  }
  return partners;
}
