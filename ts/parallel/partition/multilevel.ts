/** Karypis and Kumar's (1998) multilevel k-way scheme: coarsen by matching, split the small graph, refine on the way back. */
import { contract, type Grouping, vertexCount } from '../../mesh/weightedGraph.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { bulk } from '../../support/memory.js';
import { cutOf, loadsOf, refine, type SizedGraph } from './refine.js';

const verticesForBisection = 80;
const verticesPerPart = 60;
const [verticesForAttempts, verticesForRevisions] = [50_000, 200_000];
const regionsGrown = 6;

/** Gives each vertex a part. Parts take `shares` of the size, or at most `slack` more. */
export function splitGraph(graph: SizedGraph, shares: readonly number[], slack: number): Int32Array {
  const task = { shares, slack, limits: limitsFor(sizeOf(graph), shares, slack) };
  // With few parts, luck does not average out over their borders.
  const bestOfAttempts = (small: SizedGraph): Int32Array =>
    bestOf(
      small,
      task.limits,
      Array.from({ length: shares.length > 16 ? 3 : 6 }, (_, seed) => splitOnce(small, task, seed)),
    );
  // The best of several splits is coarsened and refined again within its parts. Both are worth it only on coarser graphs.
  return splitBelow(verticesForRevisions, graph, task, (middling) =>
    [1, 2].reduce(
      (partOf, seed) => bestOf(middling, task.limits, [partOf, revise(middling, partOf, task, seed)]),
      splitBelow(shares.length > 4 ? verticesForAttempts : Infinity, middling, task, bestOfAttempts),
    ),
  );
}

interface Task {
  readonly shares: readonly number[];
  readonly slack: number;
  readonly limits: readonly number[];
}

function splitBelow(
  vertices: number,
  graph: SizedGraph,
  task: Task,
  split: (graph: SizedGraph) => Int32Array,
): Int32Array {
  const pairs = vertexCount(graph) > vertices ? coarsen(graph, task, 0) : undefined;
  if (!pairs) return split(graph);
  return uncoarsen(graph, pairs, splitBelow(vertices, contractSized(graph, pairs), task, split), task);
}

function splitOnce(graph: SizedGraph, task: Task, seed: number): Int32Array {
  const pairs = coarsen(graph, task, seed);
  if (pairs) return uncoarsen(graph, pairs, splitOnce(contractSized(graph, pairs), task, seed), task);
  if (task.shares.length === 2) return bisectSmall(graph, task);
  return refine(graph, bisectInTurn(graph, task.shares, task.slack, seed), task.limits);
}

function revise(graph: SizedGraph, partOf: Int32Array, task: Task, seed: number): Int32Array {
  const pairs = coarsen(graph, task, seed, partOf);
  if (!pairs) return refine(graph, partOf.slice(), task.limits);
  const coarse = new Int32Array(pairs.count);
  pairs.groupOf.forEach((group, vertex) => (coarse[group] = partOf[vertex]));
  return uncoarsen(graph, pairs, revise(contractSized(graph, pairs), coarse, task, seed), task);
}

function uncoarsen(graph: SizedGraph, { groupOf }: Grouping, coarse: Int32Array, { limits }: Task): Int32Array {
  return refine(graph, pickRows(coarse, groupOf), limits);
}

/** Balance comes before the cut. */
function bestOf(graph: SizedGraph, limits: readonly number[], candidates: readonly Int32Array[]): Int32Array {
  const scored = candidates.map((partOf) => {
    const excess = loadsOf(graph, partOf, limits.length).reduce(
      (most, load, part) => Math.max(most, load - limits[part]),
      0,
    );
    return { partOf, excess, cut: cutOf(graph, partOf) };
  });
  return scored.sort((a, b) => a.excess - b.excess || a.cut - b.cut)[0].partOf;
}

export function sizeOf({ sizes }: SizedGraph): number {
  return sizes.reduce((a, b) => a + b, 0);
}

export function limitsFor(total: number, shares: readonly number[], slack: number): number[] {
  return shares.map((share) => Math.max(Math.ceil(share * total - 1e-6), Math.floor((1 + slack) * share * total)));
}

