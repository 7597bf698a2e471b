/** From the mesh file to this rank's part of it, scaled, with a condition on every patch. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import { assignBoundaries } from '../config/zones.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import type { FaceMesh } from '../mesh/faceMesh.js';
import { extractLocalMesh, type LocalMesh } from '../mesh/localMesh.js';
import { summariseZones, type ZoneSummary } from '../mesh/zones.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';
import { partitionCells } from '../parallel/partition.js';
import { InputError, throwIfAny } from '../support/errors.js';
import type { Vector } from '../support/vector.js';
import type { RankContext } from './rankContext.js';

export interface LoadedMesh {
  readonly settings: Case;
  readonly mesh: LocalMesh;
  readonly zones: readonly ZoneSummary[];
  /** One for each patch. */
  readonly conditions: readonly BoundaryCondition[];
  /** On how the zones got their conditions. */
  readonly notes: readonly Note[];
  readonly signature: number;
}

export async function loadMesh({ meshPath, link, communicator }: RankContext): Promise<LoadedMesh> {
  const whole = await readZcfdMesh(meshPath);
  const zones = summariseZones(whole);
  const settings = link.ask('case', zones);
  const assignment = assignBoundaries(settings, zones);
  throwIfAny(assignment.problems);
  if (communicator.size > whole.cellCount) {
    throw new InputError({
      file: meshPath,
      message: `${whole.cellCount} cells cannot be shared among ${communicator.size} ranks`,
      remedy: 'Ask for fewer with -n.',
    });
  }

  const boundaries = zones.filter(({ boundary }) => boundary);
  const mesh = extractLocalMesh(whole, partitionCells(whole, communicator.size), communicator.rank, boundaries);
  const { nodes } = mesh;
  const { scale } = settings;
  if ('id' in scale) nodes.set(link.call(scale, 'scale', nodes));
  else for (let k = 0; k < nodes.length; k++) nodes[k] *= scale[k % 3];
  const conditions = assignment.conditions.filter((condition) => condition !== undefined);
  return { settings, mesh, zones, conditions, notes: assignment.notes, signature: signatureOf(whole) };
}

/** A sum of each face's hash, so that any reader of the file can form it in any order. Checkpoints hold it. */
function signatureOf({ faceCount, faceCells }: FaceMesh): number {
  const mix = (hash: number, value: number): number => {
    const mixed = Math.imul(hash ^ value, 0x9e3779b1);
    return mixed ^ (mixed >>> 15);
  };
  let sum = 0;
  for (let face = 0; face < faceCount; face++) {
    sum = (sum + mix(mix(mix(1, face), faceCells[2 * face]), faceCells[2 * face + 1])) >>> 0;
  }
  return sum;
}

/** Collective. Zero, except along an axis where the mesh lies far from zero for its size. */
export function chooseOrigin(communicator: Communicator, { nodes }: LocalMesh): Vector {
  const own = new Float64Array(6).fill(-Infinity);
  for (let k = 0; k < nodes.length; k++) {
    own[k % 3] = Math.max(own[k % 3], nodes[k]);
    own[3 + (k % 3)] = Math.max(own[3 + (k % 3)], -nodes[k]);
  }
  const extremes = allReduce(communicator, 'maximum', own);
  const along = (axis: number): number => {
    const [high, low] = [extremes[axis], -extremes[3 + axis]];
    const middle = (high + low) / 2;
    return Math.abs(middle) > 10 * (high - low) ? middle : 0;
  };
  return [along(0), along(1), along(2)];
}
