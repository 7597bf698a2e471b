/** `IC_n`: states of the gas. */
import type { z } from 'zod';
import { norm, type Vector } from '../../support/vector.js';
import type { Condition, Distribution, Material, Relative, TurbulenceLevel } from '../case.js';
import { ProgramFunction } from '../data.js';
import { abandon, attempt, type Findings, gather } from '../findings.js';
import { dictionaryLimits } from '../sources/limits.js';
import { fold, listed, quoted } from '../spelling.js';
import { soundSpeed, unitVector, velocityOf } from './motions.js';
import { at, isGiven, keyOf } from './places.js';
import { profileBlock, resolveProfile } from './profiles.js';
import { block, setting } from './rules.js';
import { either, fileName, func, name, notNegative, positive, vector } from './values.js';

const velocityBlock = block({
  vector: setting(vector, "The velocity in m/s, or only its direction when 'mach' is given."),
  mach: setting(notNegative.optional(), 'The Mach number, which sets the speed.'),
});

const ratio = either(either(positive, func), fileName).optional();

export const conditionBlock = setting(
  block({
    pressure: setting(positive.optional(), "The static pressure, in Pa. Required without 'reference'."),
    temperature: setting(positive.optional(), "The static temperature, in K. Required without 'reference'."),
    V: setting(either(vector, velocityBlock).prefault([0, 0, 0]), 'The velocity, in m/s.'),
    viscosity: setting(positive.optional(), 'The dynamic viscosity at this temperature, in Pa s.'),
    'reynolds no': setting(
      positive.optional(),
      "The Reynolds number, which sets the viscosity if 'viscosity' is absent.",
    ),
    'reference length': setting(positive.prefault(1), 'The length in the Reynolds number, in m.'),
    'turbulence intensity': setting(notNegative.optional(), 'In per cent of the speed, for SST; by default 0.01.'),
    'eddy viscosity ratio': setting(notNegative.optional(), 'Eddy viscosity over viscosity; by default 0.1.'),
    'ambient turbulence intensity': setting(
      notNegative.prefault(0),
      'In the reference condition, the intensity that SST sustains.',
    ),
    'ambient eddy viscosity ratio': setting(
      notNegative.optional(),
      "The same for the ratio; by default 'eddy viscosity ratio'.",
    ),
    profile: setting(profileBlock.optional(), 'Makes the state vary from place to place.'),
    reference: setting(name.optional(), 'Makes this a copy of that condition, changed by the keys below.'),
    'static pressure ratio': setting(
      ratio,
      "The pressure of an outflow, over the other condition's: a number, f(x, y, z), or a surface file with 'StaticPressureRatio'.",
    ),
    'total pressure ratio': setting(
      ratio,
      "The total pressure of an inflow, over the other condition's static pressure. A file has 'TotalPressureRatio'.",
    ),
    'total temperature ratio': setting(
      ratio,
      "The total temperature of an inflow, over the other condition's static temperature. A file has 'TotalTemperatureRatio'.",
    ),
    'mass flow ratio': setting(
      positive.optional(),
      "The mass flow through unit area, over the other condition's density times its speed.",
    ),
    'mass flow rate': setting(
      positive.optional(),
      'In kg/s, through all the faces of the boundary that names this condition.',
    ),
    vector: setting(
      either(vector, func).optional(),
      'The direction in which an inflow enters, or f(x, y, z); by default the normal.',
    ),
    mach: setting(positive.optional(), "An inflow's Mach number, which with its totals sets its whole state."),
  }),
  'A state of the gas, or f(**kwargs) that gives one from the latest row of the report.',
);

type ConditionBlock = z.output<typeof conditionBlock>;

/** The condition that the key at `where` names. */
export type ConditionFinder = (name: string, where: string) => Condition;

const ratioArrays = {
  'static pressure ratio': 'StaticPressureRatio',
  'total pressure ratio': 'TotalPressureRatio',
  'total temperature ratio': 'TotalTemperatureRatio',
};
const ratioKeys = [
  ...(Object.keys(ratioArrays) as (keyof typeof ratioArrays)[]),
  'mass flow ratio',
  'mass flow rate',
] as const;
const stateKeys = ['pressure', 'temperature', 'V', 'viscosity', 'reynolds no'] as const;
const usualLevel: TurbulenceLevel = { intensity: 1e-4, viscosityRatio: 0.1 };

