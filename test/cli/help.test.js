import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { command, root } from '../helpers/environment.js';
import { commandNames, helpOf, meshKinds, parsed, viewers } from '../helpers/parsers.js';

const { bin, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

t.test('the package installs every command, and each says its version', async (t) => {
  t.same(Object.keys(bin).sort(), commandNames.toSorted());
  for (const name of commandNames)
    t.has(command(name, ['--version']), { status: 0, stdout: `${version}\n`, stderr: '' }, name);
});

t.test('every help has an example, which its parser accepts', async (t) => {
  for (const [name, ...kind] of [...commandNames.map((name) => [name]), ...meshKinds.map((k) => ['make_mesh', k])]) {
    const [, section = ''] = (await helpOf(name, ...kind)).split(/^Examples?:/m);
    // A long one goes on in the next lines, and its description is in a second column.
    const column = section
      .split('\n\n')[0]
      .split('\n')
      .map((line) => line.replace(/^ {1,2}/, '').split(/ {2}/)[0]);
    const examples = column.join(' ').split(`${name} `).slice(1);
    t.ok(examples.length > 0, `${[name, ...kind].join(' ')} has one`);
    for (const words of viewers.includes(name) ? [] : examples)
      t.equal((await parsed(name, words.trim().split(/ +/))).stderr, '', `${name} ${words.trim()}`);
  }
});

t.test('a command that is started for its help prints it and succeeds', async (t) => {
  for (const name of ['run_zcfd', 'pvserver'])
    t.has(command(name, ['--help']), { status: 0, stdout: await helpOf(name), stderr: '' }, name);
});
