// Spectra and levels, in the library and by `zcfd_spectrum`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { aWeighting, overallLevels, peakOf, readSignal, scaled, thirdOctaves, welch } from '../../dist/index.js';
import { below } from '../dg/support.js';
import { command, scratch } from '../helpers/environment.js';

const interval = 5e-5;
/** Of 1 Pa RMS. */
const sine = (frequency, count = 4000) =>
  Array.from({ length: count }, (_, k) => Math.SQRT2 * Math.sin(2 * Math.PI * frequency * k * interval + 1));
const table = (values) =>
  ['Time p', ...values.map((value, k) => `${(k * interval).toFixed(5)} ${value}`), ''].join('\n');
const near = (t, found, wanted, slack, what) => below(t, Math.abs(found - wanted), slack, what);

t.test('a sine of 1 Pa reads 94.0 dB, on a bin or between two, at any length of segment', async (t) => {
  for (const segment of [undefined, 256, 331, 4000]) {
    for (const frequency of [1000, 1013.7, 1039.0625, 7777]) {
      const spectrum = welch(
        sine(frequency).map((value) => value + 1e5),
        interval,
        { segment },
      );
      near(t, overallLevels(spectrum).level, 93.9794, 0.005, `${frequency} Hz in segments of ${segment}`);
      near(t, peakOf(spectrum).frequency, frequency, 0.03 * spectrum.binWidth, 'and its peak');
    }
  }
  t.throws(() => welch(sine(1000, 20), interval, { segment: 21 }), RangeError);
});

t.test('the density is that of the plain Fourier sum', async (t) => {
  for (const count of [9, 10, 21, 42, 43, 85]) {
    const values = Array.from({ length: count }, (_, k) => Math.sin(k * k));
    const mean = values.reduce((sum, value) => sum + value) / count;
    const errors = welch(values, 1, { segment: count }).density.map((found, bin) => {
      const part = (wave) =>
        values.reduce(
          (sum, value, k) =>
            sum + (value - mean) * Math.sin((Math.PI * k) / count) ** 2 * wave((2 * Math.PI * bin * k) / count),
          0,
        );
      const sides = bin === 0 || 2 * bin === count ? 1 : 2;
      return Math.abs(found - (sides * (part(Math.cos) ** 2 + part(Math.sin) ** 2)) / (0.375 * count));
    });
    below(t, Math.max(...errors), 1e-12, `${count} samples`);
  }
});

t.test("bands and weights are the standards'", async (t) => {
  const weights = { 15: -39.4, 20: -19.1, 27: -3.2, 30: 0, 34: 1.3, 40: -2.5, 43: -9.3 };
  for (const [band, weight] of Object.entries(weights))
    near(t, aWeighting(10 ** (band / 10)), weight, 0.05, `band ${band}`);
  const bands = thirdOctaves({ binWidth: 100, density: new Float64Array(31).fill(3) });
  t.same(
    bands.map(({ nominal }) => nominal),
    [500, 630, 800, 1000, 1250, 1600, 2000, 2500],
  );
  near(t, bands[3].meanSquare, 3 * (1122.018 - 891.251), 0.01, 'a flat spectrum gives a band its width');
  near(t, overallLevels(welch(sine(100, 40000), interval)).weightedLevel, 93.98 - 19.14, 0.03, 'dB(A) at 100 Hz');
});

t.test('scaling follows the spreading and the span', async (t) => {
  const gain = (scaling) => scaled({ binWidth: 500, density: Float64Array.of(1, 1) }, scaling).density[1];
  t.equal(gain({ from: '3D', distances: [1, 4], spans: [0.25, 2] }), 0.5);
  t.equal(gain({ from: '2D', distances: [1, 4] }), 0.25);
  // Far away, unit sources give 1/(8π k r) as an endless line, and 1/(4π r)² for each pair that is in phase.
  const line = 1 / (8 * Math.PI * ((2 * Math.PI * 500) / 340) * 3);
  for (const length of [Infinity, 0.3, 0.05]) {
    const places = Array.from({ length: 400 }, (_, k) => k / 800);
    const pairs = places.reduce(
      (sum, a) => places.reduce((all, b) => all + Math.exp((-2 * Math.abs(a - b)) / length), sum),
      0,
    );
    const found = gain({ from: '2D', distances: [3, 20], span: 0.5, correlationLength: () => length, soundSpeed: 340 });
    near(t, (found * line * (800 * 4 * Math.PI * 20) ** 2) / pairs, 1, 1e-3, `correlated over ${length} m`);
  }
});

