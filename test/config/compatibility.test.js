// Holds what docs/compatibility.md names against the schema, the commands and the source.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { fold } from '../../dist/config/spelling.js';
import { findVariable } from '../../dist/config/variables.js';
import { command, root } from '../helpers/environment.js';
import { guide, needsGuide } from './keys/guide.js';
import { isChoice, isKey } from './keys/schemaKeys.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const found = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))];

const page = read('docs/compatibility.md');
const commands = readdirSync(join(root, 'bin'));
const code = readdirSync(join(root, 'ts'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => read(join('ts', name)).replace(/\/\*[^]*?\*\/|\/\/ .*/g, ''))
  .join('\n');

const isRead = (variable) => RegExp(`env\\.${variable}\\b|'${variable}'`).test(code);

function isCommand([name, ...flags]) {
  if (name === 'zdeactivate') return read('bin/activate').includes('zdeactivate()');
  if (!commands.includes(name)) return false;
  const help = flags.length > 0 && command(name, ['--help']).stdout;
  return flags.every((flag) => RegExp(`\\s${flag},`).test(help));
}

t.test('everything that the page names exists', async (t) => {
  const names = found(page, /`([^`]+)`/g);
  const inPython = names.filter((name) => name.startsWith('zutil'));
  const exists = (name) => {
    if (/^'.*'$/.test(name)) return isChoice(name.slice(1, -1));
    if (/^[A-Z]+(_[A-Z]+)+$/.test(name)) return isRead(name);
    return isKey(name) || findVariable(name) || isCommand(name.split(' '));
  };
  t.ok(names.length > 150, `${names.length} names`);
  t.same(
    names.filter((name) => !inPython.includes(name) && !exists(name)),
    [],
  );
  const env = { ...process.env, PYTHONPATH: join(root, 'python') };
  t.has(spawnSync('python3', ['-c', ['import zutil', ...inPython].join('\n')], { env, encoding: 'utf8' }), {
    status: 0,
    stderr: '',
  });
  t.same(found(page, /\b_([A-Z_]+)_\b/g).map(isRead), [false], 'the variable that is left out is not read');
});

t.test('its links lead somewhere', async (t) => {
  const anchorsOf = (path) =>
    found(read(path), /^#+ (.*)$/gm).map((title) =>
      fold(title)
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = (link) => {
    const [path, anchor] = join('docs', link).split('#');
    return !existsSync(join(root, path)) || (anchor && !anchorsOf(path).includes(anchor));
  };
  t.same(found(page, /\]\(([^)]+)\)/g).filter(isBroken), []);
});

t.test('it gives a state to each section of the guide, and to no other', needsGuide, async (t) => {
  const sections = found(guide(), /^(1\.\d(?:\.\d+)?) \w/gm);
  const leaves = sections.filter((section) => !sections.some((other) => other.startsWith(`${section}.`)));
  const rows = found(page, /^\| (1\.[^|]*)\| (?:Works|Differs|Left out) /gm);
  t.same(found(rows.join(), /(1(?:\.\d+)+)/g).sort(), leaves.sort());
});

t.test("the guide's commands and environment variables exist", needsGuide, async (t) => {
  const typed = found(guide(), /^(?:\(zCFD\))? ?[>:] ?(\w+)\b/gm).filter(
    (name) => !['source', 'export', 'python'].includes(name),
  );
  t.ok(typed.length > 10);
  t.same(
    typed.filter((name) => !isCommand([name])),
    [],
  );
  // Its table clips the names.
  const variables = found(guide(), /^([A-Z_]+)\tunset/gm).map((start) => start.slice(0, 11));
  t.equal(variables.length, 8);
  t.same(
    variables.filter((start) => !found(page, /`([A-Z_]+)`/g).some((name) => name.startsWith(start))),
    [],
  );
});
