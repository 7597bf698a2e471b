/** Explicit Runge-Kutta steps, in forms that need only the starting state and the latest. */
import type { TimeMarching } from '../config/case.js';
import type { Discretisation, Stage } from '../discretisation/discretisation.js';
import type { Integrator, Poll, Step, StepOutcome } from './integrator.js';

function timed(weights: readonly Omit<Stage, 'from' | 'to'>[]): Stage[] {
  let passed = 0;
  return weights.map(({ latestWeight, stepWeight }) => {
    const from = passed;
    return { latestWeight, stepWeight, from, to: (passed = latestWeight * from + stepWeight) };
  });
}

const fromStart = (...weights: number[]): Stage[] =>
  timed(weights.map((stepWeight) => ({ latestWeight: 0, stepWeight })));

export const schemes: Record<TimeMarching['stages'], readonly Stage[]> = {
  1: fromStart(1),
  4: fromStart(0.25, 0.5, 0.55, 1),
  // Van Leer, Tai and Powell (1989), for damping a second-order upwind scheme.
  5: fromStart(0.0695, 0.1602, 0.2898, 0.506, 1),
  // Shu and Osher (1988): third order, and total-variation diminishing.
  tvd: timed([
    { latestWeight: 0, stepWeight: 1 },
    { latestWeight: 1 / 4, stepWeight: 1 / 4 },
    { latestWeight: 2 / 3, stepWeight: 2 / 3 },
  ]),
};

export class RungeKutta<State> implements Integrator<State> {
  state: State;
  residual: State;
  /** Holds the latest stage, for a scheme that reads it. The others let each stage overwrite its own residual. */
  #spare?: State;
  readonly #scheme: Discretisation<State>;
  readonly #checksEachStage: boolean;
  readonly #stages: readonly Stage[];

  constructor(scheme: Discretisation<State>, stages: TimeMarching['stages'], checksEachStage = false) {
    this.#checksEachStage = checksEachStage;
    this.#scheme = scheme;
    this.#stages = schemes[stages];
    this.state = scheme.createState();
    this.residual = scheme.createState();
    if (this.#stages.some(({ latestWeight }) => latestWeight !== 0)) this.#spare = scheme.createState();
  }

  evaluate(time: number): void {
    this.#scheme.residual(this.state, time, this.residual);
  }

  /** A step that is not accepted leaves `state` as it was. */
  step({ time, size }: Step, poll: Poll): StepOutcome<State> {
    if (!size) throw new Error('an explicit step needs a size');
    this.#scheme.setStep(size);
    const duration = size.kind === 'global' ? size.timeStep : 0;
    let outcome = this.#runStages(time, duration, poll, this.#checksEachStage);
    if (!outcome.accepted && !this.#checksEachStage) {
      // Later stages spread a fault over its neighbours as NaN, so go through them again to see where it began.
      this.evaluate(time);
      outcome = this.#runStages(time, duration, poll, true);
    }
    if (outcome.accepted) {
      if (this.#spare) [this.state, this.#spare] = [this.#spare, this.state];
      else [this.state, this.residual] = [this.residual, this.state];
      this.evaluate(time + duration);
    }
    return outcome;
  }

  #runStages(time: number, duration: number, poll: Poll, checkEach: boolean): StepOutcome<State> {
    const next = this.#spare ?? this.residual;
    const take = (stage: Stage): void => {
      if (stage !== this.#stages[0]) this.#scheme.residual(next, time + stage.from * duration, this.residual, true);
      this.#scheme.takeStage(stage, this.state, next, this.residual, next);
    };
    for (const unchecked of checkEach ? this.#stages.map((stage) => [stage]) : [this.#stages]) {
      if (checkEach) unchecked.forEach(take);
      else this.#scheme.repeat([unchecked, this.state, next, this.residual], () => unchecked.forEach(take));
      const fault = this.#scheme.findFault(next);
      if (poll(fault !== undefined)) return { accepted: false, fault, failed: next };
    }
    return { accepted: true };
  }
}
