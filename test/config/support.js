// A small valid dictionary, and ways to load variations of it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadCase } from '../../dist/config/loadCase.js';
import { InputError } from '../../dist/support/errors.js';
import { scratch } from '../helpers/environment.js';

export const stream = { pressure: 1e5, temperature: 300, V: { vector: [100, 0, 0] } };

export const minimal = { equations: 'euler', 'time marching': { cycles: 10 }, IC_1: stream };

export const viscous = { equations: 'viscous', IC_1: { ...stream, viscosity: 2e-5 } };

/** Python that defines `parameters` as the minimal dictionary, on one line. */
export const minimalPython = `parameters = ${JSON.stringify(minimal)}\n`;

const quiet = { directory: '.', onPrint: () => undefined };

export const load = (changes, options) => loadCase({ ...minimal, ...changes }, { ...quiet, ...options });

export const settingsOf = async (changes) => (await load(changes)).settings;

export const notesOf = async (changes) => (await load(changes)).notes.map(({ level, text }) => `${level} ${text}`);

/** The problems with which a promise is rejected. */
export async function rejection(promise) {
  try {
    await promise;
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
  throw new Error('the input was accepted');
}

export const problemsOf = (changes, options) => rejection(load(changes, options));

export function folderWith(t, files) {
  const directory = scratch(t);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  return directory;
}

/** Writes the files and loads `source`, by default the first of them. */
export async function loadFiles(t, files, source = Object.keys(files)[0]) {
  const directory = folderWith(t, files);
  const prints = [];
  const loaded = await loadCase(source, { directory, onPrint: (line) => prints.push(line) });
  t.teardown(() => loaded.close());
  return { ...loaded, prints, directory };
}

export function near(t, found, wanted, message) {
  const [a, b] = [found, wanted].map((values) => (typeof values === 'number' ? [values] : [...values].flat()));
  const close = a.length === b.length && a.every((x, i) => Math.abs(x - b[i]) <= 1e-12 * Math.max(1, Math.abs(b[i])));
  t.ok(close, message, { found, wanted });
}
