/** `IC_n`: states of the gas. */
import type { z } from 'zod';
import { norm, scale, type Vector } from '../../support/vector.js';
import type { Condition, Material, TurbulenceLevel } from '../case.js';
import { ProgramFunction } from '../data.js';
import { abandon, attempt, type Findings, gather } from '../findings.js';
import { fold, listed, quoted } from '../spelling.js';
import { at, isGiven, keyOf } from './places.js';
import { block, setting, unsupported } from './rules.js';
import { either, name, notNegative, positive, vector } from './values.js';

const velocityBlock = block({
  vector: setting(vector, "The velocity in m/s, or only its direction when 'mach' is given."),
  mach: setting(notNegative.optional(), 'The Mach number, which sets the speed.'),
});

const misplaced = unsupported("a direction or Mach number outside 'V'", {
  instead: "In a stream's condition, move it into 'V'. In an inflow's, remove it: the flow enters along the normal.",
});

const ratio = (help: string): z.ZodOptional<typeof positive> =>
  setting(positive.optional(), help, {
    unsupported: {
      feature: 'a ratio from a function or a file',
      when: (value) => value instanceof ProgramFunction || (typeof value === 'string' && /\.vtp$/i.test(value)),
      instead: 'Give a number.',
    },
  });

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
    profile: unsupported('a profile'),
    reference: setting(name.optional(), 'Makes this a copy of that condition, changed by the ratios below.'),
    'static pressure ratio': ratio("The pressure of an outflow, over the other condition's."),
    'total pressure ratio': ratio("The total pressure of an inflow, over the other condition's static pressure."),
    'total temperature ratio': ratio(
      "The total temperature of an inflow, over the other condition's static temperature.",
    ),
    'mass flow ratio': unsupported('a mass flow condition'),
    'mass flow rate': unsupported('a mass flow condition'),
    vector: misplaced,
    mach: misplaced,
  }),
  'A state of the gas.',
  {
    unsupported: {
      feature: 'a driven condition (a function)',
      when: (value) => value instanceof ProgramFunction,
      instead: 'Give a dictionary.',
    },
  },
);

type ConditionBlock = z.output<typeof conditionBlock>;

/** The condition that the key at `where` names. */
export type ConditionFinder = (name: string, where: string) => Condition;

const ratioKeys = ['static pressure ratio', 'total pressure ratio', 'total temperature ratio'] as const;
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
      findings.reject(
        where,
        `${keyOf(given)} ends up relative to itself`,
        "Name a condition that has its own 'pressure'.",
      );
    }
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
  const velocity = (): Vector => velocityOf(given, () => soundSpeed(material(), required('temperature')), findings);
  for (const key of ratioKeys.filter((key) => isGiven(given, key))) {
    findings.problem(at(given, key), 'a ratio needs a condition to be relative to', "Add 'reference': 'IC_1', say.");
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
    turbulence: () => levelOf(given, usualLevel),
    ambient: () => ({
      intensity: given['ambient turbulence intensity'] / 100,
      viscosityRatio: ambientRatio(given, findings),
    }),
    ratios: () => undefined,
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
  const times = (value: number, key: (typeof ratioKeys)[number]): number | undefined =>
    given[key] && value * given[key];
  return gather<Condition>({
    key: () => keyOf(given),
    pressure: () => times(base.pressure, 'static pressure ratio') ?? base.pressure,
    temperature: () => base.temperature,
    velocity: () => base.velocity,
    viscosity: () => base.viscosity,
    turbulence: () => levelOf(given, base.turbulence),
    ambient: () => base.ambient,
    ratios: () => ({
      pressure: times(base.pressure, 'static pressure ratio'),
      totalPressure: times(base.pressure, 'total pressure ratio'),
      totalTemperature: times(base.temperature, 'total temperature ratio'),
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

function velocityOf(given: ConditionBlock, sound: () => number, findings: Findings): Vector {
  const { V } = given;
  if (Array.isArray(V)) return V;
  if (V.mach === undefined) return V.vector;
  if (V.mach === 0) return [0, 0, 0];
  const length = Math.hypot(...V.vector);
  if (length === 0) {
    findings.reject(
      at(V, 'vector'),
      "a zero vector gives 'mach' no direction",
      'Give the direction, such as [1, 0, 0].',
    );
  }
  return scale(V.vector, (V.mach * sound()) / length);
}

export function soundSpeed({ gamma, gasConstant }: Material, temperature: number): number {
  return Math.sqrt(gamma * gasConstant * temperature);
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
