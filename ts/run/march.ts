/** The time loop of one rank. */
import { KernelProfile } from '../device/profile.js';
import type { ImplicitEffort } from '../marching/integrator.js';
import { clearSignals } from '../output/acoustics/signalFile.js';
import { EffortTally } from '../output/logLines.js';
import type { Moment, Observer } from '../output/observer.js';
import { barrier } from '../parallel/communicator.js';
import { describeProblem, InputError, type Problem } from '../support/errors.js';
import { brief } from '../support/vector.js';
import { describeDivergence } from './divergence.js';
import { type Member, paintersOf } from './member.js';
import { prepareCycle, type Step } from './prepareCycle.js';
import type { Outcome } from './protocol.js';
import { RankLog } from './rankLog.js';
import { Requests } from './requests.js';
import { finishWriting, Rescue } from './rescue.js';
import type { Simulation } from './simulation.js';
import { stopwatch, timed } from './stopwatch.js';
import type { CaseLink } from './supervisorLink.js';
import { Timetable } from './timetable.js';
import { findLostEnd, recallRows, writeLastPictures } from './wrapUp.js';

export function march(simulation: Simulation): Outcome {
  const { members, integrator, start, checkpointer, coupling, movement, motionTime } = simulation;
  const { link } = simulation.context;
  const [{ scene, scheme }] = members;
  const plan = (lastCycle: number): void =>
    members.forEach(({ context }) => context.link.tell({ kind: 'plan', lastCycle }));
  const times = new Timetable(scene.settings.marching.stepping, start);
  const stages = { solving: stopwatch(), reporting: stopwatch(), output: stopwatch() };
  const cells = members.reduce((sum, member) => sum + member.scene.mesh.totalCells, 0);
  const end = (state: Outcome['state'], cycle: number, divergence?: string): Outcome => {
    return { state, cycle, divergence, stages, cells, residuals: scheme.evaluations };
  };
  const lostEnd = findLostEnd(simulation, times);
  if (lostEnd) {
    const owing = recallRows(simulation, times, true);
    begin(simulation, start.cycle);
    for (const { reporter } of owing) reporter.begin();
    timed(stages.output, () => writeLastPictures(simulation, times));
    return end(lostEnd, start.cycle);
  }
  if (times.isFinished) {
    const problem = nothingLeft(simulation);
    // A finished job that is submitted again is no fault, but a case that has no results of its own is.
    if (members.some((member) => !member.scene.continues)) throw new InputError(problem);
    link.note('info', `Nothing to do, and no file was changed. ${describeProblem(problem)}`);
    return end('completed', start.cycle);
  }

  const rescue = new Rescue(simulation);
  const watchers = members.flatMap(({ reporter, driving, ductWatch, wallWatch, discWatch, recorders }) =>
    [rescue.shield(reporter), rescue.shield(driving), ductWatch, wallWatch, discWatch ?? [], recorders].flat(),
  );
  const painters = members.flatMap(paintersOf);
  const prepare = (): Step => timed(stages.solving, () => prepareCycle(simulation, times));
  recallRows(simulation, times, false);
  // A ramp function's first call may yet refuse the case.
  let step = prepare();
  const requests = new Requests(simulation);
  requests.poll(false);
  if (requests.stop === 'asked') return end('stopped', start.cycle);
  begin(simulation, times.lastCycle);
  for (const { scene, files } of members) clearSignals(scene, files);
  for (const observer of [...watchers, checkpointer, ...painters]) observer.begin();
  const rankLog = new RankLog(simulation);
  const profile = simulation.context.profile && new KernelProfile(simulation.context.device);
  const began = performance.now();

  const tally = new EffortTally();
  for (let cycle = start.cycle + 1; ; cycle++) {
    const outcome = timed(stages.solving, () =>
      integrator.step(step, (faulty) => requests.poll(faulty, !times.isInner)),
    );
    if (!outcome.accepted) {
      finishWriting(simulation);
      return end('diverged', cycle, describeDivergence(simulation, step, outcome));
    }
    const { effort } = outcome;
    tally.add(effort);
    if (effort?.freeze) noteFreeze(link, cycle, effort.freeze);

    const edited = requests.takeEdits();
    if (edited) {
      members.forEach((member, k) => (member.scene.settings = edited[k]));
      simulation.cfl.revise(edited[0].marching.cfl);
      times.stepping = edited[0].marching.stepping;
      plan(Math.max(times.lastCycle, cycle));
    }
    for (const member of members) member.scene.time = times.clock.time;
    const { stepping } = times;
    const isDriven = members.some((member) => member.scene.settings.driven.length > 0);
    const mayStop = !effort?.provisional && (times.isFinished || times.isInner || !isDriven);
    const verdicts = timed(stages.reporting, () => rescue.defer(() => judge(members, cycle)) ?? []);
    const loadsFollow = (): boolean => times.isInner || members.every(({ discWatch }) => discWatch?.isSettled ?? true);
    const flowMet = verdicts.length > 0 && !verdicts.includes(false) && mayStop && loadsFollow();
    if (!times.isInner) rescue.mark(times.clock);
    const agreed = rescue.guard(
      () => timed(stages.solving, () => timed(motionTime, () => coupling.afterCycle(times, flowMet))),
      times.isInner,
    );
    const met = flowMet && agreed;
    const settled = times.endCycle(met);
    if (settled) {
      rescue.mark(times.clock);
      coupling.settle();
    }
    const [finished, converged] = [times.isFinished, met && stepping.kind === 'steady'];
    const endsInner = settled && times.isInner;
    if (endsInner) {
      for (const { convergence } of members) convergence.endStep(met);
      requests.poll(false);
      if (verdicts.length > 0) plan(times.lastCycle);
    }
    for (const { averages, reporter, motion } of members) {
      if (!settled || stepping.kind === 'steady' || !averages) continue;
      averages.sample(times.clock.realTimeStep, stepping.timeStep, motion?.turns);
      reporter.forget();
    }
    const stop = settled ? requests.stop : undefined;
    const [last, cfl] = [converged || finished || Boolean(stop), effort?.cfl ?? step.cfl];
    const moment: Moment = { ...times.reading, settled, endsInner, last, cfl, effort };
    if (moment.last) rankLog.countTraffic(cycle - start.cycle);
    for (const { convergence } of members) convergence.hasConverged = converged;
    const observe = (observers: readonly Observer[]): void =>
      observers.forEach((observer) => timed(stages[observer.stage], () => observer.observe(moment)));
    observe(watchers);
    // A restart would not write the pictures again. The last ones matter less than the checkpoint, if time or disk is short.
    if (!last) observe(painters);
    if (checkpointer.isDue(moment)) timed(stages.output, () => finishWriting(simulation));
    observe(last ? [checkpointer, ...painters] : [checkpointer]);
    for (const stage of Object.values(stages)) stage.count++;
    if (moment.last) rankLog.close();
    rescue.raiseDeferred(moment);
    if (moment.last) rescue.guard(() => coupling.finish(times), false);
    if (last && profile) link.note('info', profile.describe((performance.now() - began) / 1000));
    if (moment.last && effort) link.note('info', tally.describe());
    if (last && movement.moves)
      link.note(
        'info',
        `Motion: ${brief(motionTime.seconds)} s of the ${brief(stages.solving.seconds)} s of solving went on moving meshes and structures`,
      );
    if (converged) return end('converged', cycle);
    if (last) for (const member of members) noteMisses(member, finished && stepping.kind === 'steady');
    if (finished) return end('completed', cycle);
    if (stop === 'time') {
      link.note('info', 'The time allowed is nearly over. --resume goes on from the checkpoint');
      return { ...end('stopped', cycle), outOfTime: true };
    }
    if (stop) return end('stopped', cycle);
    for (const { context } of members) context.link.reached(cycle, stages);
    step = rescue.guard(prepare, !settled);
  }
}

