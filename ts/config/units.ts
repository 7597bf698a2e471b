/**
 * The one place that converts between SI and the solver's units. Only input, user functions and output call it.
 *
 * Density and pressure are divided by the reference state's, speed by the root of their ratio, and length by 1 m.
 * Positions count from `origin`, so that a mesh in map coordinates keeps its digits.
 */
import { add, scale, subtract, type Vector } from '../support/vector.js';
import type { Condition, Material } from './case.js';

/** Fixed at a case's first start, and kept in its checkpoints. */
export interface Scales {
  readonly density: number;
  readonly pressure: number;
  readonly origin: Vector;
}

export function densityOf(
  { pressure, temperature }: Pick<Condition, 'pressure' | 'temperature'>,
  { gasConstant }: Material,
): number {
  return pressure / (gasConstant * temperature);
}

/** Each number is the SI value of one solver unit. */
export class Units implements Scales {
  readonly density: number;
  readonly pressure: number;
  readonly origin: Vector;
  readonly speed: number;
  readonly temperature: number;
  readonly time: number;
  readonly viscosity: number;
  /** Through unit area, or in all. */
  readonly massFlux: number;

  constructor({ density, pressure, origin }: Scales, { gasConstant }: Material) {
    this.density = density;
    this.pressure = pressure;
    this.origin = origin;
    this.speed = Math.sqrt(pressure / density);
    this.temperature = pressure / (density * gasConstant);
    this.time = 1 / this.speed;
    this.viscosity = this.massFlux = density * this.speed;
  }

  /** Density, velocity and pressure in the solver's units. */
  primitive({ pressure, temperature, velocity }: Pick<Condition, 'pressure' | 'temperature' | 'velocity'>): number[] {
    const scaledPressure = pressure / this.pressure;
    return [scaledPressure / (temperature / this.temperature), ...scale(velocity, 1 / this.speed), scaledPressure];
  }

  solverPosition(position: Vector): Vector {
    return subtract(position, this.origin);
  }

  worldPosition(position: Vector): Vector {
    return add(position, this.origin);
  }

  worldPositions(points: Float64Array): Float64Array {
    return points.map((value, k) => value + this.origin[k % 3]);
  }
}
