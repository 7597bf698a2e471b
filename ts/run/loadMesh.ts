/** From the mesh file to this rank's part of it, scaled, with a condition on every patch. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import { assignBoundaries } from '../config/zones.js';
import type { Device } from '../device/device.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import { arrangePart } from '../mesh/arrangePart.js';
import type { MeshSlice } from '../mesh/faceMesh.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import { mergeZones, summariseZones, type ZoneSummary } from '../mesh/zones.js';
import { applyTransforms } from '../motion/deformation/applyTransforms.js';
import { placeMesh } from '../motion/deformation/placement.js';
import { allGatherData, allReduce, type Communicator, onFirstRank, runningTotal } from '../parallel/communicator.js';
import { distributeMesh } from '../parallel/distribute.js';
import { joinSignature } from '../parallel/meshSignatures.js';
import { Slabs } from '../parallel/slabs.js';
import { InputError, throwIfAny } from '../support/errors.js';
import { seenFrom } from '../support/motion.js';
import type { Vector } from '../support/vector.js';
import { estimateBytes, memoryMargin } from './capacity.js';
import { joinPeriodicBoundaries } from './periodicBoundaries.js';
import type { RankStart } from './rankContext.js';
import { resumed } from './resume.js';

export interface LoadedMesh {
  readonly settings: Case;
  readonly device: Device;
  readonly mesh: LocalMesh;
  readonly zones: readonly ZoneSummary[];
  /** One for each patch. */
  readonly conditions: readonly BoundaryCondition[];
  /** On how the zones got their conditions. */
  readonly notes: readonly Note[];
  readonly signature: number;
}

/** Collective. */
export async function loadMesh(context: RankStart): Promise<LoadedMesh> {
  const { meshPath, link, communicator } = context;
  const { slice, zones } = await readSlice(communicator, meshPath);
  // Every process runs the control file for its functions, but a file that reads a clock must not set ranks at odds.
  const own = link.ask('case', zones);
  const settings = onFirstRank(communicator, () => resumed(own, context.directory, context.resume));
  const assignment = assignBoundaries(settings, zones);
  throwIfAny(assignment.problems);
  const device = context.devices.fit(memoryMargin * estimateBytes(settings, slice.cellCount, zones));

  scaleNodes(slice, settings, link);
  const boundaries = zones.filter(({ boundary }) => boundary);
  const conditions = assignment.conditions.filter((condition) => condition !== undefined);
  const pairing = joinPeriodicBoundaries(context, settings, slice, boundaries, conditions);
  const mesh = arrangePart(
    distributeMesh(communicator, slice, pairing),
    boundaries.map(({ zone, code, name }, k) => ({ zone, code, name, periodic: conditions[k].type === 'periodic' })),
  );
  const note = link.note.bind(link);
  applyTransforms({ device, communicator, mesh, conditions, zones, source: settings.source, note }, settings, link);
  return {
    settings,
    device,
    mesh: { ...mesh, cellZoneNames: slice.cellZoneNames },
    zones,
    conditions,
    notes: assignment.notes,
    signature: joinSignature(communicator, slice),
  };
}

/** Collective. This rank's share of a mesh file, and the zones of the whole. */
export async function readSlice(
  communicator: Communicator,
  path: string,
): Promise<{ slice: MeshSlice; zones: ZoneSummary[] }> {
  const slice = await readZcfdMesh(path, {
    rowsOf: (total) => new Slabs(communicator, total),
    sum: (count) => runningTotal(communicator, count),
  });
  if (communicator.size > slice.cellCount) {
    throw new InputError({
      file: path,
      message: `${slice.cellCount} cells cannot be shared among ${communicator.size} ranks`,
      remedy: 'Ask for fewer with -n.',
    });
  }
  return { slice, zones: mergeZones(allGatherData(communicator, summariseZones(slice))) };
}

export function scaleNodes(slice: MeshSlice, { placement, scale }: Case, functions: FunctionCaller): void {
  const { nodes } = slice;
  if (placement) placeMesh(slice, placement);
  if (!('id' in scale)) for (let k = 0; k < nodes.length; k++) nodes[k] *= scale[k % 3];
  else if (nodes.length > 0) nodes.set(functions.call(scale, 'scale', nodes));
}

/** Counts the mesh's positions from `origin`. */
export function moveOrigin({ nodes, links }: Pick<LocalMesh, 'nodes' | 'links'>, origin: Vector): void {
  for (let k = 0; k < nodes.length; k++) nodes[k] -= origin[k % 3];
  for (const link of links) if (link.motion) Object.assign(link, { motion: seenFrom(origin, link.motion) });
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
