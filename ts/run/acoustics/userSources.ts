/** The boundaries of an acoustic run, and the sources that a control file's functions give. */
import { Samples, waveWidth } from '../../acoustics/samples.js';
import type { Rim, VolumeSource } from '../../acoustics/wavePasses.js';
import type { FunctionHandle } from '../../config/userFunctions.js';
import { records } from '../../device/generated/kernels.js';
import { inPlane } from '../../fv/plane.js';
import { allReduce } from '../../parallel/communicator.js';
import { pickRows } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { isInBox, vectorAt } from '../../support/vector.js';
import { nodesWhere, type SoundMesh } from './soundMesh.js';

const { FaceShape, Wave } = records;

export function findRims(mesh: SoundMesh): Rim[] {
  const [{ place, problem, flow }, { conditions, units }] = [mesh.scheme, mesh.site];
  return place.mesh.patches.flatMap(({ begin, end, joined }, k): Rim | [] => {
    const condition = conditions[k];
    if (begin === end || joined || problem.plane?.patches[k]) return [];
    const rim = { begin, end, isOpen: condition.type === 'farfield' };
    if (condition.type !== 'wall' || !condition.vibration) return rim;
    const shapes = place.device.download(flow.shared.grid.faces!, rim);
    const centres = new Float64Array(3 * (end - begin)).map(
      (_, at) => shapes[FaceShape.width * Math.floor(at / 3) + FaceShape.centre + (at % 3)],
    );
    const convert = (speeds: Float64Array): Float64Array => speeds.map((speed) => speed / units.speed);
    return { ...rim, speeds: sampleFunction(mesh, condition.vibration, 'signal', centres, convert) };
  });
}

/** Collective. */
export function findVolumeSource(mesh: SoundMesh): VolumeSource[] {
  const [{ scheme, acoustics }, { units, communicator, settings }] = [mesh, mesh.site];
  if (!acoustics.volumeSource) return [];
  const [{ func, box }, normal] = [acoustics.volumeSource, scheme.problem.plane?.normal];
  const rows = nodesWhere(mesh, (position) => !box || isInBox(units.worldPosition(position), box, normal));
  if (allReduce(communicator, 'sum', [rows.length])[0] === 0)
    throw new InputError({
      file: settings.source,
      where: func.key,
      message: "the source's 'box' holds no node of the mesh",
      remedy: "Enlarge it. Give its corners in metres, after 'scale'.",
    });
  if (rows.length === 0) return [];
  const convert = (sources: Float64Array): Float64Array => {
    for (let at = 0; normal && at < sources.length; at += waveWidth)
      sources.set(inPlane(vectorAt(sources.subarray(at + Wave.velocity), 0), normal), at + Wave.velocity);
    return sources.map((value, at) => value / units.speed ** (at % waveWidth === Wave.pressure ? 1 : 2));
  };
  const samples = sampleFunction(mesh, func, 'source', pickRows(scheme.centres(), rows, 3), convert);
  return [{ rows: scheme.place.device.uploadIndices(rows), region: box && rows, samples }];
}

function sampleFunction(
  { scheme, site: { units, functions }, acoustics: { sourcePeriod }, timeAt }: SoundMesh,
  func: FunctionHandle,
  convention: 'signal' | 'source',
  positions: Float64Array,
  toSolverUnits: (values: Float64Array) => Float64Array,
): Samples {
  const [{ device }, points] = [scheme.place, units.worldPositions(positions)];
  const width = convention === 'signal' ? 1 : waveWidth;
  return new Samples(device, points.length / 3, width, sourcePeriod, (level, ring, firstRow) => {
    const values = functions.call(func, convention, { points, time: timeAt(level * sourcePeriod) });
    device.upload(ring, toSolverUnits(values), firstRow);
  });
}
