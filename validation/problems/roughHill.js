// A neutral wind over a round Gaussian hill, on the mesh that `make_mesh terrain` makes of its raster.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dictionary, soundSpeed } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { esriGrid } from '../../test/helpers/terrains.js';
import { solveOn } from './shapedBoxes.js';
import { automatic } from './steadyFlows.js';

export const hill = { height: 100, radius: 400, roughness: 0.03 };
const [friction, kappa] = [0.5, 0.41];
const groundAt = (x, y) => hill.height * Math.exp(-(x * x + y * y) / hill.radius ** 2);

/**
 * Meshes the hill with its summit at `place`. Gives a function that solves for a wind from some compass bearing.
 * `reach` must be a whole number of cells, so that four columns meet at the summit.
 */
export function roughHill(parent, { place = [0, 0], cellSize, reach, flags = [] }) {
  const directory = join(parent, `hill_${place.join('_')}`);
  mkdirSync(directory);
  const [terrain, mesh] = ['hill.asc', 'hill.h5'].map((name) => join(directory, name));
  writeFileSync(terrain, esriGrid(groundAt, { place, cells: [201, 201], size: 20 }));
  const sizes = ['--cell-size', cellSize, '--reach', reach, '--margin', 2000 - reach, ...flags];
  const made = command('make_mesh', ['terrain', mesh, '--terrain', terrain, ...sizes]);
  if (made.status !== 0) throw new Error(made.stderr);

  return async (bearing, options) => {
    const angle = (bearing * Math.PI) / 180;
    const abl = { 'roughness length': hill.roughness, 'friction velocity': friction };
    const parameters = dictionary({
      mach: 10 / soundSpeed,
      direction: [-Math.sin(angle), -Math.cos(angle), 0],
      equations: 'rans',
      scheme: { precondition: true, turbulence: { model: 'sst' } },
      stream: { viscosity: 1.8e-5, profile: { abl } },
      BC_1: {
        zone: ['ground'],
        type: 'wall',
        kind: 'wallfunction',
        roughness: { type: 'length', scalar: hill.roughness },
      },
      'time marching': automatic({ cfl: 'auto' }),
      report: { monitor: { MR_1: { name: 'mast', point: [place[0] + 10, place[1] + 10, hill.height + 30] } } },
    });
    const result = await solveOn(mesh, directory, parameters, options);
    return { ...result, profile: summitProfile(result.cells, place, cellSize) };
  };
}

/** Each layer's height above the ground, and its speed-up: the speed over the given profile's at that height, less 1. */
function summitProfile(cells, place, cellSize) {
  const columns = cells
    .filter(({ centre }) => place.every((part, axis) => Math.abs(centre[axis] - part) < cellSize))
    .sort((a, b) => a.centre[2] - b.centre[2]);
  const ground = (groundAt(0, 0) + 2 * groundAt(cellSize, 0) + groundAt(cellSize, cellSize)) / 4;
  return Array.from({ length: columns.length / 4 }, (_, layer) => {
    const mean = (of) => columns.slice(4 * layer, 4 * layer + 4).reduce((sum, cell) => sum + of(cell) / 4, 0);
    const height = mean(({ centre }) => centre[2]) - ground;
    const given = (friction / kappa) * Math.log(1 + height / hill.roughness);
    return { height, speedUp: mean(({ velocity }) => Math.hypot(...velocity)) / given - 1 };
  });
}

/** Linear in the logarithm of height between layers. */
export function speedUpAt(profile, height) {
  const layer = profile.findIndex((each) => each.height > height);
  const [below, above] = [profile[layer - 1], profile[layer]];
  const share = Math.log(height / below.height) / Math.log(above.height / below.height);
  return below.speedUp + share * (above.speedUp - below.speedUp);
}

/** Over the summit in linearised potential flow: each wave of the hill adds its slope, and decays as exp(-k z). */
export function potentialSpeedUp(height) {
  const step = 0.01;
  let sum = 0;
  for (let wave = step / 2; wave < 12; wave += step)
    sum += wave ** 2 * Math.exp(-(wave ** 2) / 4 - (wave * height) / hill.radius) * step;
  return (sum * hill.height) / (4 * hill.radius);
}
