import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadCase } from '../../dist/config/loadCase.js';
import { folderWith, loadFiles, minimal, minimalPython, rejection, settingsOf } from './support.js';

const json = JSON.stringify(minimal);

t.test('every language gives the same case', async (t) => {
  const wanted = await settingsOf({});
  const files = [
    ['case.py', minimalPython],
    ['case.ts', `export const parameters: object = ${json};`],
    ['case.ts', `export default ${json} satisfies object;`],
    ['case.mjs', `export default ${json};`],
    ['case.json', `\ufeff${json}\r\n`],
    ['case.json', Buffer.from(`\ufeff${json}`, 'utf16le')],
  ];
  for (const [source, content] of files) {
    const { settings, md5 } = await loadFiles(t, { [source]: content }, 'case');
    t.strictSame(settings, { ...wanted, source }, source);
    t.equal(md5, createHash('md5').update(content).digest('hex'));
  }
});

t.test('a module is run again after an edit', async (t) => {
  const directory = folderWith(t, {});
  for (const file of ['a.ts', 'a.mjs']) {
    for (const cycles of [1, 2]) {
      writeFileSync(join(directory, file), `export default { ...${json}, 'time marching': { cycles: ${cycles} } }`);
      const { settings } = await loadCase(file, { directory, name: 'other', onPrint() {} });
      t.same([settings.name, settings.marching.stepping.cycles], ['other', cycles], file);
    }
  }
});

t.test('finding the file', async (t) => {
  const files = { 'wing.py': minimalPython, 'wing.json': json, 'wing.txt': json };
  t.match(await rejection(loadFiles(t, files, 'wing')), [{ message: 'this could mean wing.py or wing.json' }]);
  t.match(await rejection(loadFiles(t, files, 'wign')), [{ remedy: 'Did you mean wing.py?' }]);
  t.match(await rejection(loadFiles(t, files, 'wing.txt')), [{ message: 'not a control file' }]);
  t.equal((await loadFiles(t, files, 'wing.json')).settings.name, 'wing');
});

t.test("faults show the user's own line", async (t) => {
  const cases = [
    ['a b.json', '{\n"a": 1,\n"b": True}', /"b": True/],
    ['a b.json', '{\n"a": [1],\n}', /: }$/],
    ['a b.mjs', '\n\nexport default { a: 1 b: 2 };', /a: 1 b: 2/],
    ['a b.mjs', '\n\nexport default missing;', /default missing/],
    ['a b.ts', '\n\nexport default { a: 1 b: 2 };', /a: 1 b: 2/],
    ['a b.ts', 'type A = 1;\n\nexport default missing as A;', /default missing/],
  ];
  for (const [file, text, remedy] of cases) {
    t.match(await rejection(loadFiles(t, { [file]: text })), [{ file, where: 'line 3', remedy }], `${file} ${remedy}`);
  }
  t.match(await rejection(loadFiles(t, { 'a.ts': 'export const other = 1' })), [{ message: /named 'parameters'/ }]);
  t.match(await rejection(loadFiles(t, { 'a.json': '[1]' })), [{ message: /not \[1\]/ }]);
});

t.test('a JSON key written twice earns a warning', async (t) => {
  const { notes } = await loadFiles(t, { 'a.json': `{"equations": "viscous",\n${json.slice(1)}` });
  t.match(notes, [{ level: 'warning', text: /^line 2: 'equations' is written twice/ }]);
});
