// Files that earlier releases wrote, or were given, go on working. test/fixtures/README.md says how they were made.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { gunzipSync } from 'node:zlib';
import t from 'tap';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { run } from '../../dist/index.js';
import { reportOnMesh } from '../../dist/mesh/meshReport.js';
import { largest, storedSolution } from '../helpers/cases.js';
import { root, scratch } from '../helpers/environment.js';

const fixtures = join(root, 'test/fixtures/format1');

/** The cycle at which each checkpoint was written. */
const breaks = { 'explicit.json': 6, 'implicit.py': 10, 'dual_time.mjs': 40, 'high_order.ts': 4 };

function unpacked(t) {
  const directory = scratch(t);
  cpSync(fixtures, directory, { recursive: true });
  for (const { base, name } of readdirSync(directory)
    .map(parse)
    .filter(({ ext }) => ext === '.gz'))
    writeFileSync(join(directory, name), gunzipSync(readFileSync(join(directory, base))));
  return directory;
}

t.test('the mesh', async (t) => {
  const { volume, zones, faults } = reportOnMesh(await readZcfdMesh(join(unpacked(t), 'box.h5')));
  t.ok(Math.abs(volume - 1) < 1e-12);
  t.same(faults, []);
  t.same(
    zones
      .filter(({ boundary }) => boundary)
      .map(({ id, name, code, area }) => `${id} ${name} ${code} ${area.toFixed(9)}`),
    ['xmin 9', 'xmax 9', 'ymin 3', 'ymax 9', 'zmin 9', 'zmax 9'].map((zone, k) => `${k + 1} ${zone} 1.000000000`),
  );
});

for (const [parameters, cycle] of Object.entries(breaks)) {
  t.test(`${parameters} goes on from its checkpoint as an unbroken run does`, async (t) => {
    const [directory, { name }] = [unpacked(t), parse(parameters)];
    const solve = (options) => run({ mesh: 'box', parameters, directory, device: 'cpu', threads: 1, ...options });
    const [resumed, whole] = [await solve({ resume: true }), await solve({ name: 'whole' })];
    t.equal(resumed.report[0].Cycle, cycle + 1);
    t.equal(resumed.state, whole.state);
    // The box is far too coarse for its wall, and the log rightly says so.
    t.notMatch(readFileSync(join(directory, `${name}.log`), 'utf8'), /^Warning(?!.*y\+ averages)|afresh/m);

    // A later linear solver may take another path, so an implicit run is held only to its answer and its cost.
    const tolerance = whole.state === 'converged' ? 1e-7 : 1e-11;
    const [{ Cycle: cycles, ...found }, wanted] = [resumed.report.at(-1), whole.report.at(-1)];
    t.ok(Math.abs(cycles - wanted.Cycle) <= (whole.state === 'converged' ? 2 : 0), `${cycles} cycles`);
    const differs = (column) =>
      !(Math.abs(found[column] - wanted[column]) <= tolerance * (1 + Math.abs(wanted[column])));
    t.same(Object.keys(found).filter(differs), [], 'the last row of the report');
    const [ours, unbroken] = [await storedSolution(directory, name), await storedSolution(directory, 'whole')];
    const gap = largest(ours.map((value, k) => (value - unbroken[k]) / (1 + Math.abs(value))));
    t.ok(gap <= tolerance, `the solutions are ${gap} apart`);
  });
}
