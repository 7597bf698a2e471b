/** `time marching`. */
import * as z from 'zod';
import { brief } from '../../support/vector.js';
import type { CflSettings, Convergence, Multigrid, Stepping, TimeMarching } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { highOrderOnly } from './highOrder.js';
import { at, handleAt, isGiven } from './places.js';
import { block, setting, unused, withRules } from './rules.js';
import {
  choice,
  count,
  either,
  flag,
  fraction,
  func,
  names,
  numberWhere,
  positive,
  whole,
  wholeFrom,
} from './values.js';

export const foreignSolver = unused(
  'implicit steps are solved by our own FGMRES and preconditioner, which set themselves',
);

const schemes = choice({
  'runge kutta': 'runge kutta',
  euler: 'euler',
  'implicit euler': 'implicit euler',
  'lu-sgs': 'lu-sgs',
});
const stages = choice({ 1: 1, 4: 4, 5: 5, 'rk third order tvd': 'tvd' });
const off = withRules(z.literal(false), { expects: 'False' });
const cflPair = withRules(z.tuple([positive, positive]), { expects: 'two positive numbers' });
const cflList = withRules(z.array(positive).min(1), { expects: 'a list of positive numbers' });
const kinds = choice({ 'local timestepping': 'local', 'global timestepping': 'global' });

const schemeBlock = block({
  name: setting(
    schemes.prefault('runge kutta'),
    "The time integrator. 'euler' has one stage, and 'lu-sgs' runs as 'implicit euler'.",
  ),
  stage: setting(stages.optional(), 'The Runge-Kutta variant: by default 5 for local stepping, TVD for global.', {
    onlyFor: ['name', 'runge kutta'],
  }),
  kind: setting(kinds.prefault('local timestepping'), 'Whether each cell takes its own step, or all take the same.'),
  ordering: setting(
    choice({ blocks: 'blocks', colours: 'colours' }).optional(),
    'Ours: whether the implicit preconditioner sweeps a few large blocks, or lines and cells by colour. By default what suits the device.',
    { onlyFor: ['name', 'implicit euler', 'lu-sgs'] },
  ),
  'double precision linear solve': foreignSolver,
  'linear solver options': foreignSolver,
});

const unsteadyBlock = block({
  'total time': setting(positive, "The time to simulate, in s. The run is steady when it equals 'time step'."),
  'time step': setting(positive, 'The physical time step, in s.'),
  order: setting(
    choice({ first: 1, second: 2, 1: 1, 2: 2 }).prefault('second'),
    "The order of dual time stepping's backward difference.",
  ),
  start: setting(whole.prefault(0), 'Steady cycles before the first time step.'),
});

const rampBlock = block({
  initial: setting(positive, 'The CFL number of the first cycle.'),
  growth: setting(
    numberWhere('a number from 1', (value) => value >= 1),
    "Each cycle multiplies the CFL number by this, until it reaches 'cfl'.",
  ),
});

const convergenceBlock = block({
  'residual orders': setting(
    positive.optional(),
    'Every residual must fall this many powers of ten from its peak, or to round-off.',
  ),
  report: setting(names.optional(), "Columns of the report that must settle, such as 'wall_Fx'."),
  tolerance: setting(positive.prefault(1e-4), 'The range that counts as settled, as a share of the mean.'),
  window: setting(wholeFrom(2).prefault(20), 'The number of rows of the report over which they must.'),
});

