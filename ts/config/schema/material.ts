/** The gas. */
import type { z } from 'zod';
import type { Material } from '../case.js';
import { type Dictionary, isDictionary } from '../data.js';
import { type Findings, gather } from '../findings.js';
import { fold } from '../spelling.js';
import type { Reader } from './reader.js';
import { block, setting } from './rules.js';
import { notNegative, numberWhere, positive, vector } from './values.js';

const aboveOne = numberWhere('a number above 1', (value) => value > 1);

export const materialBlock = block({
  gamma: setting(aboveOne.prefault(1.4), 'The ratio of specific heats.'),
  'gas constant': setting(positive.prefault(287), 'The specific gas constant, in J/(kg K).'),
  'sutherlands const': setting(notNegative.prefault(110.4), "The constant in Sutherland's law of viscosity, in K."),
  'prandtl no': setting(positive.prefault(0.72), 'The Prandtl number, which sets the conductivity.'),
  'turbulent prandtl no': setting(
    positive.prefault(0.9),
    'The turbulent Prandtl number; laminar flow has no use for it.',
  ),
  gravity: setting(
    vector.prefault([0, 0, 0]),
    "The acceleration, in m/s². Conditions' pressures then hold at the origin's level.",
  ),
});

export type MaterialBlock = z.output<typeof materialBlock>;

export const defaultMaterial = 'air';

/** A gas is kept under a top-level key of the user's choosing, so gases are set apart before the rest is read. */
export function separateGases(
  parameters: Dictionary,
  reservedKeys: readonly string[],
): { gases: Dictionary; rest: Dictionary } {
  const entries = Object.entries(parameters);
  const chosen = entries.find(([key]) => fold(key) === 'material')?.[1];
  const isGas = ([key, value]: [string, unknown]): boolean => {
    if (reservedKeys.includes(fold(key))) return false;
    if (fold(key) === defaultMaterial || (typeof chosen === 'string' && fold(key) === fold(chosen))) return true;
    const keys = isDictionary(value) ? Object.keys(value) : [];
    // Without a 'material' key this is more likely a misspelling of it, and the gas would be lost.
    return chosen !== undefined && keys.length > 0 && keys.every((inner) => fold(inner) in materialBlock.shape);
  };
  return {
    gases: Object.fromEntries(entries.filter(isGas)),
    rest: Object.fromEntries(entries.filter((entry) => !isGas(entry))),
  };
}

export function chooseGas(
  chosen: string | MaterialBlock,
  gases: Dictionary,
  reader: Reader,
  findings: Findings,
): MaterialBlock {
  const key = Object.keys(gases).find((key) => typeof chosen === 'string' && fold(key) === fold(chosen));
  for (const other of Object.keys(gases).filter((other) => other !== key)) {
    findings.warn(other, "not used, since 'material' does not name it");
  }
  return typeof chosen === 'string' ? readGas(key ?? chosen, gases, reader, findings) : chosen;
}

export function resolveMaterial(gas: MaterialBlock): Material {
  return gather<Material>({
    gamma: () => gas.gamma,
    gasConstant: () => gas['gas constant'],
    sutherlandConstant: () => gas['sutherlands const'],
    prandtl: () => gas['prandtl no'],
    turbulentPrandtl: () => gas['turbulent prandtl no'],
    gravity: () => (gas.gravity.some(Boolean) ? gas.gravity : undefined),
  });
}

function readGas(key: string, gases: Dictionary, reader: Reader, findings: Findings): MaterialBlock {
  const builtIn = fold(key) === defaultMaterial ? {} : undefined;
  const gas = Object.hasOwn(gases, key) ? gases[key] : builtIn;
  if (isDictionary(gas)) return reader.read(materialBlock, gas, [key]);
  return findings.reject(
    'material',
    `there is no dictionary named '${key}'`,
    `Add '${key}': {'gamma': ..., 'gas constant': ...} at the top level, or use '${defaultMaterial}'.`,
  );
}
