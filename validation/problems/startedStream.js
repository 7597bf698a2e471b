// Stokes's first problem: a stream that starts at once over a wall has the profile U erf(y / (2 sqrt(nu t))).
import { join } from 'node:path';
import { run } from '../../test/helpers/solver.js';
import { density, dictionary, finalCells, largest, soundSpeed, unsteady, writeBox } from '../../test/helpers/cases.js';
import { wallFaces, wallOutput } from './surfaces.js';

/** By its Taylor series, which holds its digits as far as the function differs from 1. */
function erf(x) {
  if (x > 4) return 1;
  let sum = 0;
  for (let n = 0, term = x; Math.abs(term) > 1e-17; term *= (-x * x) / ++n) sum += term / (2 * n + 1);
  return (2 * sum) / Math.sqrt(Math.PI);
}

export async function solveStartedStream(directory, scheme = {}) {
  const [height, thickness, endTime] = [1, 0.25, 0.02];
  const viscosity = (density * thickness ** 2) / (4 * endTime);
  // The ends are so far away that no sound from them reaches the middle column.
  const box = { cells: [5, 48, 1], size: [200, height, 1], sides: 'ffwfss' };
  const mesh = await writeBox(join(directory, 'wall.h5'), box);
  const parameters = dictionary({
    mach: 0.1,
    equations: 'viscous',
    scheme,
    stream: { viscosity },
    'time marching': unsteady(endTime, 800),
    report: { frequency: 800 },
    'write output': wallOutput('cf'),
  });
  await run({ mesh, parameters, directory, threads: 1 });
  const speed = 0.1 * soundSpeed;
  const points = (await finalCells(mesh, directory))
    .filter(({ centre }) => Math.abs(centre[0] - 100) < 1)
    .map(({ centre: [, y], velocity }) => ({ y, velocity: velocity[0] / speed, exact: erf(y / thickness) }));
  const exactFriction = (4 * viscosity) / (Math.sqrt(Math.PI) * thickness * density * speed);
  return {
    points,
    error: largest(points.map(({ velocity, exact }) => velocity - exact)),
    friction: { found: wallFaces(directory)[2].cf[0], exact: exactFriction },
  };
}
