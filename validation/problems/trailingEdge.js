// The example of trailing-edge noise, and the measurements that Brooks, Pope and Marcolini (NASA RP-1218, 1989) fitted.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSignal, welch } from '../../dist/index.js';
import { command, root } from '../../test/helpers/environment.js';

/** Runs the example's own commands in `directory`, after `change` has had each. Gives the spectra of both microphones. */
export function runExample(directory, change, { start = 0.002, binWidth = 100 } = {}) {
  cpSync(join(root, 'examples/trailing_edge'), directory, { recursive: true });
  for (const line of readFileSync(join(directory, 'noise.py'), 'utf8')
    .replace(/\\\n# +/g, '')
    .match(/(?<=^# {3})\S.*/gm)) {
    const [program, ...words] = change(line).split(' ');
    const { status, stderr } = command(program, words, { cwd: directory, maxBuffer: 2 ** 28 });
    if (status !== 0) throw new Error(`${line}: ${stderr}`);
  }
  return [1, 2].map((number) => {
    const { values, interval } = readSignal(
      join(directory, `noise_P1_OUTPUT/ACOUSTIC_DATA/noise_MP${number}_mic.dat`),
      { start },
    );
    return { values, spectrum: welch(values, interval, { segment: Math.round(1 / (binWidth * interval)) }) };
  });
}

/** Their curve A, at a distance from its peak in powers of ten, between its forms for low and high Reynolds numbers. */
function shapeOf(distance, reynolds) {
  const rounded = (a) => Math.sqrt(67.552 - 886.788 * a * a) - 8.219;
  const narrow = (a) =>
    a < 0.204
      ? rounded(a)
      : a <= 0.244
        ? -32.665 * a + 3.981
        : -142.795 * a ** 3 + 103.656 * a * a - 57.757 * a + 6.006;
  const wide = (a) =>
    a < 0.13 ? rounded(a) : a <= 0.321 ? -15.901 * a + 1.098 : -4.669 * a ** 3 + 3.491 * a * a - 16.699 * a + 1.149;
  const twentyDown = 1.13 - 9.57e-13 * Math.min(reynolds - 8.57e5, 0) ** 2;
  const share = (-20 - narrow(twentyDown)) / (wide(twentyDown) - narrow(twentyDown));
  return narrow(distance) + share * (wide(distance) - narrow(distance));
}

/** For a tripped NACA 0012 at no incidence and a Reynolds number above 3e5, straight above the edge. */
export function brooksPopeMarcolini({ speed, chord, span, distance, soundSpeed, kinematicViscosity }) {
  const [mach, reynolds] = [speed / soundSpeed, (speed * chord) / kinematicViscosity];
  const decades = Math.log10(reynolds);
  const displacement = chord * 10 ** (3.411 - 1.5397 * decades + 0.1059 * decades ** 2);
  const peak = (0.02 * mach ** -0.6 * speed) / displacement;
  const top =
    10 * Math.log10((displacement * mach ** 5 * span) / distance ** 2) +
    (reynolds <= 8e5 ? 181.6 - 9 * decades : 128.5);
  return { peak, bandLevel: (frequency) => top + shapeOf(Math.abs(Math.log10(frequency / peak)), reynolds) };
}
