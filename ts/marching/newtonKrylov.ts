/** Backward Euler steps in pseudo-time, one Newton iteration each, which become Newton's method as they lengthen. */
import type { Discretisation, Fault, StepSize } from '../discretisation/discretisation.js';
import type { Linearisation } from '../discretisation/linearisation.js';
import { Continuation } from './continuation.js';
import { Fgmres } from './fgmres.js';
import type { Integrator, Poll, Step, StepOutcome } from './integrator.js';
import { LimiterFreeze } from './limiterFreeze.js';

const mostLinearIterations = 32;
const mostRetries = 12;
const lengths = [1, 0.5, 0.25];
/** Below this CFL number, sources that feed on themselves are held back. */
const dampedCfl = 1000;

interface Trial {
  readonly length: number;
  readonly shortenedCells: number;
  /** Of the step's own equations. NaN for a state that is not physical. */
  readonly reduction: number;
  readonly fault?: Fault;
}

export class NewtonKrylov<State, Vector> implements Integrator<State> {
  readonly continuation = new Continuation();
  readonly freeze = new LimiterFreeze(this.continuation);
  state: State;
  residual: State;
  #inTime = false;
  #trial: State;
  #trialResidual: State;
  readonly #scheme: Discretisation<State>;
  readonly #system: Linearisation<State, Vector>;
  readonly #solver: Fgmres<Vector>;
  readonly #vectors: Record<'direction' | 'taken' | 'defect', Vector>;

  constructor(scheme: Discretisation<State>, system: Linearisation<State, Vector>) {
    this.#scheme = scheme;
    this.#system = system;
    this.#solver = new Fgmres(system);
    this.state = scheme.createState();
    this.residual = scheme.createState();
    this.#trial = scheme.createState();
    this.#trialResidual = scheme.createState();
    const [direction, taken, defect] = system.space.create(3);
    this.#vectors = { direction, taken, defect };
  }

  evaluate(time: number): void {
    this.#scheme.residual(this.state, time, this.residual);
  }

  beginTimeStep(): void {
    this.#inTime = true;
    this.continuation.beginNearAnswer();
    this.#system.mark();
  }

  abandonTimeStep(): void {
    this.continuation.revert();
    this.#system.revert();
  }

  reopen(): void {
    this.#scheme.thawLimiter();
    this.freeze.forget();
  }

  step({ time, size: given }: Step, poll: Poll): StepOutcome<State> {
    const [system, continuation] = [this.#system, this.continuation];
    const frozeLimiter = !given && this.freeze.due && this.#scheme.freezeLimiter();
    if (frozeLimiter) {
      continuation.forgetStall();
      this.evaluate(time);
    }
    for (let retries = 0; ; retries++) {
      const caution = continuation.caution * system.mostCaution;
      const size = this.#sizeFrom(given);
      const cfl = size.kind === 'local' ? size.cfl : undefined;
      const damping = 1 / (1 + (cfl?.transport ?? 0) / dampedCfl);
      system.linearise(this.state, this.residual, { size, byMeanSize: !given, damping, caution }, [
        this.#trial,
        this.#trialResidual,
      ]);
      system.imbalance(this.state, this.residual, undefined, this.#solver.rightSide);
      const imbalance = this.#norm(this.#solver.rightSide);
      // Iterations that need no residual are cheap. A time step is nearly linear, so further ones save a new matrix.
      const tolerance = caution === 1 ? 0.05 : this.#inTime ? 0.02 : 0.1;
      const linear = this.#solver.solve(
        imbalance,
        tolerance,
        this.#vectors.direction,
        continuation.spent ? 2 : mostLinearIterations,
      );
      // Only the true Jacobian promises a descent.
      const allowed = 1 + caution;
      const { length, shortenedCells, reduction, fault } = this.#search(time, imbalance, allowed, poll);

      if (reduction < 1.2 * allowed) {
        continuation.accept(
          { imbalance, linearReduction: linear.reduction, reduction, length },
          given && (cfl?.flow ?? 1),
        );
        system.accept();
        [this.state, this.#trial] = [this.#trial, this.state];
        [this.residual, this.#trialResidual] = [this.#trialResidual, this.residual];
        const solve = { linearIterations: linear.iterations, linearReduction: linear.reduction };
        const freeze = frozeLimiter ? this.freeze.taken() : undefined;
        const provisional = !given && this.freeze.provisional;
        return { accepted: true, effort: { ...solve, cfl, length, shortenedCells, retries, freeze, provisional } };
      }
      if (retries === mostRetries) return { accepted: false, fault, failed: this.#trial };
      continuation.reject();
      this.evaluate(time);
    }
  }

  #sizeFrom(given?: StepSize): StepSize {
    const { cfl, share } = this.continuation;
    if (!given) return { kind: 'local', cfl: { flow: cfl, transport: cfl, coarse: cfl } };
    if (given.kind === 'global') return { kind: 'global', timeStep: share * given.timeStep };
    return {
      kind: 'local',
      cfl: { ...given.cfl, flow: share * given.cfl.flow, transport: share * given.cfl.transport },
    };
  }

  /** Leaves the trial state at the longest move whose reduction is `allowed`, or else at the shortest. */
  #search(time: number, imbalance: number, allowed: number, poll: Poll): Trial {
    const { direction, taken, defect } = this.#vectors;
    for (let k = 0; ; k++) {
      const length = lengths[k];
      const shortenedCells = this.#system.advance(direction, -length, taken, this.#trial);
      const fault = this.#scheme.findFault(this.#trial);
      if (poll(fault !== undefined)) return { length, shortenedCells, reduction: NaN, fault };
      this.#scheme.residual(this.#trial, time, this.#trialResidual);
      this.#system.imbalance(this.#trial, this.#trialResidual, taken, defect);
      // At round-off a step changes nothing, and that is no failure.
      const reduction = this.#norm(defect) / (imbalance + this.#system.roundOff);
      if (reduction < allowed || k === lengths.length - 1) return { length, shortenedCells, reduction };
    }
  }

  #norm(vector: Vector): number {
    return Math.sqrt(this.#system.space.products(vector, [vector])[0]);
  }
}
