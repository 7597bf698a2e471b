/** Keeps lines of stretched cells within one part, as far as balance allows. */
import { frontalOrder } from '../../mesh/renumber.js';
import { type Grouping, vertexCount } from '../../mesh/weightedGraph.js';
import { pickRows } from '../../support/arrays.js';
import { contractSized, limitsFor, sizeOf, splitGraph } from './multilevel.js';
import { loadsOf, refine, type SizedGraph } from './refine.js';

export interface BondedGraph extends SizedGraph {
  /** For each edge: 0, or how much it matters that it is not cut. */
  readonly bonds: Uint8Array;
}

/** How far a part may be above the mean; and how far before a line is cut to help it. */
const slack = 0.028;
const slackForLines = 0.045;

export function partitionBonded(graph: BondedGraph, parts: number): Int32Array {
  const total = sizeOf(graph);
  const shares = new Array<number>(parts).fill(1 / parts);
  const lines = groupBonded(graph, total / parts);
  const partOf = pickRows(splitGraph(contractSized(graph, lines), shares, slack), lines.groupOf);

  const limits = limitsFor(total, shares, slackForLines);
  if (loadsOf(graph, partOf, parts).some((load, part) => load > limits[part]))
    refine(weighBonds(graph), partOf, limits);
  fillEmptyParts(partOf, parts);
  return partOf;
}

/** Lowers the cut of parts that are balanced already. */
export function polish(graph: BondedGraph, partOf: Int32Array, parts: number): void {
  const loads = loadsOf(graph, partOf, parts);
  const limits = limitsFor(sizeOf(graph), new Array<number>(parts).fill(1 / parts), slack);
  refine(
    weighBonds(graph),
    partOf,
    limits.map((limit, part) => Math.max(limit, loads[part])),
  );
}

function weighBonds(graph: BondedGraph): SizedGraph {
  return { ...graph, weights: graph.weights.map((weight, edge) => weight * (1 + 8 * graph.bonds[edge])) };
}

/** Groups are numbered front by front, so that what follows stays in the cache whatever order the file has. */
function groupBonded(graph: BondedGraph, largest: number): Grouping {
  const { start, neighbours, bonds, sizes } = graph;
  const groupOf = new Int32Array(vertexCount(graph)).fill(-1);
  const queue = new Int32Array(groupOf.length);
  let count = 0;
  for (const seed of frontalOrder(graph)) {
    if (groupOf[seed] >= 0) continue;
    let size = sizes[(queue[0] = seed)];
    groupOf[seed] = count;
    for (let at = 0, end = 1; at < end; at++) {
      for (let edge = start[queue[at]]; edge < start[queue[at] + 1]; edge++) {
        const other = neighbours[edge];
        if (bonds[edge] === 0 || groupOf[other] >= 0 || size + sizes[other] > largest) continue;
        groupOf[(queue[end++] = other)] = count;
        size += sizes[other];
      }
    }
    count++;
  }
  return { groupOf, count };
}

/** Only a graph with hardly more vertices than parts has any. */
function fillEmptyParts(partOf: Int32Array, parts: number): void {
  const counts = new Int32Array(parts);
  for (const part of partOf) counts[part]++;
  for (let empty = counts.indexOf(0); empty >= 0; empty = counts.indexOf(0)) {
    const fullest = counts.indexOf(Math.max(...counts));
    partOf[partOf.lastIndexOf(fullest)] = empty;
    counts[fullest]--;
    counts[empty]++;
  }
}
