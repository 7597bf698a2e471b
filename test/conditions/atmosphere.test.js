import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { heightAbove, levelTriangles } from '../../dist/mesh/ground.js';
import { repeatsAlongX, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { air, density, dictionary, largest, soundSpeed, steady, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { within } from '../helpers/turbulent.js';

const material = { gravity: [0, 0, -9.81] };
const hydrostatic = (z) => air.pressure * Math.exp((-9.81 * z) / (air.gasConstant * air.temperature));
const hill = ([x, y, z]) => [x, y, z + 200 * (1 - z / 2000) * Math.exp(-(((x - 500) / 300) ** 2))];
/** One step that is too short to change anything. */
const instant = unsteady(1e-12, 1);
const monitor = (point, ...variables) => ({ monitor: { MR_1: { name: 'at', point, variables } } });

t.test('a still atmosphere stays still over a hill', async (t) => {
  const solve = await shapedBox(scratch(t), {
    cells: [5, 3, 6],
    size: [1000, 1000, 2000],
    sides: 'ffsfwf',
    shape: 'mixed',
    jitter: 0.2,
    bend: hill,
  });
  const given = {
    func: ({ location, pressure }) => ({ pressure: (pressure * hydrostatic(location[2])) / air.pressure }),
  };
  for (const more of [
    { 'time marching': steady(30, { multigrid: 2 }), scheme: { order: 'first' } },
    { 'time marching': unsteady(1, 30), initial: given },
    {
      'time marching': automatic({ cycles: 8 }),
      equations: 'rans',
      scheme: { turbulence: { model: 'sst' } },
      stream: { viscosity: 2e-5 },
    },
  ]) {
    const { cells, last } = await solve(
      dictionary({ mach: 0, material, report: monitor([400, 400, 900], 'pressuregrad', 'rho'), ...more }),
    );
    t.ok(largest(cells.flatMap(({ velocity }) => velocity)) < 1e-8, 'no wind');
    t.ok(largest(cells.map(({ centre, pressure }) => pressure / hydrostatic(centre[2]) - 1)) < 1e-10, 'hydrostatic');
    within(t, last.at_pressuregrad_z, -9.81 * last.at_rho, 1e-8, 'the gradient shown');
  }
});

t.test(
  'warm air starts to rise at its reduced gravity, and a periodic channel is driven by the whole of it',
  async (t) => {
    const solve = await shapedBox(scratch(t), { cells: [2, 1, 16], sides: 'ffssww' });
    const initial = { func: ({ temperature }) => ({ temperature: 1.1 * temperature }) };
    const warm = await solve(
      dictionary({ mach: 0, material, initial, BC_1: repeatsAlongX(1), 'time marching': unsteady(1e-5, 1) }),
    );
    within(
      t,
      warm.cells.find(({ centre }) => Math.abs(centre[2] - 0.5) < 0.04).velocity[2],
      0.981e-5,
      1e-6,
      'buoyancy',
    );
    const wall = { ref: 3, type: 'wall', temperature: air.temperature };
    const { cells } = await solve(
      dictionary({
        mach: 0,
        material: { gravity: [8, 0, -6] },
        equations: 'viscous',
        stream: { viscosity: 0.2 },
        BC_1: repeatsAlongX(1),
        BC_2: wall,
        'time marching': automatic(),
      }),
    );
    const peak = (density * 8) / (8 * 0.2);
    t.ok(
      largest(cells.map(({ centre: [, , z], velocity }) => velocity[0] / peak - 4 * z * (1 - z))) < 0.01,
      'Poiseuille flow',
    );
  },
);

t.test("a surface layer has its law's speed and turbulence, with each of its keys", async (t) => {
  const solve = await shapedBox(scratch(t), {
    cells: [20, 1, 10],
    size: [1000, 100, 2000],
    sides: 'ffsswf',
    bend: hill,
  });
  const sample = async (keys, profile) => {
    const abl = { 'roughness length': 0.1, 'friction velocity': 0.41, ...keys };
    const { last } = await solve(
      dictionary({
        mach: 0.001,
        direction: [-1, 0, 0],
        equations: 'rans',
        scheme: { turbulence: { model: 'sst' } },
        stream: { viscosity: 2e-5, profile: { abl, ...profile } },
        report: monitor(
          [325, 50, 440],
          'V',
          'centre',
          'turbulencekineticenergy',
          'turbulenceeddyfrequency',
          'walldistance',
        ),
        'time marching': instant,
      }),
    );
    return { speed: -last.at_V_x, k: last.at_turbulencekineticenergy, omega: last.at_turbulenceeddyfrequency, ...last };
  };
  const lawAt = (height) => Math.log(1 + height / 0.1);
  const plain = await sample({});
  const height = plain.at_centre_z - hill([plain.at_centre_x, 0, 0])[2];
  within(t, plain.speed, lawAt(height), 1e-3, 'above the local ground');
  within(t, plain.k, 0.41 ** 2 / 0.3, 1e-6, 'k');
  within(t, plain.omega, 1 / (0.3 * height), 0.01, 'omega');
  within(t, (await sample({ z0: -50 })).speed, lawAt(plain.at_centre_z + 50), 1e-6, 'z0');
  within(
    t,
    (await sample({}, { 'use wall distance': true })).speed,
    lawAt(plain.at_walldistance),
    1e-6,
    'use wall distance',
  );
  const capped = await sample({ 'surface layer height': 100, tke: 2, 'monin-obukhov length': -20 });
  // With x = 3, psi = ln 20 - 2 atan 3 + pi / 2.
  within(t, capped.speed, lawAt(100) - 2.068437, 1e-6, 'unstable, and capped');
  within(t, capped.k, 2 * 0.41 ** 2, 1e-6, 'tke');
});

t.test('a field gives its arrays from the nearest point, to the start and to a far field', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [4, 1, 4], origin: [0, 0, 10], sides: 'ffssws' });
  const field = writePoints(
    join(directory, 'mast.vtp'),
    [
      [0, 0, 0.2],
      [0, 0, 0.8],
    ],
    {
      Velocity: [
        [20, 0, 0],
        [40, 0, 0],
      ],
      Temperature: [280, 310],
      TI: [0.1, 0.05],
      EddyViscosity: [30, 60],
    },
  );
  const profile = { field, 'use wall distance': true };
  const turbulent = { mach: 0.1, equations: 'rans', report: monitor([0.6, 0.5, 10.9], 'V', 'T', 'eddy', 'mu', 'ti') };
  for (const model of ['sa', 'sst']) {
    const { last } = await solve(
      dictionary({
        ...turbulent,
        scheme: { turbulence: { model } },
        stream: { viscosity: 2e-5, profile },
        'time marching': instant,
      }),
    );
    t.same([last.at_V_x, last.at_T].map(Math.round), [40, 310]);
    within(t, last.at_eddy / last.at_mu, 60, 1e-3, `${model}: the ratio`);
    if (model === 'sst') within(t, last.at_ti, 0.05, 1e-6, 'intensity');
  }
  const BC_1 = { ref: 9, type: 'farfield', condition: 'IC_1', profile };
  const { cells } = await solve(dictionary({ mach: 30 / soundSpeed, BC_1, 'time marching': automatic() }));
  t.ok(
    largest(cells.map(({ centre, velocity }) => velocity[0] - (centre[2] < 10.5 ? 20 : 40))) < 1e-4,
    'the far field',
  );
});

