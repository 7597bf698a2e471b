/** A node that hangs on an edge leaves a crack, which coordinates of few digits open. */
import { cross, dot, norm, subtract, vectorAt } from '../support/vector.js';
import { faceOf, listCellSides, pointsInward } from './cellSides.js';
import { ElementCollector } from './elementMesh.js';
import type { FaceTopology } from './faceMesh.js';

/** How far such a node may lie from its edge, and how near to an end, as a share of the edge's length. */
const leeway = 0.01;

/** Puts the nodes that hang on the edges of these cells into every face with such an edge. */
export function splitHangingEdges<Mesh extends FaceTopology>(mesh: Mesh, cells: Int32Array): Mesh {
  const { faceCount, faceStart, faceNodes, nodes } = mesh;
  const keyOf = (a: number, b: number): number => (Math.min(a, b) * nodes.length) / 3 + Math.max(a, b);
  const [{ start, sides }, middles] = [listCellSides(mesh), new Map<number, number>()];
  for (const cell of cells) {
    const rim = rimOf(mesh, sides.subarray(start[cell], start[cell + 1])) ?? new Map<number, number[]>();
    for (const [end, others] of rim) {
      for (const first of others) {
        for (let node: number | undefined = first; node !== undefined;) {
          const from: number = node;
          node = rim.get(from)?.find((next) => liesBetween(nodes, from, next, end));
          if (node !== undefined) middles.set(keyOf(from, end), node);
        }
      }
    }
  }
  if (middles.size === 0) return mesh;

  const faces = new ElementCollector(faceCount, faceNodes.length + 4 * middles.size);
  const addEdge = (from: number, to: number): void => {
    const middle = middles.get(keyOf(from, to));
    if (middle === undefined) return void faces.nodes.push(from);
    addEdge(from, middle);
    addEdge(middle, to);
  };
  for (let face = 0; face < faceCount; face++) {
    const [first, last] = [faceStart[face], faceStart[face + 1] - 1];
    for (let at = first; at <= last; at++) addEdge(faceNodes[at], faceNodes[at < last ? at + 1 : first]);
    faces.close();
  }
  const split = faces.finish();
  return { ...mesh, faceStart: split.start, faceNodes: split.nodes };
}

function liesBetween(nodes: Float64Array, from: number, node: number, to: number): boolean {
  const [offset, edge] = [node, to].map((each) => subtract(vectorAt(nodes, each), vectorAt(nodes, from)));
  const [along, squared] = [dot(offset, edge), dot(edge, edge)];
  return along > leeway * squared && along < (1 - leeway) * squared && norm(cross(offset, edge)) < leeway * squared;
}

/** For each node, where the edges that a cap needs lead from it. Undefined if two faces run along an edge alike. */
export function rimOf({ faceStart, faceNodes }: FaceTopology, sides: Uint32Array): Map<number, number[]> | undefined {
  const rim = new Map<number, number[]>();
  for (const side of sides) {
    const ring = faceNodes.slice(faceStart[faceOf(side)], faceStart[faceOf(side) + 1]);
    if (pointsInward(side)) ring.reverse();
    ring.forEach((to, k) => {
      const from = ring.at(k - 1)!;
      const twin = rim.get(from)?.indexOf(to) ?? -1;
      if (twin >= 0) rim.get(from)!.splice(twin, 1);
      else if (from !== to) rim.set(to, [...(rim.get(to) ?? []), from]);
    });
  }
  return [...rim.values()].every((ends) => new Set(ends).size === ends.length) ? rim : undefined;
}
