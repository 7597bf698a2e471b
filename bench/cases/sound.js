import { under } from '../checks.js';
import { residualCosts, zcfdSteps } from '../residualCost.js';
import { makeMesh } from '../solvers/zcfd.js';

export const description = 'The cost of an acoustic residual at order 3, and of an FRPM update, on one core';

const timeStep = 1e-7;

/** @type {(equations: string, block: object) => (steps: number) => object} */
const stream = (equations, block) => (steps) => ({
  equations,
  [equations]: block,
  'time marching': {
    scheme: { name: 'runge kutta', stage: 'rk third order tvd', kind: 'global timestepping' },
    unsteady: { 'total time': steps * timeStep, 'time step': timeStep },
  },
  IC_1: { pressure: 1e5, temperature: 300, V: { vector: [1, 0, 0], mach: 0.2 }, 'turbulence intensity': 5 },
  report: { frequency: 1, page: false },
  'write output': { format: 'none' },
});

const uniform = { 'map cfd to caa mesh': false };

/** @type {(context: import('../checks.js').Context, shape: string, side: number, nodesInBlock: number) => Promise<import('../checks.js').Check>} */
async function compareResiduals(context, shape, side, nodesInBlock) {
  const { directory } = context;
  await makeMesh(directory, ['box', 'box.h5', '--cells', ...Array(3).fill(String(side)), '--shape', shape]);
  /** @type {(equations: string, block: object) => import('../residualCost.js').Contender} */
  const contender = (equations, block) => ({
    points: nodesInBlock * side ** 3,
    residualsPerStep: 3,
    furtherSteps: 40,
    run: zcfdSteps(directory, 'box.h5', stream(equations, { order: 3, ...block }), 1),
  });
  const costs = await residualCosts(
    {
      [`${shape}, sound`]: contender('dgcaa', uniform),
      [`${shape}, flow`]: contender('dgeuler', { 'inviscid flux scheme': 'Roe' }),
    },
    context,
  );
  return under(`${shape}: sound over inviscid flow`, costs[`${shape}, sound`] / costs[`${shape}, flow`], 1, 'times');
}

/** @type {(context: import('../checks.js').Context) => Promise<import('../checks.js').Check>} */
async function compareGrids(context) {
  const { directory, scale } = context;
  await makeMesh(directory, ['box', 'box.h5', '--cells', '2', '2', '2']);
  const length = 3;
  /** @type {(side: number, furtherSteps: number) => import('../residualCost.js').Contender} */
  const contender = (side, furtherSteps) => {
    const FRPM_1 = {
      'map cfd to frpm mesh': false,
      'frpm spacing': 0.01,
      'frpm turbulence integral length scale': 0.01 * length,
      'frpm cart num mesh cells': [side, side, side],
      'frpm march frequency': 1,
    };
    const parameters = stream('dgcaa', { order: 0, ...uniform, 'frpm solver only': true, FRPM_1 });
    // The grid has a margin of two lengths at each side.
    return {
      points: (side + 4 * length) ** 3,
      residualsPerStep: 1,
      furtherSteps,
      run: zcfdSteps(directory, 'box.h5', parameters, 1),
    };
  };
  const sides = [32, 76].map((side) => Math.round(side * scale));
  const costs = await residualCosts({ small: contender(sides[0], 48), large: contender(sides[1], 8) }, context);
  return under('FRPM: cost of each cell in a grid of eight times as many', costs.large / costs.small, 1.25, 'times');
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure(context) {
  return [
    await compareResiduals(context, 'hex', Math.round(16 * context.scale), 64),
    await compareResiduals(context, 'tet', Math.round(10 * context.scale), 120),
    await compareGrids(context),
  ];
}
