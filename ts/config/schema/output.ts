/** `write output`: visualisation files and checkpoints. */
import { parse } from 'node:path';
import * as z from 'zod';
import type { FileReference, OutputSettings, Schedule, VariableRequest } from '../case.js';
import { attempt, gather } from '../findings.js';
import { averageNames, findVariable } from '../variables.js';
import type { Context } from './context.js';
import { highOrderOnly } from './highOrder.js';
import { at } from './places.js';
import { block, setting, unsupported, unused, withRules } from './rules.js';
import { box, choice, count, either, fileName, flag, name, names, numberWhere, whole } from './values.js';
import { isSolved, requestVariables, requireKnownVariable } from './variableRequests.js';

/** zCFD's default interval, which leaves only the last cycle. */
const never = 1e8;

const frequencyBlock = block({
  'volume data': setting(count.prefault(never), 'Cycles between volume files.'),
  'surface data': setting(count.prefault(never), 'Cycles between surface files.'),
  checkpoint: setting(count.prefault(never), 'Cycles between checkpoints.'),
  'volume data start': setting(whole.prefault(1), 'No volume file is written before this cycle.'),
  'surface data start': setting(whole.prefault(1), 'No surface file is written before this cycle.'),
  'checkpoint start': setting(whole.prefault(1), 'No checkpoint is written before this cycle.'),
  'volume interpolate': setting(count.prefault(never), 'Cycles between interpolated files.', {
    spellings: ['volume_interpolate'],
  }),
  'volume interpolate start': setting(whole.prefault(1), 'None is written before this cycle.', {
    spellings: ['volume_interpolate start'],
  }),
});

const vortexBlock = block({
  box: setting(box, 'The cells whose centres lie in it are recorded, in m.'),
  blend: setting(
    numberWhere('a number from 0 to 0.5', (value) => value >= 0 && value <= 0.5).prefault(0.2),
    'The share of the box over which they fade towards each side that cuts the mesh.',
  ),
  frequency: setting(count.prefault(1), 'Real time steps between records.'),
  start: setting(count.prefault(1), 'None is made before this step.'),
});

const aliases = withRules(z.record(z.string(), name), { expects: 'a dictionary of names' });

const fileNames = withRules(
  z.preprocess((given) => (typeof given === 'string' ? [given] : given), z.array(fileName)),
  { expects: 'a list of file names' },
);

export const outputBlock = block({
  format: setting(
    choice({ vtk: 'vtk', ensight: 'ensight', tecplot: 'tecplot', native: 'native', ply: 'ply', none: 'none' }).prefault(
      'vtk',
    ),
    "The format of visualisation files. Ours: 'ply' for surfaces, with VTK for the volume.",
  ),
  frequency: setting(
    either(count, frequencyBlock).prefault(never),
    'Cycles, or real time steps, between outputs; one number serves all. The last cycle is always written.',
  ),
  'volume variables': setting(names.prefault(['V', 'p', 'T', 'rho']), 'What the volume files hold.'),
  'surface variables': setting(names.prefault(['p', 'T', 'rho']), 'What the surface files hold.'),
  variable_name_alias: setting(aliases.prefault({}), "Other names for variables in these files, as {'V': 'U'}.", {
    spellings: ['variable name alias'],
  }),
  'no volume vtk': setting(flag.optional(), "Write the surfaces alone. By default True with 'scripts'."),
  'start output real time cycle': setting(
    whole.optional(),
    'An older key: the first real time step with volume and surface files.',
  ),
  'output real time cycle frequency': setting(
    whole.optional(),
    "An older key: the steps between those files, in place of 'frequency'.",
  ),
  'unsteady restart file output frequency': setting(whole.optional(), 'The same for checkpoints.'),
  scripts: setting(fileNames.prefault([]), "ParaView Catalyst scripts, which run at the frequency of 'volume data'."),
  'volume interpolate': setting(
    fileNames.prefault([]),
    'STL, VTK or PLY files, at whose points the volume variables are written.',
    { spellings: ['volume_interpolate'] },
  ),
  'surface interpolate': unsupported("interpolation of a wall's variables"),
  'compute average and rms': setting(
    flag.prefault(false),
    'Adds the mean and rms of V, p and T over time to the files.',
    { spellings: ['calculate average and rms'] },
  ),
  'average start time cycle': setting(whole.prefault(1), 'The first real time step in them.'),
  'vortex sources': setting(vortexBlock.optional(), "Ours: records an unsteady flow's sources of sound, for 'dgcaa'."),
  'high order surface list': withRules(unused('every boundary shows its polynomial'), highOrderOnly),
});

