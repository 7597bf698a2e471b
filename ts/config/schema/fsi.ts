/** `fsi`: a structure that the user's own hooks move. */
import * as z from 'zod';
import type { GenericStructure } from '../case.js';
import { isDictionary } from '../data.js';
import { type Findings, gather } from '../findings.js';
import { at } from './places.js';
import { block, setting, withRules } from './rules.js';
import { deformationKeys, methodName, resolveDeformation } from './transforms.js';
import { asChoice, choice, fileName } from './values.js';

export const fsiBlock = setting(
  block({
    type: setting(choice({ generic: 'generic' }).prefault('generic'), 'The driver, which calls your hooks.', {
      unsupported: {
        feature: "the 'abaqus' driver, which needs the vendor's closed co-simulation library,",
        when: (value) => ['abaqus', 'abacus'].includes(asChoice(value) ?? ''),
        instead: "Use 'generic', whose hooks can run any FEA program. examples/calculix does so with an Abaqus deck.",
      },
    }),
    file: setting(
      fileName.optional(),
      'The hooks: a .py, .ts or .mjs file. By default genericfsi, beside the control file or in the working folder.',
    ),
    'transform type': methodName,
    ...deformationKeys('transform type'),
    'user variables': setting(
      withRules(z.custom(isDictionary), { expects: 'a dictionary' }).optional(),
      'Anything that the hooks are to read.',
    ),
  }).optional(),
  'Couples the flow to a structure through hooks: see docs/coupling.md.',
);

/** Finds the file that is named, or else the usual one. It reports what is amiss at `where`. */
export type HooksFinder = (
  name: string | undefined,
  where: string,
  findings: Findings,
) => GenericStructure['hooks'] | undefined;

export function resolveFsi(
  given: z.output<typeof fsiBlock>,
  findHooks: HooksFinder,
  findings: Findings,
): GenericStructure | undefined {
  if (!given) return undefined;
  const deformation = resolveDeformation(given, () => given['transform type'], findings);
  const hooks = given.type && findHooks(given.file, at(given, 'file'), findings);
  return (
    hooks &&
    gather<GenericStructure>({
      key: () => 'fsi',
      zones: () => deformation.zones,
      fixedZones: () => deformation.fixedZones,
      method: () => deformation.method,
      hooks: () => hooks,
    })
  );
}
