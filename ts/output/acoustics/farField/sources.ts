/** What the flow at a surface gives to the integral. */
import { sourceWidth, type Stream } from '../../../acoustics/farMicrophone.js';
import type { Panel } from '../../../acoustics/panels.js';
import { records } from '../../../device/generated/kernels.js';
import { dot, scale, type Vector } from '../../../support/vector.js';
import type { CellSample } from '../../sample.js';

export interface Air extends Stream {
  readonly density: number;
  readonly pressure: number;
}

/** This rank's part of a surface. */
export interface SampledSurface {
  readonly panels: readonly Panel[];
  /** Collective. */
  sources(): Float64Array;
  /** Of a permeable one. */
  readonly contains?: (point: Vector) => boolean;
}

export interface State {
  readonly pressure: number;
  readonly velocity: Vector;
  /** On a wall, which no mean flow crosses. */
  readonly friction?: Vector;
}

/** Of an acoustic run, at each place of a sample. */
export function meansOf(sample: CellSample): Air[] {
  const [{ Primitive }, { units, settings }] = [records, sample.scene];
  return Array.from({ length: sample.count }, (_, index) => {
    sample.index = index;
    const part = (axis: number): number => sample.column('mean', Primitive.velocity + axis);
    const density = sample.column('mean', Primitive.density) * units.density;
    const pressure = sample.column('mean', Primitive.pressure) * units.pressure;
    const soundSpeed = Math.sqrt((settings.material.gamma * pressure) / density);
    return { density, pressure, soundSpeed, velocity: scale([part(0), part(1), part(2)], units.speed) };
  });
}

/** With `means` the states are perturbations, and the sources are linear in them. */
export function sourcesOf(
  panels: readonly Panel[],
  air: Air,
  stateAt: (index: number) => State,
  means?: readonly Air[],
): Float64Array {
  const sources = new Float64Array(sourceWidth * panels.length);
  panels.forEach(({ normal, area }, index) => {
    const { pressure, velocity, friction } = stateAt(index);
    const mean = means?.[index];
    const rise = mean ? pressure : pressure - air.pressure;
    let mass: number;
    let carried = 0;
    if (mean) {
      const crossing = friction ? 0 : dot(mean.velocity, normal);
      mass = mean.density * dot(velocity, normal) + (rise / mean.soundSpeed ** 2) * crossing;
      carried = mean.density * crossing;
    } else {
      // Density follows from pressure, so that a hot spot which drifts through is silent.
      mass = friction ? 0 : (air.density + rise / air.soundSpeed ** 2) * dot(velocity, normal);
    }
    sources[sourceWidth * index] = area * (mean ? mass : mass - air.density * dot(air.velocity, normal));
    for (let axis = 0; axis < 3; axis++) {
      const slip = (mean?.velocity ?? velocity)[axis] - air.velocity[axis];
      sources[sourceWidth * index + 1 + axis] =
        area * (rise * normal[axis] + mass * slip + carried * velocity[axis] - (friction?.[axis] ?? 0));
    }
  });
  return sources;
}
