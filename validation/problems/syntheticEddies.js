// FRPM in a uniform stream, whose statistics are known.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPvd } from '../../dist/formats/vtk/collections.js';
import { soundSpeed, writeBox } from '../../test/helpers/cases.js';
import { rankCount } from '../../test/helpers/solver.js';
import { solveHighOrder } from './polynomials.js';
import { sound } from './sound.js';

export const [speed, intensity, spacing] = [0.2 * soundSpeed, 0.05, 0.01];
/** 2k/3. */
export const variance = (intensity * speed) ** 2;

export const domain = (cells, length, more) => ({
  'map cfd to frpm mesh': false,
  'frpm spacing': spacing,
  'frpm cart num mesh cells': cells,
  'frpm turbulence integral length scale': length * spacing,
  ...more,
});

/** A case that moves the eddies `stride` cells in each of its steps, and writes their grid `every` so many. */
export const eddiesAlone = (block, { steps, stride = 1, every = 1, ...more }) =>
  sound(0, {
    mach: 0.2,
    stream: { 'turbulence intensity': 100 * intensity, viscosity: 1.8e-5, ...more.stream },
    time: (steps * stride * spacing) / speed,
    steps,
    'write output': { format: 'vtk', 'volume variables': ['p'], frequency: { 'volume data': every } },
    ...more.root,
    keys: { 'frpm solver only': true, FRPM_1: { 'frpm march frequency': 1, ...block } },
  });

/** The arrays of each file of a domain's series. They are raw numbers, each after its size. */
export function readGrids(directory, ranks = rankCount) {
  const folder = join(directory, `case_P${ranks}_OUTPUT/ACOUSTIC_DATA`);
  return readPvd(join(folder, 'case_FRPM1.pvd')).map(({ file }) => {
    const bytes = readFileSync(join(folder, file));
    let at = bytes.indexOf('\n_') + 2;
    const next = () => {
      const size = Number(bytes.readBigInt64LE(at));
      return new Float64Array(new Uint8Array(bytes.subarray(at + 8, (at += 8 + size))).buffer);
    };
    return { points: next(), velocity: next(), source: next() };
  });
}

/** A one-cell mesh to hold a domain: 2D if that has one cell along z. */
export const holder = (directory, cells) =>
  writeBox(join(directory, 'holder.h5'), { cells: [2, 2, 1], sides: cells[2] === 1 ? 'ffffss' : 'ffffff' });

/** The mean of one component times itself `shift` cells along `axis`, in `later` grids if those are given. */
export function covariance(grids, cells, component, axis, shift, later = grids) {
  const stride = [1, cells[0], cells[0] * cells[1]][axis];
  let [sum, count] = [0, 0];
  grids.forEach(({ velocity }, k) => {
    for (let cell = 0; 3 * cell < velocity.length; cell++) {
      if ((Math.floor(cell / stride) % cells[axis]) + shift >= cells[axis]) continue;
      sum += velocity[3 * cell + component] * later[k].velocity[3 * (cell + shift * stride) + component];
      count++;
    }
  });
  return sum / count;
}

/** The longitudinal correlation at each shift up to `reach`, and its integral, in cells. */
export function correlate(grids, cells, axis, reach) {
  const values = Array.from({ length: reach + 1 }, (_, shift) => covariance(grids, cells, axis, axis, shift));
  const curve = values.map((value) => value / values[0]);
  return { curve, length: curve.reduce((a, b) => a + b) - 0.5 };
}

/** The rms divergence over that of its terms, by differences of second order, which are not those of the solver. */
export function divergenceOf({ velocity }, cells) {
  const strides = [1, cells[0], cells[0] * cells[1]];
  const live = [0, 1, 2].filter((axis) => cells[axis] > 1);
  let [whole, parts] = [0, 0];
  for (let cell = 0; 3 * cell < velocity.length; cell++) {
    if (live.some((axis) => (Math.floor(cell / strides[axis]) % cells[axis]) % (cells[axis] - 1) === 0)) continue;
    const terms = live.map(
      (axis) => velocity[3 * (cell + strides[axis]) + axis] - velocity[3 * (cell - strides[axis]) + axis],
    );
    whole += terms.reduce((a, b) => a + b) ** 2;
    parts += terms.reduce((sum, term) => sum + term * term, 0);
  }
  return Math.sqrt(whole / parts);
}

/** Each grid follows the last by `stride` cells. `length` is in cells too. */
export async function uniformEddies(directory, { cells, length, steps, stride = 12, block, ...more }) {
  const parameters = eddiesAlone(domain(cells, length, block), { steps, stride, ...more });
  await solveHighOrder(await holder(directory, cells), directory, parameters);
  const grids = readGrids(directory);
  const live = [0, 1, 2].filter((axis) => cells[axis] > 1);
  const moved = [-1, 0, 1].map((k) => covariance(grids.slice(0, -1), cells, 1, 0, stride + k, grids.slice(1)));
  return {
    grids,
    variances: live.map((axis) => covariance(grids, cells, axis, 0, 0) / variance),
    correlations: live.map((axis) => correlate(grids, cells, axis, Math.min(Math.ceil(3 * length), cells[axis] - 1))),
    divergence: divergenceOf(grids[0], cells),
    // From the peak of the correlation between one grid and the next.
    speed: 1 + (moved[0] - moved[2]) / (2 * (moved[0] - 2 * moved[1] + moved[2])) / stride,
    memory: moved[1] / covariance(grids, cells, 1, 0, 0),
  };
}
