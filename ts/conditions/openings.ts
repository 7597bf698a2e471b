/** What is given on the faces of far fields, inflows and outflows. All of it is collective. */
import type { BoundaryCondition, Condition, Outflow } from '../config/case.js';
import { soundSpeed } from '../config/schema/motions.js';
import { densityOf } from '../config/units.js';
import { levelAt } from '../fv/level.js';
import { allGatherData } from '../parallel/communicator.js';
import { InputError } from '../support/errors.js';
import { describePoint, dot, norm, scale, type Vector, vectorAt } from '../support/vector.js';
import type { BoundaryFaces, FaceValues, PosedBoundary } from './boundaryFaces.js';
import {
  baseStatesAt,
  hasOneState,
  hasProfile,
  isUniform,
  type LocalState,
  statesAt,
  valuesAt,
} from './localStates.js';
import type { Site } from './site.js';
import { swirlExit } from './swirlAxis.js';

type Opening<Type> = Extract<BoundaryCondition, { type: Type }>;

const alongNormal: Vector = [0, 0, 0];
/** The least cosine between a direction of entry and the inward normal. */
const leastEntry = 1e-3;

export function poseFarField(
  site: Site,
  { kind, condition, stirring }: Opening<'farfield'>,
  faces: BoundaryFaces,
): PosedBoundary {
  const varies = !hasOneState(condition) || stirring !== undefined;
  const values = statesAt(site, condition, faces.places(varies)).map((state) => ({ state }));
  return { kind, values, varies, sheared: hasProfile(condition) || stirring !== undefined };
}

export function poseOutflow(site: Site, outflow: Outflow, faces: BoundaryFaces): PosedBoundary {
  const { condition, kind } = outflow;
  if (kind === 'massflow') {
    const profile = hasProfile(condition) ? baseStatesAt(site, condition, faces) : undefined;
    const { rate, speed } = massFlowOf(site, condition, faces, profile);
    const exit = { kind: 'massFlow' as const, rate: rate / site.units.massFlux };
    return { kind: 'massOutflow', values: [{ state: condition }], varies: false, exit, rate, speed };
  }
  const varies = !hasOneState(condition) || kind !== 'pressure';
  const values = statesAt(site, condition, faces.places(varies)).map((state) => ({ state }));
  return { kind: 'outflow', values, varies, exit: kind === 'pressure' ? undefined : swirlExit(site, outflow, faces) };
}

export function poseInflow(site: Site, { kind, condition }: Opening<'inflow'>, faces: BoundaryFaces): PosedBoundary {
  const { material } = site.settings;
  const { totalPressure, totalTemperature, direction, mach } = condition.relative ?? {};
  const hasState = mach !== undefined && (kind === 'pressure' || mach >= 1);
  const varies =
    hasState ||
    direction !== undefined ||
    !hasOneState(condition) ||
    !isUniform(totalPressure) ||
    !isUniform(totalTemperature);
  const places = faces.places(varies);
  const states = baseStatesAt(site, condition, places);
  const directions = entryDirections(site, condition, states, faces);
  const heating = (speedRatio: number): number => 1 + 0.5 * (material.gamma - 1) * speedRatio ** 2;
  const exponent = material.gamma / (material.gamma - 1);
  const [pressures, temperatures] = [totalPressure, totalTemperature].map(
    (ratio) => ratio && valuesAt(site, ratio, places.points),
  );
  const flow =
    kind === 'massflow'
      ? massFlowOf(site, condition, faces, hasProfile(condition) ? states : undefined, directions)
      : undefined;
  if (kind === 'pressure' && totalPressure && hasProfile(condition))
    site.note(
      'warning',
      `${condition.key}: 'total pressure ratio' sets the speed, so the profile's own is lost. Remove the ratio to keep it.`,
    );
  const reservoirs = states.map((state, k): LocalState => {
    const own = heating(norm(state.velocity) / soundSpeed(material, state.temperature));
    const pressure = state.pressure * (pressures ? pressures[k] : kind === 'pressure' ? own ** exponent : 1);
    return { ...state, pressure, temperature: state.temperature * (temperatures ? temperatures[k] : own) };
  });
  const shared = { varies, rate: flow && -flow.rate };
  if (!hasState) {
    const values = reservoirs.map((total, k): FaceValues => {
      const expansion = Math.max(1 - (states[k].pressure / total.pressure) ** (1 / exponent), 0);
      const released = Math.sqrt(2 * exponent * material.gasConstant * total.temperature * expansion);
      // A reservoir is at rest, so its intensity is of the speed at which the gas will enter.
      const speed = flow?.speed ?? Math.max(released, norm(total.velocity));
      return { state: { ...total, speed }, direction: directions[k], massFlux: flow?.flux(k) };
    });
    return { ...shared, kind: flow ? 'massInflow' : 'inflow', values, speed: flow?.speed };
  }

  const values = reservoirs.map((total, k): FaceValues => {
    const heading = norm(directions[k]) > 0 ? directions[k] : scale(faces.normal(k), -1);
    const temperature = total.temperature / heating(mach);
    const velocity = scale(heading, mach * soundSpeed(material, temperature));
    const pressure = flow
      ? (flow.flux(k) * material.gasConstant * temperature) /
        (faces.normalSpeed(k) - dot(velocity, faces.normal(k)) || 1)
      : total.pressure / heating(mach) ** exponent;
    return { state: { ...total, pressure, temperature, velocity } };
  });
  return { ...shared, kind: 'riemann', values };
}