export function contractSized(graph: SizedGraph, grouping: Grouping): SizedGraph {
  const sizes = bulk(Int32Array, grouping.count);
  grouping.groupOf.forEach((group, vertex) => (sizes[group] += graph.sizes[vertex]));
  return { ...contract(graph, grouping), sizes };
}

/**
 * Pairs vertices, within their parts if they have any; undefined if the graph is small enough or will not shrink.
 * Heavy edges to small vertices come first, which keeps the groups round. Other seeds than 0 disturb that choice.
 */
function coarsen(graph: SizedGraph, { shares }: Task, seed: number, partOf?: Int32Array): Grouping | undefined {
  const { start, neighbours, weights, sizes } = graph;
  const coarsest = shares.length === 2 ? verticesForBisection : verticesPerPart * shares.length;
  if (sizes.length <= coarsest) return undefined;
  const largest = (1.5 * sizeOf(graph)) / coarsest;
  const noise = seed === 0 ? 0 : 0.3 / 2 ** 32;
  const groupOf = bulk(Int32Array, sizes.length).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < sizes.length; vertex++) {
    if (groupOf[vertex] >= 0) continue;
    let best = 0;
    let mate = vertex;
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      const other = neighbours[edge];
      if (groupOf[other] >= 0 || sizes[vertex] + sizes[other] > largest || partOf?.[other] !== partOf?.[vertex])
        continue;
      const appeal =
        ((weights[edge] * weights[edge]) / sizes[other]) *
        (1 + noise * Math.imul(Math.imul(edge + seed, edge), 0x9e3779b1));
      if (appeal <= best) continue;
      best = appeal;
      mate = other;
    }
    groupOf[vertex] = groupOf[mate] = count++;
  }
  return count < 0.95 * sizes.length ? { groupOf, count } : undefined;
}

/** The best of several regions, each grown from a vertex and then refined. */
function bisectSmall(graph: SizedGraph, { shares, limits }: Task): Int32Array {
  const { start, neighbours, sizes } = graph;
  const wanted = shares[0] * sizeOf(graph) - 0.5;
  const grown = Array.from({ length: regionsGrown }, (_, region) => {
    const partOf = new Int32Array(sizes.length).fill(1);
    const queue: number[] = [];
    let spare = Math.floor((region * sizes.length) / regionsGrown);
    for (let size = 0, at = 0; size < wanted;) {
      const vertex = at < queue.length ? queue[at++] : spare++ % sizes.length;
      if (partOf[vertex] === 0) continue;
      partOf[vertex] = 0;
      size += sizes[vertex];
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) queue.push(neighbours[edge]);
    }
    return refine(graph, partOf, limits);
  });
  return bestOf(graph, limits, grown);
}

function bisectInTurn(graph: SizedGraph, shares: readonly number[], slack: number, seed: number): Int32Array {
  if (shares.length === 1) return new Int32Array(vertexCount(graph));
  const middle = shares.length >> 1;
  const halves = [shares.slice(0, middle), shares.slice(middle)];
  const sums = halves.map((half) => half.reduce((a, b) => a + b));
  const two = sums.map((sum) => sum / (sums[0] + sums[1]));
  const sides = splitOnce(graph, { shares: two, slack, limits: limitsFor(sizeOf(graph), two, slack) }, seed);
  const partOf = new Int32Array(sides.length);
  halves.forEach((half, side) => {
    const members = countingFrom(0, sides.length).filter((vertex) => sides[vertex] === side);
    bisectInTurn(subgraph(graph, members), half, slack, seed).forEach(
      (part, k) => (partOf[members[k]] = side * middle + part),
    );
  });
  return partOf;
}

function subgraph(graph: SizedGraph, members: Int32Array): SizedGraph {
  const placeOf = new Int32Array(vertexCount(graph)).fill(-1);
  members.forEach((vertex, place) => (placeOf[vertex] = place));
  const start = new Uint32Array(members.length + 1);
  const edges: number[] = [];
  members.forEach((vertex, place) => {
    for (let edge = graph.start[vertex]; edge < graph.start[vertex + 1]; edge++)
      if (placeOf[graph.neighbours[edge]] >= 0) edges.push(edge);
    start[place + 1] = edges.length;
  });
  const neighbours = pickRows(placeOf, pickRows(graph.neighbours, edges));
  return { start, neighbours, weights: pickRows(graph.weights, edges), sizes: pickRows(graph.sizes, members) };
}
