/** The flow with which a fresh run starts. */
import type { Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import { records } from '../device/generated/kernels.js';
import { inPlane } from '../fv/plane.js';
import type { Plane } from '../fv/problem.js';
import { allReduce } from '../parallel/communicator.js';
import { dot, vectorAt } from '../support/vector.js';
import { inPlaneTolerance } from './flowProblem.js';
import type { RankContext } from './rankContext.js';

const batchCells = 1 << 16;
const { width } = records.Primitive;

export interface Cells {
  readonly centres: Float64Array;
  readonly wallDistance: Float64Array;
  readonly plane?: Plane;
}

/** Collective. Density, velocity and pressure in each owned cell, in the solver's units. */
export function initialPrimitives(
  { link, communicator }: RankContext,
  { initial: { condition, func } }: Case,
  units: Units,
  { centres, wallDistance, plane }: Cells,
): Float64Array {
  const cellCount = centres.length / 3;
  const primitives = new Float64Array(width * cellCount);
  const flatten = (velocity: typeof condition.velocity): typeof velocity =>
    plane ? inPlane(velocity, plane.normal) : velocity;
  if (!func) {
    const uniform = units.primitive({ ...condition, velocity: flatten(condition.velocity) });
    for (let k = 0; k < primitives.length; k++) primitives[k] = uniform[k % width];
    return primitives;
  }

  let across = 0;
  for (let first = 0; first < cellCount; first += batchCells) {
    const count = Math.min(batchCells, cellCount - first);
    const { pressure, temperature, velocity } = link.call(func, 'initial', {
      pressure: new Float64Array(count).fill(condition.pressure),
      temperature: new Float64Array(count).fill(condition.temperature),
      velocity: new Float64Array(3 * count).map((_, k) => condition.velocity[k % 3]),
      location: centres.slice(3 * first, 3 * (first + count)).map((value, k) => value + units.origin[k % 3]),
      wallDistance: wallDistance.slice(first, first + count),
    });
    for (let k = 0; k < count; k++) {
      const given = vectorAt(velocity, k);
      if (plane) across = Math.max(across, Math.abs(dot(given, plane.normal)));
      const state = { pressure: pressure[k], temperature: temperature[k], velocity: flatten(given) };
      primitives.set(units.primitive(state), width * (first + k));
    }
  }
  if (allReduce(communicator, 'maximum', [across])[0] > inPlaneTolerance * units.speed) {
    link.note('warning', `${func.key}: its velocity runs into the two planes of this 2D mesh; that part is left out.`);
  }
  return primitives;
}
