/** The time loop of one rank. */
import type { ImplicitEffort } from '../marching/integrator.js';
import { EffortTally, type StageTime } from '../output/logLines.js';
import { isDue, type Moment } from '../output/observer.js';
import { barrier } from '../parallel/communicator.js';
import { describeProblem, InputError, type Problem, SystemError } from '../support/errors.js';
import { brief } from '../support/vector.js';
import { describeDivergence } from './divergence.js';
import { prepareCycle, type Step } from './prepareCycle.js';
import type { Outcome } from './protocol.js';
import { RankLog } from './rankLog.js';
import { Requests } from './requests.js';
import type { Simulation } from './simulation.js';
import type { CaseLink } from './supervisorLink.js';
import { Timetable } from './timetable.js';

export function march(simulation: Simulation): Outcome {
  const { scene, scheme, integrator, start, driving } = simulation;
  const { link, communicator } = simulation.context;
  const { mesh } = scene;
  const times = new Timetable(scene.settings.marching.stepping, start);
  const stages = { solving: stopwatch(), reporting: stopwatch(), output: stopwatch() };
  const end = (state: Outcome['state'], cycle: number, divergence?: string): Outcome => {
    return { state, cycle, divergence, stages, cells: mesh.totalCells, residuals: scheme.evaluations };
  };
  if (times.isFinished) {
    const problem = nothingLeft(simulation);
    // A finished job that is submitted again is no fault, but a case that has no results of its own is.
    if (!scene.continues) throw new InputError(problem);
    link.note('info', `Nothing to do, and no file was changed. ${describeProblem(problem)}`);
    return end('completed', start.cycle);
  }

  // The checkpoint comes before the pictures, which matter less if the disk is filling.
  const observers = [
    simulation.reporter,
    driving,
    simulation.ductWatch,
    simulation.checkpointer,
    simulation.visualisation,
    simulation.photographer,
  ];
  const prepare = (): Step => timed(stages.solving, () => prepareCycle(simulation, times));
  // A ramp function's first call may yet refuse the case.
  let step = prepare();
  const requests = new Requests(simulation.context, mesh, simulation.photographer);
  requests.poll(false);
  if (requests.stop === 'asked') return end('stopped', start.cycle);
  begin(simulation, times.lastCycle);
  for (const observer of observers) observer.begin();
  const rankLog = new RankLog(simulation);

  const tally = new EffortTally();
  for (let cycle = start.cycle + 1; ; cycle++) {
    const outcome = timed(stages.solving, () =>
      integrator.step(step, (faulty) => requests.poll(faulty, !times.isInner)),
    );
    if (!outcome.accepted) {
      simulation.visualisation.finish();
      return end('diverged', cycle, describeDivergence(simulation, step, outcome));
    }
    const { effort } = outcome;
    tally.add(effort);
    if (effort?.freeze) noteFreeze(link, cycle, effort.freeze);

    const edited = requests.takeEdit();
    if (edited) {
      scene.settings = edited;
      simulation.cfl.revise(edited.marching.cfl);
      times.stepping = edited.marching.stepping;
      link.tell({ kind: 'plan', lastCycle: Math.max(times.lastCycle, cycle) });
    }
    scene.time = times.clock.time;
    const { stepping } = times;
    const mayStop = !effort?.provisional && (times.isFinished || times.isInner || scene.settings.driven.length === 0);
    const met = timed(stages.reporting, () => simulation.convergence.isMet(cycle)) && mayStop;
    const settled = times.endCycle(met);
    const [finished, converged] = [times.isFinished, met && stepping.kind === 'steady'];
    const endsInner = settled && times.isInner;
    if (endsInner) {
      simulation.convergence.endStep(met);
      requests.poll(false);
      if (scene.settings.marching.convergence) link.tell({ kind: 'plan', lastCycle: times.lastCycle });
    }
    if (settled && stepping.kind !== 'steady' && simulation.averages) {
      simulation.averages.sample(times.clock.realTimeStep, stepping.timeStep);
      simulation.reporter.forget();
    }
    const stop = settled ? requests.stop : undefined;
    const [last, cfl] = [converged || finished || Boolean(stop), effort?.cfl ?? step.cfl];
    const moment: Moment = { ...times.clock, count: times.count, settled, endsInner, last, cfl, effort };
    if (moment.last) rankLog.countTraffic(cycle - start.cycle);
    // A restart would not write the earlier steps again.
    if (isDue(scene.settings.output.checkpoint, moment)) timed(stages.output, () => simulation.visualisation.finish());
    for (const observer of observers) timed(stages[observer.stage], () => observer.observe(moment));
    for (const stage of Object.values(stages)) stage.count++;
    if (moment.last) rankLog.close();
    if (moment.last && effort) link.note('info', tally.describe());
    if (converged) return end('converged', cycle);
    const miss =
      finished && stepping.kind === 'steady' && communicator.rank === 0 && simulation.convergence.describeMiss();
    if (miss) link.note('warning', miss);
    if (last) for (const { level, text } of simulation.convergence.describeSteps()) link.note(level, text);
    if (finished) return end('completed', cycle);
    if (stop === 'time') {
      link.note('info', 'The time allowed is nearly over. --resume goes on from the checkpoint');
      return { ...end('stopped', cycle), outOfTime: true };
    }
    if (stop) return end('stopped', cycle);
    link.reached(cycle, stages);
    try {
      step = prepare();
    } catch (error) {
      // The fault of a ramp or a driven condition reaches every rank, and the flow is still sound.
      if (!(error instanceof InputError)) throw error;
      simulation.visualisation.finish();
      if (!settled) throw new SystemError(error.message);
      simulation.checkpointer.observe({ ...moment, last: true });
      barrier(communicator);
      throw new SystemError(`${error.message}\n    A checkpoint of cycle ${cycle} was written.`);
    }
  }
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

function begin(simulation: Simulation, lastCycle: number): void {
  const { context, scene, reporter, start } = simulation;
  const { link, communicator, meshPath } = context;
  barrier(communicator);
  const plan = { columns: reporter.columns, firstCycle: start.cycle, lastCycle, continues: Boolean(scene.continues) };
  if (communicator.rank === 0) link.ask('start', { ...plan, meshPath });
  barrier(communicator);
}

function nothingLeft({ scene: { settings }, start }: Simulation): Problem {
  const steady = settings.marching.stepping.kind === 'steady';
  return {
    file: settings.source,
    where: `time marching > ${steady ? 'cycles' : 'unsteady > total time'}`,
    message: `the checkpoint has already reached ${steady ? `cycle ${start.cycle}` : `${brief(start.time)} s`}`,
    remedy: "Raise it, since it is the total over all runs, or set 'restart ignore history' to count from zero.",
  };
}

function stopwatch(): StageTime {
  return { seconds: 0, count: 0 };
}

function timed<Result>(stage: StageTime, action: () => Result): Result {
  const began = performance.now();
  const result = action();
  stage.seconds += (performance.now() - began) / 1000;
  return result;
}
