/** Observers watch the time loop from outside. Every rank has each of them, and calls them together. */
import type { Case, Schedule } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { Polynomials } from '../dg/pictures/polynomials.js';
import type { CflNumbers } from '../discretisation/discretisation.js';
import type { FlowReader } from '../fv/flowReader.js';
import type { ImplicitEffort } from '../marching/integrator.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';

/** How far a case has come, over all its runs. */
export interface Clock {
  readonly cycle: number;
  /** Steady cycles leave it at 0, or where an unsteady run's checkpoint had it. */
  readonly realTimeStep: number;
  /** In seconds. */
  readonly time: number;
}

/** When a run's steps count from: exactly zero unless the step has changed, so that a restart's times have an unbroken run's bits. */
export function timeOrigin(start: Clock, timeStep: number): number {
  return start.time - start.realTimeStep * timeStep;
}

/** In seconds, at the end of that step of a run from `start`. */
export function timeAfter(start: Clock, timeStep: number, realTimeStep: number): number {
  return timeOrigin(start, timeStep) + realTimeStep * timeStep;
}

export interface Moment extends Clock {
  /** What output schedules count: real time steps, or a steady run's cycles. */
  readonly count: number;
  /** Whether this cycle is a steady one, as those before the first time step are. */
  readonly isSteady: boolean;
  /** False within a dual time step, where the flow is not yet that of its time. */
  readonly settled: boolean;
  /** Whether a dual time step ends here. */
  readonly endsInner: boolean;
  /** Whether the run ends here. */
  readonly last: boolean;
  /** Absent when the time step is given. */
  readonly cfl?: CflNumbers;
  readonly effort?: ImplicitEffort;
}

export interface Observer {
  /** The line of the closing summary that its time counts under. */
  readonly stage: 'reporting' | 'output';
  /** Called once set-up has found no fault: the first point at which an earlier run's files may change. */
  begin(): void;
  observe(moment: Moment): void;
}

/** What observers look at. */
export interface Scene {
  /** Replaced when the control file is edited during the run. */
  settings: Case;
  /** Of the latest state, in seconds. */
  time: number;
  readonly units: Units;
  readonly mesh: LocalMesh;
  readonly flow: FlowReader;
  /** Above order 0, where `flow` gives the cells' means. */
  readonly polynomials?: Polynomials;
  readonly communicator: Communicator;
  /** Whether the mesh's nodes change from step to step. */
  readonly moves: boolean;
  /** In an overset run, the present `role` of each owned cell. */
  readonly roles?: Float64Array;
  /** And 1 for each whose boundary faces are this mesh's to count. */
  readonly owners?: Uint8Array;
  /** For each owned cell. */
  readonly wallDistance: Float64Array;
  /** Collective, for any points in the solver's frame. */
  readonly distancesToWalls: (points: Float64Array) => Float64Array;
  /** Where this case's own earlier run stopped, if this one continues it. */
  readonly continues?: Clock;
}

export function isDue({ every, start }: Schedule, { count, last, settled }: Moment): boolean {
  return last || (settled && count >= Math.max(start, 1) && count % every === 0);
}
