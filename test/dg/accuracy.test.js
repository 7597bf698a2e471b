// `npm run validate high_order_accuracy` has every order and shape, on meshes that are fine enough for them all.
import t from 'tap';
import { plateFriction, sensedTube, sensedWedge } from '../../validation/problems/highOrderFlows.js';
import { uniformDrift, waveError } from '../../validation/problems/smoothWaves.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { exactWedge } from '../../validation/problems/wedge.js';
import { needsData, scratch } from '../helpers/environment.js';
import { within } from '../helpers/turbulent.js';

t.test('smooth waves converge at an order of P + 0.6 or more', async (t) => {
  const directory = scratch(t);
  for (const [kind, shape, order, coarse, fine] of [
    ['inviscid', 'hex', 1, 4, 6],
    ['inviscid', 'hex', 4, 3, 4],
    ['inviscid', 'prism', 3, 3, 4],
    ['inviscid', 'tet', 2, 5, 6],
    ['inviscid', 'pyramid', 2, 2, 4],
    ['viscous', 'hex', 3, 3, 4],
    ['viscous', 'prism', 2, 4, 6],
  ]) {
    const errorOn = (n) => waveError(directory, kind, { shape, order, n });
    const observed = Math.log((await errorOn(coarse)) / (await errorOn(fine))) / Math.log(fine / coarse);
    t.ok(observed >= order + 0.6, `${kind}, ${shape}, P${order}: ${observed}`);
  }
});

t.test('a uniform stream stays so on warped cells of all shapes', async (t) => {
  for (const order of [1, 3]) {
    const drift = await uniformDrift(scratch(t), order, 'viscous');
    t.ok(drift < 1e-11, `P${order}: ${drift}`);
  }
});

t.test("shock sensing holds the overshoots of Sod's tube under 3 %", async (t) => {
  const { overshoot, error } = await sensedTube(scratch(t), { cells: 100, steps: 1200 });
  t.ok(overshoot < 0.03 && error < 0.01, `${overshoot}, ${error}`);
});

t.test('and gives the pressure behind an oblique shock, in implicit steps too', needsData, async (t) => {
  const marching = automatic({ convergence: { 'residual orders': 4 } });
  const { mean, overshoot, state } = await sensedWedge(scratch(t), { order: 1, marching });
  within(t, mean, exactWedge.pressureRatio, 0.01, 'the pressure');
  t.ok(state === 'converged' && overshoot < 0.03, `${overshoot}`);
});

t.test("NASA's coarsest plate has the skin friction of its finest", needsData, async (t) => {
  const { cf, state } = await plateFriction(scratch(t), 'sa-neg');
  t.equal(state, 'converged');
  within(t, cf, 0.0027056, 0.03, "CFL3D's Cf");
});
