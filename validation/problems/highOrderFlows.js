// The classical flows, for the high-order solver.
import { join } from 'node:path';
import { dot } from '../../dist/support/vector.js';
import { air, density, largest, soundSpeed, steady, unsteady, writeBox } from '../../test/helpers/cases.js';
import { asHighOrder, finalPoints, highOrder, solveHighOrder } from './polynomials.js';
import { valueAt } from './publishedCurves.js';
import { publishedMesh } from './publishedMeshes.js';
import { taylorGreenStart } from './resolvedEddies.js';
import { exactDensity, tubeCase, tubeScales } from './shockTube.js';
import { flows, plateStation, solve } from './steadyFlows.js';
import { skinFriction, wallOutput } from './surfaces.js';
import { exactWedge, wedgeCase } from './wedge.js';

/** How far values stray beyond the exact solution's range within `reach` of them, over the jump that is near. */
function overshootOf(points, exactAt, reach) {
  return points.reduce((worst, { x, density }) => {
    const near = [-1, -0.5, 0, 0.5, 1].map((share) => exactAt(x + share * reach));
    return Math.max(worst, density / Math.max(...near) - 1, 1 - density / Math.min(...near));
  }, 0);
}

/** `overshoot` is the largest share by which density leaves the range that the exact one has within three elements. */
export async function sensedTube(
  directory,
  { order = 2, cells = 100, shape = 'hex', steps = 25 * cells, scheme, options } = {},
) {
  const mesh = await writeBox(join(directory, 'tube.h5'), {
    cells: [cells, 2, 1],
    size: [1, 0.2, 1],
    shape,
    sides: 'wwssss',
  });
  const parameters = asHighOrder(order, tubeCase({ 'shock sensing': true, ...scheme }, steps));
  await solveHighOrder(mesh, directory, parameters, options);
  const exactAt = (x) => exactDensity((x - 0.5) / 0.2);
  const points = (await finalPoints(mesh, directory, { reference: tubeScales }))
    .map(({ centre: [x], ...rest }) => ({ x, ...rest, exact: exactAt(x) }))
    .sort((a, b) => a.x - b.x);
  const error = points.reduce((sum, { density, exact, volume }) => sum + 5 * volume * Math.abs(density - exact), 0);
  return { points, error, overshoot: overshootOf(points, exactAt, 3 / cells) };
}

export async function sensedWedge(
  directory,
  { order = 2, scheme, marching = steady(300, { cfl: 2.5, multipoly: true }) } = {},
) {
  const mesh = publishedMesh(directory, 'validation/wedge/mesh_wedge_inv.su2.gz');
  const parameters = {
    ...asHighOrder(order, wedgeCase({ 'shock sensing': true, ...scheme })),
    'time marching': marching,
  };
  const result = await solveHighOrder(mesh, directory, parameters);
  const points = (await finalPoints(mesh, directory)).map(({ centre: [x, y], pressure }) => {
    return { x, y, angle: (Math.atan2(y, x - 0.5) * 180) / Math.PI, ratio: pressure / air.pressure };
  });
  const behind = points.filter(({ x, angle }) => x > 1 && angle < 30);
  const strays = points.map(({ ratio }) => Math.max(ratio / exactWedge.pressureRatio - 1, 1 - ratio, 0));
  return {
    ...result,
    points,
    mean: behind.reduce((sum, { ratio }) => sum + ratio, 0) / behind.length,
    worst: largest(behind.map(({ ratio }) => ratio / exactWedge.pressureRatio - 1)),
    overshoot: largest(strays),
  };
}

/** As `taylorGreen`, on `side` elements along each edge. */
export async function taylorGreenElements(directory, { order = 3, side = 8, mach = 0.1, count = 10, ...model } = {}) {
  const [speed, size] = [mach * soundSpeed, [Math.PI, Math.PI, Math.PI]];
  const mesh = await writeBox(join(directory, 'octant.h5'), { cells: [side, side, side], size, sides: 'ssssss' });
  const steps = Math.ceil(((3 / mach + 2) * (order + 1) * (order + 2) * side) / (2.4 * Math.PI));
  const energies = [];
  for (let time = 1; time <= count; time++) {
    const parameters = highOrder(order, {
      mach,
      equations: 'viscous',
      stream: { viscosity: (density * speed) / 1600 },
      initial: { func: taylorGreenStart(speed) },
      restart: time > 1,
      report: { frequency: 100, page: false },
      'time marching': unsteady(time / speed, time * steps),
      ...model,
    });
    await solveHighOrder(mesh, directory, parameters);
    const points = await finalPoints(mesh, directory);
    const total = points.reduce(
      (sum, { volume, density, velocity }) => sum + 0.5 * volume * density * dot(velocity, velocity),
      0,
    );
    energies.push([time, total / (Math.PI ** 3 * density * speed ** 2)]);
  }
  return energies;
}

/** The Cf of NASA's plate at its station, on 35 x 25 nodes. */
export async function plateFriction(directory, model, order = 2) {
  const { mesh, parameters } = flows.tmr_flatplate({ model, grid: '35x25', 'write output': wallOutput('cf') });
  const result = await solve(directory, { mesh, parameters: asHighOrder(order, parameters) });
  const friction = skinFriction(directory);
  return { ...result, friction, cf: valueAt(friction, plateStation) };
}
