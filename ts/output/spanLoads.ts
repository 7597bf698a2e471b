/** The forces on strips across a span. Each face is shared out by its area in each, so the strips sum to the whole. */
import type { FaceSelection } from '../fv/flowReader.js';
import { copyNodes } from '../mesh/arrangePart.js';
import { axesOf, cutFaces } from '../mesh/planeCut.js';
import { triangulateFaces } from '../mesh/triangles.js';
import { allReduce } from '../parallel/communicator.js';
import { extent } from '../parallel/extent.js';
import { InputError } from '../support/errors.js';
import { cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { Table } from './extraction.js';
import type { Scene } from './observer.js';
import { FaceSample } from './sample.js';
import { evaluate } from './variableValues.js';

/** The share of a triangle that lies below a level, given the sorted heights of its corners. */
function shareBelow(level: number, [low, middle, high]: readonly number[]): number {
  if (level >= high) return 1;
  if (level <= low) return 0;
  return level < middle
    ? (level - low) ** 2 / ((middle - low) * (high - low))
    : 1 - (high - level) ** 2 / ((high - middle) * (high - low));
}

/** Collective. Forces are over the reference dynamic pressure, and for each metre of span. */
export function spanLoads(scene: Scene, faces: FaceSelection, span: Vector, strips: number): Table {
  const { communicator, mesh, settings, units } = scene;
  const surface = copyNodes(mesh, faces.faces);
  const [low, high] = extent(communicator, surface.nodes, span);
  if (!(high - low > 1e-12 * Math.max(-low, high)))
    throw new InputError({
      where: '--span',
      message: 'the surface has no length along it',
      remedy: 'Give a direction that lies in the surface.',
    });
  const width = (high - low) / strips;
  const stripAt = (height: number): number => Math.min(Math.max(Math.floor((height - low) / width), 0), strips - 1);
  const sample = new FaceSample(scene, faces);
  const [pressure, friction] = [evaluate('pressureforce', sample), evaluate('frictionforce', sample)];
  const own = new Float64Array(3 * strips);
  faces.faces.forEach((face, k) => {
    const corners = triangulateFaces(mesh, Int32Array.of(face));
    const triangles = Array.from({ length: corners.length / 9 }, (_, triangle) => {
      const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(corners, 3 * triangle + corner));
      return {
        area: norm(cross(subtract(b, a), subtract(c, a))),
        heights: [a, b, c].map((corner) => dot(corner, span)).sort((p, q) => p - q),
      };
    });
    const whole = triangles.reduce((sum, { area }) => sum + area, 0);
    for (const { area, heights } of whole > 0 ? triangles : []) {
      for (let strip = stripAt(heights[0]), last = stripAt(heights[2]), below = 0; strip <= last; strip++) {
        const reached = strip === last ? 1 : shareBelow(low + (strip + 1) * width, heights);
        for (let axis = 0; axis < 3; axis++)
          own[3 * strip + axis] +=
            ((reached - below) * area * (pressure[3 * k + axis] + friction[3 * k + axis])) / (whole * width);
        below = reached;
      }
    }
  });
  const loads = allReduce(communicator, 'sum', own);
  const column = (at: (strip: number) => number): number[] => Array.from({ length: strips }, (_, strip) => at(strip));
  const middles = column((strip) => low + (strip + 0.5) * width);
  const [along, up] = axesOf({ normal: span });
  const chords = middles.map((middle) => {
    const plane = { point: scale(span, middle), normal: span };
    const [front, back] = extent(communicator, cutFaces(surface, 'all', plane).ends, along);
    return back > front ? back - front : NaN;
  });
  const stream = settings.reference.velocity;
  const lift = subtract(scale(up, dot(stream, along)), scale(along, dot(stream, up)));
  const coefficient = (direction: Vector): number[] =>
    column((strip) => dot(vectorAt(loads, strip), direction) / (norm(direction) * chords[strip]));
  const table: Table = [
    ['position', middles.map((middle) => middle + dot(units.origin, span))],
    ['width', column(() => width)],
    ['chord', chords],
    ...['fx', 'fy', 'fz'].map((name, axis): Table[number] => [name, column((strip) => loads[3 * strip + axis])]),
  ];
  // A driven stream may have turned since the case was read.
  if (settings.driven.length === 0) table.push(['cl', coefficient(lift)], ['cd', coefficient(stream)]);
  return table;
}