/** Collective. For each case that has a target, whether it is met. */
function judge(members: readonly Member[], cycle: number): boolean[] {
  return members
    .map(({ convergence }) => convergence.isMet(cycle))
    .filter((_, k) => members[k].scene.settings.marching.convergence);
}

function noteMisses({ context: { link, communicator }, convergence }: Member, endsSteadyRun: boolean): void {
  const miss = endsSteadyRun && communicator.rank === 0 && convergence.describeMiss();
  if (miss) link.note('warning', miss);
  for (const { level, text } of convergence.describeSteps()) link.note(level, text);
}

function noteFreeze(
  link: CaseLink,
  cycle: number,
  { first, final, fall }: NonNullable<ImplicitEffort['freeze']>,
): void {
  if (first) link.note('info', `The limiter is frozen from cycle ${cycle}, since it had stalled the residual`);
  if (!final) return;
  const orders = -Math.log10(fall);
  const text = `limiter is frozen for good from cycle ${cycle}; unfrozen, the residual is ${orders.toFixed(1)} orders below its peak`;
  if (orders >= 3) link.note('info', `The ${text}`);
  else
    link.note('warning', `the ${text}. The flow may have no steady state, and the forces may depend on the freezing.`);
}

function begin({ context: { communicator }, members, start }: Simulation, lastCycle: number): void {
  barrier(communicator);
  for (const { context, scene, reporter } of communicator.rank === 0 ? members : []) {
    const plan = { columns: reporter.columns, firstCycle: start.cycle, lastCycle, continues: Boolean(scene.continues) };
    context.link.ask('start', { ...plan, meshPath: context.meshPath });
  }
  barrier(communicator);
}

function nothingLeft({ members, start }: Simulation): Problem {
  const { settings } = members[0].scene;
  const steady = settings.marching.stepping.kind === 'steady';
  return {
    file: settings.source,
    where: `time marching > ${steady ? 'cycles' : 'unsteady > total time'}`,
    message: `the checkpoint has already reached ${steady ? `cycle ${start.cycle}` : `${brief(start.time)} s`}`,
    remedy: "Raise it, since it is the total over all runs, or set 'restart ignore history' to count from zero.",
  };
}