export function resolveConditions(
  blocks: readonly ConditionBlock[],
  material: () => Material,
  isTurbulent: () => boolean,
  findings: Findings,
): ConditionFinder {
  if (blocks.length === 0) {
    findings.problem('IC_1', 'this key is required', "Add 'IC_1': {'pressure': ..., 'temperature': ..., 'V': ...}.");
    return abandon;
  }
  const known = listed(
    blocks.map((given) => quoted(keyOf(given))),
    'or',
  );
  const find = (name: string, where: string, path: readonly ConditionBlock[] = []): Condition => {
    const given =
      blocks.find((given) => fold(keyOf(given)) === fold(name)) ??
      findings.reject(where, `there is no condition named '${name}'`, `Use ${known}, or add that block.`);
    if (path.includes(given)) {
      const others = path.slice(path.indexOf(given) + 1).map((each) => keyOf(each));
      findings.reject(
        where,
        `${keyOf(given)} ends up relative to itself${others.length > 0 ? `, through ${listed(others, 'and')}` : ''}`,
        "Name a condition that has its own 'pressure'.",
      );
    }
    if (path.length > dictionaryLimits.depth)
      findings.reject(
        at(path[0], 'reference'),
        `it leads through more than ${dictionaryLimits.depth} conditions`,
        "Name a condition that has its own 'pressure'.",
      );
    if (given.reference === undefined) return absolute(given, material, findings);
    return relativeTo(find(given.reference, at(given, 'reference'), [...path, given]), given, findings);
  };
  for (const given of blocks) {
    attempt(() => find(keyOf(given), at(given)));
    for (const key of ['turbulence intensity', 'eddy viscosity ratio'] as const) {
      attempt(() => {
        if (given[key] !== 0 || !isTurbulent()) return;
        findings.problem(at(given, key), 'a turbulence model cannot start from none', 'Give a small positive number.');
      });
    }
  }
  return find;
}

function absolute(given: ConditionBlock, material: () => Material, findings: Findings): Condition {
  const required = (key: 'pressure' | 'temperature'): number =>
    given[key] ??
    findings.reject(at(given, key), 'this key is required', `Add the static ${key}, or 'reference' and a ratio.`);
  const velocity = (): Vector =>
    Array.isArray(given.V)
      ? given.V
      : velocityOf(given.V, () => soundSpeed(material(), required('temperature')), findings);
  for (const key of (['vector', 'mach'] as const).filter((key) => isGiven(given, key))) {
    findings.problem(
      at(given, key),
      "it is for an inflow's condition, which has 'reference'",
      "For a stream, move it into 'V'.",
    );
  }
  for (const key of ratioKeys.filter((key) => isGiven(given, key))) {
    findings.problem(
      at(given, key),
      `${key.endsWith('rate') ? 'it' : 'a ratio'} needs a condition to be relative to`,
      "Add 'reference': 'IC_1', say.",
    );
  }
  return gather<Condition>({
    key: () => keyOf(given),
    pressure: () => required('pressure'),
    temperature: () => required('temperature'),
    velocity,
    viscosity: () => {
      const reynolds = given['reynolds no'];
      if (reynolds === undefined) return given.viscosity;
      if (given.viscosity !== undefined) {
        findings.unused(at(given, 'reynolds no'), "'viscosity' is given");
        return given.viscosity;
      }
      const density = required('pressure') / (material().gasConstant * required('temperature'));
      const speed = norm(velocity());
      return speed > 0 ? (density * speed * given['reference length']) / reynolds : undefined;
    },
    length: () => given['reference length'],
    turbulence: () => levelOf(given, usualLevel),
    ambient: () => ({
      intensity: given['ambient turbulence intensity'] / 100,
      viscosityRatio: ambientRatio(given, findings),
    }),
    profile: () => resolveProfile(given.profile, findings),
    relative: () => undefined,
  });
}

