/** Numbers by which a checkpoint knows its mesh. Each is a sum of the faces' hashes, and so the same on any ranks. */
import type { FaceTopology, MeshSlice } from '../mesh/faceMesh.js';
import { bulk } from '../support/memory.js';
import type { Vector } from '../support/vector.js';
import { allReduce, type Communicator } from './communicator.js';

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

const overRanks = (communicator: Communicator, sum: number): number =>
  allReduce(communicator, 'sum', [sum])[0] % 2 ** 32;

/** Collective. Of how the faces join the cells. */
export function joinSignature(communicator: Communicator, { firstFace, faceCount, faceCells }: MeshSlice): number {
  let sum = 0;
  for (let face = 0; face < faceCount; face++) {
    sum = (sum + mix(mix(mix(1, firstFace + face), faceCells[2 * face]), faceCells[2 * face + 1])) >>> 0;
  }
  return overRanks(communicator, sum);
}

/** Collective. Of where a part's nodes are when seen from `origin`, in single precision. */
export function nodeSignature(
  communicator: Communicator,
  { cellCount, faceCount, nodes, faceStart, faceNodes, faceCells }: FaceTopology,
  origin: Vector = [0, 0, 0],
): number {
  const single = new Float32Array(1);
  const bits = new Int32Array(single.buffer);
  const hashes = bulk(Int32Array, nodes.length / 3);
  for (let node = 0; node < hashes.length; node++) {
    for (let axis = 0; axis < 3; axis++) {
      single[0] = nodes[3 * node + axis] - origin[axis];
      hashes[node] = mix(hashes[node] + 1, bits[0]);
    }
  }
  let sum = 0;
  for (let face = 0; face < faceCount; face++) {
    if (faceCells[2 * face] >= cellCount) continue;
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) sum = (sum + hashes[faceNodes[k]]) >>> 0;
  }
  return overRanks(communicator, sum);
}
