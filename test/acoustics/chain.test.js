// The example of trailing-edge noise, on a coarser flow and for a moment. `npm run validate trailing_edge` runs all of it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { innerProduct } from '../../dist/support/dense.js';
import { runExample } from '../../validation/problems/trailingEdge.js';
import { scratch } from '../helpers/environment.js';

t.test('a trailing edge sends opposite waves to its two sides', async (t) => {
  const directory = scratch(t);
  const shorten = (line) =>
    line
      .replace('cells 192', 'cells 96')
      .replace('--frequency 4000', '--frequency 2000')
      .replace('-d cpu', '-d cpu -o 1')
      .replace('noise.py', 'noise.py --define travel=0.11')
      .replace('0.002 --bin-width 100', '0.0008');
  const [above, below] = runExample(directory, shorten, { start: 8e-4, binWidth: 2000 }).map(({ values }) => values);
  const correlation = innerProduct(above, below) / Math.hypot(...above) / Math.hypot(...below);
  t.ok(correlation < -0.8, `their correlation is ${correlation}`);
  for (const name of ['flow', 'noise']) t.notMatch(readFileSync(join(directory, `${name}.log`), 'utf8'), /^Warning/m);
});
