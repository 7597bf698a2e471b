import { PointTree } from './pointTree.js';

/** `faceNodes`, with one node standing for all those within `tolerance` of it. */
export function welded(nodes: Float64Array, faceNodes: Int32Array, tolerance: number): Int32Array {
  const tree = new PointTree(nodes);
  const standIn = new Int32Array(nodes.length / 3).fill(-1);
  const [low, high] = [new Float64Array(3), new Float64Array(3)];
  return faceNodes.map((node) => {
    if (standIn[node] >= 0) return standIn[node];
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = nodes[3 * node + axis] - tolerance;
      high[axis] = nodes[3 * node + axis] + tolerance;
    }
    const near: number[] = [];
    tree.collect(low, high, near);
    for (const other of near) if (standIn[other] < 0) standIn[other] = node;
    return node;
  });
}
