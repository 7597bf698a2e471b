// The stand-in runtime catches the mistakes that it is there to catch.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import t from 'tap';
import { openCard } from '../../dist/device/dispatcher.js';
import { addColumns, leastValue, sumSquares } from '../../dist/device/generated/kernels.js';
import { root, scratch } from '../helpers/environment.js';

t.test('mistakes in a program of its own', async (t) => {
  const folder = scratch(t);
  const compiler = (...args) => execFileSync('g++', args, { cwd: folder });
  const flags = ['-std=c++17', '-O1', '-Wall', '-Wextra', '-Werror', '-DZCFD_EMULATED', '-fsanitize=thread'];
  compiler(...flags, `-I${join(root, 'native/gpu')}`, '-c', join(root, 'test/native/emulator.cpp'));
  const runtime = ['runtime', 'memory', 'threads', 'census'].map((name) => join(root, `build/gpu/emulated/${name}.o`));
  compiler('emulator.o', ...runtime, '-o', 'mistakes');
  const make = (mistake) => execFileSync(join(folder, 'mistakes'), [mistake], { encoding: 'utf8' }).trim().split('\t');

  const [error, last, ran, inOrder] = make('none');
  t.same([error, last, ran], ['no error', '127', '128'], 'a sound program runs');
  t.ok(Number(inOrder) < 16, 'in shuffled order');
  t.match(make('host pointer')[0], /^in copy, thread \d+ of block \d reads 0x\w+, which is a host pointer/);
  t.match(make('host copy')[0], /device's end of a copy is a host pointer/);
  t.match(
    make('no wait'),
    ['no error', /nan/, /^0$/],
    'without a synchronisation nothing has run, and results are NaN',
  );
  t.match(make('early reuse')[0], /source changed before a synchronisation/);
  t.match(make('shared address')[0], /writes 0x\w+, which another thread writes/);
  t.match(make('neighbour')[0], /which another thread (reads|writes)/);
  t.match(make('overrun')[0], /thread 63 of block 1 reads 0x\w+, which is outside every array/);
  t.match(make('no upload')[1], /nan/, 'new memory is poisoned');
});

function open(t) {
  const { device } = openCard('emulated-gpu');
  t.teardown(() => device.close());
  return device;
}

t.test('transfers and reductions, across tiles, batches and the staging buffer', async (t) => {
  const device = open(t);
  for (const [rows, width] of [
    [1, 1],
    [77, 5],
    [150_001, 9],
    [1_100_000, 1],
  ]) {
    const field = device.allocate(rows + 3, width);
    const values = Float64Array.from({ length: rows * width }, (_, k) => (k % 1021) + 1);
    device.upload(field, values, 2);
    const all = device.download(field);
    t.ok(
      all.every((value, k) => value === (values[k - 2 * width] ?? 0)),
      `${rows} rows of ${width} return`,
    );
    const range = { begin: 2, end: rows + 2 };
    const squares = values.reduce((sum, value, k) => sum + (k % width === 0) * value ** 2, 0);
    t.equal(device.reduce(sumSquares, { field }, range)[0], squares);
    if (width === 1) t.equal(device.reduce(leastValue, { field }, range)[0], 1, 'rows outside the range do not count');
  }
});

t.test('repeated work is replayed, with the steps of the host between', async (t) => {
  const device = open(t);
  const [sum, term] = [device.allocate(1, 1), device.allocate(1, 1)];
  const all = { begin: 0, end: 1 };
  let [calls, next, secondWeight] = [0, 0, 1];
  const add = () => device.launch(addColumns, { first: sum, second: term, secondWeight, result: sum }, all);
  const work = () => {
    calls++;
    add();
    device.between(() => device.upload(term, [++next]));
    add();
  };
  for (let run = 0; run < 9; run++) device.repeat(['work'], work);
  t.same([device.download(sum)[0], calls], [81, 4], 'one plain run, one recorded, and two of seven replays checked');
  secondWeight = 2;
  t.throws(() => device.repeat(['work'], work), /has changed, and its key has not/);
  const fetch = () => device.repeat(['fetch'], () => device.download(sum));
  fetch();
  t.throws(fetch, /repeated work may not transfer/);
});

t.test("a kernel's fault is an error that says where", async (t) => {
  const device = open(t);
  const result = device.allocate(1, 1);
  device.launch(addColumns, { first: { ...result, address: 4096 }, secondWeight: 0, result }, { begin: 0, end: 1 });
  t.throws(() => device.download(result), { name: 'SystemError', message: /in AddColumns, .* host pointer/ });
});
