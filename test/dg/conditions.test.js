// The flows of test/conditions, on far fewer cells.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { bumpedChannel, duct, swirlingExit } from '../../validation/problems/ducts.js';
import { couette, cylinders } from '../../validation/problems/movingWalls.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { plateDrag } from '../../validation/problems/wallLaws.js';
import { steady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { within } from '../helpers/turbulent.js';

const highOrder = { order: 2 };

t.test('Couette flow has its exact velocity', async (t) => {
  const { velocityError } = await couette(scratch(t), 4, {}, { highOrder });
  t.ok(velocityError < 2e-4, `${velocityError}`);
});

t.test('the torque between curved cylinders is exact with a moving wall, and in frames', async (t) => {
  const directory = scratch(t);
  const options = {
    across: 4,
    marching: automatic({ convergence: { 'residual orders': 5 } }),
    highOrder: { ...highOrder, 'curved zones': ['xmin', 'xmax'] },
  };
  for (const how of ['wall', 'frame', 'half'])
    for (const torque of (await cylinders(directory, how, options)).torques) within(t, torque, 1, 0.002, how);
});

t.test('mass-flow boundaries deliver their rate: implicitly, with multipoly, and at a low Mach number', async (t) => {
  const solve = await bumpedChannel(scratch(t), [9, 3, 1]);
  const explicit = steady(4000, { multipoly: true, convergence: { 'residual orders': 6 } });
  for (const [rate, keys, marching = automatic()] of [
    [100, { inlet: { 'mass flow rate': 100, 'total temperature ratio': 1.1 } }],
    [130, { outlet: { 'mass flow rate': 130 } }, explicit],
    [15, { outlet: { 'mass flow rate': 15 }, scheme: { precondition: true } }],
  ]) {
    const { last, state } = await solve(duct({ ...keys, 'time marching': marching }), { highOrder });
    t.equal(state, 'converged');
    within(t, last.xmax_massflow, rate, 1e-3, 'the rate');
    within(t, -last.xmin_massflow, last.xmax_massflow, 1e-5, 'the balance');
  }
});

t.test('a swirling exit is in radial equilibrium', async (t) => {
  const { imbalance } = await swirlingExit(scratch(t), { rings: 6, highOrder: { order: 1 } });
  t.ok(imbalance < 0.03, `${imbalance}`);
});

t.test('a wall function comes near the resolved drag, and the log says which way it errs', async (t) => {
  const directory = scratch(t);
  const resolved = await plateDrag(directory, 'sa-neg', 0.3, { kind: 'noslip', columns: 16 });
  const { last } = await plateDrag(directory, 'sa-neg', 200, { columns: 16, highOrder });
  within(t, last.wall_Fx, resolved.last.wall_Fx, 0.08, 'the drag');
  t.match(readFileSync(join(directory, 'case.log'), 'utf8'), /Warning: BC_3: .* too little friction/);
});
