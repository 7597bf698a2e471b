import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Deformer } from '../../dist/motion/deformation/deformer.js';
import { loadForDeforming, shiftsOf } from '../../test/helpers/deforming.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { shown, under } from '../checks.js';
import { median } from '../timing.js';

export const description = 'A million nodes follow 20,000 points of a curved wall, from set-up to their displacements';

/** Both reach every node, and take the guide's defaults otherwise. */
const blocks = [
  { type: 'rbf multiscale', alpha: 3 },
  { type: 'idw', 'deformation distance': 3 },
];

/** @type {(x: number, y: number, z: number) => number[]} */
const flex = (x, y, z) => [x, y + 0.1 * z * z + 0.02 * z * Math.sin(6 * x), z];

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const cells = [141, 49, 141].map((count) => Math.round(count * scale));
  /** @type {(node: number[]) => number[]} */
  const bend = ([x, y, z]) => [x, y + 0.2 * Math.sin(Math.PI * x) * Math.sin(Math.PI * z), z];
  await shapedBox(directory, { sides: 'ffwfff', cells, bend, wallSpacing: 1e-4 / scale ** 2 });
  const checks = [];
  for (const block of blocks) {
    const [whole, again] = [Array(), Array()];
    let name = '';
    for (let repeat = 0; repeat < repeats; repeat++) {
      const options = { threads: availableParallelism() };
      const loaded = await loadForDeforming(join(directory, 'box.h5'), { ...block, zone: ['ymin'] }, options);
      const began = performance.now();
      const deformer = new Deformer(loaded.context, loaded.deformation);
      const asked = shiftsOf(deformer.surface.points, flex);
      const built = performance.now();
      name = `${deformer.spread(asked).length / 3} nodes and ${asked.length / 3} points by ${block.type}`;
      whole.push((performance.now() - began) / 1000);
      again.push((performance.now() - built) / 1000);
      loaded.context.device.close();
    }
    checks.push(under(`${name}, of which ${shown(median(again))} s for each motion`, median(whole), 30, 's'));
  }
  return checks;
}
