/** `write output`: visualisation files and checkpoints. */
import { z } from 'zod';
import type { OutputSettings, Schedule, VariableRequest } from '../case.js';
import { attempt, gather } from '../findings.js';
import { averageNames, findVariable } from '../variables.js';
import type { Context } from './context.js';
import { at } from './places.js';
import { block, setting, unsupported, unused, withRules } from './rules.js';
import { choice, count, either, flag, name, names, whole } from './values.js';
import { requestVariables, requireKnownVariable } from './variableRequests.js';

/** zCFD's default interval, which leaves only the last cycle. */
const never = 1e8;

const noInterpolation = unused('nothing is interpolated', { quiet: true });

const frequencyBlock = block({
  'volume data': setting(count.prefault(never), 'Cycles between volume files.'),
  'surface data': setting(count.prefault(never), 'Cycles between surface files.'),
  checkpoint: setting(count.prefault(never), 'Cycles between checkpoints.'),
  'volume data start': setting(whole.prefault(1), 'No volume file is written before this cycle.'),
  'surface data start': setting(whole.prefault(1), 'No surface file is written before this cycle.'),
  'checkpoint start': setting(whole.prefault(1), 'No checkpoint is written before this cycle.'),
  'volume interpolate': withRules(noInterpolation, { spellings: ['volume_interpolate'] }),
  'volume interpolate start': withRules(noInterpolation, { spellings: ['volume_interpolate start'] }),
});

const aliases = withRules(z.record(z.string(), name), { expects: 'a dictionary of names' });

export const outputBlock = block({
  format: setting(
    choice({ vtk: 'vtk', none: 'none' }, ['ensight', 'native']).prefault('vtk'),
    'The format of visualisation files.',
  ),
  frequency: setting(
    either(count, frequencyBlock).prefault(never),
    'Cycles, or real time steps, between outputs; one number serves all three. The last cycle is always written.',
  ),
  'volume variables': setting(names.prefault(['V', 'p', 'T', 'rho']), 'What the volume files hold.'),
  'surface variables': setting(names.prefault(['p', 'T', 'rho']), 'What the surface files hold.'),
  variable_name_alias: setting(aliases.prefault({}), "Other names for variables in these files, as {'V': 'U'}.", {
    spellings: ['variable name alias'],
  }),
  'no volume vtk': setting(flag.prefault(false), 'Write the surfaces alone.'),
  'start output real time cycle': setting(
    whole.optional(),
    'An older key: the first real time step with volume and surface files.',
  ),
  'output real time cycle frequency': setting(
    whole.optional(),
    "An older key: the steps between those files, in place of 'frequency'.",
  ),
  'unsteady restart file output frequency': setting(whole.optional(), 'The same for checkpoints.'),
  scripts: unsupported('a Catalyst script'),
  'volume interpolate': unsupported('interpolation to a surface', {}, { spellings: ['volume_interpolate'] }),
  'surface interpolate': unsupported('interpolation to a surface'),
  'compute average and rms': setting(
    flag.prefault(false),
    'Adds the mean and rms of V, p and T over time to the files.',
    { spellings: ['calculate average and rms'] },
  ),
  'average start time cycle': setting(whole.prefault(1), 'The first real time step in them.'),
  'high order surface list': unused('it belongs to the high-order solvers', { quiet: true }),
});

type Given = z.output<typeof outputBlock>;

export function resolveOutput(given: Given, context: Context): OutputSettings {
  noteUnusedWhenSteady(given, context);
  checkAliases(given, context);
  return gather<OutputSettings>({
    format: () => given.format,
    writeVolume: () => !given['no volume vtk'],
    volumeVariables: () => fields(given, 'volume', context),
    surfaceVariables: () => fields(given, 'surface', context),
    volume: () => schedule(given, 'volume data', context),
    surface: () => schedule(given, 'surface data', context),
    checkpoint: () => schedule(given, 'checkpoint', context),
    averagesFrom: () => (averages(given, context) ? given['average start time cycle'] : undefined),
  });
}

function isSteady({ flow }: Context): boolean {
  return flow.marching.stepping.kind === 'steady';
}

export function averages(given: Given, context: Context): boolean {
  return given['compute average and rms'] && !isSteady(context);
}

function schedule(given: Given, output: 'volume data' | 'surface data' | 'checkpoint', context: Context): Schedule {
  const { frequency } = given;
  const { every, start } =
    typeof frequency === 'number'
      ? { every: frequency, start: 1 }
      : { every: frequency[output], start: frequency[`${output} start`] };
  if (isSteady(context)) return { every, start };
  if (output === 'checkpoint') return { every: given['unsteady restart file output frequency'] || every, start };
  return {
    every: given['output real time cycle frequency'] || every,
    start: given['start output real time cycle'] ?? start,
  };
}

function noteUnusedWhenSteady(given: Given, context: Context): void {
  const keys = [
    'start output real time cycle',
    'output real time cycle frequency',
    'unsteady restart file output frequency',
    'compute average and rms',
  ] as const;
  for (const key of keys)
    attempt(() => given[key] && isSteady(context) && context.findings.unused(at(given, key), 'the run is steady'));
}

function checkAliases(given: Given, { findings }: Context): void {
  for (const spelt of attempt(() => Object.keys(given.variable_name_alias)) ?? []) {
    attempt(() => requireKnownVariable(spelt, at(given, 'variable_name_alias'), findings));
  }
}

function fields(given: Given, destination: 'volume' | 'surface', context: Context): VariableRequest[] {
  const key = `${destination} variables` as const;
  const added = context.averages()
    ? averageNames.filter((name) => !given[key].some((spelt) => findVariable(spelt) === name))
    : [];
  const requests = requestVariables([...given[key], ...added], destination, at(given, key), context);
  const renames = Object.entries(given.variable_name_alias);
  const byLabel = new Map<string, VariableRequest>();
  for (const { name, label: spelt } of requests) {
    const rename = renames.find(([from]) => from === spelt) ?? renames.find(([from]) => findVariable(from) === name);
    const label = rename?.[1] ?? spelt;
    const holder = byLabel.get(label)?.name ?? name;
    if (holder !== name) {
      context.findings.problem(
        at(given, 'variable_name_alias'),
        `${holder} and ${name} would both be written as '${label}'`,
        'Give each its own name.',
      );
    }
    byLabel.set(label, { name, label });
  }
  return [...byLabel.values()];
}
