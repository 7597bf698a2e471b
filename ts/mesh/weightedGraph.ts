/** Graphs of cells, whose edges weigh as much as the faces between them. */
import { indicesWhere, pickRows } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import { sortByKey } from '../support/sorting.js';
import type { FaceTopology } from './faceMesh.js';
import { type Geometry, lengthAt } from './geometry.js';
import type { CellGraph } from './renumber.js';

export interface WeightedGraph extends CellGraph {
  readonly weights: Float32Array;
}

/** Gives each vertex one of `count` groups. */
export interface Grouping {
  readonly groupOf: Int32Array;
  readonly count: number;
}

export function vertexCount({ start }: CellGraph): number {
  return start.length - 1;
}

/** Over the owned cells. */
export function areaGraph(
  mesh: Pick<FaceTopology, 'cellCount' | 'faceCount' | 'faceCells'>,
  geometry: Pick<Geometry, 'faceArea'>,
): WeightedGraph {
  const { cellCount, faceCount, faceCells } = mesh;
  const owns = (side: number): boolean => faceCells[side] >= 0 && faceCells[side] < cellCount;
  const sides = indicesWhere(2 * faceCount, (side) => owns(side) && owns(side ^ 1));
  return graphOfSides(cellCount, sides, faceCells, geometry);
}

/** Each of `chosen` gives an edge from the cell on that side of a face to the other. `sides` has each edge's. */
export function graphOfSides(
  vertices: number,
  chosen: Int32Array,
  faceCells: Int32Array,
  { faceArea }: Pick<Geometry, 'faceArea'>,
): WeightedGraph & { readonly sides: Int32Array } {
  const { order, starts } = sortByKey(pickRows(faceCells, chosen), vertices);
  const sides = pickRows(chosen, order);
  const [neighbours, weights] = [bulk(Int32Array, sides.length), bulk(Float32Array, sides.length)];
  for (let edge = 0; edge < sides.length; edge++) {
    neighbours[edge] = faceCells[sides[edge] ^ 1];
    weights[edge] = lengthAt(faceArea, sides[edge] >> 1);
  }
  return { start: new Uint32Array(starts), neighbours, weights, sides };
}

/** The graph of the groups. `mergedInto`, if given, takes each old edge's new number, or -1 for one inside a group. */
export function contract(
  { start, neighbours, weights }: WeightedGraph,
  { groupOf, count }: Grouping,
  mergedInto?: Int32Array,
): WeightedGraph {
  const members = sortByKey(groupOf, count);
  const merged = {
    start: new Uint32Array(count + 1),
    neighbours: bulk(Int32Array, neighbours.length),
    weights: bulk(Float32Array, neighbours.length),
  };
  mergedInto?.fill(-1);
  const latestEdgeTo = new Int32Array(count).fill(-1);
  let edges = 0;
  for (let group = 0; group < count; group++) {
    for (let member = members.starts[group]; member < members.starts[group + 1]; member++) {
      const vertex = members.order[member];
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
        const other = groupOf[neighbours[edge]];
        if (other === group) continue;
        if (latestEdgeTo[other] < merged.start[group]) merged.neighbours[(latestEdgeTo[other] = edges++)] = other;
        merged.weights[latestEdgeTo[other]] += weights[edge];
        if (mergedInto) mergedInto[edge] = latestEdgeTo[other];
      }
    }
    merged.start[group + 1] = edges;
  }
  return {
    start: merged.start,
    neighbours: merged.neighbours.subarray(0, edges),
    weights: merged.weights.subarray(0, edges),
  };
}
