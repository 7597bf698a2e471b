// What programs and scripts were written against may grow, but nothing in test/fixtures/names.json may go.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import * as library from '../../dist/index.js';
import { root } from '../helpers/environment.js';
import { commandNames, flagsIn, helpOf } from '../helpers/parsers.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const released = JSON.parse(read('test/fixtures/names.json'));
const wordsIn = (text) => text.split(' ').filter(Boolean);
const lost = (names, present) => wordsIn(names).filter((name) => !present.includes(name));

t.test("the library's functions, types and options", async (t) => {
  t.same(lost(released.functions, Object.keys(library)), []);
  t.same(
    lost(
      released.types,
      read('dist/index.d.ts')
        .match(/^export .*/gm)
        .join()
        .split(/\W+/),
    ),
    [],
  );
  // An unknown option is refused with the list of the known ones.
  const { message } = await library.run({ mesh: 'box', unheardOf: 1 }).catch((error) => error);
  t.same(lost(released.runOptions, /Use (.*)\./.exec(message)[1].split(', ')), []);
});

t.test("each command's flags", async (t) => {
  for (const [line, flags] of Object.entries(released.commands)) {
    const [name, ...kind] = wordsIn(line);
    if (t.ok(commandNames.includes(name), line)) t.same(lost(flags, flagsIn(await helpOf(name, ...kind))), []);
  }
});

t.test("zutil's functions and their arguments", async (t) => {
  const words = ['-B', join(import.meta.dirname, 'python_names.py'), ...Object.keys(released.zutil)];
  const env = { ...process.env, PYTHONPATH: join(root, 'python') };
  const found = JSON.parse(execFileSync('python3', words, { env, encoding: 'utf8' }));
  for (const [name, old] of Object.entries(released.zutil)) {
    const [before, now] = [wordsIn(old), found[name]];
    const named = before.filter((word) => !word.startsWith('*'));
    // Each keeps its place and may gain a default, and a new one must have a default.
    const takesOldCalls =
      now?.every((word, k) => (k < named.length ? [named[k], `${named[k]}=`].includes(word) : /[=*]$/.test(word))) &&
      before.every((word) => now.includes(word) || now.includes(`${word}=`));
    t.ok(takesOldCalls, `${name}(${old}) is now (${now})`);
  }
});
