/** The layer along open boundaries in which sound is damped. */
import { soundSpeed } from '../../config/schema/motions.js';
import { facesOf } from '../../mesh/localMesh.js';
import { triangulateFaces } from '../../mesh/triangles.js';
import { allReduce } from '../../parallel/communicator.js';
import { extent } from '../../parallel/extent.js';
import { distancesToWalls } from '../../parallel/wallDistance.js';
import { brief, dot, unitAxes } from '../../support/vector.js';
import type { SoundMesh } from './soundMesh.js';

/** What a factor of 1 takes from a wave that goes straight through and back. A steeper ramp reflects more by itself. */
const unitDecibels = 30;
const nepers = Math.LN10 / 20;
/** Of the rate times the time step. Stages stay stable with it, beside the waves' own rate. */
const mostPerStep = 0.5;

/** Collective. */
export function laySponge({ scheme, site, acoustics: { sponge }, timeStep }: SoundMesh): void {
  const { mesh, conditions, communicator, units, settings, note } = site;
  const open = mesh.patches.filter((_, k) => conditions[k].type === 'farfield');
  if (!sponge) {
    if (open.length > 0)
      note('info', "There is no 'sponge layer damping', so waves that meet a far field obliquely are partly reflected");
    return;
  }
  if (open.length === 0) return note('info', 'sponge layer damping: not used, since the mesh has no far field');

  const normal = scheme.problem.plane?.normal ?? [0, 0, 0];
  const sides = unitAxes
    .filter((axis) => Math.abs(dot(axis, normal)) < 0.5)
    .map((axis) => extent(communicator, mesh.nodes, axis).reduce((low, high) => high - low));
  const depth = sponge.distance ?? Math.max(...sides) / 10;
  const triangles = triangulateFaces(mesh, facesOf(open));
  const distancesOf = (points: Float64Array): Float64Array => distancesToWalls(communicator, triangles, points, []);
  const shares = distancesOf(scheme.centres()).map((distance) => sponge.factor * Math.max(1 - distance / depth, 0));
  scheme.place.device.upload(scheme.passes.sponge, shares);

  const sound = soundSpeed(settings.material, settings.initial.condition.temperature);
  const wanted = (unitDecibels * nepers * sound) / depth;
  const rate = Math.min(wanted, mostPerStep / (timeStep * sponge.factor));
  scheme.passes.spongeRate = rate * units.time;
  const loss = (unitDecibels * sponge.factor * rate) / wanted;
  const limit = rate < wanted ? ', which is the most that the time step allows' : '';
  note(
    'info',
    `Sponge: ${brief(depth)} m deep, up to ${brief(rate * sponge.factor)} 1/s${limit}. An echo loses ${loss.toFixed(0)} dB`,
  );

  const { monitors } = settings.report;
  distancesOf(Float64Array.from(monitors.flatMap(({ point }) => units.solverPosition(point)))).forEach(
    (distance, k) => {
      if (distance < depth && sponge.factor > 0)
        note('warning', `report > monitor > ${monitors[k].key}: it is in the sponge, so it hears too little.`);
    },
  );
}

/** Collective. */
export function warnOfMuffling({ scheme: { passes, place }, site, acoustics }: SoundMesh): void {
  if (!acoustics.sponge) return;
  const shares = place.device.download(passes.sponge);
  const placed = passes.sources.flatMap(({ region }) => [...(region ?? [])]);
  const own = [placed.filter((row) => shares[row] > 0).length, placed.length];
  const [within, all] = allReduce(site.communicator, 'sum', own);
  if (within > 0.25 * all)
    site.note(
      'warning',
      `${((100 * within) / all).toFixed(0)} % of the sources' nodes are in the sponge, which damps their sound.`,
    );
}