type Given = z.output<typeof outputBlock>;

export function resolveOutput(given: Given, context: Context): OutputSettings {
  noteUnusedWhenSteady(given, context);
  checkAliases(given, context);
  return gather<OutputSettings>({
    format: () => given.format,
    writeVolume: () => writesVolume(given, context),
    probes: () => probes(given, context),
    scripts: () => filesAt(given, 'scripts'),
    interpolate: () => schedule(given, 'volume interpolate', context),
    volumeVariables: () => fields(given, 'volume', context),
    surfaceVariables: () => fields(given, 'surface', context),
    volume: () => schedule(given, 'volume data', context),
    surface: () => schedule(given, 'surface data', context),
    checkpoint: () => schedule(given, 'checkpoint', context),
    averagesFrom: () => (averages(given, context) ? given['average start time cycle'] : undefined),
    vortices: () => vortices(given, context),
  });
}

function vortices({ 'vortex sources': given }: Given, context: Context): OutputSettings['vortices'] {
  if (!given) return undefined;
  if (isSteady(context) || context.flow.equations.acoustics)
    context.findings.reject(at(given), 'only an unsteady flow has any', 'Remove it.');
  return { where: at(given), box: given.box, blend: given.blend, every: given.frequency, start: given.start };
}

function filesAt(given: Given, key: 'scripts' | 'volume interpolate'): FileReference[] {
  return [...new Set(given[key])].map((file) => ({ file, key: at(given, key) }));
}

function writesVolume(given: Given, { findings }: Context): boolean {
  if (given['no volume vtk'] !== undefined || given.scripts.length === 0) return !given['no volume vtk'];
  if (given.format !== 'none')
    findings.info(at(given, 'scripts'), "they take the place of volume files; set 'no volume vtk' to False for both");
  return false;
}

function probes(given: Given, { findings }: Context): OutputSettings['probes'] {
  const files = filesAt(given, 'volume interpolate');
  if (files.length > 0 && given.format === 'none') {
    findings.unused(files[0].key, "the format is 'none'");
    return [];
  }
  const stems = files.map(({ file }) => parse(file.replace(/\.gz$/, '')).name);
  return files.map((file, k) => {
    const isShared = stems.some((stem, other) => other !== k && likeStems(stem, stems[k]));
    return { ...file, name: isShared ? `${stems[k]}_${k + 1}` : stems[k] };
  });
}

/** Some formats and file systems cannot tell them apart. */
const likeStems = (a: string, b: string): boolean =>
  a.toLowerCase().replace(/\W/g, '_') === b.toLowerCase().replace(/\W/g, '_');

function isSteady({ flow }: Context): boolean {
  return flow.marching.stepping.kind === 'steady';
}

export function averages(given: Given, context: Context): boolean {
  return given['compute average and rms'] && !isSteady(context);
}

function schedule(
  given: Given,
  output: 'volume data' | 'surface data' | 'volume interpolate' | 'checkpoint',
  context: Context,
): Schedule {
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
    ? averageNames.filter(
        (name) => isSolved(name, context) && !given[key].some((spelt) => findVariable(spelt) === name),
      )
    : [];
  const requests = requestVariables([...given[key], ...added], destination, at(given, key), context);
  const renames = Object.entries(given.variable_name_alias);
  const byLabel = new Map<string, VariableRequest>();
  for (const { name, label: spelt } of requests) {
    const rename = renames.find(([from]) => from === spelt) ?? renames.find(([from]) => findVariable(from) === name);
    const label = rename?.[1] ?? spelt;
    // Every surface has its zones.
    const holder = byLabel.get(label)?.name ?? (destination === 'surface' && label === 'zone' ? 'zone' : name);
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
