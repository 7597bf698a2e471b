// An acoustic run's results do not depend on ranks, devices, threads or restarts.
import t from 'tap';
import { repeatsAlong } from '../../validation/problems/polynomials.js';
import { heard, readSignal } from '../../validation/problems/sound.js';
import { below, stream } from '../dg/support.js';
import { air, finalCells, largest, steady } from '../helpers/cases.js';
import { workspace } from '../run/support.js';
import { eddies, gap, humming, small, storedWaves } from './support.js';

const box = { cells: [3, 3, 2], shape: 'mixed', jitter: 0.15 };
const everything = (order, steps, more) =>
  small(order, steps, {
    stream: { 'turbulence intensity': 5, viscosity: 1e-2 },
    ...repeatsAlong('z'),
    BC_2: { ref: 3, type: 'wall', 'normal velocity': (...place) => 1e-2 * humming(...place) },
    'sponge layer damping': { distance: 0.3 },
    keys: {
      'volume source': {
        func: (...place) => [humming(...place), 30, 20 * place[0], 10],
        box: [
          [0, 0, 0],
          [0.5, 1, 1],
        ],
      },
      'source update frequency': 2,
      FRPM_1: eddies({ 'frpm monitor points': [0.5, 0.3, 0.4], 'frpm time scale parameter': 1 }),
      FRPM_2: eddies({ 'frpm cart num mesh cells': [2, 2, 10], 'frpm inverse distance source mapping': false }),
    },
    'write output': { format: 'none', 'compute average and rms': true },
    ...more,
  });

t.test('every source gives the same on other ranks, threads and devices', async (t) => {
  const w = await workspace(t, box);
  const run = async (options) => {
    t.equal((await w.solve(everything(2, 7), { ranks: 1, ...options })).state, 'completed');
    return storedWaves(w.directory);
  };
  const one = await run();
  below(t, gap(await run({ ranks: 3 }), one), 1e-11, 'three ranks');
  const [alone, shared] = [1, 3].map((ranks) => readSignal(w.directory, 'FRPM1_MP1', { ranks }));
  t.same(shared, alone, 'and the same eddies');
  below(t, gap(await run({ threads: 2 }), one), 0, 'two threads');
  below(t, gap(await run({ device: 'emulated-gpu' }), one), 0, 'the emulated GPU');
});

t.test('a restart goes on as if unbroken, between two updates of the sources', async (t) => {
  const w = await workspace(t, box);
  await w.solve(everything(1, 11), { ranks: 1, name: 'whole' });
  const whole = await storedWaves(w.directory, 'whole');
  for (const [ranks, bound] of [
    [1, 0],
    [2, 1e-11],
  ]) {
    await w.solve(everything(1, 5), { ranks: 1 });
    await w.solve(everything(1, 11, { restart: true }), { ranks });
    below(t, gap(await storedWaves(w.directory), whole), bound, `on ${ranks}`);
    const [ours, theirs] = [heard(w.directory, 1, { ranks }), heard(w.directory, 1, { name: 'whole', ranks: 1 })];
    t.same(ours.Time, theirs.Time, 'with one history for each microphone');
    below(t, gap(ours.p, theirs.p), 1e-10, 'of the same pressures');
    t.notMatch(w.text('case.log'), /jump/);
  }
  const changed = everything(1, 13, { restart: true });
  changed.dgcaa.FRPM_1['frpm march frequency'] = 2;
  await w.solve(changed, { ranks: 1 });
  t.match(w.text('case.log'), /FRPM_1: its settings are not the checkpoint's/);
});

t.test(
  "a restart may raise the order, and a flow starts from the sound's checkpoint with the mean added",
  async (t) => {
    const w = await workspace(t, { ...box, shape: 'hex', jitter: 0 });
    const silent = {
      'time marching': small(0, 1, { time: 1e-20 })['time marching'],
      restart: true,
      'restart casename': 'first',
      'restart ignore history': true,
    };
    const first = await w.solve(small(2, 3), { name: 'first' });
    const raised = await w.solve(small(3, 1, silent));
    below(t, Math.abs(raised.report.at(-1).m1_p / first.report.at(-1).m1_p - 1), 1e-7, 'the same polynomial');

    await w.solve(stream(undefined, { mach: 0.2, marching: silent['time marching'], ...silent }));
    const rises = (await finalCells(w.path('box.h5'), w.directory)).map(({ pressure }) => pressure - air.pressure);
    t.ok(largest(rises) > 0.3 && largest(rises) < 1, `the pulse is there: ${largest(rises)} Pa`);
    await w.solve(stream(undefined, { marching: steady(1) }), { name: 'first' });
    await t.rejects(w.solve(small(2, 1, silent)), /not an acoustic run's checkpoint/);
  },
);
