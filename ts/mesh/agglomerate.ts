/** Joins cells into larger ones across their largest faces, so that thin cells grow thicker before they grow longer. */
import { contract, type Grouping, vertexCount, type WeightedGraph } from './weightedGraph.js';

/** An edge below this share of a vertex's heaviest is too weak to join along. */
const weakShare = 0.4;

/** Groups of about 2 to the power `doublings` vertices. */
export function agglomerate(graph: WeightedGraph, doublings: number): Grouping {
  const pairs = pairUp(graph);
  if (doublings <= 1) return pairs;
  const { groupOf, count } = agglomerate(contract(graph, pairs), doublings - 1);
  return { groupOf: pairs.groupOf.map((pair) => groupOf[pair]), count };
}

function pairUp(graph: WeightedGraph): Grouping {
  const { start, neighbours, weights } = graph;
  const groupOf = new Int32Array(vertexCount(graph)).fill(-1);
  const sizes = new Uint8Array(groupOf.length);
  let count = 0;
  for (let vertex = 0; vertex < groupOf.length; vertex++) {
    if (groupOf[vertex] >= 0) continue;
    let [heaviest, heaviestFree] = [-1, -1];
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      // Round-off must not break ties, or the pairs of a regular mesh would point every way.
      const beats = (other: number): boolean => other < 0 || weights[edge] > 1.001 * weights[other];
      if (beats(heaviest)) heaviest = edge;
      if (groupOf[neighbours[edge]] < 0 && beats(heaviestFree)) heaviestFree = edge;
    }
    if (heaviestFree >= 0 && weights[heaviestFree] >= weakShare * weights[heaviest]) {
      groupOf[vertex] = groupOf[neighbours[heaviestFree]] = count;
      sizes[count++] = 2;
    } else {
      const joined = heaviest < 0 ? -1 : groupOf[neighbours[heaviest]];
      groupOf[vertex] = joined >= 0 && sizes[joined] < 3 ? joined : count++;
      sizes[groupOf[vertex]]++;
    }
  }
  return { groupOf, count };
}
