import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shown, under } from '../checks.js';
import { boxParameters, stages } from '../laminarBox.js';
import { makeMesh, runMeasured } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';

export const description = 'A cylinder that orbits through a background, on half a million cells in all and one thread';

const [steps, timeStep] = [6, 1e-4];

/**
 * Seconds for a cycle, from the log's own times. The first is left out, as it also warms the code up.
 * @type {(directory: string, marching: object) => Promise<number>}
 */
async function secondsPerCycle(directory, marching) {
  const stream = {
    ...boxParameters(steps, 'none'),
    IC_1: { pressure: 1e5, temperature: 300, V: { vector: [1, 0, 0], mach: 0.3 }, 'reynolds no': 200 },
    'time marching': { scheme: { name: 'runge kutta', stage: stages }, cfl: 0.8, cycles: steps, ...marching },
    report: { frequency: 1, page: false },
  };
  const files = {
    background: stream,
    body: {
      ...stream,
      BC_1: { zone: ['farfield'], type: 'overset' },
      FZ_1: { type: 'rotating', zone: [0], axis: [0, 0, 1], origin: [1, 0, 0], omega: 100 },
    },
    override: { problem_case_pair: ['background', 'body'].map((name) => [`${name}.h5`, `${name}.json`]) },
  };
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(directory, `${name}.json`), JSON.stringify(content));
  const { output } = await runMeasured('run_zcfd', ['-d', 'cpu', '-o', '1', '-f', 'override.json'], { cwd: directory });
  const times = [...output.matchAll(/^\[body\] Timer: Elapsed seconds: (\S+)$/gm)].map((match) => Number(match[1]));
  if (times.length !== steps) throw new Error(`the run took ${times.length} cycles instead of ${steps}`);
  return (times[steps - 1] - times[0]) / (steps - 1);
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const [across, along, around, out, layers] = [80, 40, 96, 32, 80].map((count) => Math.round(count * scale));
  /** @type {(line: string) => Promise<unknown>} */
  const make = (line) => makeMesh(directory, line.split(' '));
  await make(
    `box background.h5 --cells ${across} ${across} ${along} --size 8 8 4 --origin -4 -4 0 --zmin symmetry --zmax symmetry`,
  );
  await make(
    `cylinder body.h5 --farfield 2 --surface-cells ${around} --normal-cells ${out} --wall-spacing ${0.01 / scale} --depth 4 --layers ${layers}`,
  );

  const oneCycleSteps = { cycles: 1, unsteady: { 'time step': timeStep, 'total time': steps * timeStep } };
  const samples = await interleaved(
    {
      steady: () => secondsPerCycle(directory, {}),
      still: () => secondsPerCycle(directory, oneCycleSteps),
      moving: () => secondsPerCycle(directory, { ...oneCycleSteps, 'moving mesh': true }),
    },
    repeats,
  );
  const [residual, move] = [median(samples.steady) / stages, median(samples.moving) - median(samples.still)];
  const cells = across ** 2 * along + around * out * layers;
  console.log(`      ${cells} cells: ${shown(residual)} s for a residual, ${shown(move)} s to move and reconnect`);
  return [under('moving and reconnecting', move / residual, 30, 'residuals')];
}
