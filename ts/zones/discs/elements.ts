/** A disc's axes, and its elements: sectors of rings, laid out as zCFD does. */
import type { Disc } from '../../config/case.js';
import { rotationAbout, turn } from '../../support/motion.js';
import { cross, degrees, dot, norm, radians, scale, type Vector } from '../../support/vector.js';

/** Right-handed and of unit length. Azimuth runs from `first` towards `second`, anticlockwise from upwind. */
export interface Axes {
  readonly normal: Vector;
  readonly first: Vector;
  readonly second: Vector;
}

/** Yaw turns the normal about `up`, and tilt then raises it. */
export function axesOf({ normal: given, up, tilt }: Disc, yaw: number): Axes {
  const yawed = turn(rotationAbout(up, [0, 0, 0], radians(yaw)), given);
  const across = cross(up, yawed);
  const first = scale(across, 1 / norm(across));
  const normal = turn(rotationAbout(first, [0, 0, 0], -radians(tilt)), yawed);
  return { normal, first, second: cross(normal, first) };
}

/** The yaw that would face a wind. */
export function yawInto({ normal, up }: Disc, wind: Vector): number {
  const level = dot(normal, wind) - dot(normal, up) * dot(wind, up);
  return degrees(Math.atan2(-dot(cross(normal, wind), up), -level));
}

/** Element `ring * sectors + sector` lies between two radii and two azimuths. */
export class Elements {
  readonly sectors: number;
  readonly count: number;
  /** One more than there are rings. */
  readonly edges: readonly number[];
  /** Of the middle of each ring, and of each of its elements. */
  readonly radii: readonly number[];
  readonly areas: readonly number[];
  readonly area: number;
  /** The way that a blade moves in each sector, along the disc's first and second axes. */
  readonly headings: readonly (readonly [number, number])[];
  /** 1 if that is with the azimuth, and otherwise -1. */
  readonly sense: number;

  constructor({ innerRadius, outerRadius, segments, isClockwise }: Disc) {
    const step = (2 * Math.PI) / segments;
    const edges = [innerRadius];
    for (let edge = innerRadius; edge < outerRadius; edges.push(edge)) {
      edge += (step * Math.max(edge, 0.01 * outerRadius)) / (1 - step / 2);
      if (edge > (1 - 1e-9) * outerRadius) edge = outerRadius;
    }
    const sense = (this.sense = isClockwise ? -1 : 1);
    this.sectors = segments;
    this.edges = edges;
    this.radii = edges.slice(1).map((outer, ring) => (edges[ring] + outer) / 2);
    this.areas = this.radii.map((radius, ring) => radius * (edges[ring + 1] - edges[ring]) * step);
    this.area = Math.PI * (outerRadius ** 2 - innerRadius ** 2);
    this.count = segments * this.radii.length;
    this.headings = Array.from({ length: segments }, (_, sector) => {
      const azimuth = (sector + 0.5) * step;
      return [-sense * Math.sin(azimuth), sense * Math.cos(azimuth)];
    });
  }

  ringOf(element: number): number {
    return Math.floor(element / this.sectors);
  }
}
