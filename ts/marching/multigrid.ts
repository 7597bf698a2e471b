/** Explicit multigrid: before each step on the given mesh, a V-cycle over coarser ones corrects it. */
import type { TimeMarching } from '../config/case.js';
import type { CoarseLevel, StepSize } from '../discretisation/discretisation.js';
import type { Integrator, Poll, Step, StepOutcome } from './integrator.js';
import { RungeKutta } from './rungeKutta.js';

export class MultigridCycle<State> implements Integrator<State> {
  readonly #finest: Integrator<State>;
  readonly #levels: readonly { readonly level: CoarseLevel<State>; readonly smoother: RungeKutta<State> }[];

  constructor(finest: Integrator<State>, levels: readonly CoarseLevel<State>[], stages: TimeMarching['stages']) {
    this.#finest = finest;
    this.#levels = levels.map((level) => ({ level, smoother: new RungeKutta(level.scheme, stages) }));
  }

  get state(): State {
    return this.#finest.state;
  }

  get residual(): State {
    return this.#finest.residual;
  }

  evaluate(time: number): void {
    this.#finest.evaluate(time);
  }

  step(step: Step, poll: Poll): StepOutcome<State> {
    if (step.size?.kind === 'local' && step.usesMultigrid) {
      const { coarse, flow, transport, coarseTransport = (transport * coarse) / flow } = step.size.cfl;
      const size: StepSize = { kind: 'local', cfl: { flow: coarse, transport: coarseTransport, coarse } };
      this.#correct(this.#finest, 0, { ...step, size }, poll);
    }
    return this.#finest.step(step, poll);
  }

  /** A coarse step that fails leaves its state alone, so that only its share of the correction is lost. */
  #correct(finer: Integrator<State>, depth: number, step: Step, poll: Poll): void {
    if (depth === this.#levels.length) return;
    const { level, smoother } = this.#levels[depth];
    const smooth = (): void => {
      if (!smoother.step(step, poll).accepted) smoother.evaluate(step.time);
    };
    level.restrict(finer.state, finer.residual, smoother.state, smoother.residual);
    smooth();
    this.#correct(smoother, depth + 1, step, poll);
    smooth();
    level.correct(smoother.state, finer.state);
    finer.evaluate(step.time);
  }
}
