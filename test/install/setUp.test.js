// The set-up on a machine that lacks its tools. The package managers here are scripts that only record their calls.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { copyOfTree, withOnly } from './support.js';

const clone = copyOfTree(t);
const aptLine = /sudo apt-get install --no-install-recommends emscripten cmake make\n/;

function bareMachine(t, { apt }) {
  const env = withOnly(t, ['npm', 'sh', 'env']);
  const record = join(env.PATH, 'calls');
  const mock = (name, body) => writeFileSync(join(env.PATH, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  if (apt) {
    mock('apt-get', `echo "$@" >> '${record}'`);
    mock('sudo', 'shift; [ "$1" = true ] || exec "$@"');
  }
  return {
    npm: (...args) => spawnSync('npm', args, { cwd: clone, env, encoding: 'utf8' }),
    calls: () => (existsSync(record) ? readFileSync(record, 'utf8') : ''),
  };
}

t.test('where it cannot install, npm start gives the line to run', async (t) => {
  const { status, stderr } = bareMachine(t, { apt: false }).npm('start');
  t.equal(status, 1);
  t.match(stderr, aptLine);
  t.match(stderr, /brew install emscripten cmake make\n/);
});

t.test('npm start says what it installs, and notices if that did not help', async (t) => {
  const machine = bareMachine(t, { apt: true });
  const { status, stderr } = machine.npm('start');
  t.match(stderr, /Installing with apt-get.*: emscripten cmake make/);
  t.match(machine.calls(), /update\n.* install .* emscripten cmake make\n/);
  t.equal(status, 1);
  t.match(stderr, aptLine);
});

t.test('building and packing install nothing, and fail without a compiler', async (t) => {
  const machine = bareMachine(t, { apt: true });
  for (const args of [['run', 'build'], ['pack']]) {
    const { status, stderr } = machine.npm(...args);
    t.not(status, 0);
    t.match(stderr, aptLine);
  }
  t.equal(machine.calls(), '');
});
