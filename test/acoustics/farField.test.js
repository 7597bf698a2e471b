// Ffowcs Williams-Hawkings surfaces, and the page's spectra.
import t from 'tap';
import { overallLevels, readSignal, welch } from '../../dist/index.js';
import { aeolianTone, arc, farReport, heardFar, integralErrors } from '../../validation/problems/farSound.js';
import { repeatsAlong } from '../../validation/problems/polynomials.js';
import { heard, microphonesAt, pulseAt, readSignal as readColumns, sound } from '../../validation/problems/sound.js';
import { below } from '../dg/support.js';
import { launchBrowser, needsBrowser, openPage } from '../helpers/browser.js';
import { dictionary, largest, soundSpeed, steady, unsteady } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { outputFolder } from '../helpers/solver.js';
import { writeDrum } from '../helpers/surfaces.js';
import { workspace } from '../run/support.js';
import { gap, small, step } from './support.js';

const square = (low, high) => [Array(3).fill(low), Array(3).fill(high)];

t.test("the integral gives a monopole's exact sound from its exact flow", async (t) => {
  const places = [...arc(1, [0, 70, 180]), ...arc(500, [30, 90, 150])];
  for (const mach of [0, 0.5]) below(t, largest(integralErrors(places, { mach, spacing: 0.05 })), 1e-3, `Mach ${mach}`);
  below(t, largest(integralErrors(places, { mach: 0.5, samples: 10, spacing: 0.05 })), 0.01, 'ten samples to a period');
});

/** Of two signals, at the times that both have. */
function gapWhereShared(found, wanted) {
  const byTime = new Map(wanted.Time.map((time, k) => [time.toPrecision(7), wanted.p[k]]));
  const pairs = found.Time.map((time, k) => [found.p[k], byTime.get(time.toPrecision(7))]).filter(
    ([, p]) => p !== undefined,
  );
  return gap(...[0, 1].map((side) => pairs.map((pair) => pair[side])));
}

function makeCylinder({ path }, around, layers) {
  const sizes = `--surface-cells ${around} --normal-cells ${layers} --farfield 5 --wall-spacing ${2.5 / layers}`;
  command('make_mesh', ['cylinder', path('box.h5'), ...sizes.split(' ')]);
}

t.test("a wall, a box and a file's surface give what a monitor hears of a vibrating cylinder", async (t) => {
  const w = await workspace(t);
  makeCylinder(w, 12, 7);
  writeDrum(w.path('drum.vtp'), 1.2);
  const push = (x, y, z, time) => (1 + 3 * x + y) * Math.exp(-((1.5 * (soundSpeed * time - 2)) ** 2));
  const common = { microphones: [[2, 1, 0.5]], span: 14, frequency: 4 };
  const fwh = {
    FWH_1: { zone: ['cylinder'], ...common },
    FWH_2: { box: square(-1, 1), ...common },
    FWH_3: { surface: 'drum.vtp', ...common },
  };
  const report = { frequency: 1e6, page: false, fwh, monitor: microphonesAt(common.microphones) };
  const BC_1 = { zone: ['cylinder'], type: 'wall', 'normal velocity': push };
  await w.solve(sound(3, { time: 6 / soundSpeed, steps: 200, BC_1, report, keys: { 'curved zones': ['cylinder'] } }));
  for (const key of Object.keys(fwh))
    below(t, gapWhereShared(readColumns(w.directory, `${key}_MP1_mic`), heard(w.directory, 1)), 0.01, key);
});

t.test('over a long span, a pulse in a stream by a mirror is heard as in the mesh', async (t) => {
  const w = await workspace(t, { cells: [12, 6, 1], size: [24, 12, 0.3], origin: [-12, 0, 0], sides: 'ffsfss' });
  const microphones = [[7, 2, 0.1]];
  const report = farReport(
    { box: square(-6, 5), span: 40, microphones, frequency: 3 },
    { monitor: microphonesAt(microphones) },
  );
  await w.solve(sound(3, { mach: 0.3, initial: pulseAt([-2, 0], 1.2, 2), report, time: 12 / soundSpeed, steps: 180 }));
  below(t, gapWhereShared(heardFar(w.directory, 1), heard(w.directory, 1)), 0.02, 'as the monitor');
});

t.test("in a flow, a box gives a cylinder's echo of a pulse as its wall does", async (t) => {
  const w = await workspace(t);
  const common = { microphones: [[-300, 200, 0]], span: 1, frequency: 3 };
  const report = farReport({ box: square(-1, 1), ...common });
  report.fwh.FWH_2 = { zone: ['cylinder'], ...common };
  for (const [equations, around, layers, scheme] of [
    ['euler', 24, 16, { limiter: 'none' }],
    ['dgeuler', 12, 7, { order: 2, 'curved zones': ['cylinder'] }],
  ]) {
    makeCylinder(w, around, layers);
    const marching = unsteady(6 / soundSpeed, 150);
    await w.solve(
      dictionary({
        mach: 0,
        equations,
        scheme,
        initial: pulseAt([-3.5, 0], 0.8, 2),
        report,
        'time marching': marching,
      }),
    );
    below(t, gapWhereShared(heardFar(w.directory, 1), readColumns(w.directory, 'FWH_2_MP1_mic')), 0.03, equations);
  }
});

