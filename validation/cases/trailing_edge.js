import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { overallLevels, scaled, thirdOctaves } from '../../dist/index.js';
import { atMost, beside, between } from '../checks.js';
import { brooksPopeMarcolini, runExample } from '../problems/trailingEdge.js';

export const description = `\`examples/trailing_edge\` at 35 and 70 m/s: a NACA 0012 of chord 0.3048 m, in 2D, from RANS to spectrum. The two microphones' spectra are averaged. Levels are
scaled to Brooks, Pope and Marcolini's span of 0.457 m and distance of 1.22 m by Oberai's correction, with the 3.5 mm along the span that such eddies would have in 3D, and are summed from 400 Hz to 8 kHz.
The peak is the mean frequency of the bands within 3 dB of the loudest. Their scaling for a tripped aerofoil is written from memory of NASA RP-1218, which was not at hand.

The levels are too high, by the differences in the table, and no constant was fitted to them. Likely causes: eddies of one size, which near the wall are far larger than real ones,
and no Kutta condition at the edge. Use the chain for trends, or calibrate it on a measured case.`;

const wing = { chord: 0.3048, span: 0.457, distance: 1.22, soundSpeed: 340.3, kinematicViscosity: 1.461e-5 };
const sumOf = (levels) => 10 * Math.log10(levels.reduce((sum, [, level]) => sum + 10 ** (level / 10), 0));

function peakOf(levels) {
  const top = Math.max(...levels.map(([, level]) => level));
  const loud = levels.filter(([, level]) => level > top - 3);
  return Math.exp(loud.reduce((sum, [frequency]) => sum + Math.log(frequency), 0) / loud.length);
}

export async function validate(directory) {
  const [checks, series, squares] = [[], [], []];
  for (const speed of [35, 70]) {
    const [folder, began] = [join(directory, String(speed)), performance.now()];
    mkdirSync(folder);
    const [above, below] = runExample(folder, (line) =>
      line.startsWith('run_zcfd') ? `${line} --define speed=${speed}` : line,
    );
    checks.push(atMost(`Minutes for the chain at ${speed} m/s`, (performance.now() - began) / 6e4, 20));
    const spectrum = {
      ...above.spectrum,
      density: above.spectrum.density.map((value, k) => (value + below.spectrum.density[k]) / 2),
    };
    squares.push(overallLevels(spectrum).meanSquare);
    const scaling = { from: '2D', distances: [0.25, wing.distance], ...wing, correlationLength: () => 0.0035 };
    const bands = thirdOctaves(scaled(spectrum, scaling)).filter(({ nominal }) => nominal >= 400 && nominal <= 8000);
    const measured = brooksPopeMarcolini({ speed, ...wing });
    const [ours, theirs] = [({ level }) => level, ({ centre }) => measured.bandLevel(centre)].map((levelOf) =>
      bands.map((band) => [band.centre, levelOf(band)]),
    );
    checks.push(
      beside(`Overall level at ${speed} m/s, in dB`, sumOf(ours), sumOf(theirs)),
      beside(`Peak frequency at ${speed} m/s, in Hz`, peakOf(ours), measured.peak),
    );
    series.push(
      { label: `${speed} m/s`, points: ours },
      { label: `BPM, ${speed} m/s`, reference: true, points: theirs },
    );
  }
  checks.unshift(
    between('Power of the speed in the mean square, in 2D', Math.log2(squares[1] / squares[0]), 4, 3.3, 5.5),
  );
  return {
    checks,
    figure: {
      x: { label: 'Frequency (Hz)', log: true },
      y: { label: 'Third-octave level (dB)', range: [20, 80] },
      series,
    },
  };
}
