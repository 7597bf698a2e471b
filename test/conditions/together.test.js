// A case with nearly every condition and zone gives one answer, however it is turned, split, restarted or run.
import t from 'tap';
import { everything } from '../../validation/problems/everything.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { steady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';

for (const variant of [{}, { thin: true, model: 'sa-neg' }, { exit: 'radial pressure gradient', model: 'sa' }]) {
  t.test(JSON.stringify(variant), async (t) => {
    const solve = await everything(scratch(t), variant);
    const plain = await solve({ device: 'cpu', ranks: 1 });
    const agrees = (result, limit, name) => t.ok(result.gapTo(plain) <= limit, `${name}: ${result.gapTo(plain)}`);
    agrees(await (await everything(scratch(t), { ...variant, degrees: 37 }))(), 1e-8, 'turned');
    agrees(await solve({ ranks: 3, device: 'emulated-gpu' }), 1e-10, 'on three emulated GPUs');
    await solve({ marching: steady(8, { cfl: 1 }), device: 'cpu', ranks: 1 });
    agrees(await solve({ more: { restart: true }, device: 'cpu', ranks: 1 }), 0, 'restarted');
  });
}

t.test('implicit and multigrid runs reach one steady state', async (t) => {
  const solve = await everything(scratch(t), { thin: true, model: 'sa' });
  const implicit = await solve({ marching: automatic() });
  const others = [
    await solve({ marching: automatic(), ranks: 2, device: 'emulated-gpu' }),
    await solve({
      marching: steady(5000, { cfl: 1, multigrid: 2, convergence: { 'residual orders': 7 } }),
      device: 'cpu',
    }),
  ];
  for (const other of others)
    t.ok(other.state === 'converged' && other.gapTo(implicit) < 1e-6, `${other.last.Cycle}: ${other.gapTo(implicit)}`);
});
