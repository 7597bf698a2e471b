import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import t from 'tap';
import { air } from '../helpers/cases.js';
import { assertNear } from '../helpers/elements.js';
import { flow, python, viscous, workspace } from '../run/support.js';
import { ask, needsParaView, sum, withZutil } from './support.js';

const loads = ['pressureforce', 'frictionforce', 'pressuremoment', 'frictionmoment'];
const point = [0.25, 0.5, -1];
const force = (name, zone, more) => ({ name, zone, 'reference pressure': air.pressure, ...more });
const parameters = flow(4, {
  ...viscous,
  report: { forces: { FR_1: force('all', [3, 5]), FR_2: force('floor', [3], { 'reference point': point }) } },
  'write output': { frequency: 2, 'surface variables': [...loads, 'cp', 'cf', 'facecentre'] },
});

t.test('forces and profiles from the wall files of three ranks', needsParaView, async (t) => {
  const w = await workspace(t, { cells: [6, 3, 3], sides: 'ffwfwf', origin: [2, 0, 0] });
  const last = (await w.solve(parameters, { ranks: 3 })).report.at(-1);
  const reported = (stem) => ['p', 'f'].flatMap((part) => [...'xyz'].map((axis) => last[stem + part + axis]));
  const evaluate = (expressions) => ask('pvpython', 'evaluate.py', w.directory, withZutil, JSON.stringify(expressions));
  const [root, wall] = ['post.get_case_root("case")', '"case_P3_OUTPUT/case_wall.pvd"'];
  const pieces = 'case_P3_OUTPUT/VISUALISATION';
  const piece = readdirSync(w.path(pieces)).find((name) => /^case_wall_4_\d\.vtp$/.test(name));
  const found = evaluate({
    all: `post.calc_force_wall(${root}, [])`,
    floor: `post.calc_force_wall(${root}, [5])`,
    filtered: `post.calc_force_wall(${root}, [], filter=Filter(test=lambda s, k: s.GetCellData().GetArray("zone").GetValue(k) == 3))`,
    turned: `post.calc_force_wall(${root}, [], half_model=True, alpha=90, beta=0)`,
    live: `post.calc_force(source(${wall}, 4), [])`,
    stale: `post.calc_force(source(${wall}), [])`,
    moment: `post.calc_moment(source(${wall}, 4), [])`,
    moved: `post.calc_moment_wall(${root}, [5], ref_pt=[${point}])`,
    named: `post.calc_force_wall(${root}, ["ymin"])`,
    cp: `heard(post.cp_profile_wall_from_file, ${root}, [0, 0, 1], [0, 0, 0.5], colour="red")`,
    cf: `heard(post.cf_profile_wall_from_file, ${root}, [0, 0, 1], [0, 0, 0.5])`,
    faces: `[post.surfaces.face_values(post.surfaces.read_surface(${wall}), name).tolist() for name in ('cp', 'facecentre')]`,
    missed: `post.cp_profile_wall_from_file(${root}, [0, 0, 1], [0, 0, 7])`,
    damage: `open("${pieces}/${piece}", "r+").truncate(900)`,
    damaged: `post.calc_force_wall(${root}, [])`,
  });
  const near = (name, wanted) => assertNear(t, found[name].flat(), wanted, 1e-9, name);
  t.ok(reported('all_F').filter((value) => Math.abs(value) > 1e-4).length >= 5, 'there are forces to compare');
  near('all', reported('all_F'));
  near('live', reported('all_F'));
  near('floor', reported('floor_F'));
  near('filtered', reported('floor_F'));
  near('moment', reported('all_M'));
  near('moved', reported('floor_M'));
  // At 90° the stream is along z, and lift along -x.
  const [px, py, pz, fx, fy, fz] = reported('all_F').map((value) => 2 * value);
  near('turned', [pz, py, -px, fz, fy, -fx]);
  t.same(Object.keys(found.warnings), ['stale']);
  t.match(found.warnings.stale, /the first of \d steps. For the last, call UpdatePipeline\(4/);
  t.match(found.named, /takes the numbers of zones/);
  t.match(found.missed, /misses the surface/);
  t.match(found.damaged, `${piece} is damaged`);

  t.equal(found.cp.length, 1, "the ranks' pieces make one curve");
  const [{ chord, points, cp, options }] = found.cp;
  const inOrder = (values) => (chord[0] === 0 ? values : values.toReversed());
  const sixths = [0, 1, 2, 3, 4, 5, 6].map((k) => k / 6);
  t.same(options, { colour: 'red' });
  assertNear(t, inOrder(chord), sixths, 1e-9, 'chord');
  assertNear(
    t,
    inOrder(points).flat(),
    sixths.flatMap((x) => [2 + x, 0, 0.5]),
    1e-9,
    'points',
  );
  const [{ cf, cfmag }] = found.cf;
  assertNear(
    t,
    cfmag,
    cf.map((vector) => Math.hypot(...vector)),
    1e-12,
    'cfmag',
  );
  // A node has the mean of its faces, and the plane is midway between two rows of nodes.
  const [faceCp, centres] = found.faces;
  const wanted = points.map(([x]) => {
    const weights = centres.map(([cx, cy, cz]) =>
      cy < 0.01 && Math.abs(cx - x) < 0.1 ? (Math.abs(cz - 0.5) < 0.1 ? 2 : 1) : 0,
    );
    return sum(weights.map((weight, face) => weight * faceCp[face])) / sum(weights);
  });
  assertNear(t, cp, wanted, 1e-9, 'cp');
});

t.test('zutil.post and zutil.plot need only the standard library until they draw or read', async (t) => {
  const w = await workspace(t);
  w.write('beside.py', 'NOTE = "<b>"');
  w.write('case.py', python(flow(1), 'import zutil.post, zutil.plot\nfrom zutil import post\nfrom beside import NOTE'));
  t.match(await w.runZcfd(), { status: 0, stderr: '' });
  const stem = `${basename(w.directory)}/case`;
  const evaluate = (expressions) => {
    const words = ['-S', `${import.meta.dirname}/evaluate.py`, JSON.stringify(expressions)];
    const options = { cwd: dirname(w.directory), env: { ...process.env, ...withZutil } };
    return JSON.parse(spawnSync('python3', words, options).stdout);
  };
  const dictionary = `post.get_case_parameters("${stem}")`;
  t.match(
    evaluate({
      root: `post.get_case_root("${stem}")`,
      given: 'post.get_case_root("wing", 12)',
      mesh: `post.get_status_dict("${stem}")["problem"]`,
      dictionary,
      table: 'post.print_html_parameters({"Reference": "IC_2", "IC_1": {"p": 1}, "ic_2": {"V": {"mach": "<2"}}})',
      plot: `r.plot("${stem}_report.csv")`,
      forces: `post.calc_force_wall(post.get_case_root("${stem}"), [])`,
    }),
    {
      root: `${stem}_P1_OUTPUT/case`,
      given: 'wing_P12_OUTPUT/wing',
      mesh: 'box',
      dictionary: flow(1),
      table: /^<table>\n<tr><th>ic_2 \/ V \/ mach<\/th><td>&lt;2<\/td><\/tr>\n<\/table>$/,
      plot: /this needs pandas. Install it with: \S+ -m pip install pandas/,
      forces: /there is no \S+case_wall.pvd. A run writes it if/,
    },
  );
  rmSync(w.path('case.py'));
  t.match(evaluate({ dictionary }), { dictionary: flow(1) }, "without the control file, the run's record serves");
});