t.test('tables are read as people save them, and faults are placed', async (t) => {
  const path = join(scratch(t), 'signal.dat');
  const read = (text, choice) => (writeFileSync(path, text), readSignal(path, choice));
  const text = table(sine(1000, 40));
  const plain = read(text);
  t.same([...plain.values], sine(1000, 40).slice(10), 'the first quarter is dropped');
  for (const [form, other] of Object.entries({
    commas: text.replaceAll(' ', ', '),
    spreadsheet: `\ufeff${text.replaceAll(' ', ';').replaceAll('.', ',').replaceAll('\n', '\r\n')};\r\n`,
    titled: `Pressure against time\n\n# ${text}`,
    gaps: text.replaceAll(' ', ',').replaceAll('\n', ',\n').replace('p,', 'p,note'),
    columns: text.replaceAll(' ', ' 7 ').replace('7', 'u'),
    bigEndian: Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  }))
    t.same(read(other), plain, form);
  t.same(read(`${text}0.00200 1.2`), { ...plain, isCutShort: true }, 'a half-written row is left out');

  const spoilt = text.replace(/0.00100 .*/, '0.00100 NAN');
  t.throws(() => read(spoilt), /line 22: p is 'NAN'/);
  t.equal(read(spoilt, { start: 0.00105 }).values.length, 19);
  t.throws(() => read(text.replace(/0.00100 .*\n/, '')), /line 2[12]: the times must rise evenly/);
  t.throws(() => read(text.replace(/0.00100 .*/, '0.00100')), /line 22: it has 1 field/);
  t.throws(() => read(text, { start: 1 }), /0 of its 40[^]*from 0 to 0.00195 s/);
  t.throws(() => read('Time p\n'), /0 of its 0[^]*Run for longer/);
  t.throws(() => read(text, { column: 'u' }), /no column 'u'/);
  t.throws(() => read(text.replace('Time', 'Cycle')), /no line names a column 'Time'/);
});

t.test('the command prints the levels and writes three tables', async (t) => {
  const cwd = scratch(t);
  const spectrum = (words) => command('zcfd_spectrum', words.split(' '), { cwd });
  const rows = (name) =>
    readFileSync(join(cwd, name), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
  writeFileSync(join(cwd, 'a.dat'), table(sine(1013.7)));
  writeFileSync(join(cwd, 'b.dat'), table(sine(1013.7).map((value, k) => value * k * k)));

  const all = spectrum('missing.dat a.dat b.dat --bin-width 25');
  t.match(all, { status: 2, stdout: /Overall 94.0 dB, 94.0 dB\(A\) re 20 µPa\n {2}Peak .* at 1014 Hz/ });
  t.match(all.stderr, /^Warning: b.dat: the second half is .* louder.*\nError: missing.dat/);
  t.same(
    rows('a_psd.csv')
      .slice(1, 4)
      .map(([frequency]) => frequency),
    ['0', '25', '50'],
  );
  near(t, rows('a_bands.csv').find(([name]) => name === '1000')[3], 93.98, 0.01, 'its band');

  spectrum('a.dat -o far/a --microphone-distance 1 --distance 10 --simulated-span 1 --span 10');
  near(t, rows('far/a_overall.csv')[1][0], 83.98, 0.01, 'scaled');
  t.match(spectrum('a.dat -o c --span 1'), { status: 2, stderr: /--span: it needs --simulated-span/ });
  t.match(spectrum('a.dat -o c --correlation-length 1'), { status: 2, stderr: /would change nothing/ });
  t.match(spectrum('a.dat -o c --bin-width 1'), { status: 2, stderr: /Narrower bins need a longer run/ });
  t.notOk(existsSync(join(cwd, 'c_psd.csv')));
});
