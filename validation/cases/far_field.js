import { difference, largest } from '../../test/helpers/cases.js';
import { atMost, within } from '../checks.js';
import { aeolianTone, arc, integralErrors, monopoleInStream } from '../problems/farSound.js';

export const description =
  'Ffowcs Williams-Hawkings surfaces. A Gaussian ball pulsates in a Mach 0.5 stream, in a `dgcaa` run at order 4 with cells of a quarter of the still wavelength and two symmetry planes. A cube carries its sound 50 wavelengths, to 13 angles from downstream; the reference is the exact convected monopole, summed over the ball. Errors are the greatest over a period and over the angles, as shares of the amplitude there. Then the wall of a cylinder that sheds at Re 150 and Mach 0.2, by finite volumes in dual time, is heard 200 diameters across the stream. Its reference is a point dipole of the reported lift, which leaves out the size of the body, a 27th of the wavelength.';

export async function validate(directory) {
  const [mach, angles] = [0.5, Array.from({ length: 13 }, (_, k) => 15 * k)];
  const places = arc(50, angles);
  const tones = await monopoleInStream(directory, places, mach);
  const wake = { around: 64, layers: 56, reynolds: 150, spacing: 0.03, step: 0.1, time: 30 };
  const rows = (await aeolianTone(directory, wake)).slice(-120);
  const [ours, compact] = ['ours', 'compact'].map((column) => rows.map((row) => row[column]));
  const curve = (column) => tones.map((each, k) => [angles[k], each[column]]);
  return {
    checks: [
      atMost('Error of the integral alone, on exact data', largest(integralErrors(places, { mach })), 0.001),
      ...[0, 6, 12].map((k) =>
        within(`Monopole's amplitude at ${angles[k]}°, Pa`, tones[k].ours, tones[k].exact, 0.02),
      ),
      atMost("Error of the monopole's signal", largest(tones.map(({ error }) => error)), 0.02),
      within("Cylinder's greatest pressure, Pa", largest(ours), largest(compact), 0.03),
      atMost("Cylinder's signal less the dipole's", difference(ours, compact) / largest(compact), 0.03),
    ],
    figure: {
      x: { label: 'Degrees from downstream' },
      y: { label: 'Amplitude, Pa' },
      series: [
        { label: 'Ours', points: curve('ours') },
        { label: 'Exact', points: curve('exact'), dots: true, reference: true },
      ],
    },
  };
}
