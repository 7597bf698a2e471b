// Turbulent flows over walls that have a law.
import { join } from 'node:path';
import { air, density, dictionary, largest, soundSpeed } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { plateCase, reynolds } from '../../test/helpers/turbulent.js';
import { repeatsAlongX, shapedBox, solveOn } from './shapedBoxes.js';
import { automatic } from './steadyFlows.js';

const kappa = 0.41;
/** The friction velocity over the stream's, half-way along NASA's plate. */
const plateFriction = Math.sqrt(0.0027 / 2);

/** The drag of that plate, with its first centre at about `yPlus` half-way along. */
export async function plateDrag(
  directory,
  model,
  yPlus,
  { kind = 'wallfunction', columns = 64, more, ...options } = {},
) {
  const mesh = join(directory, 'plate.h5');
  const spacing = (2 * yPlus) / (plateFriction * reynolds);
  command('make_mesh', ['plate', mesh, '--length', 2, '--surface-cells', columns, '--wall-spacing', spacing]);
  return solveOn(
    mesh,
    directory,
    plateCase({ model, BC_3: { zone: ['plate'], type: 'wall', kind }, ...more }),
    options,
  );
}

/**
 * Turbulent Couette flow at a friction Reynolds number near 1e5, whose two walls are `grain` rough. Gives ks+, and u+ less
 * ln(y+) / kappa a fiftieth of the way across.
 */
export async function logLaw(directory, model, yPlus, grain, options) {
  const [speed, viscosity, nominal] = [60, 1e-5 * density, 1e5];
  const solve = await shapedBox(directory, { cells: [1, 96, 1], sides: 'ffwwss', wallSpacing: (2 * yPlus) / nominal });
  const wall = {
    type: 'wall',
    kind: 'wallfunction',
    temperature: air.temperature,
    roughness: { type: 'height', scalar: grain },
  };
  const { cells, last, state } = await solve(
    dictionary({
      mach: speed / 2 / soundSpeed,
      equations: 'rans',
      scheme: { turbulence: { model } },
      stream: { viscosity, 'turbulence intensity': 5, 'eddy viscosity ratio': 1000 },
      BC_1: repeatsAlongX(1),
      BC_2: { ...wall, zone: ['ymin'] },
      BC_3: { ...wall, zone: ['ymax'], V: [speed, 0, 0] },
      report: { forces: { FR_1: { name: 'wall', zone: ['ymin'] } } },
      'time marching': automatic(),
    }),
    options,
  );
  const friction = (speed / 2) * Math.sqrt(last.wall_Fx / 2);
  const perMetre = (friction * density) / viscosity;
  const profile = cells
    .filter(({ centre }) => centre[1] < 0.5)
    .map(({ centre, velocity }) => [centre[1] * perMetre, velocity[0] / friction])
    .sort(([a], [b]) => a - b);
  const [height, found] = profile.find(([y]) => y > 0.02 * perMetre);
  return { state, last, profile, grain: grain * perMetre, constant: found - Math.log(height) / kappa };
}

/** 5 km of flat ground under a neutral surface layer. `drift` is the largest relative change of speed above 20 m. */
export async function surfaceLayer(directory, model, { cells = [50, 40, 1], ground = 0, more, ...options } = {}) {
  const [roughness, friction] = [0.03, 0.5];
  const solve = await shapedBox(directory, {
    cells,
    size: [5000, 500, 50],
    origin: [0, ground, 0],
    sides: 'ffwfss',
    wallSpacing: 2,
  });
  const abl = { 'roughness length': roughness, 'friction velocity': friction, up: [0, 1, 0] };
  const result = await solve(
    dictionary({
      mach: 10 / soundSpeed,
      equations: 'rans',
      scheme: { precondition: true, turbulence: { model } },
      stream: { viscosity: 1.8e-5, profile: { abl } },
      BC_1: { zone: ['ymin'], type: 'wall', kind: 'wallfunction', roughness: { type: 'length', scalar: roughness } },
      'time marching': automatic(),
      ...more,
    }),
    options,
  );
  const speedAt = (height) => (friction / kappa) * Math.log(1 + height / roughness);
  const above = result.cells.filter(({ centre }) => centre[1] - ground > 20);
  return {
    ...result,
    speedAt,
    drift: largest(above.map(({ centre, velocity }) => velocity[0] / speedAt(centre[1] - ground) - 1)),
  };
}
