/** From the mesh file to this rank's part of it, scaled, with a condition on every patch. */
import { describeOverruled, findDisagreements, following } from '../config/agreement.js';
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import { assignBoundaries } from '../config/zones.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import { arrangePart } from '../mesh/arrangePart.js';
import type { MeshSlice } from '../mesh/faceMesh.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import { mergeZones, summariseZones, type ZoneSummary } from '../mesh/zones.js';
import { placeMesh } from '../motion/deformation/placement.js';
import type { Course } from '../motion/meshMotion.js';
import { allGatherData, allReduce, type Communicator, onFirstRank, runningTotal } from '../parallel/communicator.js';
import { distributeMesh } from '../parallel/distribute.js';
import { joinSignature } from '../parallel/meshSignatures.js';
import { Slabs } from '../parallel/slabs.js';
import { InputError, throwIfAny } from '../support/errors.js';
import { describeBytes } from '../support/memory.js';
import { seenFrom } from '../support/motion.js';
import type { Vector } from '../support/vector.js';
import { cellCost, estimateBytes, memoryMargin } from './capacity.js';
import { setCourse } from './course.js';
import { leastRoom, meshBytesPerFace, tooLarge } from './machineMemory.js';
import { joinPeriodicBoundaries } from './periodicBoundaries.js';
import type { RankContext, RankStart } from './rankContext.js';
import { resumed } from './resume.js';

export interface LoadedMesh {
  readonly context: RankContext;
  /** As its control file has it, and as it is run beside the first case. */
  readonly given: Case;
  readonly settings: Case;
  readonly mesh: LocalMesh;
  readonly zones: readonly ZoneSummary[];
  /** One for each patch. */
  readonly conditions: readonly BoundaryCondition[];
  /** On how the zones got their conditions. */
  readonly notes: readonly Note[];
  readonly signature: number;
  /** Present if the mesh moves during the run. */
  readonly course?: Course;
}

interface ReadMesh {
  readonly slice: MeshSlice;
  readonly zones: readonly ZoneSummary[];
  readonly given: Case;
  readonly settings: Case;
}

/** Collective. One for each of the run's cases. */
export async function loadMeshes(starts: readonly RankStart[]): Promise<LoadedMesh[]> {
  const read: ReadMesh[] = [];
  for (const { meshPath, link, communicator, directory, resume } of starts) {
    const { slice, zones } = await readSlice(communicator, meshPath);
    // Every process runs the control file for its functions, but a file that reads a clock must not set ranks at odds.
    const own = link.ask('case', zones);
    const given = onFirstRank(communicator, () => resumed(own, directory, resume));
    const lead = read.at(0)?.given ?? given;
    throwIfAny([...assignBoundaries(given, zones).problems, ...findDisagreements(lead, given)]);
    for (const note of describeOverruled(lead, given)) link.tell({ kind: 'note', note });
    read.push({ slice, zones, given, settings: following(lead, given) });
  }
  const bytes = read.reduce(
    (sum, { settings, slice, zones }) => sum + estimateBytes(settings, slice.cellCount, zones, read.length > 1),
    0,
  );
  const device = starts[0].devices.fit(memoryMargin * bytes);
  // Each slice is let go as soon as its part is made.
  return starts.map((start) => distribute({ ...start, device }, read.shift()!));
}

function distribute(context: RankContext, { slice, zones, given, settings }: ReadMesh): LoadedMesh {
  const { link, communicator } = context;
  const assignment = assignBoundaries(settings, zones);
  scaleNodes(slice, settings, link);
  const boundaries = zones.filter(({ boundary }) => boundary);
  const conditions = assignment.conditions.filter((condition) => condition !== undefined);
  const pairing = joinPeriodicBoundaries(context, settings, slice, boundaries, conditions);
  const part = arrangePart(
    distributeMesh(communicator, slice, pairing, cellCost(settings, slice.cellCount, zones)),
    boundaries.map(({ zone, code, name }, k) => {
      const { type } = conditions[k];
      return { zone, code, name, joined: type === 'periodic' || type === 'overset' ? type : undefined };
    }),
    Boolean(settings.marching.implicit) && !settings.equations.highOrder?.order,
  );
  const mesh = { ...part, cellZoneNames: slice.cellZoneNames };
  const loaded = { context, given, settings, mesh, zones, conditions, notes: assignment.notes };
  return { ...loaded, signature: joinSignature(communicator, slice), course: setCourse(loaded) };
}

/** Collective. This rank's share of a mesh file, and the zones of the whole. */
export async function readSlice(
  communicator: Communicator,
  path: string,
): Promise<{ slice: MeshSlice; zones: ZoneSummary[] }> {
  const slice = await readZcfdMesh(path, {
    rowsOf: (total) => new Slabs(communicator, total),
    sum: (count) => runningTotal(communicator, count),
    admit(cells, faces) {
      const [bytes, room] = [faces * meshBytesPerFace, leastRoom(communicator)];
      if (bytes > room)
        throw new InputError({
          file: path,
          ...tooLarge(`its ${cells} cells need at least ${describeBytes(bytes)}`, room),
        });
    },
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

export function scaleNodes(
  slice: MeshSlice,
  { placement, scale }: Pick<Case, 'placement' | 'scale'>,
  functions: FunctionCaller,
): void {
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

/** Collective. Zero, except along an axis where the meshes lie far from zero for their size. */
export function chooseOrigin(communicator: Communicator, meshes: readonly LocalMesh[]): Vector {
  const own = new Float64Array(6).fill(-Infinity);
  for (const { nodes } of meshes) {
    for (let k = 0; k < nodes.length; k++) {
      own[k % 3] = Math.max(own[k % 3], nodes[k]);
      own[3 + (k % 3)] = Math.max(own[3 + (k % 3)], -nodes[k]);
    }
  }
  const extremes = allReduce(communicator, 'maximum', own);
  const along = (axis: number): number => {
    const [high, low] = [extremes[axis], -extremes[3 + axis]];
    const middle = (high + low) / 2;
    return Math.abs(middle) > 10 * (high - low) ? middle : 0;
  };
  return [along(0), along(1), along(2)];
}
