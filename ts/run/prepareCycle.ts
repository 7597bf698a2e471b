/** Brings the equations up to date for the next cycle, and chooses its step. */
import type { CflNumbers } from '../discretisation/discretisation.js';
import type { Step as IntegratorStep } from '../marching/integrator.js';
import type { Simulation } from './simulation.js';
import { checkStableStep } from './stableStep.js';
import type { Timetable } from './timetable.js';

export interface Step extends IntegratorStep {
  readonly cfl?: CflNumbers;
}

/** Collective. Users' functions are called first, so that if one fails the state is still the last cycle's. */
export function prepareCycle(simulation: Simulation, times: Timetable): Step {
  const { scene, scheme, integrator, start, driving, dualTime, stirrers } = simulation;
  const { units } = scene;
  const { stepping, cfl: settings, multigrid } = scene.settings.marching;
  const before = times.clock.time / units.time;
  const driven = driving.update();
  const beginsStep = times.beginCycle();
  const { cycle, realTimeStep } = times.clock;
  const cfl =
    stepping.kind === 'global' || settings.auto
      ? undefined
      : simulation.cfl.at(times.inner, realTimeStep, times.isStarting);

  // Explicit stages share the boundary values of the middle of their step.
  const [after, isFirst] = [times.clock.time / units.time, cycle === start.cycle + 1];
  const stirs = realTimeStep > 0 && stirrers.length > 0 && (beginsStep || driven);
  if (stirs) for (const stirrer of stirrers) stirrer.stir(dualTime ? after : (before + after) / 2);
  if (driven) integrator.reopen?.();
  const beginsDual = beginsStep && stepping.kind === 'dual';
  if (beginsDual) dualTime!.beginStep(integrator.state, stepping.timeStep / units.time);
  const time = dualTime ? after : before;
  if (scheme.beginCycle(cycle) || driven || stirs || beginsDual || isFirst) integrator.evaluate(time);
  if (beginsDual) {
    integrator.beginTimeStep?.();
    simulation.convergence.beginStep();
  }

  const step = { cycle, time, cfl, usesMultigrid: times.inner <= (multigrid?.lastCycle ?? 0) };
  if (stepping.kind === 'global') {
    if (isFirst) checkStableStep(simulation, stepping.timeStep);
    return { ...step, size: { kind: 'global', timeStep: stepping.timeStep / units.time } };
  }
  if (!cfl) return step;
  if (stepping.kind === 'steady' && stepping.uniform)
    return { ...step, size: { kind: 'global', timeStep: cfl.flow * scheme.leastUnitStep() } };
  return { ...step, size: { kind: 'local', cfl } };
}
