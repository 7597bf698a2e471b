import t from 'tap';
import { cross, scale } from '../../dist/support/vector.js';
import { air, density, difference, readReport, soundSpeed, unsteady } from '../helpers/cases.js';
import { flow, workspace } from './support.js';

const xyz = (row, stem) => [...'xyz'].map((axis) => row[stem + axis]);

for (const [place, origin, ranks] of [
  ['near', [0, 0, 0], 1],
  ['far from', [5e5, 6e6, 0], 3],
]) {
  t.test(`forces of a uniform pressure, on a scaled mesh ${place} the origin`, async (t) => {
    const w = await workspace(t, { origin });
    const factors = [2, 1, 3];
    const at = (offset) => offset.map((value, k) => value + origin[k] * factors[k]);
    const FR_1 = {
      name: 'floor',
      zone: [3],
      'reference area': 4,
      'reference length': 0.5,
      'reference point': at([0.25, 1, 0.5]),
      'reference pressure': 4e4,
      transform: (x, y, z) => ({ v1: y, v2: z, v3: -x }),
    };
    const forces = { FR_1, FR_2: { name: 'all', zone: [1, 2, 3, 4, 5, 6] } };
    const monitor = { MR_1: { name: 'm', point: at([0.1, 0.1, 0.1]), variables: ['centre', 'p'] } };
    const settings = flow(2, { direction: [1, 0, 0], scale: factors, report: { forces, monitor } });
    const { report } = await w.solve(settings, { ranks });
    const row = report.at(-1);
    const force = [0, (-(air.pressure - 4e4) * 6) / (0.5 * density * (0.5 * soundSpeed) ** 2 * 4), 0];
    const moment = scale(cross([0.75, -1, 1], force), 1 / 0.5);
    const turned = ([x, y, z]) => [y, z, -x];
    const expected = {
      ...{ floor_F: force, floor_Fp: force, floor_Ff: [0, 0, 0], floor_Fv: [0, 0, 0], floor_Ft: turned(force) },
      ...{ floor_M: moment, floor_Mp: moment, floor_Mtp: turned(moment), all_F: [0, 0, 0] },
      m_centre_: at([0.25, 0.125, 0.5]),
    };
    for (const [stem, vector] of Object.entries(expected)) t.ok(difference(xyz(row, stem), vector) < 1e-8, stem);

    const [header, line] = w.text('case_report.csv').split('\n');
    t.match(header, /^RealTimeStep Cycle rho {3}rhoV\[0] {3}rhoV\[1] {3}rhoV\[2] {3}rhoE {3}floor_Fx {3}.* m_p $/);
    t.match(line, /^0 1 (-?\d\.\d{8}E[+-]\d\d {3})+1\.00000000E\+05 $/);
    t.same(Object.keys(readReport(w.path('case_report.csv'))[0]), Object.keys(row));
  });
}

t.test('monitors on nodes, faces and corners read the same cells on 1 and 3 ranks', async (t) => {
  const w = await workspace(t, { cells: [5, 5, 5], shape: 'mixed' });
  const steps = [0, 0.2, 0.5, 0.6, 1];
  const points = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])));
  const block = (point, k) => [`MR_${k + 1}`, { name: `m${k}`, point, variables: ['centre', 'V', 'vorticity'] }];
  const settings = flow(0, {
    scheme: { order: 'first' },
    'time marching': unsteady(5e-5, 5),
    report: { frequency: 2, monitor: Object.fromEntries(points.map(block)) },
  });
  const [one, three] = [await w.solve(settings), await w.solve(settings, { ranks: 3 })];
  t.same(
    three.report.map((row) => [row.RealTimeStep, row.Cycle]),
    [1, 2, 4, 5].map((n) => [n, n]),
  );
  const [a, b] = [one.report.at(-1), three.report.at(-1)];
  t.same(
    Object.keys(a).filter((column) => !(Math.abs(a[column] - b[column]) < 1e-9)),
    [],
  );
  t.ok(points.every((point, k) => difference(xyz(a, `m${k}_centre_`), point) < 0.2));
});
