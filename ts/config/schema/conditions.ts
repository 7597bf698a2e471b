/** `IC_n`: states of the gas. */
import type { z } from 'zod';
import { norm, scale, type Vector } from '../../support/vector.js';
import type { Condition, Material } from '../case.js';
import { ProgramFunction } from '../data.js';
import { abandon, type Findings, gather } from '../findings.js';
import { fold, listed, quoted } from '../spelling.js';
import { at, keyOf } from './places.js';
import { block, setting, unsupported, unused } from './rules.js';
import { either, notNegative, positive, vector } from './values.js';

const velocityBlock = block({
  vector: setting(vector, "The velocity in m/s, or only its direction when 'mach' is given."),
  mach: setting(notNegative.optional(), 'The Mach number, which sets the speed.'),
});

const relative = unsupported('a condition relative to another');
const misplaced = unsupported("a direction or Mach number outside 'V'", { instead: "Move it into 'V'." });
const turbulent = unused('the equations have no turbulence model', { quiet: true });

export const conditionBlock = setting(
  block({
    pressure: setting(positive, 'The static pressure, in Pa.'),
    temperature: setting(positive, 'The static temperature, in K.'),
    V: setting(either(vector, velocityBlock).prefault([0, 0, 0]), 'The velocity, in m/s.'),
    viscosity: setting(positive.optional(), 'The dynamic viscosity at this temperature, in Pa s.'),
    'reynolds no': setting(
      positive.optional(),
      "The Reynolds number, which sets the viscosity if 'viscosity' is absent.",
    ),
    'reference length': setting(positive.prefault(1), 'The length in the Reynolds number, in m.'),
    'turbulence intensity': turbulent,
    'eddy viscosity ratio': turbulent,
    'ambient turbulence intensity': turbulent,
    'ambient eddy viscosity ratio': turbulent,
    profile: unsupported('a profile'),
    reference: unsupported('a condition relative to another', {
      wholeBlock: true,
      instead: "Give the block its own 'pressure', 'temperature' and 'V'.",
    }),
    'static pressure ratio': relative,
    'total pressure ratio': relative,
    'total temperature ratio': relative,
    'mass flow ratio': relative,
    'mass flow rate': relative,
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

export function resolveCondition(given: ConditionBlock, material: () => Material, findings: Findings): Condition {
  const velocity = (): Vector => velocityOf(given, material, findings);
  return gather<Condition>({
    key: () => keyOf(given),
    pressure: () => given.pressure,
    temperature: () => given.temperature,
    velocity,
    viscosity: () => {
      const reynolds = given['reynolds no'];
      if (reynolds === undefined) return given.viscosity;
      if (given.viscosity !== undefined) {
        findings.unused(at(given, 'reynolds no'), "'viscosity' is given");
        return given.viscosity;
      }
      const density = given.pressure / (material().gasConstant * given.temperature);
      const speed = norm(velocity());
      return speed > 0 ? (density * speed * given['reference length']) / reynolds : undefined;
    },
  });
}

function velocityOf(given: ConditionBlock, material: () => Material, findings: Findings): Vector {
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
  return scale(V.vector, (V.mach * soundSpeed(material(), given.temperature)) / length);
}

export function soundSpeed({ gamma, gasConstant }: Material, temperature: number): number {
  return Math.sqrt(gamma * gasConstant * temperature);
}

/** The condition that the key at `where` names. */
export type ConditionFinder = (name: string, where: string) => Condition;

export function conditionFinder(conditions: readonly Condition[], findings: Findings): ConditionFinder {
  if (conditions.length === 0) {
    findings.problem('IC_1', 'this key is required', "Add 'IC_1': {'pressure': ..., 'temperature': ..., 'V': ...}.");
    return abandon;
  }
  const known = conditions.map(({ key }) => quoted(key));
  return (name, where) =>
    conditions.find(({ key }) => fold(key) === fold(name)) ??
    findings.reject(where, `there is no condition named '${name}'`, `Use ${listed(known, 'or')}, or add that block.`);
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
