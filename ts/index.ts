/** The library. */
import type { OverrideOptions, RunOptions } from './run/options.js';
import { type RunResult, supervise } from './run/supervisor.js';

export { aWeighting, decibels, overallLevels, peakOf, type Band, thirdOctaves } from './acoustics/levels.js';
export { type Scaling, scaled } from './acoustics/scaling.js';
export { type Spectrum, welch, type WelchOptions } from './acoustics/welch.js';
export { createFarmInput, type FarmInput } from './farm/farmInput.js';
export { createProfile, type WindProfile } from './farm/profile.js';
export { type FarmOptions, type FarmResult, runFarm } from './farm/rose/farmRun.js';
export { writeWindFarmerData } from './farm/windFarmer.js';
export { readLayout, type TurbineSite } from './formats/turbines/layout.js';
export { readSignal, type Signal, type SignalChoice } from './formats/signalTable.js';
export type { GenericFsi, GenericFsiCoupling, HookSolver } from './config/hooks/hookTypes.js';
export type { OverrideOptions, RunOptions, RunResult };

/** Solves a case and writes the files that `run_zcfd` would, but prints nothing. Bad input rejects, with every fault. */
export function run(options: RunOptions | OverrideOptions): Promise<RunResult> {
  return supervise(options);
}