export const marchingBlock = block({
  cycles: setting(
    count.optional(),
    'The cycle at which a steady run ends, counted across restarts; or the most in each dual time step.',
  ),
  scheme: setting(schemeBlock.prefault({}), 'The time integrator.'),
  unsteady: setting(unsteadyBlock.optional(), 'Physical time. The run is steady without it.'),
  cfl: setting(
    either(positive, choice({ auto: 'auto' })).optional(),
    "The CFL number of pseudo-time; by default 1. Our 'auto', the default for 'implicit euler', needs no tuning.",
  ),
  convergence: setting(
    convergenceBlock.optional(),
    'Ours: ends a steady run, or a dual time step, once all that it asks for holds.',
  ),
  'cfl viscous factor': setting(positive.prefault(1), 'The weight of viscosity in the limit on the time step.'),
  'cfl ramp factor': setting(rampBlock.optional(), 'Raises the CFL number gradually.', { spellings: ['cfl ramp'] }),
  'ramp func': setting(func.optional(), 'f(solve_cycle, real_time_cycle, cfl) gives the CFL number of each cycle.'),
  'cfl transport': setting(positive.optional(), "The CFL number of the turbulence equations; by default 'cfl'."),
  'cfl coarse': setting(positive.optional(), "The CFL number on multigrid's coarse meshes; by default 'cfl'."),
  multigrid: setting(
    either(whole, off).prefault(1),
    'The most meshes that explicit multigrid uses, with the given one.',
  ),
  'moving mesh': setting(
    flag.prefault(false),
    "Whether a 'rotating' or 'translating' zone carries the whole mesh, and is not just a frame.",
  ),
  'multigrid cycles': setting(whole.optional(), "The last cycle that uses multigrid or 'multipoly'."),
  'multigrid ramp': unused('every cycle visits all the meshes'),
  'prolong factor': setting(fraction.prefault(0.75), "The share of a coarse mesh's correction that the flow takes."),
  'prolong transport factor': setting(fraction.prefault(0.3), 'The share that the turbulence variables take.'),
  multipoly: setting(
    flag.prefault(false),
    "The high-order solver's explicit multigrid, whose coarse level is order 0.",
    highOrderOnly,
  ),
  'cfl for pmg levels': setting(
    cflPair.optional(),
    "The CFL numbers of the highest order and of order 0 under 'multipoly', in place of 'cfl' and 'cfl coarse'.",
    highOrderOnly,
  ),
  multipolycfl: setting(
    cflList.optional(),
    'An older key for those, whose first and last numbers count.',
    highOrderOnly,
  ),
  'cfl transport for pmg levels': setting(
    cflList.optional(),
    "Under 'multipoly', its first number takes the place of 'cfl transport', and its last is for order 0.",
    highOrderOnly,
  ),
  'lu-sgs': foreignSolver,
  'linear solver options': foreignSolver,
});

type Given = z.output<typeof marchingBlock>;

/** Times that a file works out, such as 3 * 0.1, miss their mark by round-off. */
const roundOff = 1e-9;

/** The guide gives a global step no inner cycles, so a file's own cannot be relied on to solve it. */
const implicitGlobalStep = { cycles: 30, residualOrders: 4 };

/** Checkpoints count steps in 32 bits. */
const mostSteps = 2 ** 31 - 1;

/** `order` gives the degree of the polynomials, and nothing for finite volumes. */
export function resolveMarching(given: Given, order: () => number | undefined, findings: Findings): TimeMarching {
  return gather<TimeMarching>({
    implicit: () => {
      const { scheme } = given;
      if (scheme.name === 'lu-sgs') findings.info(at(scheme, 'name'), "'lu-sgs' runs as 'implicit euler'");
      return isImplicit(given) ? { ordering: scheme.ordering } : undefined;
    },
    multigrid: () => resolveMultigrid(given, order(), findings),
    convergence: () => resolveConvergence(given, findings),
    stages: () => {
      const { scheme } = given;
      return scheme.name === 'euler' ? 1 : (scheme.stage ?? (scheme.kind === 'global' ? 'tvd' : 5));
    },
    stepping: () => resolveStepping(given, findings),
    cfl: () => resolveCfl(given, order, findings),
    movesMesh: () => given['moving mesh'],
  });
}

function isImplicit({ scheme }: Given): boolean {
  return scheme.name === 'implicit euler' || scheme.name === 'lu-sgs';
}

function isImplicitGlobal(given: Given, findings: Findings): boolean {
  return given.scheme.kind === 'global' && resolveStepping(given, findings).kind === 'dual';
}

/** The number of levels, which for polynomials of some `order` are that and order 0. */
function countLevels(given: Given, order: number | undefined, findings: Findings): number {
  const [key, levels] =
    order === undefined
      ? (['multigrid', Number(given.multigrid)] as const)
      : (['multipoly', given.multipoly ? 2 : 1] as const);
  if (levels <= 1) return 1;
  if (isImplicit(given) || given.scheme.kind === 'global')
    findings.unused(at(given, key), 'it belongs to explicit, local time stepping');
  else if (order === 0) findings.unused(at(given, key), 'order 0 has no lower order');
  else return levels;
  return 1;
}

