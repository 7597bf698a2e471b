/** The places that hear for a microphone, so that one copy of a surface stands for its mirror images and its span. */
import type { Ear, Stream } from '../../../acoustics/farMicrophone.js';
import { gaussPair, heightOver, mirrored } from '../../../acoustics/panels.js';
import { allReduce } from '../../../parallel/communicator.js';
import { add, describePoint, dot, norm, scale, subtract, type Vector } from '../../../support/vector.js';
import type { Bounds, Surroundings } from './bounds.js';
import type { SampledSurface } from './sources.js';

/** A strip of the span is no wider than this share of its distance, nor are its edges heard more than a sample apart. */
const widestStrip = 0.25;

/** Collective. In 2D the microphone is abreast of the middle of the `span`. */
export function earsOf(
  { scene: { communicator }, refuse }: Surroundings,
  microphone: Vector,
  { panels, contains }: SampledSurface,
  { mirrors, flat }: Bounds,
  { span, interval, stream }: { span?: number; interval: number; stream: Stream },
): Ear[] {
  const own = flat ? subtract(microphone, scale(flat.normal, heightOver(flat, microphone))) : microphone;
  const images = mirrors.reduce((found, plane) => [...found, ...found.map((point) => mirrored(plane, point))], [own]);

  let [nearest, clearance, turns] = [Infinity, Infinity, 0];
  for (const image of images) {
    for (const { position, normal, area } of panels) {
      const way = subtract(position, image);
      const distance = norm(way);
      nearest = Math.min(nearest, distance);
      clearance = Math.min(clearance, distance / (flat ? area : Math.sqrt(area)));
      turns += (area * dot(normal, way)) / (2 * Math.PI * distance ** 2 * (flat ? 1 : 2 * distance));
    }
  }
  [nearest, clearance] = allReduce(communicator, 'minimum', [nearest, clearance]);
  [turns] = allReduce(communicator, 'sum', [turns]);
  const subject = `the microphone at ${describePoint(microphone)}`;
  if (contains ? images.some(contains) : turns > 0.75)
    refuse(`${subject} is inside the surface, where the integral is zero`, 'Move it out, or make it a monitor.');
  if (clearance < 2)
    refuse(
      `${subject} is nearer to the surface than twice the spacing of its points`,
      'Move it away, or make it a monitor.',
    );
  if (!flat || !span) return images.map((position) => ({ position, weight: 1 }));

  // The two halves of the span are heard alike.
  const { velocity, soundSpeed } = stream;
  const sampleLength = interval * Math.sqrt(soundSpeed ** 2 - dot(velocity, velocity));
  const ears: Ear[] = [];
  for (let from = 0, to; from < span / 2; from = to) {
    const distance = Math.hypot(from, nearest);
    const heardNext = Math.sqrt((distance + sampleLength) ** 2 - nearest ** 2);
    to = Math.min(from + widestStrip * distance, heardNext, span / 2);
    for (const share of gaussPair)
      for (const image of images)
        ears.push({ position: add(image, scale(flat.normal, from + share * (to - from))), weight: to - from });
  }
  return ears;
}
