import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { under } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { runZcfd } from '../solvers/zcfd.js';
import { median } from '../timing.js';

export const description = 'A Python initial function over a million cells';

const controlFile = `
import json, math, zutil

def start(**cell):
    x, y, z = cell['location']
    slowing = math.tanh(cell['wall_distance'] / 0.05)
    return {'velocity': [slowing * part for part in cell['velocity']], 'temperature': cell['temperature'] + x * y}

with open('case.json') as file:
    parameters = json.load(file)
if zutil.define('shaped', False):
    parameters['initial'] = {'func': start}
`;

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const side = Math.round(100 * scale);
  await makeBox(directory, side);
  writeFileSync(join(directory, 'start.py'), controlFile);
  /** @type {(shaped: boolean) => Promise<number>} */
  const seconds = async (shaped) => {
    const flags = ['-c', 'start.py', '--define', `shaped=${shaped}`];
    return (await runZcfd(directory, 'box.h5', boxParameters(1, 'none'), 2, flags)).secondsToMark;
  };
  const added = [];
  while (added.length < repeats) added.push((await seconds(true)) - (await seconds(false)));
  return [under(`time that it adds on ${side}³, with the wall distance`, median(added), 10, 's')];
}