/** zCFD's files write 1e-20 for none. Beside a real intensity, that would sustain an ω that destroys all turbulence. */
function ambientRatio(given: ConditionBlock, findings: Findings): number {
  const key = 'ambient eddy viscosity ratio';
  const none = 1e-10;
  const ratio = given[key];
  if (ratio !== undefined && ratio > none) return ratio;
  if (ratio !== undefined && given['ambient turbulence intensity'] > none)
    findings.info(at(given, key), "this is as good as none, so 'eddy viscosity ratio' is sustained");
  return levelOf(given, usualLevel).viscosityRatio;
}

function relativeTo(base: Condition, given: ConditionBlock, findings: Findings): Condition {
  for (const key of stateKeys.filter((key) => isGiven(given, key))) {
    findings.problem(at(given, key), `'reference' takes the state from ${base.key}`, 'Remove one of the two keys.');
  }
  for (const key of ['ambient turbulence intensity', 'ambient eddy viscosity ratio'] as const) {
    if (isGiven(given, key)) findings.unused(at(given, key), 'ambient levels are those of the reference condition');
  }
  const ratioAt = (key: keyof typeof ratioArrays): Distribution | undefined => {
    const value = given[key];
    if (value instanceof ProgramFunction) return { id: value.id, key: at(given, key) };
    return typeof value === 'string' ? { file: value, key: at(given, key), array: ratioArrays[key] } : value;
  };
  return gather<Condition>({
    key: () => keyOf(given),
    pressure: () => {
      const ratio = given['static pressure ratio'];
      return typeof ratio === 'number' ? base.pressure * ratio : base.pressure;
    },
    temperature: () => base.temperature,
    velocity: () => base.velocity,
    viscosity: () => base.viscosity,
    length: () => base.length,
    turbulence: () => levelOf(given, base.turbulence),
    ambient: () => base.ambient,
    profile: () => resolveProfile(given.profile, findings),
    relative: () =>
      gather<Relative>({
        base: () => base,
        pressure: () => ratioAt('static pressure ratio'),
        totalPressure: () => ratioAt('total pressure ratio'),
        totalTemperature: () => ratioAt('total temperature ratio'),
        massFlow: () => massFlowOf(given, base, findings),
        direction: () => {
          const [{ vector }, key] = [given, at(given, 'vector')];
          return vector instanceof ProgramFunction
            ? { id: vector.id, key }
            : vector && unitVector(vector, key, findings);
        },
        mach: () => given.mach,
      }),
  });
}

function levelOf(given: ConditionBlock, otherwise: TurbulenceLevel): TurbulenceLevel {
  const percent = given['turbulence intensity'];
  return {
    intensity: percent === undefined ? otherwise.intensity : percent / 100,
    viscosityRatio: given['eddy viscosity ratio'] ?? otherwise.viscosityRatio,
  };
}

function massFlowOf(given: ConditionBlock, base: Condition, findings: Findings): Relative['massFlow'] {
  const [rate, ratio] = [given['mass flow rate'], given['mass flow ratio']];
  if (ratio === undefined) return rate === undefined ? undefined : { rate };
  const where = at(given, 'mass flow ratio');
  if (rate !== undefined) findings.reject(where, "'mass flow rate' is given too", 'Keep one of the two.');
  if (norm(base.velocity) === 0)
    findings.reject(
      where,
      `${base.key} is at rest, so it has no mass flow`,
      "Give it a velocity, or use 'mass flow rate'.",
    );
  return { ratio };
}

/** Sutherland's law starts from the reference condition, so viscous equations need its viscosity. */
export function requireViscosity(reference: Condition, findings: Findings): void {
  if (reference.viscosity !== undefined) return;
  findings.problem(
    reference.key,
    'viscous equations need the viscosity of the reference condition',
    norm(reference.velocity) > 0
      ? "Add 'viscosity' or 'reynolds no'."
      : "Add 'viscosity'. A Reynolds number cannot set it for a gas at rest.",
  );
}
