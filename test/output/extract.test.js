// A shear flow over a floor, with a pressure that rises along the floor's span.
import { rmSync } from 'node:fs';
import t from 'tap';
import { air, density, difference, soundSpeed, unsteady } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { readColumns } from '../helpers/tables.js';
import { flow, python, viscous, workspace } from '../run/support.js';

const q = 0.5 * density * (0.5 * soundSpeed) ** 2;
const pressure = (z) => air.pressure + 1000 * z;

const w = await workspace(t, { cells: [4, 5, 6], size: [2, 1, 3] });
const forces = { FR_1: { name: 'w', zone: [3], 'reference pressure': air.pressure } };
const parameters = flow(0, {
  ...viscous,
  direction: [1, 0, 0],
  'time marching': unsteady(1e-14, 1),
  report: { forces },
  'write output': { format: 'none', 'variable name alias': { V: 'U' } },
});
const field = "{'pressure': 1e5 + 1000 * given['location'][2], 'velocity': [40 * given['location'][1], 0, 0]}";
w.write('case.py', python(parameters, `parameters['initial'] = {'func': lambda **given: ${field}}`));
const [row] = (await w.solve('case')).report.slice(-1);

const extract = (words) => command('zcfd_extract', `${words} -c case`.split(' '), { cwd: w.directory });

function table(words) {
  const { status, stderr } = extract(words);
  if (status !== 0) throw new Error(stderr);
  return readColumns(w.path(`case_${words.split(' ')[0]}.csv`));
}

const near = (t, found, wanted, tolerance = 1e-7) => t.ok(difference(found, wanted) < tolerance, '', { found, wanted });

t.test('sections', async (t) => {
  const before = w.snapshot();
  const found = table('section --plane z=0.75,2.25 --variables yplus');
  t.same(found.plane, [1, 1, 1, 1, 2, 2, 2, 2]);
  near(t, found['x/c'].slice(0, 4), [1 / 8, 3 / 8, 5 / 8, 7 / 8]);
  near(
    t,
    found.cp,
    found.z.map((z) => (1000 * z) / q),
  );
  near(
    t,
    found.cf,
    found.z.map(() => (0.5 * 40) / q),
  );
  t.same(
    w.snapshot().filter(([name]) => name !== 'case_section.csv'),
    before,
    'no file of the run changes',
  );
});

t.test("spanwise loads sum to the report's, wherever the strips are cut", async (t) => {
  const found = table('loads --span z --strips 3');
  near(t, found.chord, [2, 2, 2]);
  near(
    t,
    found.cl,
    found.position.map((z) => (-1000 * z) / q),
  );
  const { fx, fy, width } = table('loads --span z --strips 7 -n 2');
  near(
    t,
    [fx, fy].map((loads) => loads.reduce((sum, load) => sum + load * width[0], 0)),
    [row.w_Fx, row.w_Fy],
  );
});

t.test('a line and a slanting plane', async (t) => {
  const line = table('line --from=0.3,0,0.1 --to=1.1,1.2,2.5 --points 7 --variables V p -n 3');
  t.same(line.inside, [1, 1, 1, 1, 1, 1, 0]);
  near(t, line.p.slice(0, 6), line.z.slice(0, 6).map(pressure), 1e-4);
  near(
    t,
    line.V_x.slice(0, 6),
    line.y.slice(0, 6).map((y) => 40 * y),
    1e-6,
  );
  t.same(line.p[6], NaN);
  const plane = table('plane --plane 1,0.5,1.5,1,0,1 -n 2');
  near(t, [plane.area.reduce((a, b) => a + b)], [2 * Math.SQRT2]);
  near(t, plane.p, plane.z.map(pressure), 1e-4);
});

t.test('mistakes are named', async (t) => {
  for (const [words, message] of Object.entries({
    'section --plane z=9': /the plane through \(0, 0, 9\).* misses the surface/,
    'section --plane top': /--plane: 'top' is no plane/,
    'section --zones wing': /wing[^]*ymin/,
    'loads --span y': /--span: the surface has no length/,
    'line --from=0,0,0': /--to: it is missing/,
    'plane --variables presure': /Did you mean 'pressure'/,
    'plane --strips 3': /'plane' does not take it/,
  }))
    t.match(extract(words), { status: 2, stderr: message }, words);
});

t.test('lift keeps its sense at any incidence, and a mesh that has moved is refused', async (t) => {
  const steep = (more) => w.write('case.json', flow(1, { direction: [1, -2, 0], report: { forces }, ...more }));
  rmSync(w.path('case.py'));
  steep();
  const { w_Fy } = (await w.solve('case.json')).report.at(-1);
  near(t, table('loads --span z --strips 1').cl, [w_Fy / Math.sqrt(5) / 6]);
  steep({ scale: [1, 2, 1] });
  t.match(extract('loads'), { status: 2, stderr: /is not the one on which the checkpoint was written/ });
});

t.test("a library's dictionary serves unless the flow depends on one of its functions", async (t) => {
  const turned = { FR_1: { ...forces.FR_1, Transform: (x, y, z) => [y, x, z] } };
  const { w_Fy } = (await w.solve(flow(1, { direction: [1, -2, 0], report: { forces: turned } }))).report.at(-1);
  near(t, table('loads --span z --strips 1').fy, [w_Fy / 3]);
  await w.solve(flow(1, { initial: { func: () => ({}) } }));
  t.match(extract('loads'), { status: 2, stderr: /func: the run was given this function[^]*control file/ });
});
