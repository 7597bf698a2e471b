import t from 'tap';
import { exactDensity, solveShockTube } from '../../validation/problems/shockTube.js';
import { solveStartedStream } from '../../validation/problems/startedStream.js';
import { vortexError, vortexStudies } from '../../validation/problems/vortex.js';
import { solveWedge } from '../../validation/problems/wedge.js';
import { needsData, scratch } from '../helpers/environment.js';

t.test("the exact solution of Sod's tube has the plateaus of Toro's table 4.3", async (t) => {
  t.ok(Math.abs(exactDensity(0.5) - 0.42632) < 1e-5);
  t.ok(Math.abs(exactDensity(1.5) - 0.26557) < 1e-5);
});

t.test("Sod's tube has a mean density error under 0.003", async (t) => {
  const runs = [
    ...['HLLC', 'Roe', 'Rusanov'].map((flux) => [{ 'inviscid flux scheme': flux }]),
    [{ limiter: 'barth jespersen' }],
    [{ 'linear gradients': true }, 5],
    [{ 'leastsq gradients': true }, 4],
    [{}, 1],
  ];
  for (const [scheme, stage] of runs) {
    const { error } = await solveShockTube(scratch(t), scheme, stage);
    t.ok(error < 0.003, `${JSON.stringify(scheme)}, stage ${stage ?? 'tvd'}: ${error}`);
  }
});

t.test('a stream started over a wall has the error-function profile and its friction', async (t) => {
  for (const scheme of [{}, { order: 'first', 'inviscid flux scheme': 'Roe' }]) {
    const { error, friction } = await solveStartedStream(scratch(t), scheme);
    t.ok(error < 0.01, `velocity is off by ${error}`);
    t.ok(Math.abs(friction.found / friction.exact - 1) < 0.01, `friction ${friction.found} against ${friction.exact}`);
  }
});

for (const { label, shape, scheme, leastOrder } of vortexStudies) {
  t.test(`a vortex converges at order ${leastOrder} or better on ${label}`, async (t) => {
    const error = (n) => vortexError(scratch(t), n, shape, scheme);
    const order = Math.log2((await error(32)) / (await error(64)));
    t.ok(order >= leastOrder, `order ${order}`);
  });
}

t.test('the pressure behind an oblique shock is within 0.5 %', needsData, async (t) => {
  for (const flux of ['HLLC', 'Roe']) {
    const { worst } = await solveWedge(scratch(t), { 'inviscid flux scheme': flux });
    t.ok(worst < 0.005, `${flux}: ${worst}`);
  }
});
