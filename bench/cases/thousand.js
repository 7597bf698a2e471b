import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownCommand } from '../../scripts/setup/programs.js';
import { under } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { median, timeProcess } from '../timing.js';

export const description = 'A small run from start to end: 1,000 cells, a Python control file and the default output';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, repeats }) {
  await makeBox(directory, 10);
  const parameters = { ...boxParameters(10, 'vtk'), 'write output': undefined };
  writeFileSync(join(directory, 'case.py'), `parameters = ${JSON.stringify(parameters)}\n`);
  const times = [];
  while (times.length < repeats) {
    const { seconds } = await timeProcess(ownCommand('run_zcfd'), ['-p', 'box.h5', '-c', 'case.py'], {
      cwd: directory,
    });
    times.push(seconds);
  }
  return [under('ten cycles on 10³, the whole command', median(times), 0.8, 's')];
}
