/** What a user should hear of a rotor's state. */
import { hasBlades } from '../../config/case.js';
import { lookUp } from '../../support/table.js';
import { brief, dot, norm } from '../../support/vector.js';
import type { Stowage } from './controller.js';
import { yawInto } from './elements.js';
import { mostAutoYaw, type Rotor } from './rotor.js';

const stowages: Record<Stowage, string> = {
  'below cut-in': "is below 'cut in speed'",
  'above cut-out': "is above 'cut out speed'",
  damage: "is past both 'damage ti' and 'damage speed' somewhere",
};

/** Each under a name that stays while its figures change. */
export function concernsOf(rotor: Rotor): Map<string, string> {
  const [{ disc, wind, stowage }, concerns] = [rotor, new Map<string, string>()];
  const [speed, { attack, omega }, turn] = [norm(wind), rotor.loads(), yawInto(disc, wind)];
  if (!disc.isOn) return concerns;
  if (stowage)
    concerns.set(
      stowage,
      `is stowed, since the wind at it, ${speed.toPrecision(3)} m/s in the mean, ${stowages[stowage]}`,
    );
  if (dot(wind, rotor.axes.normal) > 0.1 * speed + 1e-6)
    concerns.set('behind', "has the wind from behind. 'normal' should point upwind");
  else if (disc.followsWind && Math.abs(turn) > mostAutoYaw)
    concerns.set(
      'yaw',
      `would need to yaw ${turn.toFixed(1)}°, and 'auto yaw' follows only to ${mostAutoYaw}°. It keeps its 'yaw'`,
    );
  else if (!hasBlades(disc.rotor) && -dot(wind, rotor.axes.normal) < 0.5 * speed)
    concerns.set(
      'across',
      "has the wind across it, and its curves take the whole speed. Check 'normal' against the wind",
    );
  if (disc.rotor.kind === 'induction' && lookUp(disc.rotor.thrustCoefficient, rotor.readings().uref) > 1)
    concerns.set(
      'heavy',
      'has a thrust coefficient above 1, for which momentum theory has no induction, and so no power',
    );
  if (!attack || !hasBlades(disc.rotor) || omega === 0) return concerns;
  const [least, most] = attack;
  if (disc.rotor.kind === 'turbine' && least < 0)
    concerns.set('attack', `has a negative angle of attack, down to ${least.toFixed(1)}°`);
  const isBeyond = [disc.rotor.lift, disc.rotor.drag].some(
    (table) => table.length > 1 && (least < table[0][0] || most > table.at(-1)![0]),
  );
  if (isBeyond)
    concerns.set(
      'polar',
      `has angles of attack from ${least.toFixed(1)}° to ${most.toFixed(1)}°, beyond its tables, whose end values serve there`,
    );
  return concerns;
}

export function describeRotor(rotor: Rotor): string {
  const { uref, thrust, torque, power, omega, blade_pitch: pitch, yaw } = rotor.readings();
  const { attack } = rotor.loads();
  const parts = [
    `reference speed ${brief(uref)} m/s, thrust ${brief(thrust)} N, torque ${brief(torque)} N m, power ${brief(power)} W`,
    `${brief((omega * 30) / Math.PI)} rpm, yaw ${brief(yaw)}°`,
    ...(attack
      ? [`pitch ${brief(pitch)}°, angles of attack ${attack.map((angle) => angle.toFixed(1)).join(' to ')}°`]
      : []),
  ];
  return parts.join(', ');
}
