// What a case of the benchmark is given, and the checks that it gives back.

/**
 * @typedef {object} Context
 * @property {string} directory Empty, and removed afterwards.
 * @property {number} scale Multiplies the cells along each side of a mesh; 1 is the size that the targets are for.
 * @property {number} repeats
 *
 * @typedef {{ name: string, result: 'pass' | 'MISS' | 'skip', detail: string }} Check
 * @typedef {{ description: string, measure: (context: Context) => Promise<Check[]> }} Case
 */

/** @type {(value: number) => string} */
export const shown = (value) => String(Number(value.toPrecision(3)));

/** @type {(name: string, pass: boolean, detail: string) => Check} */
const check = (name, pass, detail) => ({ name, result: pass ? 'pass' : 'MISS', detail });

/** @type {(name: string, value: number, target: number, unit: string) => Check} */
export const atLeast = (name, value, target, unit) =>
  check(name, value >= target, `${shown(value)} ${unit} (target: at least ${target})`);

/** @type {(name: string, value: number, target: number, unit: string) => Check} */
export const under = (name, value, target, unit) =>
  check(name, value < target, `${shown(value)} ${unit} (target: under ${target})`);

/** @type {(name: string, value: number, target: number, unit: string) => Check} */
export const atMost = (name, value, target, unit) =>
  check(name, value <= target, `${shown(value)} ${unit} (target: at most ${target})`);

/** @type {(name: string, reason: string) => Check} */
export const skipped = (name, reason) => ({ name, result: 'skip', detail: `not measured, since ${reason}` });
