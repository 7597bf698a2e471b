import type { Placement } from '../../config/case.js';
import type { FaceTopology } from '../../mesh/faceMesh.js';
import { move } from '../../support/motion.js';
import { vectorAt } from '../../support/vector.js';

/** A mirror would turn the cells inside out, so it also reverses the faces. */
export function placeMesh({ nodes, faceCount, faceStart, faceNodes }: FaceTopology, placement: Placement): void {
  const map = { rotation: placement.rows, shift: placement.shift };
  for (let node = 0; 3 * node < nodes.length; node++) nodes.set(move(map, vectorAt(nodes, node)), 3 * node);
  if (!placement.mirrors) return;
  for (let face = 0; face < faceCount; face++) faceNodes.subarray(faceStart[face] + 1, faceStart[face + 1]).reverse();
}
