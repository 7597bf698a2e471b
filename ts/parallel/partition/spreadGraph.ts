/** Graphs whose vertices lie in slabs. They are coarsened where they lie, until one rank can hold them. */
import { countingFrom, pickLists, pickRows } from '../../support/arrays.js';
import { bulk } from '../../support/memory.js';
import { sortByKey } from '../../support/sorting.js';
import { allReduce, type Communicator, gather, runningTotal, scatter } from '../communicator.js';
import { Slabs } from '../slabs.js';
import { type BondedGraph, partitionBonded, polish } from './bonds.js';

/** This rank's vertices, whose neighbours have the numbers of the whole graph. */
export type SpreadGraph = BondedGraph;

/** The most vertices that rank 0 partitions alone, at about 250 bytes each. */
const mostGathered = 1_500_000;
const [matchingRounds, bandLayers] = [4, 4];

interface Edges extends Pick<SpreadGraph, 'weights' | 'bonds'> {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** Collective. Sends each edge to the rank that holds its start. */
export function collectEdges(slabs: Slabs, { from, to, weights, bonds }: Edges): Omit<SpreadGraph, 'sizes'> {
  const { route, places } = slabs.routeTo(from);
  const { order, starts } = sortByKey(places, slabs.count);
  return {
    start: new Uint32Array(starts),
    neighbours: pickRows(route.forward(to), order),
    weights: pickRows(route.forward(weights), order),
    bonds: pickRows(route.forward(bonds), order),
  };
}

/** Collective. The part of each vertex in this rank's slab. */
export function partitionSpread(slabs: Slabs, graph: SpreadGraph, parts: number, limit = mostGathered): Int32Array {
  const { communicator } = slabs;
  if (slabs.total > Math.max(limit, 100 * parts)) {
    const { groupOf, total } = pairUp(slabs, graph);
    if (total < 0.9 * slabs.total) {
      const coarse = new Slabs(communicator, total);
      const chosen = partitionSpread(coarse, contractSpread(slabs, graph, coarse, groupOf), parts, limit);
      return refineBand(slabs, graph, coarse.reader(groupOf)(chosen), parts, 4 * limit);
    }
  }
  const whole = gatherGraph(communicator, graph);
  return scatter(communicator, communicator.rank === 0 ? partitionBonded(whole, parts) : new Int32Array(), slabs.count);
}

/** For rank 0. Its first vertices, of `leadingSizes`, have no edges. */
function gatherGraph(communicator: Communicator, graph: SpreadGraph, leadingSizes = new Int32Array()): BondedGraph {
  const degrees = gather(
    communicator,
    graph.start.subarray(1).map((end, vertex) => end - graph.start[vertex]),
  );
  const [first, count] = [leadingSizes.length, leadingSizes.length + degrees.length];
  const start = bulk(Uint32Array, count + 1);
  degrees.forEach((degree, vertex) => (start[first + vertex + 1] = start[first + vertex] + degree));
  const sizes = bulk(Int32Array, count);
  sizes.set(leadingSizes);
  sizes.set(gather(communicator, graph.sizes), first);
  const [neighbours, weights] = [gather(communicator, graph.neighbours), gather(communicator, graph.weights)];
  return { start, neighbours, weights, sizes, bonds: gather(communicator, graph.bonds) };
}

/**
 * Chevalier and Pellegrini's (2008) way: only the vertices near a cut go to rank 0 to be refined, and the rest of each
 * part stands as one. The band has at most `limit` vertices, which need no coarser copies.
 */
function refineBand(slabs: Slabs, graph: SpreadGraph, partOf: Int32Array, parts: number, limit: number): Int32Array {
  const { communicator } = slabs;
  const { start, sizes } = graph;
  const beyond = slabs.reader(graph.neighbours);
  const anyEdge = (holds: (edge: number, vertex: number) => boolean): Uint8Array =>
    new Uint8Array(slabs.count).map((_, vertex) => {
      let edge = start[vertex];
      while (edge < start[vertex + 1] && !holds(edge, vertex)) edge++;
      return Number(edge < start[vertex + 1]);
    });
  const theirParts = beyond(partOf);
  let inBand = anyEdge((edge, vertex) => theirParts[edge] !== partOf[vertex]);
  const fits = (band: Uint8Array): boolean =>
    allReduce(communicator, 'sum', [band.reduce((a, b) => a + b, 0)])[0] <= limit;
  if (!fits(inBand)) return partOf;
  for (let layer = 1; layer < bandLayers; layer++) {
    const theirs = beyond(inBand);
    const wider = anyEdge((edge) => theirs[edge] > 0);
    if (!fits(wider)) break;
    inBand = wider;
  }
  const members = countingFrom(0, slabs.count).filter((vertex) => inBand[vertex]);
  const { before } = runningTotal(communicator, members.length);

  const numbers = partOf.slice();
  members.forEach((vertex, k) => (numbers[vertex] = parts + before + k));
  const inland = new Float64Array(parts);
  partOf.forEach((part, vertex) => (inland[part] += inBand[vertex] ? 0 : sizes[vertex]));
  const { start: bandStart, items: edges } = pickLists(start, countingFrom(0, graph.neighbours.length), members);
  const own = {
    start: bandStart,
    neighbours: pickRows(beyond(numbers), edges),
    weights: pickRows(graph.weights, edges),
    bonds: pickRows(graph.bonds, edges),
    sizes: pickRows(sizes, members),
  };
  const band = gatherGraph(communicator, own, Int32Array.from(allReduce(communicator, 'sum', inland)));
  const chosen = countingFrom(0, band.sizes.length);
  chosen.set(gather(communicator, pickRows(partOf, members)), parts);
  if (communicator.rank === 0) polish(band, chosen, parts);
  scatter(communicator, chosen.subarray(parts), members.length).forEach((part, k) => (partOf[members[k]] = part));
  return partOf;
}

/** In each round a vertex picks its best free neighbour, and those that pick each other join. A line is joined up before it joins another. */
function pairUp(
  slabs: Slabs,
  { start, neighbours, weights, bonds, sizes }: SpreadGraph,
): { groupOf: Int32Array; total: number } {
  const ids = countingFrom(slabs.begin, slabs.count);
  const mates = ids.slice();
  const readNeighbours = slabs.reader(neighbours);
  for (let round = 0; round < matchingRounds; round++) {
    const freeSizes = readNeighbours(sizes.map((size, vertex) => (mates[vertex] === ids[vertex] ? size : 0)));
    const picks = ids.map((id, vertex) => {
      let best = 0;
      let pick = id;
      let inLine = false;
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) inLine ||= bonds[edge] > 0;
      for (let edge = start[vertex]; edge < start[vertex + 1] && mates[vertex] === id; edge++) {
        if (freeSizes[edge] === 0 || inLine !== bonds[edge] > 0) continue;
        // Both ends must break a tie alike.
        const chance = (Math.imul(Math.imul(id + 1, neighbours[edge] + 1) + round, 0x9e3779b1) >>> 8) / 2 ** 24;
        const appeal = (weights[edge] ** 2 * (1 + 0.01 * chance)) / freeSizes[edge];
        if (appeal <= best) continue;
        best = appeal;
        pick = neighbours[edge];
      }
      return pick;
    });
    slabs
      .reader(picks)(picks)
      .forEach((theirs, vertex) => {
        if (theirs === ids[vertex] && picks[vertex] !== theirs) mates[vertex] = picks[vertex];
      });
  }
  const leaders = mates.map((mate, vertex) => Math.min(mate, ids[vertex]));
  const { before, total } = runningTotal(
    slabs.communicator,
    leaders.filter((leader, vertex) => leader === ids[vertex]).length,
  );
  let next = before;
  const numbers = leaders.map((leader, vertex) => (leader === ids[vertex] ? next++ : -1));
  return { groupOf: slabs.reader(leaders)(numbers), total };
}

