/** From the keys of an actuator disc to a `Disc`. */
import type { z } from 'zod';
import { areaUnder, lookUp, rising, type Table } from '../../support/table.js';
import { brief, cross, dot, norm, subtract, type Vector } from '../../support/vector.js';
import type { BladeRotor, CurveRotor, Disc, TurbineLimits } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import type { Context } from './context.js';
import type { discKeys } from './discKeys.js';
import { unitVector } from './motions.js';
import { at, handleAt, isGiven, keyOf } from './places.js';
import type { Namer } from './report.js';

type Given = z.output<z.ZodObject<typeof discKeys>> & { readonly name?: string; readonly omega?: number };
type TableKey = { [Key in keyof Given]-?: NonNullable<Given[Key]> extends Table ? Key : never }[keyof Given];

/** Their elements are held for each disc, and grow as the square of this. */
const mostSegments = 360;

/** Those of the built-in controller. */
const controllerKeys = [
  'rated power',
  'tip speed limit',
  'rpm ramp',
  'cut in speed',
  'cut out speed',
  'blade pitch range',
  'blade pitch step',
  'blade pitch tol',
  'friction loss',
  'inertia',
  'dt',
  'damage ti',
  'damage speed',
] as const;
const momentKeys = [
  'rotor moment',
  'aerofoil section area',
  'aerofoil profile',
  'mean blade material density',
] as const;

export function resolveDisc(given: Given, nameOf: Namer, context: Context): Disc {
  const { findings, flow } = context;
  const normal = (): Vector => unitVector(given.normal, at(given, 'normal'), findings);
  attempt(() => {
    const { model, limitsViscosity, hybrid } = flow.equations.turbulence ?? {};
    if (model === 'sst' && limitsViscosity && !hybrid && given.model !== 'blade element propellor')
      findings.warn(
        'FZ_n',
        "SST's viscosity limiter keeps turbines' wakes from mixing, and may halve the power in them. Set 'limit mut' to False",
      );
  });
  return gather<Disc>({
    type: () => 'disc',
    name: () => nameOf(given, keyOf(given)),
    isOn: () => given.status,
    centre: () => given.centre,
    normal,
    up: () => upOf(given, normal(), findings),
    innerRadius: () =>
      given['inner radius'] < given['outer radius']
        ? given['inner radius']
        : findings.reject(at(given, 'inner radius'), "it is not less than 'outer radius'", 'Give both in metres.'),
    outerRadius: () => given['outer radius'],
    segments: () => {
      const segments = given['number of segments'];
      if (segments <= mostSegments) return segments;
      const remedy = 'A sector should be about as wide as the cells at the rim.';
      return findings.reject(at(given, 'number of segments'), `it is more than ${mostSegments}`, remedy);
    },
    isClockwise: () => given['rotation direction'] === 'clockwise',
    tilt: () => given.tilt,
    yaw: () => given.yaw,
    followsWind: () => given['auto yaw'],
    updateEvery: () => {
      if (given['update frequency'] === 1 || !flow.marching.cfl.auto) return given['update frequency'];
      findings.unused('FZ_n > update frequency', 'an automatic CFL number solves for the loads along with the flow');
      return 1;
    },
    isVerbose: () => given.verbose,
    rotor: () =>
      given.model === 'simple' || given.model === 'induction'
        ? curveRotor(given, given.model, findings)
        : bladeRotor(given, context),
  });
}

function upOf(given: Given, normal: Vector, findings: Findings): Vector {
  const isAlong = (direction: Vector): boolean => norm(cross(direction, normal)) < 1e-3;
  if (!given.up) return isAlong([0, 0, 1]) ? [1, 0, 0] : [0, 0, 1];
  const up = unitVector(given.up, at(given, 'up'), findings);
  if (isAlong(up)) findings.reject(at(given, 'up'), "it lies along 'normal'", 'Give a direction across the disc.');
  return up;
}

