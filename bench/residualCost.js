// The cost of a residual, from a short and a long run of each solver.
import { shown } from './checks.js';
import { stages } from './laminarBox.js';
import { runSu2 } from './solvers/su2.js';
import { runZcfd } from './solvers/zcfd.js';
import { interleaved, median, secondsPerStep } from './timing.js';

/**
 * `furtherSteps` makes the long run some seconds longer than the short one, at full size.
 * @typedef {object} Contender
 * @property {number} points The cells or nodes at which it solves.
 * @property {number} residualsPerStep
 * @property {number} furtherSteps
 * @property {(steps: number) => Promise<import('./timing.js').Timing & { steps: number }>} run
 */

/** @type {(directory: string, mesh: string, parameters: (cycles: number) => object, threads: number) => Contender['run']} */
export const zcfdSteps = (directory, mesh, parameters, threads) => async (cycles) => {
  const timing = await runZcfd(directory, mesh, parameters(cycles), threads);
  return { ...timing, steps: Number(/^Run completed at cycle (\d+)/m.exec(timing.output)?.[1]) };
};

/**
 * SU2 solves at nodes, and its box's size counts them.
 * @type {(directory: string, side: number) => Contender}
 */
export function su2(directory, side) {
  return {
    points: side ** 3,
    residualsPerStep: stages,
    furtherSteps: 5,
    async run(steps) {
      const timing = await runSu2(directory, 'box', { ITER: steps, MESH_BOX_SIZE: `(${side},${side},${side})` });
      return { ...timing, steps: timing.history.length };
    },
  };
}

/** @type {(name: string, contender: Contender, scale: number) => Promise<number>} */
async function nanoseconds(name, { run, furtherSteps, residualsPerStep, points }, scale) {
  const seconds = await secondsPerStep(
    async (steps) => {
      const timing = await run(steps);
      if (timing.steps !== steps) throw new Error(`${name} took ${timing.steps} steps instead of ${steps}`);
      return timing;
    },
    Math.ceil(furtherSteps / scale ** 2),
  );
  return (1e9 * seconds) / (points * residualsPerStep);
}

/**
 * Prints and returns each one's median, in ns per point and residual.
 * @type {(contenders: Record<string, Contender>, context: import('./checks.js').Context) => Promise<Record<string, number>>}
 */
export async function residualCosts(contenders, { scale, repeats }) {
  const samples = await interleaved(
    Object.fromEntries(Object.entries(contenders).map(([name, each]) => [name, () => nanoseconds(name, each, scale)])),
    repeats,
  );
  return Object.fromEntries(
    Object.entries(samples).map(([name, values]) => {
      const [cost, each] = [median(values), values.map(shown).join(', ')];
      console.log(
        `      ${name}: ${shown(cost)} ns per point and residual on ${contenders[name].points} points (median of ${each})`,
      );
      if (!(cost > 0)) throw new Error(`${name}'s long runs were no slower than its short: the machine is busy`);
      return [name, cost];
    }),
  );
}
