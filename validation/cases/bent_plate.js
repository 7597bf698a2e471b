import { within } from '../checks.js';
import { beamFrequencies, bend, copyExample, frequenciesOf } from '../problems/bentPlate.js';

export const description =
  "`examples/calculix`: an aluminium plate, 200 mm high and 4 mm thick, is clamped to the floor across a laminar stream at Mach 0.2 and Re 20. It is bent once by CalculiX through the hooks, and once as four modes. The beam is Euler and Bernoulli's, in plane strain, under the pressure and friction that the run wrote.";

export async function validate(directory) {
  copyExample(directory);
  const [coupled, modal] = ['coupled', 'modal'].map((name) => bend(directory, name));
  const frequencies = frequenciesOf(directory);
  const inMillimetres = ({ line }) => line.map((point) => point.map((length) => 1000 * length));
  return {
    checks: [
      within('Tip deflection by modes, against CalculiX (mm)', 1000 * modal.tip, 1000 * coupled.tip, 0.03),
      within('Tip deflection by CalculiX, against the beam (mm)', 1000 * coupled.tip, 1000 * coupled.beamTip, 0.03),
      ...beamFrequencies.map((exact, k) =>
        within(`Frequency of mode ${k}, against the beam (Hz)`, frequencies[k], exact, 0.01),
      ),
    ],
    figure: {
      x: { label: 'Height (mm)' },
      y: { label: 'Deflection (mm)' },
      series: [
        { label: 'Modes', points: inMillimetres(modal) },
        { label: 'CalculiX', points: inMillimetres(coupled), dots: true, reference: true },
      ],
    },
  };
}
