// What a process holds in the course of a long run, and of many short ones.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dictionary, steady, writeBox } from '../../test/helpers/cases.js';
import { runZcfd } from '../../test/helpers/mpi.js';
import { usageOf } from './processUsage.js';

/** V8's nursery and glibc's arenas swell and shrink by tens of MB of their own accord, which would hide a leak. */
const env = { ...process.env, NODE_OPTIONS: '--max-semi-space-size=2', MALLOC_ARENA_MAX: '1' };

async function writeCase(directory, name, cycles, frequency) {
  await writeBox(join(directory, 'box.h5'), { cells: [6, 6, 4], sides: 'ffwfff' });
  const parameters = dictionary({
    direction: [1, -0.1, 0],
    'time marching': steady(cycles),
    report: { forces: { FR_1: { name: 'wall', zone: ['ymin'] } } },
    'write output': { frequency },
  });
  const transform = "parameters['report']['forces']['FR_1']['transform'] = lambda x, y, z: [y, -x, z]";
  writeFileSync(join(directory, `${name}.py`), `parameters = ${JSON.stringify(parameters)}\n${transform}\n`);
}

/** One sample for each hundredth of the run. */
export async function longRun(directory, cycles) {
  await writeCase(directory, 'long', cycles, 200);
  const child = spawn(runZcfd, ['-d', 'cpu', '-o', '1', '-p', 'box', '-c', 'long'], { cwd: directory, env });
  const samples = [];
  child.stdout.on('data', (data) => {
    const cycle = Number(/^Cycle (\d+) /m.exec(data)?.[1]);
    if (cycle > (samples.length * cycles) / 100 && samples.length < 99) samples.push(usageOf(child.pid));
  });
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`the long run ended with ${status}`);
  return samples.filter(Boolean);
}

export async function manyRuns(directory, count) {
  await writeCase(directory, 'short', 6, 2);
  const script = join(import.meta.dirname, 'libraryRuns.js');
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', script, directory, String(count)], { encoding: 'utf8', env }),
  );
}

/** From the median of the second fifth, when the compiler has done, to that of the last. */
export function growth(samples, key) {
  const [early, late] = [1, 4].map((fifth) => {
    const part = samples
      .slice((fifth * samples.length) / 5, ((fifth + 1) * samples.length) / 5)
      .map((sample) => sample[key]);
    return part.sort((a, b) => a - b)[part.length >> 1];
  });
  return { early, late };
}
