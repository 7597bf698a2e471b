import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import t from 'tap';
import { readPvd } from '../../dist/formats/vtk/collections.js';
import { storedSolution } from '../helpers/cases.js';
import { skipUnless } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { flow, workspace } from '../run/support.js';
import { listEndings, readSeries } from './support.js';

t.test('each kind of file has its own frequency and start', async (t) => {
  const w = await workspace(t);
  writePoints(w.path('spot.vtp'), [[0.5, 0.5, 0.5]]);
  const frequency = {
    'volume data': 4,
    'volume data start': 6,
    'surface data': 5,
    'volume interpolate': 3,
    'volume interpolate start': 7,
  };
  const steps = (name) => readPvd(w.path(`case_P1_OUTPUT/${name}.pvd`)).map(({ time }) => time);
  await w.solve(flow(13, { 'write output': { frequency, 'volume interpolate': ['spot.vtp'] } }));
  t.same(['case', 'case_wall', 'case_interpolate_spot'].map(steps), [
    [8, 12, 13],
    [5, 10, 13],
    [9, 12, 13],
  ]);

  w.write('case_P1_OUTPUT/VISUALISATION/mine_3.vtu', '');
  await w.solve(flow(2, { 'write output': { 'no volume vtk': true } }));
  t.same(
    readdirSync(w.path('case_P1_OUTPUT/VISUALISATION')),
    ['case_farfield_2.vtp', 'case_wall_2.vtp', 'mine_3.vtu'],
    "a fresh run clears the last one's steps",
  );
});

t.test('a series outlives a kill, goes on over a restart, and opens after a move', async (t) => {
  const w = await workspace(t);
  const formats = { vtk: 2, ensight: 2, tecplot: 1, native: 1 };
  const parameters = (format, cycles, more) =>
    flow(cycles, { 'write output': { format, frequency: { 'volume data': 2, checkpoint: 5 } }, ...more });
  const lists = (folder) =>
    Object.entries(formats).map(([format, ranks]) =>
      w.path(folder, `${format}_P${ranks}_OUTPUT`, format + listEndings[format]),
    );
  for (const [format, ranks] of Object.entries(formats)) {
    w.write(`${format}.json`, parameters(format, 1e6));
    await w.runZcfd(['-c', format, '-n', ranks], { signal: 'SIGKILL', cue: /Cycle 12 / });
  }
  const evens = (count) => Array.from({ length: count }, (_, k) => 2 * k + 2);
  const killed = readSeries(lists('.'));
  for (const { times, arrays } of killed) t.same([times, arrays.p.length], [evens(Math.max(times.length, 3)), 48]);

  const ends = killed.map(({ times }) => times.at(-1) + 10);
  mkdirSync(w.path('moved'));
  for (const [k, [format, ranks]] of Object.entries(formats).entries()) {
    await w.solve(parameters(format, ends[k], { restart: true }), { name: format, ranks });
    renameSync(w.path(`${format}_P${ranks}_OUTPUT`), w.path('moved', `${format}_P${ranks}_OUTPUT`));
  }
  rmSync(w.path('box.h5'));
  // A kill may fall between a checkpoint and the step of the same cycle.
  const certain = (times) => times.filter((time) => time % 5 > 0);
  t.same(
    readSeries(lists('moved')).map(({ times }) => certain(times)),
    ends.map((end) => certain(evens(end / 2))),
  );
});

t.test('a file that cannot be written', skipUnless(existsSync('/dev/full'), 'no /dev/full'), async (t) => {
  const w = await workspace(t);
  const output = { 'write output': { frequency: { 'volume data': 3, checkpoint: 4 } } };
  const pieces = 'case_P2_OUTPUT/VISUALISATION';
  await w.solve(flow(4, output), { ranks: 2 });
  const good = await storedSolution(w.directory);
  w.write('case.json', flow(20, { ...output, restart: true }));
  const fails = async (message) => {
    const { status, stderr } = await w.runZcfd(['-n', 2]);
    t.equal(status, 1);
    t.match(stderr, message);
    t.match(stderr, /is writable and has space/);
    t.notMatch(stderr, /\n +at /, 'with no stack trace');
  };

  symlinkSync('/dev/full', w.path('case_results.h5.partial'));
  await fails(/cannot write \S+case_results.h5/);
  t.same(await storedSolution(w.directory), good, 'the last checkpoint is kept');

  symlinkSync('/dev/full', w.path(pieces, 'case_6_1.vtu.partial'));
  await fails(/cannot write \S+case_6_1.vtu: ENOSPC/);
  t.equal(w.status().state, 'failed');
  t.same(w.vtk('case_P2_OUTPUT/case.pvd').times, [3, 4], 'the step that lacks a part is not listed');

  // The superuser may write in any folder but one that is not there.
  rmSync(w.path(pieces), { recursive: true });
  symlinkSync(w.path('unmounted/disk'), w.path(pieces));
  await fails(/cannot write \S+VISUALISATION/);
  rmSync(w.path(pieces));
  t.equal((await w.runZcfd(['-n', 2])).status, 0, 'the run goes on once the fault is mended');
});

t.test('what EnSight cannot hold is warned of, and points with no faces open in any format', async (t) => {
  const w = await workspace(t, { origin: [1e8, 0, 0] });
  writePoints(w.path('spots.vtp'), [
    [1e8 + 0.5, 0.25, 0.5],
    [1e8 + 0.5, 0.75, 0.5],
  ]);
  const solve = (format, cycles, variables) =>
    w.solve(
      flow(cycles, {
        restart: cycles > 1,
        'write output': { format, 'volume variables': variables, 'volume interpolate': 'spots.vtp' },
      }),
      { name: format },
    );
  const steps = (name) =>
    /numbers:([^]*)time/
      .exec(w.text(`ensight_P1_OUTPUT/${name}.case`))[1]
      .match(/\d+/g)
      .map(Number);
  await solve('ensight', 1, ['V', 'p']);
  t.match(w.text('ensight.log'), /single precision flattens/);
  await solve('ensight', 2, ['p']);
  await solve('ensight', 3, ['p', 'T']);
  t.same([steps('ensight_until_2'), steps('ensight')], [[1, 2], [3]]);
  t.match(w.text('ensight.log'), /listed apart, in ensight_until_2.case/);

  const formats = ['ensight', 'tecplot', 'vtk'];
  for (const format of formats.slice(1)) await solve(format, 1, ['p']);
  for (const { arrays } of readSeries(
    formats.map((format) => w.path(`${format}_P1_OUTPUT/${format}_interpolate_spots${listEndings[format]}`)),
  ))
    t.same(arrays.inside, [1, 1]);
  await solve('ensight', 1, ['p']);
  t.notOk(existsSync(w.path('ensight_P1_OUTPUT/ensight_until_2.case')));
});
