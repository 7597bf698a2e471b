/** `write output`: visualisation files and checkpoints. */
import { z } from 'zod';
import type { OutputSettings, Schedule, VariableRequest } from '../case.js';
import { attempt, gather } from '../findings.js';
import { findVariable } from '../variables.js';
import type { Context } from './context.js';
import { at, isGiven } from './places.js';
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
const olderSchedule = setting(whole.optional(), "An older form of 'frequency', accepted only in a steady run.");

export const outputBlock = block({
  format: setting(
    choice({ vtk: 'vtk', none: 'none' }, ['ensight', 'native']).prefault('vtk'),
    'The format of visualisation files.',
  ),
  frequency: setting(
    either(count, frequencyBlock).prefault(never),
    'Cycles between outputs; one number serves all three. The last cycle is always written.',
  ),
  'volume variables': setting(names.prefault(['V', 'p', 'T', 'rho']), 'What the volume files hold.'),
  'surface variables': setting(names.prefault(['p', 'T', 'rho']), 'What the surface files hold.'),
  variable_name_alias: setting(aliases.prefault({}), "Other names for variables in these files, as {'V': 'U'}.", {
    spellings: ['variable name alias'],
  }),
  'no volume vtk': setting(flag.prefault(false), 'Write the surfaces alone.'),
  'start output real time cycle': olderSchedule,
  'output real time cycle frequency': olderSchedule,
  'unsteady restart file output frequency': olderSchedule,
  scripts: unsupported('a Catalyst script'),
  'volume interpolate': unsupported('interpolation to a surface', {}, { spellings: ['volume_interpolate'] }),
  'surface interpolate': unsupported('interpolation to a surface'),
  'compute average and rms': unsupported('averaging in time', {}, { spellings: ['calculate average and rms'] }),
  'average start time cycle': unused('nothing is averaged', { quiet: true }),
  'high order surface list': unused('it belongs to the high-order solvers', { quiet: true }),
});

type Given = z.output<typeof outputBlock>;

export function resolveOutput(given: Given, context: Context): OutputSettings {
  checkOlderSchedule(given, context);
  checkAliases(given, context);
  return gather<OutputSettings>({
    format: () => given.format,
    writeVolume: () => !given['no volume vtk'],
    volumeVariables: () => fields(given, 'volume', context),
    surfaceVariables: () => fields(given, 'surface', context),
    volume: () => schedule(given, 'volume data'),
    surface: () => schedule(given, 'surface data'),
    checkpoint: () => schedule(given, 'checkpoint'),
  });
}

function schedule({ frequency }: Given, output: 'volume data' | 'surface data' | 'checkpoint'): Schedule {
  if (typeof frequency === 'number') return { every: frequency, start: 1 };
  return { every: frequency[output], start: frequency[`${output} start`] };
}

function checkOlderSchedule(given: Given, { flow, findings }: Context): void {
  const keys = [
    'start output real time cycle',
    'output real time cycle frequency',
    'unsteady restart file output frequency',
  ] as const;
  for (const key of keys.filter((key) => isGiven(given, key))) {
    attempt(() => {
      if (flow.marching.stepping.kind === 'steady') findings.unused(at(given, key), 'the run is steady');
      else findings.refuse(at(given, key), 'this older schedule', "Use 'frequency', which counts time steps.");
    });
  }
}

function checkAliases(given: Given, { findings }: Context): void {
  for (const spelt of attempt(() => Object.keys(given.variable_name_alias)) ?? []) {
    attempt(() => requireKnownVariable(spelt, at(given, 'variable_name_alias'), findings));
  }
}

function fields(given: Given, destination: 'volume' | 'surface', context: Context): VariableRequest[] {
  const key = `${destination} variables` as const;
  const requests = requestVariables(given[key], destination, at(given, key), context);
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
