/** The library. */
import type { RunOptions } from './run/options.js';
import { type RunResult, supervise } from './run/supervisor.js';

export type { RunOptions, RunResult };

/** Solves a case and writes the files that `run_zcfd` would, but prints nothing. Bad input rejects, with every fault. */
export function run(options: RunOptions): Promise<RunResult> {
  return supervise(options);
}
