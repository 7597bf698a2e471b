/** The vortex sources that an unsteady run has recorded. The first record is this run's time zero. */
import { type PointSource, Projection } from '../../acoustics/projection.js';
import { Samples, samplesHeld, waveWidth } from '../../acoustics/samples.js';
import type { VolumeSource } from '../../acoustics/wavePasses.js';
import { upTo } from '../../device/device.js';
import { locateSpots } from '../../dg/pictures/locateSpots.js';
import { readPlaces, readRecord, recordedSteps, type VortexPlaces } from '../../formats/vortexRecords.js';
import { flatten } from '../../mesh/midPlane.js';
import { vortexFolder } from '../../output/caseFiles.js';
import { extent } from '../../parallel/extent.js';
import { InputError, type Refusal } from '../../support/errors.js';
import { brief, vectorAt } from '../../support/vector.js';
import type { SoundMesh } from './soundMesh.js';

/** Collective. */
export function findRecordedSource(mesh: SoundMesh): VolumeSource[] {
  const [{ scheme, context, acoustics, timeStep, timeAt }, { settings, units, note }] = [mesh, mesh.site];
  if (!acoustics.recording) return [];
  const [{ caseName, where }, { device }] = [acoustics.recording, scheme.place];
  const refuse: Refusal = (message, remedy) => new InputError({ file: settings.source, where, message, remedy });
  const folder = vortexFolder(context.directory, caseName);
  const [places, steps] = [readPlaces(folder), recordedSteps(folder)];
  if (!places || steps.length < samplesHeld)
    throw refuse(
      `${folder} has ${steps.length} records, and at least ${samplesHeld} are needed`,
      "Run that case with 'write output' > 'vortex sources'.",
    );

  const { mean, interval, span } = survey(folder, steps, refuse);
  const { stepping } = settings.marching;
  const wanted = stepping.kind === 'steady' ? 0 : stepping.steps * timeStep;
  if (wanted > span * (1 + 1e-9))
    throw refuse(
      `the records last for ${brief(span)} s, and this run for ${brief(wanted)} s`,
      "Shorten 'total time', or record more.",
    );
  const projection = project(mesh, places, refuse);
  note(
    'info',
    `Recorded sources: ${steps.length} records of ${places.volumes.length} cells, every ${brief(interval)} s`,
  );
  if (projection.rows.length === 0) return [];

  const projected = new Map<number, Float64Array>();
  const recordAt = (index: number): Float64Array => {
    if (!projected.has(index)) {
      const { lamb } = readRecord(folder, steps[index]);
      projected.set(index, projection.of(lamb.map((part, at) => (mean[at] - part) / units.speed ** 2)));
      projected.delete(index - 2 * samplesHeld);
    }
    return projected.get(index)!;
  };
  const period = Math.max(Math.floor(interval / (2 * timeStep)), 1);
  const samples = new Samples(device, projection.rows.length, waveWidth, period, (level, ring, firstRow) => {
    const place = timeAt(level * period) / interval;
    if (place > steps.length + samplesHeld * (1 + timeStep / interval))
      throw refuse(`the records end at ${brief(span)} s`, 'Record more.');
    const first = Math.min(Math.max(Math.floor(place) - 1, 0), steps.length - samplesHeld);
    const sum = new Float64Array(waveWidth * projection.rows.length);
    for (let k = 0; k < samplesHeld; k++) {
      const [weight, record] = [lagrangeWeight(k, place - first), recordAt(first + k)];
      for (let at = 0; at < sum.length; at++) sum[at] += weight * record[at];
    }
    device.upload(ring, sum, firstRow);
  });
  return [{ rows: device.uploadIndices(projection.rows), region: projection.rows, samples }];
}

/** Of the k-th of some evenly spaced records, at a place that is counted in records from the first. */
function lagrangeWeight(k: number, place: number): number {
  let weight = 1;
  for (let other = 0; other < samplesHeld; other++) if (other !== k) weight *= (place - other) / (k - other);
  return weight;
}

/** The mean is taken out, since a steady force would drive a velocity that grew for ever. */
function survey(
  folder: string,
  steps: readonly number[],
  refuse: Refusal,
): { mean: Float64Array; interval: number; span: number } {
  let mean: Float64Array | undefined;
  const times = steps.map((step) => {
    const { time, lamb } = readRecord(folder, step);
    mean ??= new Float64Array(lamb.length);
    for (let at = 0; at < lamb.length; at++) mean[at] += lamb[at] / steps.length;
    return time;
  });
  const span = times.at(-1)! - times[0];
  const interval = span / (times.length - 1);
  if (times.some((time, k) => Math.abs(time - times[0] - k * interval) > 1e-3 * interval))
    throw refuse(
      `the records in ${folder} are not evenly spaced in time`,
      'Remove those from before its time step changed.',
    );
  return { mean: mean!, interval, span };
}

/** Collective. */
function project({ scheme, site, plane }: SoundMesh, places: VortexPlaces, refuse: Refusal): Projection {
  const [{ communicator, units, mesh, note }, isFlat] = [site, scheme.problem.plane !== undefined];
  if (isFlat !== places.isFlat)
    throw refuse(
      `the records are of a ${places.isFlat ? '2D' : '3D'} flow, and this mesh is not`,
      'Use a mesh like the recorded one.',
    );
  const centres = places.centres.map((part, at) => part - units.origin[at % 3]);
  if (isFlat) flatten(centres, plane!);
  const depth = isFlat ? extent(communicator, mesh.nodes, plane!.normal).reduce((low, high) => high - low) : 1;
  const positions = Array.from(places.volumes, (_, item) => vectorAt(centres, item));
  const { cells, points, inside } = locateSpots(communicator, scheme.subcells, positions);
  const outside = inside.length - inside.reduce((a, b) => a + b, 0);
  if (outside === inside.length)
    throw refuse('no recorded cell lies in this mesh', 'Check that the two meshes have the same axes and units.');
  if (outside > 0)
    note(
      'warning',
      `${outside} of the ${inside.length} recorded cells lie outside this mesh, and are not heard. Where they are beside a wall, make it finer or curve it.`,
    );
  const sources = positions.flatMap((_, item): PointSource | [] =>
    cells[item] < 0 ? [] : { item, cell: cells[item], point: points[item], volume: depth * places.volumes[item] },
  );
  const { device, mesh: graph } = scheme.place;
  return new Projection(
    scheme.subcells,
    device.download(scheme.flow.shared.grid.volumes, upTo(graph.cellCount)),
    sources,
  );
}
