/** Writes docs/control-reference.md from the schema and the table of variables. */
import * as z from 'zod';
import { isDictionary, showValue } from './data.js';
import { blockOf, keysOf, memberOf, rulesOf } from './schema/rules.js';
import { rootBlock } from './schema/root.js';
import { listed } from './spelling.js';
import { heardVariables, type Need, variables } from './variables.js';

export const rewriteCommand = 'node test/config/reference.test.js --write';

const introduction = `# Control dictionary reference

Every key of the dictionary, and every output variable. [Control files](control-files.md) explains the languages and the
functions. Keys and names ignore case, and all values are in SI units.

A key or value listed as not supported belongs to zCFD and is refused by name; such a key may still be \`False\` or empty.
A key listed as without effect is accepted, so that files written for zCFD run as they are.

This page is made from the schema in \`ts/config\`. To rewrite it, build and run \`${rewriteCommand}\`.`;

export function controlReference(): string {
  const sections = [...pathsOf(rootBlock, [], new Map())].flatMap(([block, paths]) => blockSection(block, paths));
  return [introduction, ...sections, ...variableSection()].join('\n\n') + '\n';
}

/** Each block once, with every path that leads to it. */
function pathsOf(block: z.ZodObject, path: string[], found: Map<z.ZodObject, string[]>): Map<z.ZodObject, string[]> {
  found.set(block, [...(found.get(block) ?? []), path.join(' > ')]);
  for (const [key, type] of keysOf(block)) {
    const inner = blockOf(memberOf(key, type));
    if (inner) pathsOf(inner, [...path, key], found);
  }
  return found;
}

function blockSection(block: z.ZodObject, paths: readonly string[]): string[] {
  const rows: string[][] = [];
  const refused: string[] = [];
  const inert: string[] = [];
  const faulty: string[] = [];
  for (const [key, declared] of keysOf(block)) {
    const type = memberOf(key, declared);
    const { help, expects, spellings = [], unsupported, unused, invalid } = rulesOf(type);
    const keys = [key, ...spellings].map(code).join(' or ');
    if (help) rows.push([keys, expects ?? '', type === declared ? defaultOf(type) : '', help]);
    if (unsupported) refused.push(key === unsupported.feature ? keys : `${keys}: ${unsupported.feature}`);
    if (unused) inert.push(keys);
    if (invalid) faulty.push(keys);
  }
  return [
    `## ${paths[0] ? listed(paths.map(code), 'and') : 'Top level'}`,
    table(['Key', 'Value', 'Default', 'Meaning'], rows),
    ...(refused.length > 0 ? ['Not supported:', refused.map((line) => `- ${line}`).join('\n')] : []),
    ...(faulty.length > 0 ? [`Not valid here: ${faulty.join(', ')}.`] : []),
    ...(inert.length > 0 ? [`Without effect: ${inert.join(', ')}.`] : []),
  ];
}

function defaultOf(type: z.ZodType): string {
  if (type instanceof z.ZodPrefault) {
    return isDictionary(type.def.defaultValue) ? '' : code(showValue(type.def.defaultValue));
  }
  if (type instanceof z.ZodOptional) return '';
  const { onlyFor } = rulesOf(type);
  return onlyFor ? `required for ${listed(onlyFor.slice(1).map(code), 'or')}` : 'required';
}

const needNames: Readonly<Record<Need, string>> = {
  viscosity: 'viscous equations',
  stream: 'a moving reference state',
  averages: '`compute average and rms`',
  resolving: 'LES or a hybrid',
  eddyViscosity: 'RANS or LES',
  transition: '`sst-transition`',
  turbulence: 'a RANS model',
  sa: 'SA',
  sst: 'SST',
  sound: '`dgcaa`',
};

function variableSection(): string[] {
  const tableOf = (surface: boolean): string =>
    table(
      ['Name', 'Meaning', 'Needs'],
      Object.entries(variables)
        .filter(([, { surfaceOnly = false }]) => surfaceOnly === surface)
        .map(([name, { aliases = [], description, needs = [] }]) => [
          [name, ...aliases].map(code).join(' or '),
          description,
          needs.map((need) => needNames[need]).join(', '),
        ]),
    );
  return [
    '## Output variables',
    'A variable whose needs the case does not meet is left out, with a warning.',
    '### For volumes, surfaces and monitors',
    tableOf(false),
    '### For surfaces only',
    tableOf(true),
    '### In acoustic runs',
    `Beside those that need \`dgcaa\`, there are ${[...heardVariables].map(code).join(', ')}. Those of the state are its perturbations.`,
  ];
}

function code(text: string): string {
  return `\`${text}\``;
}

function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