/** Two points with one argument make a step. */
function tableAt(given: Given, key: TableKey, findings: Findings, least = -Infinity): Table | undefined {
  const points = given[key];
  if (!points) return undefined;
  const table = rising(points);
  const back = table.findIndex(([place], k) => k > 0 && place < table[k - 1][0]);
  if (back > 0)
    findings.reject(
      at(given, key),
      `its points are out of order: ${table[back][0]} follows ${table[back - 1][0]}`,
      'Sort them by their first number.',
    );
  const low = table.find(([, value]) => value < least);
  if (low) findings.reject(at(given, key), `its value at ${low[0]} is ${low[1]}`, `Give none below ${least}.`);
  return table;
}

function curveRotor(given: Given, kind: CurveRotor['kind'], findings: Findings): CurveRotor {
  const curveOf = (key: 'thrust coefficient' | 'tip speed ratio' | 'turbine power', least: number): Table | undefined =>
    tableAt(given, `${key} curve`, findings, least) ?? (given[key] === undefined ? undefined : [[0, given[key]]]);
  if (isGiven(given, 'omega')) findings.unused(at(given, 'omega'), "'tip speed ratio' sets the rotor's speed");
  return gather<CurveRotor>({
    kind: () => kind,
    thrustCoefficient: () => {
      const curve = curveOf('thrust coefficient', 0);
      const remedy = "Add it, or 'thrust coefficient curve', or choose a blade-element 'model'.";
      if (!curve) return findings.reject(at(given, 'thrust coefficient'), 'this key is required', remedy);
      if (curve.some(([, value]) => value > 4))
        findings.reject(at(given), 'its thrust coefficient reaches more than 4', 'Give a fraction, not a percentage.');
      return curve;
    },
    tipSpeedRatio: () => curveOf('tip speed ratio', 0),
    power: () => {
      const curve = curveOf('turbine power', -Infinity);
      if (kind === 'induction' && curve)
        findings.unused(
          `FZ_n > turbine power${given['turbine power curve'] ? ' curve' : ''}`,
          "the model 'induction' reports the power of a rotor without losses. 'simple' follows the curve",
        );
      if (kind === 'simple' && !curve && given['reference point'])
        findings.warn(
          at(given),
          "without 'turbine power', its power and torque are Betz's for a wind of 1.5 times the reference speed, which suits only a speed read at the disc",
        );
      return kind === 'simple' ? curve : undefined;
    },
    reference: () => {
      const point = given['reference point'];
      if (!point) return undefined;
      const upwind = dot(subtract(point, given.centre), given.normal) / norm(given.normal);
      if (upwind < -0.1 * given['outer radius'])
        findings.warn(at(given, 'reference point'), "it lies behind the disc, since 'normal' points upwind");
      return { point, isPlane: given['reference plane'] };
    },
  });
}

function bladeRotor(given: Given, context: Context): BladeRotor {
  const { findings } = context;
  const isTurbine = given.model === 'blade element theory';
  const alongBlade = (key: 'blade chord' | 'blade twist', least?: number): Table => {
    const table = tableAt(given, key, findings, least)!;
    if (table.at(-1)![0] <= 1.05) return table;
    return findings.reject(at(given, key), `it reaches ${table.at(-1)![0]}`, 'Give radii over the outer one, up to 1.');
  };
  const polar = (key: 'aerofoil cl' | 'aerofoil cd', least?: number): Table => {
    const table = tableAt(given, key, findings, least)!;
    const [first, last] = [table[0][0], table.at(-1)![0]];
    if (table.length > 1 && last - first < 7)
      findings.warn(at(given, key), `it spans only ${first} to ${last}. Its angles are taken as degrees`);
    return table;
  };
  return gather<BladeRotor>({
    kind: () => (isTurbine ? 'turbine' : 'propeller'),
    blades: () => given['number of blades'],
    chord: () => {
      const chord = alongBlade('blade chord', 0);
      if (chord.every(([, width]) => width <= 1)) return chord;
      return findings.reject(
        at(given, 'blade chord'),
        'the blade is wider than it is long',
        "Give the chord over 'outer radius', and not in metres.",
      );
    },
    twist: () => alongBlade('blade twist'),
    lift: () => polar('aerofoil cl'),
    drag: () => polar('aerofoil cd', 0),
    tipLoss: () => given['tip loss correction'],
    tipLossFrom: () => {
      if (isTurbine) return 0;
      const [key, hasLoss] = ['tip loss correction radius', given['tip loss correction'] !== 'none'] as const;
      if (!hasLoss && isGiven(given, key)) findings.unused(at(given, key), "there is no 'tip loss correction'");
      if (hasLoss && !isGiven(given, key))
        findings.warn(at(given), `without '${key}' the loss begins at the axis, as in zCFD, whose guide says 0.8`);
      return given[key];
    },
    thrustFactor: () => (isTurbine ? given['thrust factor'] : 1),
    omega: () => {
      const { omega } = given;
      if (omega === undefined && !isTurbine && !given.controller)
        findings.reject(at(given, 'omega'), 'this key is required', "Add the propeller's speed, in rad/s.");
      if (omega !== undefined && omega < 0)
        findings.reject(at(given, 'omega'), 'it is negative', "Give the sense by 'rotation direction'.");
      return omega ?? 0;
    },
    pitch: () => given['blade pitch'],
    limits: () => {
      if (!isTurbine) return undefined;
      if (!given.controller) return limitsOf(given, context);
      for (const key of [...controllerKeys, ...momentKeys])
        if (isGiven(given, key)) findings.unused(at(given, key), "'controller' runs the rotor");
      return undefined;
    },
    controller: () => handleAt(given, 'controller'),
  });
}

