/** Which cycles a run takes, and what the clock reads. `cycles` and `total time` are totals over all the runs of a case. */
import type { Stepping } from '../config/case.js';
import { type Clock, type Moment, timeAfter, timeOrigin } from '../output/observer.js';

export class Timetable {
  /** Of the cycle in hand, and the time at which its real step ends. */
  clock: Clock;
  /** That cycle's place in its dual time step, and otherwise in the case. */
  inner = 0;
  readonly #start: Clock;
  #stepOpen = false;
  /** Whether a steady start has ended early. */
  #started = false;

  /** An edit of the control file may replace `stepping`. */
  constructor(
    public stepping: Stepping,
    start: Clock,
  ) {
    this.clock = this.#start = start;
  }

  /** Whether the cycle in hand is in no step of physical time. A steady run may have an unsteady one's clock. */
  get isSteady(): boolean {
    return this.stepping.kind === 'steady' || this.clock.realTimeStep === 0;
  }

  /** Whether the cycle in hand is one of those that solve a step of physical time. */
  get isInner(): boolean {
    return this.stepping.kind === 'dual' && this.clock.realTimeStep > 0;
  }

  /** Whether a step of physical time has begun, and is not over. */
  get isOpen(): boolean {
    return this.#stepOpen;
  }

  /** What output schedules count. */
  get count(): number {
    return this.stepping.kind === 'steady' ? this.clock.cycle : this.clock.realTimeStep;
  }

  /** The part of a `Moment` that the timetable knows. */
  get reading(): Pick<Moment, keyof Clock | 'count' | 'isSteady'> {
    return { ...this.clock, count: this.count, isSteady: this.isSteady };
  }

  /** Whether the CFL number may still be ramped: in the first real step that the case takes. */
  get isStarting(): boolean {
    return this.stepping.kind !== 'dual' || this.inner === this.clock.cycle;
  }

  get isFinished(): boolean {
    const { stepping, clock } = this;
    return stepping.kind === 'steady'
      ? clock.cycle >= stepping.cycles
      : !this.#stepOpen && this.#stepsLeft(stepping) <= 0;
  }

  /** Dual time steps that converge early are taken to go on doing so. */
  get lastCycle(): number {
    const { stepping, clock } = this;
    if (stepping.kind === 'steady') return stepping.cycles;
    const steady = clock.realTimeStep === 0 ? Math.max(stepping.start - clock.cycle, 0) : 0;
    if (stepping.kind === 'global') return clock.cycle + steady + this.#stepsLeft(stepping);
    const each = this.isInner && !this.#stepOpen && this.inner > 0 ? this.inner : stepping.cycles;
    const open = this.#stepOpen ? Math.max(stepping.cycles - this.inner, 0) : 0;
    return clock.cycle + steady + open + each * this.#stepsLeft(stepping);
  }

  /** Says whether the next cycle begins a step of physical time. */
  beginCycle(): boolean {
    const { stepping, clock } = this;
    const cycle = clock.cycle + 1;
    const isSteady =
      stepping.kind === 'steady' || (clock.realTimeStep === 0 && cycle <= stepping.start && !this.#started);
    if (isSteady || this.#stepOpen) {
      this.clock = { ...clock, cycle };
      this.inner = isSteady ? cycle : this.inner + 1;
      return false;
    }
    const realTimeStep = clock.realTimeStep + 1;
    this.clock = { cycle, realTimeStep, time: timeAfter(this.#start, stepping.timeStep, realTimeStep) };
    this.inner = 1;
    return (this.#stepOpen = true);
  }

  /** Says whether the flow is now that at the clock's time, as it is after any cycle but an inner one. */
  endCycle(converged: boolean): boolean {
    const { stepping } = this;
    this.#started ||= converged;
    this.#stepOpen = stepping.kind === 'dual' && this.isInner && !converged && this.inner < stepping.cycles;
    return !this.#stepOpen;
  }

  #stepsLeft({ steps, timeStep }: Exclude<Stepping, { kind: 'steady' }>): number {
    return Math.floor(steps - timeOrigin(this.#start, timeStep) / timeStep + 1e-6) - this.clock.realTimeStep;
  }
}
