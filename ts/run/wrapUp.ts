/** Makes up what a run left unwritten when it was cut off at a checkpoint: a row, or its last pictures and its status. */
import type { Moment } from '../output/observer.js';
import { readState } from '../output/status.js';
import { onFirstRank } from '../parallel/communicator.js';
import { type Member, paintersOf } from './member.js';
import type { Simulation } from './simulation.js';
import type { Timetable } from './timetable.js';

/** Collective. How that run would have ended, if this one continues such a run. */
export function findLostEnd({ members, context }: Simulation, times: Timetable): 'converged' | 'completed' | undefined {
  const converged = members.every(({ convergence }) => convergence.hasConverged);
  if (!(converged || times.isFinished) || members.some(({ scene }) => !scene.continues)) return undefined;
  const wasCut = onFirstRank(context.communicator, () =>
    members.some(({ files }) => ['running', 'failed'].includes(readState(files) ?? '')),
  );
  return wasCut ? (converged ? 'converged' : 'completed') : undefined;
}

/** Collective. Gives the checkpoint's flow its residual and gradients, for those who only look at it. */
export function evaluateStart({ members, joined, integrator, start }: Simulation): void {
  for (const { driving } of members) driving.update();
  joined.beginCycle(start.cycle);
  for (const { discs, solution } of members) discs?.begin(solution.state);
  integrator.evaluate(start.time / members[0].scene.units.time);
}

/** Collective. Gives the members whose reports lack the checkpoint's row. */
export function recallRows(simulation: Simulation, times: Timetable, last: boolean): Member[] {
  const moment: Moment = { ...times.reading, settled: true, endsInner: times.isInner, last };
  const owing = simulation.members.filter(({ reporter }) => reporter.owesRow);
  if (owing.length > 0) evaluateStart(simulation);
  for (const { reporter, convergence, driving } of owing) {
    reporter.recall(moment);
    if (moment.isSteady) convergence.isMet(moment.cycle);
    driving.observe(moment);
  }
  return owing;
}

/** Collective. */
export function writeLastPictures(simulation: Simulation, times: Timetable): void {
  const moment: Moment = { ...times.reading, settled: true, endsInner: false, last: true };
  simulation.context.link.note(
    'info',
    'The last run was cut off after its last checkpoint, so only its pictures are written',
  );
  evaluateStart(simulation);
  for (const observer of simulation.members.flatMap(paintersOf)) {
    observer.begin();
    observer.observe(moment);
  }
}
