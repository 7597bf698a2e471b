import { join } from 'node:path';
import t from 'tap';
import { run } from '../helpers/solver.js';
import * as cases from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';

const { air, dictionary, difference, finalCells, largest, soundSpeed, steady, storedSolution, unsteady, writeBox } =
  cases;

const warped = { cells: [6, 5, 5], shape: 'mixed', jitter: 0.2 };
const schemes = [
  { 'inviscid flux scheme': 'HLLC' },
  { 'inviscid flux scheme': 'Roe', 'leastsq gradients': true, limiter: 'none' },
  { 'inviscid flux scheme': 'Rusanov', 'linear gradients': true, limiter: 'barth jespersen' },
];

/** A smooth bump of pressure about `centre`, which sets every wave moving. */
const bump = (centre) => ({
  name: 'IC_1',
  func({ location, pressure }) {
    const squared = centre.reduce((sum, value, axis) => sum + (location[axis] - value) ** 2, 0);
    return { pressure: pressure * (1 + 0.5 * Math.exp(-30 * squared)) };
  },
});

async function solve(t, box, settings) {
  const directory = scratch(t);
  const mesh = await writeBox(join(directory, 'box.h5'), box);
  const { state } = await run({ mesh, parameters: dictionary(settings), directory, threads: 1 });
  t.equal(state, 'completed');
  return { cells: await finalCells(mesh, directory), solution: await storedSolution(directory) };
}

t.test('uniform flow stays uniform to 1e-12 on warped mixed cells', async (t) => {
  const kinds = { riemann: 0.5, pressure: 0.5, supersonic: 2 };
  for (const [k, [kind, mach]] of Object.entries(kinds).entries()) {
    const direction = [2 / 3, 1 / 3, -2 / 3];
    const { cells } = await solve(t, warped, {
      mach,
      direction,
      equations: 'viscous',
      scheme: schemes[k],
      stream: { viscosity: 0.01 },
      BC_1: { ref: 9, type: 'farfield', kind, condition: 'IC_1' },
      'time marching': steady(50, { cfl: 1 }),
    });
    const errors = cells.flatMap(({ pressure, density, velocity }) => [
      pressure / air.pressure - 1,
      density / cases.density - 1,
      ...velocity.map((value, axis) => value / soundSpeed - mach * direction[axis]),
    ]);
    t.ok(largest(errors) < 1e-12, `${kind}: ${largest(errors)}`);
  }
});

t.test('a closed box keeps its mass and energy to 1e-12', async (t) => {
  for (const scheme of schemes) {
    const totals = async (steps) => {
      const { cells } = await solve(
        t,
        { ...warped, sides: 'wwwsws' },
        {
          mach: 0.2,
          equations: 'viscous',
          scheme,
          stream: { viscosity: 0.1 },
          initial: bump([0.4, 0.5, 0.6]),
          'time marching': unsteady(steps * 2e-5, steps),
        },
      );
      const total = (name) => cells.reduce((sum, cell) => sum + cell[name] * cell.volume, 0);
      return { mass: total('density'), energy: total('energy'), densities: cells.map(({ density }) => density) };
    };
    const [before, after] = [await totals(2), await totals(150)];
    t.ok(difference(before.densities, after.densities) > 0.05, 'the gas has moved');
    t.ok(Math.abs(after.mass / before.mass - 1) < 1e-12, `mass: ${after.mass / before.mass - 1}`);
    t.ok(Math.abs(after.energy / before.energy - 1) < 1e-12, `energy: ${after.energy / before.energy - 1}`);
  }
});

const pulse = { mach: 0.3, equations: 'viscous', stream: { viscosity: 0.05 }, 'time marching': unsteady(1e-3, 40) };
const densityAt = (cells, [x, y]) =>
  cells.find(({ centre }) => Math.hypot(centre[0] - x, centre[1] - y) < 1e-9).density;
const worstMismatch = (some, all) => largest(some.map(({ centre, density }) => density - densityAt(all, centre)));

t.test('half a model beside a symmetry plane gives the answer of the whole', async (t) => {
  const settings = { ...pulse, initial: bump([0.5, 0]) };
  const whole = await solve(t, { cells: [12, 12, 1], origin: [0, -0.5, 0], sides: 'ffffss' }, settings);
  const half = await solve(t, { cells: [12, 6, 1], size: [1, 0.5, 1], sides: 'ffsfss' }, settings);
  t.ok(worstMismatch(half.cells, whole.cells) < 1e-6, `${worstMismatch(half.cells, whole.cells)}`);
});

t.test('leaving out the planes of a 2D case changes nothing', async (t) => {
  const settings = { ...pulse, initial: bump([0.5, 0.3]) };
  const flat = await solve(t, { cells: [12, 12, 1], sides: 'ffwfss' }, settings);
  const deep = await solve(t, { cells: [12, 12, 2], sides: 'ffwfss' }, settings);
  t.ok(worstMismatch(deep.cells, flat.cells) < 1e-12, `${worstMismatch(deep.cells, flat.cells)}`);
});

t.test('far fields let a disturbance out and settle on their condition', async (t) => {
  for (const [kind, mach] of [
    ['riemann', 0.4],
    ['pressure', 0.4],
    ['supersonic', 1.8],
  ]) {
    const { cells } = await solve(
      t,
      { cells: [10, 10, 1], sides: 'ffffss' },
      {
        mach,
        direction: [1, 0.3, 0],
        IC_2: { pressure: 0.8 * air.pressure, temperature: 350, V: { vector: [1, 0, 0], mach } },
        initial: 'IC_2',
        BC_1: { ref: 9, type: 'farfield', kind, condition: 'IC_1' },
        'time marching': steady(1000),
      },
    );
    const error = largest(
      cells.flatMap((cell) => [cell.pressure / air.pressure - 1, cell.density / cases.density - 1]),
    );
    t.ok(error < 1e-8, `${kind}: ${error}`);
  }
});
