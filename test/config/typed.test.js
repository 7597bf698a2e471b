// Control files as people type them, and the limits on them. python.test.js has what is Python's alone.
import t from 'tap';
import { casesOf, factors, writeInputs } from '../combinations/features.js';
import { planRows } from '../combinations/pairwise.js';
import { isAllowed } from '../combinations/refusals.js';
import { loadCase } from '../../dist/config/loadCase.js';
import { scratch } from '../helpers/environment.js';
import { loadFiles, minimal, minimalPython, problemsOf, rejection } from './support.js';

const named = { ...minimal, report: { monitor: { MR_1: { name: 'entrée', point: [0, 0, 0] } } } };
const openings = { py: 'parameters = ', json: '', mjs: 'export default ', ts: 'export const parameters: object = ' };
const windows = (text) => text.replaceAll('\n', '\r\n');
const encodings = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${windows(text)}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${windows(text)}`, 'utf16le'),
  'the Windows code page': (text) => Buffer.from(windows(text), 'latin1'),
};

t.test('tabs, accents, CRLF and spaces in the path, in every language and encoding', async (t) => {
  for (const [suffix, opening] of Object.entries(openings)) {
    const [path, text] = [`mes études #1/aile à 5%.${suffix}`, opening + JSON.stringify(named, null, '\t')];
    for (const [encoding, encode] of Object.entries(encodings)) {
      const { settings } = await loadFiles(t, { [path]: encode(text) });
      t.same([settings.name, settings.report.monitors[0].name], ['aile à 5%', 'entrée'], `${suffix}, ${encoding}`);
      const slip = encode(text.replace('"cycles": 10', '"cycles": 10 10'));
      t.match(await rejection(loadFiles(t, { [path]: slip })), [{ file: path, where: 'line 4', remedy: /10 10$/ }]);
    }
  }
});

t.test('a module named like a standard one finds itself and its neighbours', async (t) => {
  for (const suffix of ['mjs', 'ts']) {
    const { settings } = await loadFiles(t, {
      [`a b/path.${suffix}`]: `import { basename } from 'path';\nimport base from './base.${suffix}';
export default { ...base, restart: true, 'restart casename': basename(import.meta.url) };`,
      [`a b/base.${suffix}`]: `export default ${JSON.stringify(minimal)};`,
    });
    t.match(settings.restart.caseName, /^path/);
  }
});

t.test('capitals, and numbers as strings, change no case', async (t) => {
  const directory = scratch(t);
  const retyped = (value) => {
    if (typeof value === 'number') return String(value);
    if (typeof value === 'string') return /\.(vtp|json|mjs)$/.test(value) ? value : value.toUpperCase();
    if (Array.isArray(value)) return value.map(retyped);
    if (typeof value !== 'object') return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toUpperCase(), retyped(item)]));
  };
  const read = async (parameters) =>
    JSON.stringify((await loadCase(parameters, { directory, onPrint() {} })).settings).toLowerCase();
  const rows = planRows(factors, isAllowed, 2).slice(0, 40);
  await writeInputs(directory, rows[0]);
  for (const row of rows) {
    const { outer } = casesOf(directory, row, 3);
    t.equal(await read(retyped(outer)), await read(outer));
  }
});

t.test('limits', async (t) => {
  const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 1);
  const loop = {};
  loop.report = loop;
  const many = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, k) => entry(k)));
  const excesses = [
    [/nested without end/, { scale: loop }, 'x = {}; x["a"] = x'],
    [
      /more than 2000000 others/,
      { scale: nested(28, (x) => [x, x, x]) },
      'x = [0.0] * 1000\nfor _ in range(9): x = [x] * 9',
    ],
    [/more than 2000000 others/, { scale: new Float64Array(3e6) }, 'import itertools; x = itertools.count()'],
    [/more than 10000 keys/, { scale: many(10001, (k) => [k, k]) }, 'x = {k: k for k in range(10001)}'],
    [/more than 100000 characters/, { scale: 'a'.repeat(1e6) }, 'x = "a" * 10**6'],
    [/expected three positive/, { scale: nested(1e5, (x) => [x]) }, 'x = 1\nfor _ in range(10**4): x = [x]'],
  ];
  for (const [message, changes, code] of excesses) {
    t.match(await problemsOf(changes), [{ message }]);
    const file = `${minimalPython}${code}\nparameters["scale"] = x`;
    t.match(await rejection(loadFiles(t, { 'a.py': file })), [{ message }], code);
  }
  t.match((await problemsOf(many(9000, (k) => [`key ${k}`, k]))).slice(200), [{ message: /stopped at 200/ }]);
  const chain = many(40, (k) => [`IC_${k + 2}`, { reference: `IC_${k + 1}` }]);
  t.match(await problemsOf(chain), [{ where: 'IC_34 > reference', message: /more than 32 conditions/ }]);
  t.match(await rejection(loadFiles(t, { 'a.json': '['.repeat(1e5) })), [{ message: /at most 32 levels/ }]);
  t.match(await rejection(loadFiles(t, { 'a.json': Buffer.alloc(2 ** 25 + 1) })), [{ message: /at most 32 MiB/ }]);
});
