/** `time marching`. */
import type { z } from 'zod';
import { brief } from '../../support/vector.js';
import type { CflSettings, Stepping, TimeMarching } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { at, handleAt, isGiven } from './places.js';
import { block, setting, unsupported, unused } from './rules.js';
import { choice, count, func, numberWhere, positive, toNumber, whole } from './values.js';

const implicitOnly = unused('the scheme is explicit');
const multigridOnly = unused('there is no multigrid', { quiet: true });
const highOrderOnly = unused('it belongs to the high-order solvers', { quiet: true });

const schemes = choice({ 'runge kutta': 'runge kutta', euler: 'euler' }, ['implicit euler', 'lu-sgs']);
const stages = choice({ 1: 1, 4: 4, 5: 5, 'rk third order tvd': 'tvd' });
const kinds = choice({ 'local timestepping': 'local', 'global timestepping': 'global' });

const schemeBlock = block({
  name: setting(schemes.prefault('runge kutta'), "The time integrator; 'euler' has one stage."),
  stage: setting(stages.optional(), 'The Runge-Kutta variant: by default 5 for local stepping, TVD for global.', {
    onlyFor: ['name', 'runge kutta'],
  }),
  kind: setting(kinds.prefault('local timestepping'), 'Whether each cell takes its own step, or all take the same.'),
  'double precision linear solve': implicitOnly,
  'linear solver options': implicitOnly,
});

const unsteadyBlock = block({
  'total time': setting(positive, "The time to simulate, in s. The run is steady when it equals 'time step'."),
  'time step': setting(positive, 'The physical time step, in s.'),
  order: setting(choice({ first: 1, second: 2, 1: 1, 2: 2 }).optional(), 'The order of dual time stepping; not used.'),
  start: setting(whole.prefault(0), 'Steady cycles before the first step. An unsteady run supports only 0.'),
});

const rampBlock = block({
  initial: setting(positive, 'The CFL number of the first cycle.'),
  growth: setting(
    numberWhere('a number from 1', (value) => value >= 1),
    "Each cycle multiplies the CFL number by this, until it reaches 'cfl'.",
  ),
});

export const marchingBlock = block({
  cycles: setting(count.optional(), 'The cycle at which a steady run ends, counted across restarts.'),
  scheme: setting(schemeBlock.prefault({}), 'The time integrator.'),
  unsteady: setting(unsteadyBlock.optional(), 'Physical time. The run is steady without it.'),
  cfl: setting(positive.prefault(1), 'The CFL number of a steady run.'),
  'cfl viscous factor': setting(positive.prefault(1), 'The weight of viscosity in the limit on the time step.'),
  'cfl ramp factor': setting(rampBlock.optional(), 'Raises the CFL number gradually.', { spellings: ['cfl ramp'] }),
  'ramp func': setting(func.optional(), 'f(solve_cycle, real_time_cycle, cfl) gives the CFL number of each cycle.'),
  'cfl transport': setting(
    positive.optional(),
    "For turbulence equations; only 'ramp func' sees it. By default 'cfl'.",
  ),
  'cfl coarse': setting(positive.optional(), "For multigrid; only 'ramp func' sees it. By default 'cfl'."),
  multigrid: unsupported('multigrid', {
    when: (value) => toNumber(value) !== 0 && toNumber(value) !== 1 && value !== false,
    instead: 'Set it to 1, which solves on the given mesh alone.',
  }),
  'moving mesh': unsupported('a moving mesh', { instead: 'Set it to False.' }),
  'multigrid cycles': multigridOnly,
  'multigrid ramp': multigridOnly,
  'prolong factor': multigridOnly,
  'prolong transport factor': multigridOnly,
  multipoly: highOrderOnly,
  multipolycfl: highOrderOnly,
  'cfl for pmg levels': highOrderOnly,
  'cfl transport for pmg levels': highOrderOnly,
  'lu-sgs': implicitOnly,
  'linear solver options': implicitOnly,
});

type Given = z.output<typeof marchingBlock>;

/** Times that a file works out, such as 3 * 0.1, miss their mark by round-off. */
const roundOff = 1e-9;

/** Checkpoints count steps in 32 bits. */
const mostSteps = 2 ** 31 - 1;

export function resolveMarching(given: Given, findings: Findings): TimeMarching {
  return gather<TimeMarching>({
    stages: () => {
      const { scheme } = given;
      return scheme.name === 'euler' ? 1 : (scheme.stage ?? (scheme.kind === 'global' ? 'tvd' : 5));
    },
    stepping: () => resolveStepping(given, findings),
    cfl: () => resolveCfl(given, findings),
  });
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
  if (!isGlobal()) {
    findings.refuse(
      at(unsteady),
      "dual time stepping ('total time' above 'time step', with local stepping)",
      "Set 'kind': 'global timestepping' in 'scheme', with a step that is short enough to be stable.",
    );
  }
  if (unsteady.start > 0) findings.refuse(at(unsteady, 'start'), 'a steady start to an unsteady run', 'Set it to 0.');

  for (const key of ['cycles', 'cfl', 'cfl viscous factor', 'cfl ramp factor', 'ramp func'] as const) {
    if (isGiven(given, key)) findings.unused(at(given, key), "global stepping takes one cycle for each 'time step'");
  }
  if (isGiven(unsteady, 'order')) findings.unused(at(unsteady, 'order'), "'scheme' sets the order of global stepping");

  const timeStep = unsteady['time step'];
  // A long run's quotient carries more round-off than the fixed allowance.
  const steps = Math.floor(span + Math.max(roundOff, 4 * Number.EPSILON * span));
  if (span - steps > 1e-6) {
    findings.info(
      at(unsteady, 'total time'),
      `${steps} whole steps fit, so the run ends at ${brief(steps * timeStep)} s`,
    );
  }
  return { kind: 'global', steps, timeStep };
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

function resolveCfl(given: Given, findings: Findings): CflSettings {
  attempt(() => {
    if (given['ramp func'] && given['cfl ramp factor']) {
      findings.info(at(given, 'cfl ramp factor'), "'ramp func' sets the CFL number in its place");
    }
  });
  return gather<CflSettings>({
    target: () => given.cfl,
    transport: () => given['cfl transport'] ?? given.cfl,
    coarse: () => given['cfl coarse'] ?? given.cfl,
    viscousFactor: () => given['cfl viscous factor'],
    ramp: () => {
      const ramp = given['cfl ramp factor'];
      return ramp && { initial: ramp.initial, growth: ramp.growth };
    },
    rampFunction: () => handleAt(given, 'ramp func'),
  });
}
