import { availableParallelism } from 'node:os';
import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, shown, skipped } from '../checks.js';
import { boxParameters, makeBox, stages } from '../laminarBox.js';
import { FoamCase } from '../solvers/openFoam.js';
import { runSu2 } from '../solvers/su2.js';
import { runZcfd } from '../solvers/zcfd.js';
import { interleaved, median, secondsPerStep } from '../timing.js';

/**
 * `furtherSteps` makes the long run some seconds longer than the short one, at full size.
 * @typedef {object} Contender
 * @property {number} residualsPerStep
 * @property {number} furtherSteps
 * @property {(steps: number) => Promise<import('../timing.js').Timing & { steps: number }>} run
 */

export const description = 'The cost of a residual: hexahedra, laminar, second order, limited, Roe, five stages';

/** @type {(directory: string, threads: number) => Contender} */
function zcfd(directory, threads) {
  return {
    residualsPerStep: stages,
    furtherSteps: 16 * threads,
    async run(cycles) {
      const timing = await runZcfd(directory, 'box.h5', boxParameters(cycles, 'none'), threads);
      return { ...timing, steps: Number(/^Run completed at cycle (\d+)/m.exec(timing.output)?.[1]) };
    },
  };
}

/**
 * SU2 solves at nodes, and its box's size counts them.
 * @type {(directory: string, side: number) => Contender}
 */
function su2(directory, side) {
  return {
    residualsPerStep: stages,
    furtherSteps: 5,
    async run(steps) {
      const timing = await runSu2(directory, 'box', { ITER: steps, MESH_BOX_SIZE: `(${side},${side},${side})` });
      return { ...timing, steps: timing.history.length };
    },
  };
}

/** @type {(directory: string, side: number) => Promise<Contender>} */
async function openFoam(directory, side) {
  const box = new FoamCase(directory, 'box');
  box.edit('system/blockMeshDict', /\(64 64 64\)/, `(${side} ${side} ${side})`);
  await box.run('blockMesh');
  return {
    residualsPerStep: 1,
    furtherSteps: 10,
    run(steps) {
      box.edit('system/controlDict', /endTime \S+;\ndeltaT \S+;/, `endTime ${steps}e-6;\ndeltaT 1e-6;`);
      return box.run('rhoCentralFoam');
    },
  };
}

/** @type {(name: string, contender: Contender, cells: number, scale: number) => Promise<number>} */
async function nanoseconds(name, { run, furtherSteps, residualsPerStep }, cells, scale) {
  const seconds = await secondsPerStep(
    async (steps) => {
      const timing = await run(steps);
      if (timing.steps !== steps) throw new Error(`${name} took ${timing.steps} steps instead of ${steps}`);
      return timing;
    },
    Math.ceil(furtherSteps / scale ** 2),
  );
  return (1e9 * seconds) / (cells * residualsPerStep);
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const side = Math.round(64 * scale);
  installTools([peerTools.su2, peerTools.openFoam]);
  await makeBox(directory, side);

  /** @type {Record<string, Contender>} */
  const contenders = { 'one thread': zcfd(directory, 1) };
  if (availableParallelism() > 1) contenders['two threads'] = zcfd(directory, 2);
  if (isPresent(peerTools.su2)) contenders.SU2 = su2(directory, side);
  if (isPresent(peerTools.openFoam)) contenders.OpenFOAM = await openFoam(directory, side);

  const samples = await interleaved(
    Object.fromEntries(
      Object.entries(contenders).map(([name, each]) => [name, () => nanoseconds(name, each, side ** 3, scale)]),
    ),
    repeats,
  );
  for (const [name, values] of Object.entries(samples)) {
    const each = values.map(shown).join(', ');
    console.log(`      ${name}: ${shown(median(values))} ns per cell and residual on ${side}³ (median of ${each})`);
    if (!(median(values) > 0))
      throw new Error(`${name}'s long runs were no slower than its short: the machine is busy`);
  }

  /** @type {(name: string, slow: string, fast: string, target: number, absence: string) => import('../checks.js').Check} */
  const ratio = (name, slow, fast, target, absence) =>
    samples[slow] && samples[fast]
      ? atLeast(name, median(samples[slow]) / median(samples[fast]), target, 'times')
      : skipped(name, absence);
  return [
    ratio('faster than SU2 on one core', 'SU2', 'one thread', 2, 'SU2 is not installed'),
    ratio('faster than rhoCentralFoam on one core', 'OpenFOAM', 'one thread', 4, 'OpenFOAM is not installed'),
    ratio('two threads faster than one', 'one thread', 'two threads', 1.6, 'there is only one core'),
  ];
}
