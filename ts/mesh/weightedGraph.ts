/** Graphs of cells, whose edges weigh as much as the faces between them. */
import { sortByKey } from '../support/sorting.js';
import type { FaceTopology } from './faceMesh.js';
import { type Geometry, lengthAt } from './geometry.js';
import { type CellGraph, cellGraph } from './renumber.js';

export interface WeightedGraph extends CellGraph {
  readonly weights: Float64Array;
}

/** Gives each vertex one of `count` groups. */
export interface Grouping {
  readonly groupOf: Int32Array;
  readonly count: number;
}

export function vertexCount({ start }: CellGraph): number {
  return start.length - 1;
}

/** `sides` has, for each edge, its place in `faceCells`. */
export function areaGraph(
  mesh: Pick<FaceTopology, 'cellCount' | 'faceCount' | 'faceCells'>,
  { faceArea }: Pick<Geometry, 'faceArea'>,
): WeightedGraph & { readonly sides: Int32Array } {
  const sides = new Int32Array(2 * mesh.faceCount);
  const graph = cellGraph(mesh, sides);
  const weights = new Float64Array(graph.neighbours.length);
  for (let edge = 0; edge < weights.length; edge++) weights[edge] = lengthAt(faceArea, sides[edge] >> 1);
  return { ...graph, weights, sides };
}

/** The graph of the groups. `mergedInto` has each old edge's new number, or -1 for one inside a group. */
export function contract(
  { start, neighbours, weights }: WeightedGraph,
  { groupOf, count }: Grouping,
): WeightedGraph & { readonly mergedInto: Int32Array } {
  const members = sortByKey(groupOf, count);
  const merged = {
    start: new Uint32Array(count + 1),
    neighbours: new Int32Array(neighbours.length),
    weights: new Float64Array(neighbours.length),
  };
  const mergedInto = new Int32Array(neighbours.length).fill(-1);
  const latestEdgeTo = new Int32Array(count).fill(-1);
  let edges = 0;
  for (let group = 0; group < count; group++) {
    for (let member = members.starts[group]; member < members.starts[group + 1]; member++) {
      const vertex = members.order[member];
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
        const other = groupOf[neighbours[edge]];
        if (other === group) continue;
        if (latestEdgeTo[other] < merged.start[group]) merged.neighbours[(latestEdgeTo[other] = edges++)] = other;
        merged.weights[(mergedInto[edge] = latestEdgeTo[other])] += weights[edge];
      }
    }
    merged.start[group + 1] = edges;
  }
  return {
    start: merged.start,
    neighbours: merged.neighbours.slice(0, edges),
    weights: merged.weights.slice(0, edges),
    mergedInto,
  };
}
