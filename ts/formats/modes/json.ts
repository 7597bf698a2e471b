/** Normal modes from our own JSON form, which a script can write from any structural code. */
import { InputError, type Refusal } from '../../support/errors.js';
import { asText, openBytes } from './files.js';
import { type Json, JsonObject, parseJson } from './jsonValues.js';
import type { Mode, ModeSet } from './modeSet.js';

const form = 'Write {"points": [[x, y, z], ...], "modes": [{"frequency": Hz, "shape": [[dx, dy, dz], ...]}, ...]}.';
/** Keys whose writer may expect them to change the modes. */
const seeminglyActive = /mass|damp|scal|unit/i;

export function readJsonModes(path: string): ModeSet {
  const bytes = openBytes(path);
  try {
    return modeSetOf(path, parseJson(asText(bytes, form)));
  } finally {
    bytes.close();
  }
}

function modeSetOf(file: string, content: Json): ModeSet {
  const refuse: Refusal = (message, remedy) => new InputError({ file, message, remedy });
  const top = withKeys(content, ['points', 'modes'], refuse);
  const points = vectorsOf(top, 'points', refuse);
  const list = top.get('modes');
  if (!Array.isArray(list) || list.length === 0) throw refuse("'modes' must be a list of one or more modes", form);
  const keys = new Set(top.keys());
  const modes = list.map((entry, index) => {
    const where = `${entry instanceof JsonObject ? `line ${entry.line}, ` : ''}modes[${index}]`;
    const refuse: Refusal = (message, remedy) => new InputError({ file, where, message, remedy });
    const mode = withKeys(entry, ['frequency', 'shape'], refuse);
    for (const key of mode.keys()) keys.add(key);
    return modeOf(mode, points.length / 3, refuse);
  });
  const warnings = [...keys]
    .filter((key) => seeminglyActive.test(key))
    .map((key) => `${file}: '${key}' is not read. Shapes are taken as they stand, as of unit modal mass.`);
  return { points, modes, warnings };
}

function modeOf(mode: JsonObject, pointCount: number, refuse: Refusal): Mode {
  const frequency = mode.get('frequency');
  if (typeof frequency !== 'number' || frequency < 0)
    throw refuse(`'frequency' is ${shown(frequency)}`, 'Give a number of Hz, without quotes: 0 for a rigid motion.');
  const field = (key: string): Float64Array => {
    const values = vectorsOf(mode, key, refuse);
    if (values.length === 3 * pointCount) return values;
    const message = `'${key}' has ${values.length / 3} vectors, but there are ${pointCount} points`;
    throw refuse(message, "Give one for each point, in the order of 'points'.");
  };
  const shape = field('shape');
  if ((mode.get('rotations') ?? null) !== null) return { frequency, shape, rotations: field('rotations') };
  const misspelt = [...mode].find(([key, value]) => Array.isArray(value) && resembles(key, 'rotations'));
  if (misspelt) throw refuse(`the key '${misspelt[0]}' is not known`, "Did you mean 'rotations'?");
  return { frequency, shape };
}

function withKeys(value: Json, needed: readonly string[], refuse: Refusal): JsonObject {
  if (!(value instanceof JsonObject)) throw refuse(`${shown(value)} stands where an object should be`, form);
  const missing = needed.find((key) => !value.has(key));
  if (missing === undefined) return value;
  const others = [...value.keys()].filter((key) => !needed.includes(key));
  const misspelt = others.find((key) => resembles(key, missing));
  if (misspelt) throw refuse(`the key '${misspelt}' is not known`, `Did you mean '${missing}'?`);
  const found = others.length > 0 ? ` (there is ${others.slice(0, 8).map(shown).join(', ')})` : '';
  throw refuse(`the key '${missing}' is missing${found}`, form);
}

/** Whether it is the word cut short or lengthened, or differs from it in one short stretch. */
function resembles(key: string, word: string): boolean {
  const typed = key.trim().toLowerCase();
  const shorter = Math.min(typed.length, word.length);
  let [start, end] = [0, 0];
  while (start < shorter && typed[start] === word[start]) start++;
  while (start + end < shorter && typed.at(-1 - end) === word.at(-1 - end)) end++;
  return (start === shorter && start >= 3) || Math.max(typed.length, word.length) - start - end <= 2;
}

/** From a list of triples, or from one flat list. */
function vectorsOf(object: JsonObject, key: string, refuse: Refusal): Float64Array {
  const list = object.get(key);
  const remedy = 'Give three numbers for each point, without quotes, in 2D too: [[x, y, z], ...].';
  if (!Array.isArray(list) || list.length === 0) throw refuse(`'${key}' is ${shown(list)}`, remedy);
  const width = Array.isArray(list[0]) ? 3 : 1;
  const values = new Float64Array(width * list.length);
  if (values.length % 3 !== 0) throw refuse(`'${key}' has ${list.length} values, which is no multiple of 3`, remedy);
  list.forEach((item, index) => {
    const row = width === 1 ? [item] : item;
    if (!Array.isArray(row) || row.length !== width) throw refuse(`${key}[${index}] is ${shown(item)}`, remedy);
    row.forEach((value, k) => {
      if (typeof value !== 'number') throw refuse(`${key}[${index}] has ${shown(value)} for a number`, remedy);
      values[width * index + k] = value;
    });
  });
  return values;
}

function shown(value: Json | undefined): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value instanceof JsonObject) return 'an object';
  return typeof value === 'string' ? `"${value.slice(0, 40)}"` : String(value);
}
