import { join } from 'node:path';
import t from 'tap';
import { couette, cylinders } from '../../validation/problems/movingWalls.js';
import { wallFaces, wallOutput } from '../../validation/problems/surfaces.js';
import { logLaw, plateDrag, surfaceLayer } from '../../validation/problems/wallLaws.js';
import { air, steady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { within } from '../helpers/turbulent.js';
import { flow, viscous, workspace } from '../run/support.js';

t.test("Couette flow has its exact velocity and temperature, and gives each wall half of the lid's work", async (t) => {
  const directory = scratch(t);
  const { velocityError, heatError, heatFlux } = await couette(directory, 32, {
    'write output': wallOutput('heatflux', 'T', 'V'),
  });
  t.ok(velocityError < 0.005 && heatError < 0.02, `${velocityError}, ${heatError}`);
  for (const { y, heatflux, T, V } of wallFaces(directory)) {
    within(t, heatflux, heatFlux, 0.005, 'heat flux');
    t.ok(Math.abs(T - air.temperature) < 1e-9 && Math.abs(V[0] - 70 * y) < 1e-9, "the wall's own state is shown");
  }
});

t.test(
  'the torque between cylinders is exact with a moving wall, in a frame, and with a frame beside a still zone',
  async (t) => {
    const directory = scratch(t);
    for (const how of ['wall', 'frame', 'half']) {
      const { torques, last } = await cylinders(directory, how, { across: 16 });
      for (const torque of torques) within(t, torque, 1, 0.01, how);
      t.same(
        [last.xmin_Mifz, last.xmax_Fifvy],
        { wall: [undefined, undefined], frame: [last.xmin_Mz, last.xmax_Fvy], half: [last.xmin_Mz, undefined] }[how],
      );
    }
    const marching = steady(600, { multigrid: 2, convergence: { 'residual orders': 4 } });
    within(
      t,
      (await cylinders(directory, 'half', { across: 8, viscosity: 20, marching })).torques[0],
      1,
      0.02,
      'multigrid',
    );
  },
);

for (const model of ['sa', 'sst']) {
  t.test(`${model}: the wall function gives the resolved drag`, async (t) => {
    const directory = scratch(t);
    const drag = async (yPlus, kind) => (await plateDrag(directory, model, yPlus, { kind, columns: 16 })).last.wall_Fx;
    const resolved = await drag(0.3, 'noslip');
    for (const yPlus of [1, 100]) within(t, await drag(yPlus), resolved, 0.08, `y+ ${yPlus}`);
  });

  t.test(`${model}: roughness shifts the log law`, async (t) => {
    const directory = scratch(t);
    const [smooth, rough] = [await logLaw(directory, model, 100, 0), await logLaw(directory, model, 100, 0.003)];
    within(t, smooth.constant - rough.constant, Math.log(rough.grain) / 0.41 - 3, 0.1, `ks+ ${rough.grain}`);
  });

  t.test(`${model}: a neutral surface layer keeps its speed, above ground that is not at zero`, async (t) => {
    const { drift, state } = await surfaceLayer(scratch(t), model, { cells: [10, 24, 1], ground: 700 });
    t.ok(state === 'converged' && drift < 0.05, `${drift}`);
  });
}

t.test("a wall's roughness and temperature come from the nearest point of a file", async (t) => {
  const w = await workspace(t);
  const field = writePoints(
    join(w.directory, 'wall.vtp'),
    [
      [0, 0, 0],
      [1, 0, 0],
    ],
    { Roughness: [0, 0.01], Temperature: [280, 350] },
  );
  const BC_1 = { ref: 3, type: 'wall', roughness: { type: 'length', field: 'wall.vtp' }, temperature: { field } };
  await w.solve(
    flow(2, {
      ...viscous,
      equations: 'rans',
      scheme: { turbulence: { model: 'sa' } },
      BC_1,
      'write output': wallOutput('roughness', 'T', 'heatflux'),
    }),
  );
  const seen = wallFaces(w.directory).map(({ x, roughness, T, heatflux }) =>
    [x > 0.5, roughness, Math.round(T), heatflux > 0].join(),
  );
  t.same([...new Set(seen)], ['false,0,280,true', 'true,0.3,350,false']);
});

t.test('a velocity that would move a wall from its place is left out, with a warning', async (t) => {
  const w = await workspace(t);
  await w.solve(flow(1, { ...viscous, BC_1: { ref: 3, type: 'wall', V: [3, 4, 0] } }));
  t.match(w.text('case.log'), /Warning: BC_1 > V: 80 % of this velocity would take the wall out of its place/);
});
