/** A condition's state at some places, after its profile and ratios. Under gravity its pressure is the levelled one. */
import { isDeepStrictEqual } from 'node:util';
import type { Case, Condition, Distribution, FileReference, Profile, SurfaceLayer } from '../config/case.js';
import { lineOf } from '../config/schema/context.js';
import { densityOf } from '../config/units.js';
import { levelAt } from '../fv/level.js';
import { InputError } from '../support/errors.js';
import { dot, norm, scale, subtract, vectorAt } from '../support/vector.js';
import { surfaceLayerAt } from './atmosphere.js';
import type { Site } from './site.js';

/** In SI units. */
export interface LocalState extends Pick<Condition, 'pressure' | 'temperature' | 'velocity' | 'turbulence'> {
  /** k, where it does not follow from the intensity. */
  readonly energy?: number;
  /** What the intensity is a share of, where that is not the velocity. */
  readonly speed?: number;
}

/** In the solver's coordinates. */
export interface Places {
  readonly points: Float64Array;
  /** Collective. */
  wallDistances(): Float64Array;
}

export function isUniform(value: Distribution | undefined): boolean {
  return typeof value !== 'object';
}

export function hasProfile(condition: Condition): boolean {
  return lineOf(condition).some(({ profile }) => profile);
}

export function hasOneState(condition: Condition): boolean {
  return !hasProfile(condition) && lineOf(condition).every(({ relative }) => isUniform(relative?.pressure));
}

export function kinematicViscosityOf(state: LocalState, { reference, material }: Case): number {
  const sutherland = (temperature: number): number => temperature ** 1.5 / (temperature + material.sutherlandConstant);
  return (
    (reference.viscosity! * sutherland(state.temperature)) /
    sutherland(reference.temperature) /
    densityOf(state, material)
  );
}

export function valuesAt({ functions, files, units }: Site, value: Distribution, points: Float64Array): Float64Array {
  const values = new Float64Array(points.length / 3);
  if (typeof value === 'number') return values.fill(value);
  const positions = units.worldPositions(points);
  if ('id' in value) return functions.call(value, 'ratio', positions);
  const [array, search] = [files.array(value, value.array), files.search(value)];
  return values.map((_, k) => array[search(vectorAt(positions, k))]);
}

/** Collective. */
export function statesAt(site: Site, condition: Condition, places: Places): LocalState[] {
  const ratios = valuesAt(site, condition.relative?.pressure ?? 1, places.points);
  return baseStatesAt(site, condition, places).map((state, k) =>
    ratios[k] === 1 ? state : { ...state, pressure: state.pressure * ratios[k] },
  );
}

/** Collective. The states that a condition's own ratios multiply. */
export function baseStatesAt(site: Site, condition: Condition, places: Places): LocalState[] {
  const { relative, profile, pressure, temperature, velocity, turbulence } = condition;
  let states = relative
    ? statesAt(site, relative.base, places)
    : new Array<LocalState>(places.points.length / 3).fill({ pressure, temperature, velocity, turbulence });
  if (relative && !isDeepStrictEqual(turbulence, relative.base.turbulence))
    states = states.map((state) => ({ ...state, turbulence, energy: undefined }));
  if (profile?.layer) states = withLayer(site, states, places, condition, profile.layer);
  return profile?.field ? withField(site, states, places, profile, profile.field) : states;
}

function refuse({ settings }: Site, { key }: Profile, message: string, remedy: string): never {
  throw new InputError({ file: settings.source, where: key, message, remedy });
}

function wallDistances(site: Site, profile: Profile, places: Places): Float64Array {
  const distances = places.wallDistances();
  if (distances[0] === Infinity)
    refuse(site, profile, 'there is no wall to measure from', "Make the ground a wall, or remove 'use wall distance'.");
  return distances;
}

function heightsAt(site: Site, profile: Profile, { groundLevel, up }: SurfaceLayer, places: Places): Float64Array {
  if (groundLevel === undefined && profile.usesWallDistance) return wallDistances(site, profile, places);
  const heightOf =
    groundLevel === undefined
      ? (site.walls.ground(up) ??
        refuse(
          site,
          profile,
          "no wall faces 'up', so there is no ground",
          "Give the ground's level as 'z0', or correct 'up'.",
        ))
      : (point: typeof up): number => dot(site.units.worldPosition(point), up) - groundLevel;
  return new Float64Array(places.points.length / 3).map((_, k) => heightOf(vectorAt(places.points, k)));
}

function withLayer(
  site: Site,
  states: LocalState[],
  places: Places,
  condition: Condition,
  layer: SurfaceLayer,
): LocalState[] {
  const [{ velocity, key }, profile, { settings }] = [condition, condition.profile!, site];
  const wind = subtract(velocity, scale(layer.up, dot(velocity, layer.up)));
  if (norm(wind) <= 1e-9 * norm(velocity))
    refuse(site, profile, `${key} gives the wind no direction`, "Give it a 'V' that is not along 'up'.");
  const heights = heightsAt(site, profile, layer, places);
  const turbulence = settings.equations.turbulence;
  return states.map((state, k) => {
    const { speed, energy, kinematicViscosity } = surfaceLayerAt(layer, heights[k], turbulence?.betaStar ?? NaN);
    const viscosityRatio = turbulence ? kinematicViscosity / kinematicViscosityOf(state, settings) : 0;
    return {
      ...state,
      velocity: scale(wind, speed / norm(wind)),
      energy,
      turbulence: { ...state.turbulence, viscosityRatio },
    };
  });
}

/** No model can start from no turbulence, so where the file has none the condition's own stays. */
function withField(
  site: Site,
  states: LocalState[],
  places: Places,
  profile: Profile,
  file: FileReference,
): LocalState[] {
  const [arrays, search] = [site.files.profile(file), site.files.search(file)];
  const distances = profile.usesWallDistance ? wallDistances(site, profile, places) : undefined;
  return states.map((state, k) => {
    const place = vectorAt(places.points, k);
    const [x, y, z] = site.units.worldPosition(place);
    const point = search([x, y, distances?.[k] ?? z]);
    const velocity = arrays.Velocity ? vectorAt(arrays.Velocity, point) : state.velocity;
    const energyOf = (intensity: number, speed: number): number | undefined =>
      1.5 * (intensity * speed) ** 2 || undefined;
    return {
      pressure: arrays.Pressure ? arrays.Pressure[point] / levelAt(site.gravity?.atmosphere, place) : state.pressure,
      temperature: arrays.Temperature?.[point] ?? state.temperature,
      velocity,
      energy:
        energyOf(arrays.TI?.[point] ?? 0, norm(velocity)) ??
        state.energy ??
        energyOf(state.turbulence.intensity, norm(state.velocity)),
      turbulence: {
        ...state.turbulence,
        viscosityRatio: arrays.EddyViscosity?.[point] || state.turbulence.viscosityRatio,
      },
    };
  });
}
