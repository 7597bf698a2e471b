import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, skipped } from '../checks.js';
import { boxParameters, makeBox, stages } from '../laminarBox.js';
import { residualCosts, su2, zcfdSteps } from '../residualCost.js';

export const description = 'The cost of a high-order residual: hexahedra at order 3, Roe, five stages, one core';

/** @type {(directory: string, side: number, inviscid: boolean) => import('../residualCost.js').Contender} */
function orderThree(directory, side, inviscid) {
  const dgviscous = {
    order: 3,
    'inviscid flow': inviscid,
    'inviscid flux scheme': 'Roe',
    'freeze diffusion during rk stages': false,
  };
  /** @type {(cycles: number) => object} */
  const parameters = (cycles) => ({
    ...boxParameters(cycles, 'none'),
    equations: 'dgviscous',
    viscous: undefined,
    dgviscous,
  });
  return {
    points: (4 * side) ** 3,
    residualsPerStep: stages,
    furtherSteps: inviscid ? 40 : 16,
    run: zcfdSteps(directory, 'box.h5', parameters, 1),
  };
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure(context) {
  const { directory } = context;
  const side = Math.round(16 * context.scale);
  installTools([peerTools.su2]);
  await makeBox(directory, side);
  const costs = await residualCosts(
    {
      inviscid: orderThree(directory, side, true),
      laminar: orderThree(directory, side, false),
      ...(isPresent(peerTools.su2) && { SU2: su2(directory, 4 * side) }),
    },
    context,
  );
  const name = "inviscid, faster for each point than SU2's finite volumes";
  return [costs.SU2 ? atLeast(name, costs.SU2 / costs.inviscid, 8, 'times') : skipped(name, 'SU2 is not installed')];
}