function resolveMultigrid(given: Given, order: number | undefined, findings: Findings): Multigrid | undefined {
  if (order !== undefined && Number(given.multigrid) > 1)
    findings.unused(at(given, 'multigrid'), "the high-order solver has 'multipoly' in its place");
  const meshes = countLevels(given, order, findings);
  if (meshes === 1) return undefined;
  return gather<Multigrid>({
    meshes: () => meshes,
    lastCycle: () => given['multigrid cycles'] ?? mostSteps,
    flowFactor: () => given['prolong factor'],
    transportFactor: () => given['prolong transport factor'],
  });
}

function resolveConvergence(given: Given, findings: Findings): Convergence | undefined {
  const { convergence } = given;
  if (!convergence)
    return isImplicitGlobal(given, findings)
      ? { residualOrders: implicitGlobalStep.residualOrders, columns: [], tolerance: 0, window: 1 }
      : undefined;
  if (resolveStepping(given, findings).kind === 'global') {
    findings.reject(at(convergence), 'global time stepping has no inner cycles to converge', 'Remove it.');
  }
  const { report: columns = [], 'residual orders': residualOrders, tolerance, window } = convergence;
  if (residualOrders === undefined && columns.length === 0) {
    findings.reject(
      at(convergence),
      'there is no target',
      "Add 'residual orders': 8, or 'report' with a list of columns.",
    );
  }
  return { residualOrders, columns, tolerance, window };
}

function resolveStepping(given: Given, findings: Findings): Stepping {
  const { unsteady } = given;
  if (!unsteady) return steady(given, findings);

  const span = unsteady['total time'] / unsteady['time step'];
  if (span < 1 - roundOff || span > mostSteps) {
    findings.reject(
      at(unsteady, 'time step'),
      span < 1 ? "the step is longer than 'total time'" : `'total time' would take ${brief(span)} steps`,
      `Make the two equal for a steady run, or choose them to give at most ${mostSteps} steps.`,
    );
  }
  const isGlobal = (): boolean => given.scheme.kind === 'global';
  if (span <= 1 + roundOff && (given.cycles !== undefined || !isGlobal())) return steady(given, findings);
  const timeStep = unsteady['time step'];
  // A long run's quotient carries more round-off than the fixed allowance.
  const steps = Math.floor(span + Math.max(roundOff, 4 * Number.EPSILON * span));
  if (span - steps > 1e-6) {
    findings.info(
      at(unsteady, 'total time'),
      `${steps} whole steps fit, so the run ends at ${brief(steps * timeStep)} s`,
    );
  }
  if (isGlobal() && !isImplicit(given)) {
    const ofPseudoTime = unsteady.start > 0 ? [] : (['cfl', 'cfl ramp factor', 'ramp func'] as const);
    for (const key of ['cycles', 'cfl viscous factor', ...ofPseudoTime] as const) {
      if (isGiven(given, key)) findings.unused(at(given, key), "global stepping takes one cycle for each 'time step'");
    }
    if (isGiven(unsteady, 'order'))
      findings.unused(at(unsteady, 'order'), "'scheme' sets the order of global stepping");
    return { kind: 'global', steps, timeStep, start: unsteady.start };
  }
  if (isGlobal()) {
    findings.info(
      at(given.scheme, 'kind'),
      'an implicit global step is solved as a dual time step, until it converges',
    );
    if (typeof given.cfl === 'number') findings.unused(at(given, 'cfl'), 'such a step has the automatic one');
    if (given.cycles !== undefined && given.cycles < implicitGlobalStep.cycles)
      findings.unused(at(given, 'cycles'), `such a step may take ${implicitGlobalStep.cycles}`);
  }
  const cycles =
    (isGlobal() ? Math.max(implicitGlobalStep.cycles, given.cycles ?? 0) : given.cycles) ??
    findings.reject(
      at(given, 'cycles'),
      'dual time stepping needs this key',
      "Add the most cycles in each step, as 'cycles': 20.",
    );
  return { kind: 'dual', steps, timeStep, cycles, order: unsteady.order, start: unsteady.start };
}

