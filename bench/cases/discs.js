import { under } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { runZcfd, secondsIn } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';

export const description = 'What 80 actuator discs add to an explicit laminar cycle on a million cells and two threads';

const models = {
  'with curves': { 'thrust coefficient': 0.8, 'tip speed ratio': 7, model: 'induction' },
  'of blade elements, each with its controller': {
    model: 'blade element theory',
    'blade chord': [[0, 0.05]],
    'blade twist': [
      [0, 40],
      [1, 5],
    ],
    'aerofoil cl': [
      [-90, 0],
      [-12, -1.2],
      [12, 1.2],
      [90, 0],
    ],
    'aerofoil cd': [[0, 0.02]],
    'tip speed limit': 600,
    'cut out speed': 300,
    omega: 1e4,
  },
};

/** Each has 8 cells across it at full size. @type {(model: object) => object} */
const discs = (model) =>
  Object.fromEntries(
    Array.from({ length: 80 }, (_, k) => {
      const centre = [0.14 + 0.08 * (k % 10), 0.115 + 0.11 * Math.floor(k / 10), 0.1];
      return [`FZ_${k + 1}`, { type: 'disc', centre, normal: [-1, 0, 0], 'outer radius': 0.04, ...model }];
    }),
  );

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  await makeBox(directory, Math.round(100 * Math.max(scale, 0.3)));
  /**
   * A run's cycles over its own time in the flux kernel, which discs do not change. So the host's drift drops out.
   * @type {(zones: object) => () => Promise<number>}
   */
  const cycles = (zones) => async () => {
    const { output } = await runZcfd(directory, 'box.h5', { ...boxParameters(12, 'none'), ...zones }, 2, ['--profile']);
    const fluxes = Number(/^FindInteriorFluxes +(\S+)/m.exec(output)?.[1]);
    return (secondsIn(output, 'solving') + secondsIn(output, 'reporting')) / fluxes;
  };
  const measurements = Object.entries(models).map(([name, model]) => [name, cycles(discs(model))]);
  const samples = await interleaved({ none: cycles({}), ...Object.fromEntries(measurements) }, repeats);
  return Object.keys(models).map((name) =>
    under(`80 discs ${name}`, 100 * (median(samples[name]) / median(samples.none) - 1), 10, '% more'),
  );
}
