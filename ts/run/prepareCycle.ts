/** Brings the equations up to date for the next cycle, and chooses its step. */
import { AcousticScheme } from '../acoustics/acousticScheme.js';
import type { CflNumbers } from '../discretisation/discretisation.js';
import type { Step as IntegratorStep } from '../marching/integrator.js';
import { failTogether } from '../parallel/communicator.js';
import type { Simulation } from './simulation.js';
import { checkStableStep } from './stableStep.js';
import { timed } from './stopwatch.js';
import { Timetable } from './timetable.js';

export interface Step extends IntegratorStep {
  readonly cfl?: CflNumbers;
}

/** Collective. Users' functions are called first, so that if one fails the state is still the last cycle's. */
export function prepareCycle(simulation: Simulation, times: Timetable): Step {
  const { members, joined, integrator, start, movement, coupling, motionTime } = simulation;
  const [{ scene, scheme, dualTime }] = members;
  const { units } = scene;
  const { stepping, cfl: settings, multigrid } = scene.settings.marching;
  const before = times.clock.time / units.time;
  const driven = members.map(({ driving }) => driving.update()).includes(true);
  if (scheme instanceof AcousticScheme)
    failTogether(scene.communicator, () => scheme.beginStep(times.clock.realTimeStep));
  const isFirst = times.clock.cycle === start.cycle;
  if (isFirst) for (const { discs, solution } of members) discs?.begin(solution.state);
  if (isFirst && coupling.isActive) {
    joined.beginCycle(start.cycle);
    integrator.evaluate(before);
    coupling.begin(times);
  }
  // What a structure does between two steps belongs to the second.
  const reshaped =
    (times.isOpen || times.isSteady) && timed(motionTime, () => movement.reshape(times.clock.time, times.isOpen));
  const beginsStep = times.beginCycle();
  const { cycle, realTimeStep } = times.clock;
  const isGlobalStep = stepping.kind === 'global' && !times.isSteady;
  const cfl =
    isGlobalStep || settings.auto ? undefined : simulation.cfl.at(times.inner, realTimeStep, times.isStarting);

  if (beginsStep && stepping.kind !== 'steady') beginStep(simulation, times, stepping.timeStep / units.time);

  // Explicit stages share the boundary values of the middle of their step.
  const after = times.clock.time / units.time;
  const stirrers = members.flatMap((member) => member.stirrers);
  const stirs = !times.isSteady && stirrers.length > 0 && (beginsStep || driven);
  if (stirs) for (const stirrer of stirrers) stirrer.stir(dualTime ? after : (before + after) / 2);
  if (driven) integrator.reopen?.();
  const beginsDual = beginsStep && stepping.kind === 'dual';
  const time = dualTime ? after : before;
  const isStale =
    joined.beginCycle(cycle) || driven || stirs || beginsDual || (beginsStep && movement.moves) || isFirst;
  if (isStale) integrator.evaluate(time);
  else if (reshaped) timed(motionTime, () => integrator.evaluate(time));
  // A rotor keeps its setting through a step of physical time.
  if (beginsStep || times.isSteady)
    for (const { discs, solution } of members) discs?.update(times.reading, solution.state, solution.residual);
  if (beginsDual) {
    integrator.beginTimeStep?.();
    for (const { convergence } of members) convergence.beginStep();
  }

  const step = { cycle, time, cfl, usesMultigrid: times.inner <= (multigrid?.lastCycle ?? 0) };
  const checksStep = (isFirst || realTimeStep === 1) && scene.settings.equations.acoustics?.propagates !== false;
  if (checksStep && stepping.kind === 'global') checkStableStep(simulation, stepping.timeStep, times.isSteady);
  if (isGlobalStep) return { ...step, size: { kind: 'global', timeStep: stepping.timeStep / units.time } };
  if (!cfl) return step;
  if (stepping.kind === 'steady' && stepping.uniform)
    return { ...step, size: { kind: 'global', timeStep: cfl.flow * joined.leastUnitStep() } };
  return { ...step, size: { kind: 'local', cfl } };
}

/** Collective. For the faults that show only then, such as an unstable step. Hooks may start programs, so they are spared. */
export function tryFirstCycle(simulation: Simulation): void {
  const { members, start } = simulation;
  const times = new Timetable(members[0].scene.settings.marching.stepping, start);
  if (!times.isFinished && !members.some(({ scene }) => scene.settings.fsi)) prepareCycle(simulation, times);
}

/** Its `length` is in the solver's units. */
function beginStep({ members, movement, coupling, motionTime }: Simulation, times: Timetable, length: number): void {
  const { time } = times.clock;
  const difference = members[0].dualTime?.weights(length);
  timed(motionTime, () => {
    coupling.beginStep(times);
    if (movement.moves && difference) movement.step(time, difference);
    else if (movement.moves) movement.stepInStages(time, length);
  });
  for (const { dualTime, solution } of members) dualTime?.beginStep(solution.state, length);
}
