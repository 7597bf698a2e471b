/** The top-level keys that start a run from a checkpoint. */
import type { z } from 'zod';
import type { Findings } from '../findings.js';
import { at, isGiven } from './places.js';
import { setting, unsupported, unused } from './rules.js';
import { approximatesSa } from './turbulence.js';
import { flag, name } from './values.js';

export interface RestartSettings {
  readonly caseName: string;
  readonly ignoreHistory: boolean;
  readonly approximatesSa: boolean;
}

const noInterpolation = unused('no restart is interpolated', { quiet: true });

export const restartKeys = {
  restart: setting(flag.prefault(false), 'Continue from a checkpoint.'),
  'restart casename': setting(name.optional(), 'The case whose checkpoint is read; by default this one.'),
  'restart ignore history': setting(
    flag.prefault(false),
    "Take the checkpoint's flow, and count cycles from the start.",
  ),
  'interpolate restart': unsupported('a restart from another mesh'),
  'restart meshname': noInterpolation,
  'solution smooth cycles': noInterpolation,
  'approximate sa from sst results': approximatesSa,
};

/** `modelApproximatesSa` says whether the turbulence block has that key too. */
export function resolveRestart(
  root: z.output<z.ZodObject<typeof restartKeys>>,
  name: string,
  modelApproximatesSa: () => boolean,
  findings: Findings,
): RestartSettings | undefined {
  if (root.restart) {
    return {
      caseName: root['restart casename'] ?? name,
      ignoreHistory: root['restart ignore history'],
      approximatesSa: root['approximate sa from sst results'] || modelApproximatesSa(),
    };
  }
  if (isGiven(root, 'restart casename')) findings.unused(at(root, 'restart casename'), "'restart' is not True");
  return undefined;
}
