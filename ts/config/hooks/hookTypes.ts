/** What a TypeScript file of hooks works with. The names are those of the Python hooks: see docs/coupling.md. */
import type { HookName } from '../hookCalls.js';
import type { GenericFsi } from './coupling.js';

export type { GenericFsi };

/** One object for the whole run. */
export interface HookSolver<State extends object = Record<string, unknown>> {
  /** The control dictionary, with 'case name', 'problem name' and 'mesh name'. */
  readonly parameters: Readonly<Record<string, unknown>> & {
    readonly fsi: Readonly<Record<string, unknown>> & { readonly 'user variables': Readonly<Record<string, unknown>> };
  };
  readonly mesh: readonly unknown[];
  readonly solver_data: readonly unknown[];
  readonly solverlib: unknown;
  /** Over all the runs of the case. */
  readonly total_cycles: number;
  /** Within the real time step. */
  readonly solve_cycle: number;
  readonly real_time_cycle: number;
  /** The step's length, in seconds. */
  readonly real_time_step: number;
  /** At the step's end. */
  readonly time: number;
  readonly flow_converged: boolean;
  /** The checkpoint keeps it as JSON, and a restart gives it back. It starts empty. */
  state: Partial<State>;
  create_generic_fsi(...unread: unknown[]): GenericFsi;
  /** The hooks' own. */
  [attribute: string]: unknown;
}

/** The type of `generic_fsi_coupling`. A hook may be async. */
export type GenericFsiCoupling<State extends object = Record<string, unknown>> = {
  readonly [Name in HookName as `${Name} hook`]?: (solver: HookSolver<State>) => unknown;
};
