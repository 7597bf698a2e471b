/** The top-level keys that start a run from a checkpoint. */
import * as z from 'zod';
import type { Findings } from '../findings.js';
import { at, isGiven } from './places.js';
import { setting, withRules } from './rules.js';
import { approximatesSa } from './turbulence.js';
import { either, flag, name, whole } from './values.js';

export interface Interpolation {
  /** The mesh on which the checkpoint was made. */
  readonly meshName: string;
  readonly smoothCycles: number;
}

export interface RestartSettings {
  readonly caseName: string;
  readonly ignoreHistory: boolean;
  readonly approximatesSa: boolean;
  readonly interpolation?: Interpolation;
  /** Whether the checkpoint is of a like case, whose flow is scaled to this one's reference condition. No key sets it. */
  readonly warmStart?: true;
}

const none = withRules(z.literal(false), { expects: 'False' });

export const restartKeys = {
  restart: setting(flag.prefault(false), 'Continue from a checkpoint.'),
  'restart casename': setting(name.optional(), 'The case whose checkpoint is read; by default this one.'),
  'restart ignore history': setting(
    flag.prefault(false),
    "Take the checkpoint's flow, and count cycles from the start.",
  ),
  'interpolate restart': setting(flag.prefault(false), "Start from a checkpoint of another mesh; implies 'restart'."),
  'restart meshname': setting(either(name, none).prefault(false), "That mesh; .h5 is optional, and 'scale' applies."),
  'solution smooth cycles': setting(whole.prefault(0), 'Passes of Laplace smoothing over the interpolated flow.'),
  'approximate sa from sst results': approximatesSa,
};

type Given = z.output<z.ZodObject<typeof restartKeys>>;

/** `modelApproximatesSa` says whether the turbulence block has that key too. */
export function resolveRestart(
  root: Given,
  name: string,
  modelApproximatesSa: () => boolean,
  findings: Findings,
): RestartSettings | undefined {
  const interpolation = resolveInterpolation(root, findings);
  if (interpolation || root.restart) {
    return {
      caseName: root['restart casename'] ?? name,
      ignoreHistory: root['restart ignore history'],
      approximatesSa: root['approximate sa from sst results'] || modelApproximatesSa(),
      ...(interpolation && { interpolation }),
    };
  }
  if (isGiven(root, 'restart casename')) findings.unused(at(root, 'restart casename'), "'restart' is not True");
  return undefined;
}

function resolveInterpolation(root: Given, findings: Findings): Interpolation | undefined {
  if (!root['interpolate restart']) {
    for (const key of ['restart meshname', 'solution smooth cycles'] as const)
      if (root[key]) findings.unused(at(root, key), "'interpolate restart' is not True");
    return undefined;
  }
  const where = at(root, 'interpolate restart');
  if (isGiven(root, 'restart') && !root.restart) findings.warn(where, "it restarts the run, though 'restart' is False");
  const meshName =
    root['restart meshname'] ||
    findings.reject(where, 'no mesh is named to interpolate from', "Name the checkpoint's mesh in 'restart meshname'.");
  return { meshName, smoothCycles: root['solution smooth cycles'] };
}
