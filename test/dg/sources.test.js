// Gravity, fluid zones and actuator discs act on polynomials as theory says.
import t from 'tap';
import { add, cross, dot, scale, subtract } from '../../dist/support/vector.js';
import { porousBlock } from '../../validation/problems/ducts.js';
import { repeatsAlongX, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { air, density, dictionary, largest, steady, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { within } from '../helpers/turbulent.js';
import { curved, field } from '../zones/support.js';
import { below } from './support.js';

const highOrder = { order: 2 };
const material = { gravity: [0, 0, -9.81] };

t.test('a still atmosphere stays still over a hill, on every shape of cell', async (t) => {
  const solve = await shapedBox(scratch(t), {
    cells: [3, 2, 3],
    size: [1000, 1000, 2000],
    sides: 'ffsfwf',
    shape: 'mixed',
    jitter: 0.2,
    bend: ([x, y, z]) => [x, y, z + 0.2 * x * (1 - z / 2000)],
  });
  const monitor = { MR_1: { name: 'at', point: [400, 400, 900], variables: ['pressuregrad', 'rho', 'p'] } };
  const viscous = { equations: 'viscous', stream: { viscosity: 2e-5 } };
  for (const [more, options] of [
    [{ 'time marching': steady(20, { cfl: 1, multipoly: true }) }, { ranks: 2 }],
    [{ 'time marching': automatic({ cycles: 3 }), ...viscous }, { device: 'emulated-gpu' }],
  ]) {
    const parameters = dictionary({ mach: 0, material, report: { monitor }, ...more });
    const { cells, last } = await solve(parameters, { highOrder, ...options });
    below(t, largest(cells.flatMap(({ velocity }) => velocity)), 1e-8, 'the wind');
    within(
      t,
      last.at_p,
      air.pressure * Math.exp((-9.81 * 900) / (air.gasConstant * air.temperature)),
      1e-5,
      'pressure',
    );
    within(t, last.at_pressuregrad_z, -9.81 * last.at_rho, 1e-4, 'its gradient');
  }
});

t.test(
  'warm air starts to rise at its reduced gravity, and a periodic channel is driven by the whole of it',
  async (t) => {
    const solve = await shapedBox(scratch(t), { cells: [2, 1, 3], sides: 'ffssww' });
    const still = { mach: 0, BC_1: repeatsAlongX(1) };
    const initial = { func: ({ temperature }) => ({ temperature: 1.1 * temperature }) };
    const warm = await solve(dictionary({ ...still, material, initial, 'time marching': unsteady(1e-6, 1) }), {
      highOrder,
    });
    within(t, warm.cells.find(({ centre }) => Math.abs(centre[2] - 0.5) < 0.1).velocity[2], 0.981e-6, 1e-5, 'buoyancy');

    const { last } = await solve(
      dictionary({
        ...still,
        material: { gravity: [8, 0, -6] },
        equations: 'viscous',
        stream: { viscosity: 0.2 },
        BC_2: { ref: 3, type: 'wall', temperature: air.temperature },
        report: { monitor: { MR_1: { name: 'at', point: [0.3, 0.5, 0.5], variables: ['V'] } } },
        'time marching': automatic(),
      }),
      { highOrder },
    );
    within(t, last.at_V_x, (density * 8) / (8 * 0.2), 1e-3, "Poiseuille's peak");
  },
);

t.test("a porous block has Darcy and Forchheimer's drop in pressure", async (t) => {
  const { share, state } = await porousBlock(scratch(t), { along: 9, highOrder });
  t.equal(state, 'converged');
  within(t, share, 1, 0.005, 'the drop');
});

t.test('a canopy changes the wind, k and omega as it does finite volumes', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [2, 1, 1], sides: 'ffssss' });
  const columns = { V: 'at_V_x', turbulencekineticenergy: 'at_turbulencekineticenergy', eddy: 'at_eddy' };
  const changes = async (options) => {
    const after = async (FZ_1) => {
      const parameters = dictionary({
        mach: 0.06,
        equations: 'rans',
        scheme: { turbulence: { model: 'sst' } },
        stream: { viscosity: 1e-3, 'turbulence intensity': 30, 'eddy viscosity ratio': 1e4 },
        BC_1: repeatsAlongX(1),
        FZ_1,
        report: { monitor: { MR_1: { name: 'at', point: [0.2, 0.5, 0.5], variables: Object.keys(columns) } } },
        'time marching': unsteady(1e-5, 1),
      });
      return (await solve(parameters, options)).last;
    };
    const [open, wooded] = [await after(), await after({ type: 'canopy', zone: [0], func: 2, Ceps_4: 1.5 })];
    return Object.values(columns).map((column) => wooded[column] - open[column]);
  };
  const wanted = await changes();
  (await changes({ highOrder })).forEach((change, k) => within(t, change, wanted[k], 0.01, `variable ${k}`));
});

t.test("a disc's thrust and torque reach the fluid whole", async (t) => {
  const [normal, step] = [[-1, 0, 0], 1e-7];
  const { solve } = await field(t, { cells: [6, 4, 4], shape: 'mixed', jitter: 0.15 });
  const { cells, last } = await solve(
    [curved],
    0,
    { euler: {}, 'time marching': unsteady(step, 1) },
    { highOrder, ranks: 2 },
  );
  const forces = cells.map((cell) =>
    scale(subtract(scale(cell.velocity, cell.density), [8 * density, 0, 0]), cell.volume / step),
  );
  within(t, last.C_uref, 8, 1e-6, 'the speed read');
  within(t, dot(forces.reduce(add), normal), last.C_thrust, 1e-3, 'thrust');
  const moment = forces.map((force, k) => cross(cells[k].centre, force)).reduce(add);
  within(t, dot(moment, normal), last.C_torque, 1e-2, 'torque');
});