t.test('heights that cannot be meant are refused or warned of', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [2, 1, 4], size: [100, 100, 100], sides: 'ffsswf' });
  const logOf = async (more) => {
    await solve(dictionary({ mach: 0.01, 'time marching': instant, ...more }));
    return readFileSync(join(directory, 'case.log'), 'utf8');
  };
  const groundAt = (z0) => ({
    stream: { profile: { abl: { 'roughness length': 0.1, 'friction velocity': 0.4, z0 } } },
  });
  await t.rejects(logOf(groundAt(150)), /'z0' puts the ground at 150, above all of the mesh, which spans 0 to 100/);
  t.match(await logOf(groundAt(70)), /Warning: .*above most of the mesh/);
  await t.rejects(logOf({ material: { gravity: [0, 0, -1e5] } }), /gravity: pressures hold at the origin/);
  const raised = (func) => logOf({ material, initial: { func: (given) => ({ pressure: func(given) + 1 }) } });
  t.match(await raised(({ pressure }) => pressure), /Warning: .*far from hydrostatic/);
  const log = await raised(({ location }) => hydrostatic(location[2]));
  t.notMatch(log, /far from hydrostatic/);
  t.match(log, `has ${hydrostatic(100).toFixed(1)} to ${air.pressure} Pa`);
});

t.test('a roof is the ground only for what is above it', async (t) => {
  const sheet = (size, y) => [0, y, 0, size, y, 0, 0, y, size];
  const up = [0, 1, 0];
  const underside = [0, 2, 0, 0, 2, 4, 4, 2, 0];
  for (const sheets of [
    [sheet(10, 0), sheet(4, 3)],
    [sheet(4, 3), sheet(10, 0)],
  ]) {
    const height = heightAbove(levelTriangles(Float64Array.from([...sheets.flat(), ...underside]), up), up);
    t.same(
      [
        [1, 1, 1],
        [1, 5, 1],
        [1, 3, 1],
        [3, 5, 3],
        [20, 5, 0],
      ]
        .map(height)
        .map(Math.abs),
      [1, 2, 0, 5, 5],
    );
  }
});
