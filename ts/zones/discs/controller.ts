/** One step of zCFD's turbine controller. It keeps no state, so a restarted run makes the same choices. */
import type { TurbineLimits } from '../../config/case.js';
import { lookUp } from '../../support/table.js';

/** In rad/s and degrees. */
export interface Setting {
  readonly omega: number;
  readonly pitch: number;
}

export interface Conditions {
  readonly radius: number;
  /** The mean over the disc. */
  readonly speed: number;
  /** Whether some element is past both damage limits. */
  readonly isDamaging: boolean;
  /** Of the air on the rotor, in the flow as it is. */
  readonly torque: (setting: Setting) => number;
}

export type Stowage = 'below cut-in' | 'above cut-out' | 'damage';

const goldenShare = (Math.sqrt(5) - 1) / 2;
/** Without inertia the speed grows by a tenth, and from rest to a hundredth of its limit. */
const [growth, firstShare] = [1.1, 0.01];
/** A damaged rotor slows by a tenth, and stops from this speed. */
const [braking, stoppingSpeed] = [0.9, 0.1];

export function stowageIn({ cutIn, cutOut }: TurbineLimits, { speed, isDamaging }: Conditions): Stowage | undefined {
  if (speed < cutIn) return 'below cut-in';
  if (speed > cutOut) return 'above cut-out';
  return isDamaging ? 'damage' : undefined;
}

export function nextSetting(limits: TurbineLimits, conditions: Conditions, last: Setting): Setting {
  const { ratedPower, pitchRange, pitchStep, pitchTolerance, rpmRamp, moment } = limits;
  const { radius, speed, torque } = conditions;
  const inRange = (pitch: number): number => Math.min(Math.max(pitch, pitchRange[0]), pitchRange[1]);
  const present = inRange(last.pitch);
  const [low, high] = [inRange(present - pitchStep), inRange(present + pitchStep)];
  const stowage = stowageIn(limits, conditions);
  if (stowage && stowage !== 'damage') return { omega: 0, pitch: high };

  const power = (omega: number, pitch: number): number => omega * torque({ omega, pitch });
  const withinRating = (omega: number, pitch: number): Setting => ({
    omega: lastWhere((trial) => power(trial, pitch) <= ratedPower, 0, omega),
    pitch,
  });
  const fastest = Math.min(limits.tipSpeed / radius, rpmRamp ? (lookUp(rpmRamp, speed) * Math.PI) / 30 : Infinity);
  const omega = Math.min(last.omega, fastest) * (1 - limits.friction);
  if (stowage) return withinRating(braking * omega > stoppingSpeed ? braking * omega : 0, high);

  // A change within the tolerance is the search's own noise, and would keep the flow from settling.
  const best = goldenSection((pitch) => torque({ omega, pitch }), low, high, pitchTolerance);
  const pitch = Math.abs(best - present) < pitchTolerance ? present : best;
  if (power(omega, pitch) > ratedPower) {
    if (power(omega, low) > ratedPower) return withinRating(omega, low);
    return { omega, pitch: lastWhere((trial) => power(omega, trial) <= ratedPower, low, pitch) };
  }

  // Half of the torque speeds the rotor up, and half goes to the generator.
  const spare = torque({ omega, pitch }) / 2;
  if (spare <= 0) return { omega: moment ? Math.max(omega + (spare * limits.timeStep) / moment, 0) : omega, pitch };
  const wanted = moment ? omega + (spare * limits.timeStep) / moment : Math.max(growth * omega, firstShare * fastest);
  const isDriven = (trial: number): boolean => power(trial, pitch) >= 0 && power(trial, pitch) <= ratedPower;
  return { omega: lastWhere(isDriven, omega, Math.min(wanted, fastest)), pitch };
}

/** Where `value` is greatest. An end of the range is taken exactly. */
function goldenSection(value: (at: number) => number, from: number, to: number, tolerance: number): number {
  let [low, high] = [from, to];
  let [left, right] = [high - goldenShare * (high - low), low + goldenShare * (high - low)];
  let [atLeft, atRight] = [value(left), value(right)];
  while (high - low > Math.max(tolerance / 2, 1e-9)) {
    if (atLeft > atRight) {
      [high, right, atRight] = [right, left, atLeft];
      atLeft = value((left = high - goldenShare * (high - low)));
    } else {
      [low, left, atLeft] = [left, right, atRight];
      atRight = value((right = low + goldenShare * (high - low)));
    }
  }
  return low === from ? from : high === to ? to : (low + high) / 2;
}

/** `to` if `holds` there, and otherwise a point where it is about to fail. It must hold at `from`. */
function lastWhere(holds: (at: number) => boolean, from: number, to: number): number {
  if (holds(to)) return to;
  let [good, bad] = [from, to];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}