function contractSpread(slabs: Slabs, graph: SpreadGraph, coarse: Slabs, groupOf: Int32Array): SpreadGraph {
  const from = bulk(Int32Array, graph.neighbours.length);
  groupOf.forEach((group, vertex) => from.fill(group, graph.start[vertex], graph.start[vertex + 1]));
  const to = slabs.reader(graph.neighbours)(groupOf);
  const { start, neighbours, weights, bonds } = collectEdges(coarse, { ...graph, from, to });

  let kept = 0;
  for (let vertex = 0, edge = 0; vertex < coarse.count; vertex++) {
    const first = kept;
    for (; edge < start[vertex + 1]; edge++) {
      const neighbour = neighbours[edge];
      if (neighbour === coarse.begin + vertex) continue;
      let same = first;
      while (same < kept && neighbours[same] !== neighbour) same++;
      const isNew = same === kept;
      neighbours[same] = neighbour;
      weights[same] = weights[edge] + (isNew ? 0 : weights[same]);
      bonds[same] = Math.max(bonds[edge], isNew ? 0 : bonds[same]);
      if (isNew) kept++;
    }
    start[vertex + 1] = kept;
  }

  const { route, places } = coarse.routeTo(groupOf);
  const sizes = bulk(Int32Array, coarse.count);
  route.forward(graph.sizes).forEach((size, k) => (sizes[places[k]] += size));
  return {
    start,
    sizes,
    neighbours: neighbours.slice(0, kept),
    weights: weights.slice(0, kept),
    bonds: bonds.slice(0, kept),
  };
}
