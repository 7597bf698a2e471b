import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import t from 'tap';
import { command, root, scratch } from '../helpers/environment.js';
import { workspace } from '../run/support.js';
import { ask, needsParaView } from './support.js';

/** A PATH of our commands, Node, and these shell scripts. */
function pathWith(t, scripts = {}) {
  const folder = scratch(t);
  symlinkSync(process.execPath, join(folder, 'node'));
  for (const [name, text] of Object.entries(scripts))
    writeFileSync(join(folder, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  return [join(root, 'bin'), folder].join(delimiter);
}

async function firstMatch(input, pattern) {
  for await (const line of createInterface({ input })) if (pattern.test(line)) return pattern.exec(line);
  throw new Error(`no line matched ${pattern}`);
}

for (const [name, program, module] of [
  ['start_notebook', 'jupyter-notebook', 'notebook'],
  ['start_lab', 'jupyter-lab', 'jupyterlab'],
]) {
  t.test(`${name} starts the user's Jupyter, or says how to install it`, async (t) => {
    const start = (scripts) =>
      command(name, ['--port', 'a b'], { env: { PATH: pathWith(t, scripts), PYTHONPATH: 'own' } });
    const stdout = `${join(root, 'python')}${delimiter}own --port a b\n`;
    t.match(start({ [program]: 'echo "$PYTHONPATH" "$1" "$2"; exit 5' }), { status: 5, stdout });
    t.match(start({ python3: 'echo "$@"' }), { status: 0, stdout: `-m ${module} --port a b` });
    t.match(start({ python3: 'exit 1' }), { status: 2, stderr: `python3 -m pip install ${module} pandas matplotlib` });
  });
}

t.test('pvserver never takes itself for ParaView, and passes on a request to stop', async (t) => {
  t.match(command('pvserver', [], { env: { PATH: pathWith(t) } }), { status: 2, stderr: /not found[^]*ZCFD_PVSERVER/ });
  const PATH = pathWith(t, { other: `exec node -e 'console.log("ready"); setTimeout(() => {}, 60000)'` });
  const server = spawn(join(root, 'bin/pvserver'), { env: { PATH, ZCFD_PVSERVER: 'other' } });
  await firstMatch(server.stdout, /ready/);
  server.kill('SIGTERM');
  t.same(await once(server, 'exit'), [128 + 15, null]);
});

t.test('a client without the plugin opens a mesh through pvserver', needsParaView, async (t) => {
  const w = await workspace(t);
  const server = spawn(join(root, 'bin/pvserver'), ['--server-port=0', '--hostname=localhost']);
  const ended = once(server, 'exit');
  t.teardown(() => server.kill());
  const [, port] = await firstMatch(server.stdout, /Accepting connection.*:(\d+)/);
  const { box } = ask(
    'pvpython',
    'open_files.py',
    '.',
    {},
    JSON.stringify({ box: { FileName: w.path('box.h5') } }),
    port,
  );
  t.match(box, { volume: { cells: 4 * 4 * 3 }, boundaries: { 'zone 3 ymin': { cells: 4 * 3 } } });
  t.same(await ended, [0, null]);
});