/** The rate in kg/s; what crosses unit area of a face, levelled; and the mean speed that this needs. */
function massFlowOf(
  { settings, gravity }: Site,
  { relative, key }: Condition,
  faces: BoundaryFaces,
  profile?: readonly LocalState[],
  directions?: readonly Vector[],
): { rate: number; flux: (item: number) => number; speed: number } {
  const [{ base }, flow, { material }] = [relative!, relative!.massFlow!, settings];
  const carried = (item: number): number =>
    densityOf(profile?.[item] ?? base, material) * norm((profile?.[item] ?? base).velocity);
  const [area, stream] = [faces.integral(() => 1), faces.integral(carried)];
  const rate = 'rate' in flow ? flow.rate : flow.ratio * stream;
  if (!(rate > 0))
    throw new InputError({
      file: settings.source,
      where: `${key} > mass flow ratio`,
      message: 'the profile has no speed on this boundary',
      remedy: "Correct the profile, or give a 'mass flow rate'.",
    });
  const share = (item: number): number => {
    if (!profile || stream === 0) return 1;
    const cosine = (directions && -dot(directions[item], faces.normal(item))) || 1;
    return Math.max((cosine * carried(item) * area) / stream, leastEntry);
  };
  const mean = rate / faces.integral((item) => share(item) * levelAt(gravity?.atmosphere, faces.centre(item)));
  const speed = Math.min(mean / densityOf(base, material), soundSpeed(material, base.temperature));
  return { rate, flux: (item) => mean * share(item), speed };
}

/** Unit vectors, or zero for the normal. A profile enters along its own velocity, where that does enter. */
function entryDirections(
  site: Site,
  condition: Condition,
  states: readonly LocalState[],
  faces: BoundaryFaces,
): Vector[] {
  const unit = (vector: Vector): Vector => scale(vector, 1 / norm(vector));
  const enters = (direction: Vector, item: number): boolean => -dot(direction, faces.normal(item)) > leastEntry;
  const given = condition.relative?.direction;
  if (!given)
    return states.map(({ velocity }, k) =>
      hasProfile(condition) && enters(unit(velocity), k) ? unit(velocity) : alongNormal,
    );

  const found = 'id' in given && site.functions.call(given, 'direction', site.units.worldPositions(faces.points));
  const directions = states.map((_, k) => (found ? unit(vectorAt(found, k)) : (given as Vector)));
  const item = directions.findIndex((direction, k) => !enters(direction, k) && faces.area(k) > 0);
  const own =
    item < 0
      ? undefined
      : [directions[item], site.units.worldPosition(faces.centre(item)), scale(faces.normal(item), -1)].map(
          describePoint,
        );
  const fault = allGatherData(site.communicator, own).find(Boolean);
  if (!fault) return directions;
  throw new InputError({
    file: site.settings.source,
    where: `${condition.key} > vector`,
    message: `the direction ${fault[0]} does not enter the mesh at ${fault[1]}, where the inward normal is ${fault[2]}`,
    remedy: 'Give the direction in which the gas moves, or leave it out to enter along the normal.',
  });
}
