import { statSync } from 'node:fs';
import { join } from 'node:path';
import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, shown, skipped, under } from '../checks.js';
import { writeFluentBox } from '../fluentBox.js';
import { FoamCase } from '../solvers/openFoam.js';
import { runMeasured } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';

export const description = 'Converting Fluent text meshes of one and ten million hexahedra';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  installTools([peerTools.openFoam]);
  const [small, large] = [100, 216].map((side) => Math.round(side * scale));
  /** @type {(side: number) => string} */
  const meshOf = (side) => join(directory, `${side}.msh`);
  for (const side of [small, large]) writeFluentBox(meshOf(side), side);
  let peakBytes = 0;
  /** @type {(side: number) => Promise<number>} */
  const convert = async (side) => {
    const run = await runMeasured('fluent_convert', [meshOf(side), 'out.h5'], { cwd: directory });
    if (!run.output.includes(`(${side ** 3} cells`)) throw new Error(run.output);
    if (side === small) peakBytes = Math.max(peakBytes, run.peakBytes);
    return run.seconds;
  };
  const foam = isPresent(peerTools.openFoam) && new FoamCase(directory, 'box');
  const samples = await interleaved(
    {
      small: () => convert(small),
      ...(foam && { foam: async () => (await foam.run('fluent3DMeshToFoam', meshOf(small))).seconds }),
      large: () => convert(large),
    },
    repeats,
  );
  const seconds = Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
  for (const [name, value] of Object.entries(seconds)) console.log(`  ${name}: ${shown(value)} s`);
  const growth = (10 * seconds.large) / seconds.small / (large / small) ** 3;
  const race = 'speed against fluent3DMeshToFoam';
  return [
    foam ? atLeast(race, seconds.foam / seconds.small, 1, 'times') : skipped(race, 'OpenFOAM is not installed'),
    under(`peak resident memory on ${small}³`, peakBytes / 1e9, 1, 'GB'),
    under('time for ten times the cells', growth, 13, 'times'),
    atLeast('the largest text file converted', statSync(meshOf(large)).size / 1e9, Number(shown(scale ** 3)), 'GB'),
  ];
}
