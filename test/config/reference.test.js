import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import t from 'tap';
import { controlReference, rewriteCommand } from '../../dist/config/reference.js';
import { root } from '../helpers/environment.js';
import { loadFiles } from './support.js';

t.test('docs/control-reference.md is current', async (t) => {
  const filepath = join(root, 'docs/control-reference.md');
  const page = await format(controlReference(), { ...(await resolveConfig(filepath)), filepath });
  if (process.argv.includes('--write')) writeFileSync(filepath, page);
  t.ok(readFileSync(filepath, 'utf8') === page, `the page matches the schema; if not, run: ${rewriteCommand}`);
});

t.test('the control files in the manual are valid, and agree', async (t) => {
  const manual = readFileSync(join(root, 'docs/control-files.md'), 'utf8');
  const example = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(manual)[1];
  const python = await loadFiles(t, { 'a.py': example('python') });
  const typescript = await loadFiles(t, { 'a.ts': example('ts') });
  t.same([python.notes, typescript.notes], [[], []]);
  const rounded = (settings) => JSON.stringify(settings, (_, x) => (typeof x === 'number' ? x.toPrecision(12) : x));
  t.equal(rounded({ ...typescript.settings, source: 'a.py' }), rounded(python.settings));
});