function limitsOf(given: Given, { findings, flow }: Context): TurbineLimits {
  attempt(() => {
    if (isGiven(given, 'damage ti') && flow.equations.turbulence?.model !== 'sst')
      findings.unused('FZ_n > damage ti', 'only SST has a turbulence intensity');
  });
  return gather<TurbineLimits>({
    ratedPower: () => given['rated power'],
    tipSpeed: () => given['tip speed limit'],
    cutIn: () => given['cut in speed'],
    cutOut: () =>
      given['cut out speed'] > given['cut in speed']
        ? given['cut out speed']
        : findings.reject(at(given, 'cut out speed'), "it is not above 'cut in speed'", 'Give both in m/s.'),
    rpmRamp: () => tableAt(given, 'rpm ramp', findings, 0),
    pitchRange: () => {
      const [low, high] = given['blade pitch range'];
      if (given['blade pitch'] < low || given['blade pitch'] > high)
        findings.warn(at(given, 'blade pitch'), `it is brought within 'blade pitch range', ${low} to ${high}`);
      return [low, high];
    },
    pitchStep: () => given['blade pitch step'],
    pitchTolerance: () => given['blade pitch tol'],
    moment: () => (given.inertia ? momentOf(given, findings) : undefined),
    timeStep: () => given.dt,
    friction: () => given['friction loss'],
    damageIntensity: () => given['damage ti'],
    damageSpeed: () => given['damage speed'],
  });
}

/** Of solid blades: B ρ A ∫ r² c² dr, where A is the area of the section at unit chord. */
function momentOf(given: Given, findings: Findings): number {
  if (given['rotor moment']) return given['rotor moment'];
  const profile = given['aerofoil profile'];
  const along = (side: Table): number => Math.sign(side.at(-1)![0] - side[0][0]) * areaUnder(side);
  const area =
    given['aerofoil section area'] ??
    (profile
      ? along(profile['upper surface']) - along(profile['lower surface'])
      : findings.reject(at(given, 'inertia'), 'the rotor has no mass', "Add 'aerofoil profile' or 'rotor moment'."));
  if (!(area > 0 && area < 1))
    findings.reject(
      at(given, 'aerofoil profile'),
      `the area between its surfaces is ${brief(area)}`,
      "Give a section of unit chord, with 'upper surface' above 'lower surface'.",
    );
  const [inner, outer, chord] = [
    given['inner radius'],
    given['outer radius'],
    tableAt(given, 'blade chord', findings)!,
  ];
  const strips = 200;
  const width = (outer - inner) / strips;
  const squares = Array.from({ length: strips }, (_, k) => {
    const radius = inner + (k + 0.5) * width;
    return (radius * outer * lookUp(chord, radius / outer)) ** 2;
  });
  return (
    given['number of blades'] * given['mean blade material density'] * area * width * squares.reduce((a, b) => a + b)
  );
}
