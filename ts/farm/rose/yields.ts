/** From the speeds that the runs measured to each turbine's power, with and without the others. */
import type { RoseSector, Weibull } from '../../formats/turbines/windRose.js';
import { lookUp, type Table } from '../../support/table.js';
import { dot, subtract } from '../../support/vector.js';
import { inductionFor } from '../../zones/discs/loads.js';
import type { Turbine } from '../turbines.js';
import { thrustCoefficientOf } from '../turbineType.js';
import { upwindOf } from '../wind.js';

/** In W. `gross` is without wakes. */
export interface Yield {
  readonly net: number;
  readonly gross: number;
}

/** Each turbine's wind, as a share of the rose's speed. */
export interface Exposure {
  readonly speed: number;
  readonly free: readonly number[];
  readonly waked: readonly number[];
}

/** In m/s, for summing over a distribution. */
const speedStep = 0.01;

/**
 * A rotor slows the wind where it measures it, but its curves are of the free wind. The turbine farthest upwind is in
 * no wake, so it shows by how much. That is taken out of each, in proportion to its own induction.
 */
export function exposureOf(
  turbines: readonly Turbine[],
  { direction, speed }: { direction: number; speed: number },
  free: readonly number[],
  measured: readonly number[],
): Exposure {
  const lead = turbines.map(({ hub }) => dot(subtract(hub, turbines[0].hub), upwindOf(direction)));
  const inductions = turbines.map(({ type }, k) => inductionFor(thrustCoefficientOf(type, measured[k])));
  // One that stands still shows nothing, and makes no wake for the next.
  const leads = lead.map((each, k) => (inductions[k] > 0 ? each : -Infinity));
  const leader = leads.indexOf(Math.max(...leads));
  const slowing = inductions[leader] > 0 ? (1 - measured[leader] / (speed * free[leader])) / inductions[leader] : 0;
  return { speed, free, waked: measured.map((each, k) => each / (speed * (1 - slowing * inductions[k]))) };
}

/** The mean while the wind is in a sector. `exposures` are at its speed, or at several that rise. */
export function yieldOf(
  power: Table,
  turbine: number,
  { speed }: Pick<RoseSector, 'speed'>,
  exposures: readonly Exposure[],
): Yield {
  const meanOf = (kind: 'free' | 'waked'): number => {
    const shares: Table = exposures.map((each) => [each.speed, each[kind][turbine]]);
    const powerAt = (wind: number): number => lookUp(power, wind * lookUp(shares, wind));
    return typeof speed === 'number' ? powerAt(speed) : expected(powerAt, speed);
  };
  return { net: meanOf('waked'), gross: meanOf('free') };
}

function expected(valueAt: (speed: number) => number, { scale, shape }: Weibull): number {
  const above = (speed: number): number => Math.exp(-((speed / scale) ** shape));
  let sum = 0;
  for (let speed = 0; speed < 100 && above(speed) > 1e-9; speed += speedStep)
    sum += (above(speed) - above(speed + speedStep)) * valueAt(speed + speedStep / 2);
  return sum;
}

export function sumOf(yields: readonly Yield[], weights?: readonly number[]): Yield {
  const total = (kind: keyof Yield): number =>
    yields.reduce((sum, each, k) => sum + (weights?.[k] ?? 1) * each[kind], 0);
  return { net: total('net'), gross: total('gross') };
}

/** As a share. NaN where there is no power to lose. */
export const wakeLoss = ({ net, gross }: Yield): number => (gross > 0 ? 1 - net / gross : NaN);
