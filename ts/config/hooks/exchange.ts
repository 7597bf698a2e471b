/** The requests that a process of hooks answers. python/zcfd/host/hooks.py reads the same. */
import type { Problem } from '../../support/errors.js';
import type { HookCall } from '../hookCalls.js';
import type { Fault } from '../sources/program.js';

/** Runs the file. Its numbers are the surface's points, face starts, face nodes and node ids. */
export interface Opening {
  readonly hooks: string;
  readonly points: number;
  readonly faces: number;
  /** The control dictionary as JSON, unless this process ran the control file. */
  readonly parameters?: string;
  /** What `parameters` gains. */
  readonly names: Readonly<Record<string, string>>;
  /** The control file's spellings of 'fsi' and 'user variables'. */
  readonly keys: readonly [string, string];
  readonly state?: string;
}

export interface Failed {
  readonly fault?: Fault;
  /** From JavaScript, which describes its own faults. */
  readonly problem?: Problem;
}

export interface Opened extends Failed {
  /** Each key of `generic_fsi_coupling`, with the line that defines its function if that is known. */
  readonly entries?: readonly (readonly [key: string, kind: 'function' | 'none' | 'other', line?: number | null])[];
}

/** Calls one entry. Its numbers are the displacements, the pressures and the forces. */
export interface Calling extends Pick<
  HookCall,
  'totalCycles' | 'solveCycle' | 'realTimeCycle' | 'timeStep' | 'time' | 'flowConverged'
> {
  readonly entry: string;
}

/** Its numbers are the new displacements, if the hook gave any. */
export interface Called extends Failed {
  readonly state?: string;
}
