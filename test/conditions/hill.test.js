import t from 'tap';
import { potentialSpeedUp, roughHill, speedUpAt } from '../../validation/problems/roughHill.js';
import { scratch } from '../helpers/environment.js';
import { tooLongToEmulate } from '../helpers/solver.js';
import { flow, workspace } from '../run/support.js';

t.test('a rough hill converges, and is the same at map coordinates', tooLongToEmulate, async (t) => {
  const coarse = { cellSize: 200, reach: 400, flags: ['--growth', 1.8, '--wall-spacing', 8] };
  const folder = scratch(t);
  const near = await roughHill(folder, coarse)(245);
  const far = await roughHill(folder, { ...coarse, place: [500000.3, 9900000.7] })(245);
  t.same([near.state, far.state], ['converged', 'converged']);
  const speedUps = [near, far].map(({ profile }) => speedUpAt(profile, 100));
  t.ok(Math.abs(speedUps[0] / potentialSpeedUp(100) - 1) < 0.3, `${speedUps[0]} is of the size of potential flow's`);
  t.ok(Math.abs(speedUps[1] / speedUps[0] - 1) < 1e-5);
  t.ok(Math.abs(far.last.mast_V_x / near.last.mast_V_x - 1) < 1e-5);
});

t.test("EnSight's rounding is warned of at map coordinates, though it closes no cell", async (t) => {
  for (const northing of [0, 6e6]) {
    const w = await workspace(t, { origin: [0, northing, 0], size: [41, 41, 41] });
    await w.solve(flow(1, { 'write output': { format: 'ensight' } }));
    t.equal(/single precision flattens or distorts/.test(w.text('case.log')), northing > 0);
  }
});