function steady(given: Given, findings: Findings): Stepping {
  const cycles =
    given.cycles ??
    findings.reject(at(given, 'cycles'), 'a steady run needs this key', "Add the number of cycles, as 'cycles': 5000.");
  const uniform = given.scheme.kind === 'global';
  if (uniform) {
    findings.info(
      at(given.scheme, 'kind'),
      "the run is steady, so every cell takes the smallest step that 'cfl' gives",
    );
  }
  return { kind: 'steady', cycles, uniform };
}

const levelKeys = ['cfl for pmg levels', 'multipolycfl', 'cfl transport for pmg levels'] as const;

/** The CFL numbers that the lists of `multipoly` set. */
function resolveLevelCfl(
  given: Given,
  order: number | undefined,
  findings: Findings,
): Partial<Pick<CflSettings, 'target' | 'coarse' | 'transport' | 'coarseTransport' | 'byOrder'>> {
  if (order === undefined) return {};
  if (countLevels(given, order, findings) === 1) {
    for (const key of levelKeys) if (isGiven(given, key)) findings.unused(at(given, key), "the run has no 'multipoly'");
    return {};
  }
  const flowKey = given['cfl for pmg levels'] ? 'cfl for pmg levels' : 'multipolycfl';
  if (flowKey !== 'multipolycfl' && given.multipolycfl)
    findings.unused(at(given, 'multipolycfl'), `'${flowKey}' is given too`);
  const overruling = (
    key: 'cfl' | 'cfl coarse' | 'cfl transport',
    list: (typeof levelKeys)[number],
    index: number,
  ): number | undefined => {
    const value = given[list]?.at(index);
    if (value !== undefined && typeof given[key] === 'number' && given[key] !== value)
      findings.unused(at(given, key), `'${list}' sets ${value} in its place`);
    return value;
  };
  return {
    target: overruling('cfl', flowKey, 0),
    coarse: overruling('cfl coarse', flowKey, -1),
    transport: overruling('cfl transport', 'cfl transport for pmg levels', 0),
    coarseTransport: given['cfl transport for pmg levels']?.slice(1).at(-1),
    byOrder: true,
  };
}

function resolveCfl(given: Given, order: () => number | undefined, findings: Findings): CflSettings {
  attempt(() => {
    if (given['ramp func'] && given['cfl ramp factor']) {
      findings.info(at(given, 'cfl ramp factor'), "'ramp func' sets the CFL number in its place");
    }
  });
  const steered = (['cfl ramp factor', 'ramp func', 'cfl transport'] as const).filter((key) => isGiven(given, key));
  const auto = (): boolean =>
    given.cfl === 'auto' ||
    isImplicitGlobal(given, findings) ||
    (given.cfl === undefined && isImplicit(given) && !given['ramp func']);
  const levels = (): Partial<CflSettings> => resolveLevelCfl(given, order(), findings);
  const target = (): number => levels().target ?? (typeof given.cfl === 'number' ? given.cfl : 1);
  return gather<CflSettings>({
    auto: () => {
      if (!auto()) return false;
      const stepping = resolveStepping(given, findings);
      if (stepping.kind === 'global') {
        if (stepping.start > 0)
          findings.unused(at(given, 'cfl'), `'auto' is for implicit cycles. The steady start takes ${target()}`);
        return false;
      }
      if (!isImplicit(given) || (given.scheme.kind === 'global' && !isImplicitGlobal(given, findings))) {
        findings.reject(
          at(given, 'cfl'),
          "'auto' needs 'implicit euler' with local time stepping",
          "Give a number, or change 'scheme'.",
        );
      }
      for (const key of steered) findings.unused(at(given, key), "'cfl' is 'auto'");
      return true;
    },
    target,
    transport: () => levels().transport ?? given['cfl transport'] ?? target(),
    coarse: () => levels().coarse ?? given['cfl coarse'] ?? target(),
    coarseTransport: () => levels().coarseTransport,
    byOrder: () => levels().byOrder,
    viscousFactor: () => (resolveStepping(given, findings).kind === 'global' ? 1 : given['cfl viscous factor']),
    ramp: () => {
      const ramp = given['cfl ramp factor'];
      return ramp && { initial: ramp.initial, growth: ramp.growth };
    },
    rampFunction: () => handleAt(given, 'ramp func'),
  });
}