t.test("a cylinder in dual time sounds as its lift's dipole", async (t) => {
  const { directory } = await workspace(t);
  const rows = await aeolianTone(directory, {
    around: 24,
    layers: 20,
    reynolds: 150,
    spacing: 0.08,
    step: 0.2,
    time: 6,
  });
  below(
    t,
    gap(...['ours', 'compact'].map((column) => rows.slice(-15).map((row) => row[column]))),
    0.05,
    'across the stream',
  );
});

const surface = {
  box: square(0.3, 0.7),
  spacing: 0.1,
  microphones: [
    [6, 2, 1],
    [-2, 0, 0],
  ],
  frequency: 4,
};

t.test('ranks and restarts change nothing', async (t) => {
  const w = await workspace(t, { cells: [3, 3, 3], sides: 'ffwfsf', jitter: 0.1 });
  const wall = { zone: [3], microphones: [[0.5, 9, 0.1]], start: 3 };
  const report = farReport(surface);
  report.fwh.FWH_2 = wall;
  const flow = (steps, more) =>
    dictionary({
      direction: [1, -0.2, 0],
      mach: 0.3,
      'time marching': unsteady(8 * steps * step, steps),
      report,
      ...more,
    });
  const waves = (steps, more) => small(1, 2 * steps, { report, ...more });
  for (const [kind, parameters] of Object.entries({ flow, waves })) {
    const read = (ranks) =>
      ['far_MP1', 'far_MP2', 'FWH_2_MP1'].map((name) => readColumns(w.directory, `${name}_mic`, { ranks }));
    await w.solve(parameters(90), { ranks: 1 });
    const whole = read(1);
    await w.solve(parameters(71), { ranks: 2 });
    await w.solve(parameters(90, { restart: true }), { ranks: 1 });
    read(1).forEach(({ Time, p }, k) => {
      below(t, Math.max(gap(Time, whole[k].Time), gap(p, whole[k].p)), 1e-9, `${kind}, microphone ${k + 1}`);
    });
    t.notMatch(w.text('case.log'), /no history/);
  }
  await w.solve(
    small(1, 184, {
      restart: true,
      report: farReport({
        ...surface,
        microphones: [
          [6, 2, 1],
          [-3, 0, 0],
        ],
      }),
    }),
    { ranks: 1 },
  );
  t.match(w.text('case.log'), /no history of MP2 with[^]*has not yet heard the whole surface/);
});

t.test('what would be wrong is refused', async (t) => {
  const refuses = async (pattern, given, more, box) => {
    const w = await workspace(t, { cells: [2, 2, 2], sides: 'ffffff', ...box });
    await t.rejects(w.solve(small(1, 2, { report: farReport({ ...surface, ...given }), ...more })), pattern);
  };
  await refuses(/FWH_1: it needs just one of/, { zone: [1] });
  await refuses(/FWH_1: the stream IC_1 is at Mach 1.20/, {}, { mach: 1.2 });
  await refuses(/FWH_1: a steady run makes no sound/, {}, { equations: 'euler', 'time marching': steady(1) });
  await refuses(/is inside the surface/, { microphones: [[0.5, 0.5, -0.5]] }, {}, { sides: 'ffffsf' });
  await refuses(/is nearer to the surface/, { microphones: [[0.5, 0.5, 0.72]] });
  await refuses(/leaves the mesh/, { box: square(0.3, 1.2) });
  await refuses(/enters the sponge/, {}, { 'sponge layer damping': { distance: 0.4 } });
  await refuses(/has the type 'farfield'/, { box: undefined, zone: [1] });
  await refuses(/a 2D run needs a 'span'/, {}, {}, { cells: [2, 2, 1], sides: 'ffffss' });
  await refuses(/stream crosses a symmetry plane/, {}, {}, { sides: 'sfffff' });
  await refuses(/does not reach free air/, {}, repeatsAlong('yz'));
});

t.test("the page shows each microphone's spectrum", needsBrowser, async (t) => {
  const w = await workspace(t, { cells: [3, 3, 3], sides: 'ffffff' });
  const report = farReport(surface, { page: true, monitor: microphonesAt([[0.4, 0.4, 0.4]]) });
  await w.solve(small(1, 300, { report, ...repeatsAlong('z') }));
  t.match(w.text('case.log'), /the sound is that of the 1 m between the mesh's ends/);
  const browser = await launchBrowser();
  t.teardown(() => browser.close());
  const { card, faults } = await openPage(browser, w.path('case_report.html'));
  t.same(await card('Spectrum').locator('option').allTextContents(), ['MP1 (m1)', 'far MP1', 'far MP2']);
  await card('Spectrum').getByRole('combobox').selectOption('far MP2');
  const { values, interval } = readSignal(w.path(outputFolder, 'ACOUSTIC_DATA/case_far_MP2_mic.dat'));
  t.match(
    await card('Third octaves').innerText(),
    `Overall ${overallLevels(welch(values, interval)).level.toFixed(1)} dB`,
  );
  t.same(faults, []);
});
