import { atMost, within } from '../checks.js';
import { converge } from '../problems/converging.js';
import { publishedRows, valueAt } from '../problems/publishedCurves.js';
import { flows, plateStation } from '../problems/steadyFlows.js';
import { skinFriction, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  'The plate of `plate_fine` on three nested grids, against CFL3D on the 545 x 385 one (Turbulence Modeling Resource). The errors must fall from each grid to the next.';

const grids = { '35x25': 816, '69x49': 3264, '137x97': 13056 };

export async function validate(directory) {
  const checks = [];
  const series = [];
  for (const [model, label, suffix] of [
    ['sa', 'SA', 'sa'],
    ['sst', 'SST', 'sstv'],
  ]) {
    const found = { cf: [], drag: [] };
    for (const grid of Object.keys(grids)) {
      const result = await converge(
        directory,
        `${label}, ${grid}`,
        flows.tmr_flatplate({ model, grid, 'write output': wallOutput('cf') }),
      );
      found.cf.push(valueAt(skinFriction(directory), plateStation));
      found.drag.push(result.last.body_Fx);
      checks.push(...result.checks);
    }
    for (const [file, name] of [
      ['cf', 'Cf'],
      ['drag', 'CD'],
    ]) {
      const published = publishedRows(`tmr_flatplate/${file}_convergence_${suffix}.dat`, 'CFL3D');
      const finest = published[0][3];
      const [coarse, medium, fine] = found[file].map((value) => Math.abs(value - finest));
      checks.push(
        within(`${name} on 137x97, ${label}`, found[file][2], finest, 0.015),
        atMost(`Larger ratio of successive errors in ${name}, ${label}`, Math.max(medium / coarse, fine / medium), 1),
      );
      if (file !== 'cf') continue;
      series.push(
        { label, points: Object.values(grids).map((cells, k) => [cells ** -0.5, found.cf[k]]) },
        {
          label: `CFL3D, ${label}`,
          points: published.map((row) => row.slice(2)),
          reference: true,
          dots: model === 'sst',
        },
      );
    }
  }
  return {
    checks,
    figure: { x: { label: '1 / √cells' }, y: { label: 'Cf at x = 0.97', range: [0.0025, 0.003] }, series },
  };
}
