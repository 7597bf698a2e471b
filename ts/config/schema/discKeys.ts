/** The keys of an `FZ_n` that is an actuator disc. */
import * as z from 'zod';
import { block, type Rules, setting, unused, withRules } from './rules.js';
import {
  choice,
  count,
  either,
  flag,
  fraction,
  func,
  notNegative,
  numberWhere,
  positive,
  real,
  table,
  vector,
  wholeFrom,
} from './values.js';

const disc: Rules = { onlyFor: ['type', 'disc'] };
const curves: Rules = { onlyFor: ['model', 'simple', 'induction'] };
const blades: Rules = { onlyFor: ['model', 'blade element theory', 'blade element propellor'] };
const turbine: Rules = { onlyFor: ['model', 'blade element theory'] };

const angle = numberWhere('an angle from -90 to 90', (value) => Math.abs(value) < 90);
const range = withRules(
  z.tuple([real, real]).refine(([low, high]) => low <= high),
  { expects: 'the least and then the most, [low, high]' },
);

const profileBlock = block({
  source: unused('it is only a label', { once: true }),
  'upper surface': setting(table, 'Points [x, y] of a section of unit chord.'),
  'lower surface': setting(table, 'The same.'),
});

export const discKeys = {
  model: setting(
    choice({
      simple: 'simple',
      direct: 'simple',
      induction: 'induction',
      'blade element theory': 'blade element theory',
      'blade element propellor': 'blade element propellor',
      'blade element propeller': 'blade element propellor',
    }).prefault('simple'),
    'How its loads are found.',
    disc,
  ),
  status: setting(either(choice({ on: true, off: false }), flag).prefault('on'), 'One that is off has no load.', disc),
  centre: setting(vector, "The hub, in metres after 'scale'.", { ...disc, spellings: ['center'] }),
  normal: setting(vector, "The axis. It points upwind: a propeller's thrust is along it.", disc),
  up: setting(vector.optional(), 'The axis of yaw. By default z, or x for a disc that lies flat.', disc),
  'inner radius': setting(notNegative.prefault(0), 'In m.', disc),
  'outer radius': setting(positive, 'In m.', disc),
  'hub height': unused("'centre' places the disc", { once: true }),
  'number of segments': setting(wholeFrom(4).prefault(12), 'Its sectors. Its rings are as wide as they are.', disc),
  'rotation direction': setting(
    choice({ clockwise: 'clockwise', anticlockwise: 'anticlockwise', counterclockwise: 'anticlockwise' }).prefault(
      'clockwise',
    ),
    'Seen from upwind.',
    disc,
  ),
  yaw: setting(real.prefault(0), "Degrees by which the normal is turned, right-handed about 'up'.", disc),
  tilt: setting(angle.prefault(0), 'Degrees by which it is then raised.', disc),
  'auto yaw': setting(flag.prefault(false), "Turn into the mean wind, where that is within 10° of 'normal'.", disc),
  'update frequency': setting(count.prefault(1), 'Cycles between updates of the loads and the controller.', disc),
  verbose: setting(flag.prefault(false), 'Log its state with each row of the report.', disc),

  'thrust coefficient': setting(notNegative.optional(), 'On the area between the radii.', curves),
  'thrust coefficient curve': setting(table.optional(), 'In its place: pairs of a speed in m/s and a value.', curves),
  'tip speed ratio': setting(notNegative.optional(), 'Without one the wake has no swirl.', curves),
  'tip speed ratio curve': setting(table.optional(), 'In its place, against the speed.', curves),
  'turbine power': setting(real.optional(), "In W. Only the model 'simple' reports it.", curves),
  'turbine power curve': setting(table.optional(), 'In its place, against the speed.', curves),
  'reference point': setting(vector.optional(), 'Where the speed is read. By default, over the disc.', curves),
  'reference plane': setting(flag.prefault(false), 'Take the mean over a copy of the disc at that point.', disc),

  'number of blades': setting(count.prefault(3), 'They share the load of each ring.', blades),
  'blade chord': setting(table, 'Against the share of the outer radius, and itself over that radius.', blades),
  'blade twist': setting(table, 'In degrees from the plane of the disc, against the same.', blades),
  'aerofoil cl': setting(table, 'Against the angle of attack, in degrees.', { ...blades, spellings: ['airfoil cl'] }),
  'aerofoil cd': setting(table, 'The same.', { ...blades, spellings: ['airfoil cd'] }),
  'blade pitch': setting(real.prefault(0), 'Degrees added to the twist, to start with.', blades),
  'tip loss correction': setting(
    choice({
      none: 'none',
      elliptic: 'elliptic',
      rstar: 'elliptic',
      'acos-fit': 'acos-fit',
      'acos shift-fit': 'acos shift-fit',
      'f-fit': 'f-fit',
    }).prefault('none'),
    "Its form. A propeller's is elliptic under any name.",
    blades,
  ),
  'tip loss correction radius': setting(
    numberWhere('a number from 0, below 1', (value) => value >= 0 && value < 1).prefault(0),
    'The share of the radius from which it acts.',
    { onlyFor: ['model', 'blade element propellor'] },
  ),
  controller: setting(func.optional(), 'Ours: f(**state) sets the speed, pitch and yaw at each update.', blades),

  'thrust factor': setting(positive.prefault(1), 'On the thrust, for the hub and the tower.', turbine),
  'rated power': setting(positive.prefault(2.3e6), 'In W.', turbine),
  'tip speed limit': setting(positive.prefault(80), 'In m/s.', turbine),
  'rpm ramp': setting(table.optional(), 'A lower limit than that: pairs of a speed in m/s and the rpm.', turbine),
  'cut in speed': setting(notNegative.prefault(1), 'The mean speed at the disc below which it is stowed.', turbine),
  'cut out speed': setting(positive.prefault(99), 'And above which.', turbine),
  'blade pitch range': setting(range.prefault([-10, 10]), 'In degrees.', turbine),
  'blade pitch step': setting(notNegative.prefault(1), 'The most that one step changes it.', turbine),
  'blade pitch tol': setting(positive.prefault(0.01), 'To which the best pitch is found.', turbine),
  'friction loss': setting(fraction.prefault(0.01), 'The share of its speed that each step takes.', turbine),
  inertia: setting(flag.prefault(false), 'Speed up by torque over moment, and not by a tenth each step.', turbine),
  dt: setting(positive.prefault(0.1), 'The seconds that a step of the controller stands for.', turbine),
  'aerofoil profile': setting(profileBlock.optional(), "The blade's section, for its inertia.", {
    ...turbine,
    spellings: ['airfoil profile'],
  }),
  'aerofoil section area': setting(positive.optional(), 'In its place, its area at unit chord.', {
    ...turbine,
    spellings: ['airfoil section area'],
  }),
  'mean blade material density': setting(positive.prefault(200), 'In kg/m³.', turbine),
  'rotor moment': setting(positive.optional(), 'In place of those three, in kg m².', turbine),
  'damage ti': setting(notNegative.prefault(0.15), 'The turbulence intensity that stows it, as a fraction.', turbine),
  'damage speed': setting(notNegative.prefault(10), 'Where the speed is above this too, in m/s.', turbine),
};
