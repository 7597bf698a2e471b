import { availableParallelism } from 'node:os';
import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, skipped } from '../checks.js';
import { boxParameters, makeBox, stages } from '../laminarBox.js';
import { residualCosts, su2, zcfdSteps } from '../residualCost.js';
import { FoamCase } from '../solvers/openFoam.js';

/** @typedef {import('../residualCost.js').Contender} Contender */

export const description = 'The cost of a residual: hexahedra, laminar, second order, limited, Roe, five stages';

/** @type {(directory: string, side: number, threads: number) => Contender} */
const zcfd = (directory, side, threads) => ({
  points: side ** 3,
  residualsPerStep: stages,
  furtherSteps: 16 * threads,
  run: zcfdSteps(directory, 'box.h5', (cycles) => boxParameters(cycles, 'none'), threads),
});

/** @type {(directory: string, side: number) => Promise<Contender>} */
async function openFoam(directory, side) {
  const box = new FoamCase(directory, 'box');
  box.edit('system/blockMeshDict', /\(64 64 64\)/, `(${side} ${side} ${side})`);
  await box.run('blockMesh');
  return {
    points: side ** 3,
    residualsPerStep: 1,
    furtherSteps: 10,
    run(steps) {
      box.edit('system/controlDict', /endTime \S+;\ndeltaT \S+;/, `endTime ${steps}e-6;\ndeltaT 1e-6;`);
      return box.run('rhoCentralFoam');
    },
  };
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const side = Math.round(64 * scale);
  installTools([peerTools.su2, peerTools.openFoam]);
  await makeBox(directory, side);

  /** @type {Record<string, Contender>} */
  const contenders = { 'one thread': zcfd(directory, side, 1) };
  if (availableParallelism() > 1) contenders['two threads'] = zcfd(directory, side, 2);
  if (isPresent(peerTools.su2)) contenders.SU2 = su2(directory, side);
  if (isPresent(peerTools.openFoam)) contenders.OpenFOAM = await openFoam(directory, side);

  const costs = await residualCosts(contenders, { directory, scale, repeats });

  /** @type {(name: string, slow: string, fast: string, target: number, absence: string) => import('../checks.js').Check} */
  const ratio = (name, slow, fast, target, absence) =>
    costs[slow] && costs[fast] ? atLeast(name, costs[slow] / costs[fast], target, 'times') : skipped(name, absence);
  return [
    ratio('faster than SU2 on one core', 'SU2', 'one thread', 3.5, 'SU2 is not installed'),
    ratio('faster than rhoCentralFoam on one core', 'OpenFOAM', 'one thread', 8, 'OpenFOAM is not installed'),
    ratio('two threads faster than one', 'one thread', 'two threads', 1.7, 'there is only one core'),
  ];
}
