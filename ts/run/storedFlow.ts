/**
 * Changes to a checkpoint's solution on the host, all in place. Its primitive form is density, velocity, internal energy
 * per volume, and a model's variables, with ln ω for ω: any mean of such rows is a physical state.
 */
import { variablesOf } from '../config/eddyVariables.js';
import type { Scales } from '../config/units.js';
import { inPlane } from '../fv/plane.js';
import type { StoredSolution } from '../output/checkpointFile.js';
import { column, columnsOf } from '../output/solutionColumns.js';
import { dot, type Vector } from '../support/vector.js';

const { density, momentum, energy, k, omega } = column;

const halfSquare = (values: Float64Array, at: number): number =>
  0.5 * (values[at + momentum] ** 2 + values[at + momentum + 1] ** 2 + values[at + momentum + 2] ** 2);

export function toPrimitive({ model, values }: StoredSolution): void {
  const width = columnsOf(model);
  for (let at = 0; at < values.length; at += width) {
    const mass = values[at + density];
    values[at + energy] -= halfSquare(values, at) / mass;
    for (let place = momentum; place < width; place++) if (place !== energy) values[at + place] /= mass;
    if (width > omega) values[at + omega] = Math.log(values[at + omega]);
  }
}

export function toConserved({ model, values }: StoredSolution): void {
  const width = columnsOf(model);
  for (let at = 0; at < values.length; at += width) {
    const mass = values[at + density];
    if (width > omega) values[at + omega] = Math.exp(values[at + omega]);
    values[at + energy] += mass * halfSquare(values, at);
    for (let place = momentum; place < width; place++) if (place !== energy) values[at + place] *= mass;
  }
}

/** Of the primitive form. */
export function findUnphysical({ model, values }: StoredSolution): { row: number; variable: string } | undefined {
  const names = ['density', 'velocity', 'velocity', 'velocity', 'pressure', ...variablesOf(model)];
  const width = columnsOf(model);
  const at = values.findIndex((value, index) => {
    const place = index % width;
    const positive = place === density || place === energy || (place >= k && place !== omega && width > omega);
    return !Number.isFinite(value) || (positive && value <= 0);
  });
  return at < 0 ? undefined : { row: Math.floor(at / width), variable: names[at % width] };
}

/** Of the conserved form: the same flow in other units. */
export function changeScales({ model, values }: StoredSolution, from: Scales, to: Scales): void {
  const [mass, pressure] = [from.density / to.density, from.pressure / to.pressure];
  const flux = Math.sqrt(mass * pressure);
  const factors = [mass, flux, flux, flux, pressure, model === 'sa' ? flux : pressure, flux, mass, mass];
  const width = columnsOf(model);
  for (let at = 0; at < values.length; at++) values[at] *= factors[at % width];
}

/** Of the conserved form: removes the velocity along `normal`, and keeps the pressure. */
export function keepInPlane({ model, values }: StoredSolution, normal: Vector): void {
  for (let at = 0; at < values.length; at += columnsOf(model)) {
    const given: Vector = [values[at + momentum], values[at + momentum + 1], values[at + momentum + 2]];
    values[at + energy] -= (0.5 * dot(given, normal) ** 2) / values[at + density];
    values.set(inPlane(given, normal), at + momentum);
  }
}
