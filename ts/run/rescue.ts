/** Keeps the last good step when a user's function, a hook or a deformation fails in the course of a run. */
import type { Clock, Moment, Observer } from '../output/observer.js';
import { barrier } from '../parallel/communicator.js';
import { InputError, SystemError } from '../support/errors.js';
import type { Simulation } from './simulation.js';

export function finishWriting({ members }: Simulation): void {
  for (const { visualisation } of members) visualisation.finish();
}

export class Rescue {
  /** Of the last whole step, or steady cycle, that this run took. */
  #good?: Clock;
  #deferred?: InputError;

  constructor(private readonly simulation: Simulation) {}

  /** The flow is that of this clock, on the meshes as they are. */
  mark(clock: Clock): void {
    this.#good = clock;
    this.simulation.movement.settle();
  }

  /** Collective. The report's functions run within a cycle, so their fault waits for its end. Until then they are skipped. */
  defer<Result>(action: () => Result): Result | undefined {
    try {
      return this.#deferred ? undefined : action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#deferred = error;
      return undefined;
    }
  }

  /** For an observer that reads the report. */
  shield(observer: Observer): Observer {
    return {
      stage: observer.stage,
      begin: () => observer.begin(),
      observe: (moment) => this.defer(() => observer.observe(moment)),
    };
  }

  raiseDeferred(moment: Moment): void {
    this.guard(() => {
      if (!this.#deferred) return;
      if (moment.settled) for (const { reporter } of this.simulation.members) reporter.noteMissed(moment);
      throw this.#deferred;
    }, !moment.settled);
  }

  /** Collective. Such a fault reaches every rank. `isWithinStep` says whether a dual time step is half solved. */
  guard<Result>(action: () => Result, isWithinStep: boolean): Result {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { members, checkpointer, coupling, integrator, context } = this.simulation;
      finishWriting(this.simulation);
      if (!this.#good) throw new SystemError(error.message);
      if (isWithinStep) {
        for (const { dualTime, solution } of members) dualTime!.abandonStep(solution.state);
        integrator.abandonTimeStep?.();
      } else coupling.retract();
      checkpointer.write(this.#good);
      barrier(context.communicator);
      throw new SystemError(`${error.message}\n    A checkpoint of cycle ${this.#good.cycle} was written.`);
    }
  }
}
