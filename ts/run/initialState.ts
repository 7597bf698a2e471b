/** The flow with which a fresh run starts. */
import { inPlaneTolerance } from '../conditions/boundaries.js';
import { hasOneState, type LocalState, statesAt } from '../conditions/localStates.js';
import type { Site } from '../conditions/site.js';
import type { FunctionHandle } from '../config/userFunctions.js';
import { records } from '../device/generated/kernels.js';
import { levelAt } from '../fv/level.js';
import type { FlowState } from '../fv/finiteVolume.js';
import { inPlane } from '../fv/plane.js';
import { allReduce } from '../parallel/communicator.js';
import { bulk } from '../support/memory.js';
import { dot, vectorAt } from '../support/vector.js';
import type { MeshSolver } from './meshSolver.js';

const batchCells = 1 << 16;
const { width } = records.Primitive;

/** Collective. Under gravity the pressure is hydrostatic, except where a function sets it. */
export function startAfresh({ scheme, site, eddies, rowDistance }: MeshSolver, into: FlowState): void {
  const { settings, units, communicator, gravity } = site;
  const [{ condition, func }, { plane }, { cellCount }] = [settings.initial, scheme.problem, scheme.place.mesh];
  const primitives = bulk(Float64Array, width * cellCount);
  const turbulence = eddies && !hasOneState(condition) ? new Float64Array(eddies.count * cellCount) : undefined;
  let [across, unlevelled] = [0, 0];
  const convert = (state: LocalState, level: number): number[] => {
    if (plane) across = Math.max(across, Math.abs(dot(state.velocity, plane.normal)));
    const velocity = plane ? inPlane(state.velocity, plane.normal) : state.velocity;
    return units.primitive({ pressure: level * state.pressure, temperature: state.temperature, velocity });
  };

  const uniform = !func && !gravity && hasOneState(condition) ? convert(condition, 1) : undefined;
  if (uniform) for (let k = 0; k < primitives.length; k++) primitives[k] = uniform[k % width];
  const centres = uniform ? undefined : scheme.centres();
  for (let first = 0; centres && first < cellCount; first += batchCells) {
    const points = centres.subarray(3 * first, 3 * (first + batchCells));
    const distances = rowDistance.slice(first, first + batchCells);
    const states = statesAt(site, condition, { points, wallDistances: () => distances });
    if (eddies) turbulence?.set(eddies.of(states), eddies.count * first);
    (func ? changedBy(site, func, states, points, distances) : states).forEach((state, k) => {
      const [level, change] = [
        levelAt(gravity?.atmosphere, vectorAt(points, k)),
        state.pressure / states[k].pressure - 1,
      ];
      if (change !== 0) unlevelled += Math.abs(change) < 0.25 * Math.abs(level - 1) ? 1 : -1;
      primitives.set(convert(state, change === 0 ? level : 1), width * (first + k));
    });
  }
  if (allReduce(communicator, 'maximum', [across])[0] > inPlaneTolerance * units.speed) {
    const key = func?.key ?? condition.key;
    site.note('warning', `${key}: its velocity runs into the two planes of this 2D mesh; that part is left out.`);
  }
  if (allReduce(communicator, 'sum', [unlevelled])[0] > 0) {
    const remedy = 'It gets the pressure at the origin, and must add the weight of the gas to any that it changes.';
    site.note('warning', `${func?.key}: most of the pressures that it sets are far from hydrostatic. ${remedy}`);
  }
  scheme.setPrimitives(into, primitives, turbulence);
}

export function changedBy(
  { functions, units }: Site,
  func: FunctionHandle,
  states: readonly LocalState[],
  points: Float64Array,
  wallDistance: Float64Array,
): LocalState[] {
  const { pressure, temperature, velocity } = functions.call(func, 'initial', {
    pressure: new Float64Array(states.length).map((_, k) => states[k].pressure),
    temperature: new Float64Array(states.length).map((_, k) => states[k].temperature),
    velocity: points.map((_, k) => states[Math.floor(k / 3)].velocity[k % 3]),
    location: units.worldPositions(points),
    wallDistance,
  });
  return states.map(({ turbulence }, k) => ({
    pressure: pressure[k],
    temperature: temperature[k],
    velocity: vectorAt(velocity, k),
    turbulence,
  }));
}
