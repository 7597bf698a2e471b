// What nvcc said of each kernel when it built the CUDA addon.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../setup/programs.js';

/** Those that an explicit stage of a turbulent run spends its time in. */
export const explicitKernels = [
  'FindPrimitives',
  'FindGradients',
  'FindColumnGradients',
  'FindClosure',
  'FindInteriorFluxes',
  'FindBoundaryFluxes',
  'GatherFluxes',
  'FindEddyExchanges',
  'GatherEddyExchanges',
  'TakePseudoStage',
];

/**
 * @typedef {object} Resources
 * @property {string} kernel
 * @property {string} architecture
 * @property {number} registers
 * @property {number} spilled Bytes that a thread stores for want of registers.
 * @property {number} stack Bytes of a thread's local memory, with those.
 */

/** @type {() => Resources[]} */
export function kernelResources() {
  const folder = join(root, 'build/gpu/cuda');
  const logs = readdirSync(folder).filter((name) => name.endsWith('.log'));
  const entries = logs.flatMap((name) => readFileSync(join(folder, name), 'utf8').split('Compiling entry function'));
  return entries.flatMap((text) => {
    const [, length, rest, architecture] =
      /^ '_ZN4zcfd3gpu(?:3run|6reduce)INS_(\d+)(\w+)' for '(\w+)'/.exec(text) ?? [];
    if (!architecture) return [];
    const [registers, spilled, stack] = ['registers', 'bytes spill stores', 'bytes stack frame'].map((words) =>
      Number(text.match(`(\\d+) ${words}`)?.[1]),
    );
    return { kernel: rest.slice(0, Number(length)), architecture, registers, spilled, stack };
  });
}
