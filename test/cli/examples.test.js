// Runs the commands at the head of each example. Their meshes are coarse, so the tolerances are wide.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readReport } from '../helpers/cases.js';
import { command, root, scratch } from '../helpers/environment.js';
import { readColumns } from '../helpers/tables.js';

/** Each gives what was found, what is expected, and the relative tolerance. */
const checks = {
  // Inviscid flow without shocks has no drag, though each element has its share.
  flap({ cwd }) {
    const [wing, flap] = ['wing', 'flap'].map((name) => readReport(join(cwd, `${name}_report.csv`)).at(-1));
    return [-wing.body_Fx, flap.body_Fx, 0.2];
  },
  // Potential flow's suction peak.
  'high_order.py': ({ rows }) => [(rows.at(-1).top_cp + rows.at(-1).bottom_cp) / 2, -3, 0.02],
  // A symmetric section that swings about no incidence has the same lift either way.
  'pitching.py'({ rows }) {
    const lift = rows.slice(-32).map((row) => row.aerofoil_Fy);
    return [Math.max(...lift), -Math.min(...lift), 0.08];
  },
  'plate.py'({ table }) {
    const { x, cf } = table('section');
    const k = x.findIndex((place) => place > 0.5);
    return [cf[k], 0.664 / Math.sqrt(1e5 * x[k]), 0.03];
  },
  // Williamson's (1989) Strouhal number.
  'shedding.py'({ rows }) {
    const rises = rows.filter((row, k) => row.cylinder_Fy > 0 && rows[k - 1]?.cylinder_Fy <= 0);
    return [2 / (0.15 * (rises.at(-1).RealTimeStep - rises.at(-3).RealTimeStep)), 0.183, 0.08];
  },
  // The exact pressure behind Sod's shock.
  'shock_tube.py': ({ rows }) => [rows.at(-1).gauge_p, 30313, 0.005],
  // Vassberg and Jameson's (2010) drag on an infinitely fine grid.
  'transonic.mjs': ({ rows }) => [rows.at(-1).aerofoil_Ftx, 0.0225, 0.05],
  // The wall's first cells are as thin as make_mesh was asked for, with their centres at half that height.
  'turbulent.mjs'({ table, run }) {
    run('zcfd_extract section -c turbulent --variables yplus');
    const { yplus } = table('section');
    return [yplus.toSorted((a, b) => a - b)[yplus.length >> 1], 0.5, 0.3];
  },
};

// test/motion/calculix.test.js, test/acoustics/chain.test.js and test/zones/example.test.js run those that are left out.
const isChecked = (name) =>
  /^[a-z]\w*(\.\w+)?$/.test(name) && !['calculix', 'trailing_edge', 'wind_farm'].includes(name);

for (const name of readdirSync(join(root, 'examples')).filter(isChecked)) {
  t.test(name, async (t) => {
    const [cwd, stem] = [scratch(t), name.split('.')[0]];
    const isOverset = stem === name;
    const run = (line) => {
      const [program, ...words] = line.split(' ');
      t.match(
        command(program, words, { cwd, env: { ...process.env, OMP_NUM_THREADS: '1' } }),
        { status: 0, stderr: /^$/ },
        line,
      );
    };
    cpSync(join(root, 'examples', name), isOverset ? cwd : join(cwd, name), { recursive: true });
    readFileSync(join(cwd, isOverset ? 'override.py' : name), 'utf8')
      .match(/(?<=^(#|\/\/) {3})\S.*/gm)
      .forEach(run);
    t.notMatch(readFileSync(join(cwd, `${stem}.log`), 'utf8'), /^Warning/m);
    const table = (kind) => readColumns(join(cwd, `${stem}_${kind}.csv`));
    const [found, expected, tolerance] = checks[name]({
      rows: readReport(join(cwd, `${stem}_report.csv`)),
      cwd,
      table,
      run,
    });
    t.ok(Math.abs(found / expected - 1) < tolerance, `${found} is near ${expected}`);
  });
}
