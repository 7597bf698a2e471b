// Override files: how they are read and refused, and what each case of an overset run writes and says.
import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import t from 'tap';
import { findOversetPairs } from '../../dist/run/pairs.js';
import { readReport, writeBox } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { needsMpi, processesIn, runZcfd, start, until } from '../helpers/mpi.js';
import { run } from '../helpers/solver.js';
import { cycles, flow, python, workspace } from '../run/support.js';
import { needsParaView } from '../viewers/support.js';

const pairs = [
  ['box.h5', 'outer.py'],
  ['patch.h5', 'inner.mjs'],
];
const names = ['outer', 'inner'];

/** A stream over a wall, and a finer patch in the middle of it. Each case has a function and a column of its own. */
async function overlapping(t) {
  const w = await workspace(t, { cells: [16, 16, 1], sides: 'ffwfss' });
  await writeBox(w.path('patch.h5'), {
    cells: [12, 12, 1],
    size: [0.5, 0.5, 1],
    origin: [0.26, 0.27, 0],
    sides: 'ffffss',
  });
  const direction = [1, -0.2, 0];
  const outer = (count, code = '') => {
    const report = { forces: { FR_1: { name: 'wall', zone: ['ymin'] } } };
    const transform = "parameters['report']['forces']['FR_1']['transform'] = lambda x, y, z: [2 * x, 2 * y, 2 * z]";
    w.write('outer.py', python(flow(count, { direction, report }), `${transform}\nprint('from Python')\n${code}`));
  };
  const inner = (count, code = '') => {
    const BC_1 = { type: 'overset', zone: ['xmin', 'xmax', 'ymin', 'ymax'] };
    const report = { monitor: { MR_1: { name: 'probe', point: [0.5, 0.5, 0.5], variables: ['p'] } } };
    w.write(
      'inner.mjs',
      `export function parameters({ define }) {
        const given = { ...${JSON.stringify(flow(count, { direction, BC_1, report }))}, scale: (point) => point };
        console.log('from a module');
        ${code}
        return given;
      }`,
    );
  };
  outer(4);
  inner(4);
  w.write('override.py', `override = {'problem_case_pair': ${JSON.stringify(pairs)}}\nprint('from the list')`);
  return {
    ...w,
    outer,
    inner,
    cli: (name, ...args) => command(name, args, { cwd: w.directory, timeout: 60_000 }),
    start: (...args) => start(w.directory, [runZcfd, '-f', 'override', '-d', 'cpu', '-o', 1, ...args]),
    find: (source, define) => findOversetPairs(source, { directory: w.directory, define, onPrint: () => undefined }),
    states: () => names.map((name) => JSON.parse(w.text(`${name}_status.txt`)).state),
  };
}

t.test('an override file may be in any language, with either key', async (t) => {
  const w = await overlapping(t);
  const list = JSON.stringify(pairs);
  const files = {
    'a.py':
      "from pathlib import Path\noverride = {'mesh_case_pair': (('box.h5', 'outer'), (Path('patch.h5'), 'inner'))}",
    'b.mjs': `export const override = { problem_case_pair: ${list} };`,
    'c.ts': `const list: string[][] = ${list};\nexport default { mesh_case_pair: list };`,
    'd.json': `{"problem_case_pair": ${list}}`,
    'e.json': `{"override": {"Mesh case pair": ${list}}}`,
    'f.mjs':
      "export const override = ({ define }) => ({ mesh_case_pair: [['box.h5', 'outer'], [define('m', ''), 'inner']] });",
  };
  const expected = pairs.map(([mesh, parameters], k) => ({ mesh, parameters, name: names[k] }));
  for (const [name, text] of Object.entries(files)) {
    w.write(name, text);
    t.strictSame((await w.find(name[0], { m: 'patch.h5' })).pairs, expected, name);
  }
});

t.test('names count from the working folder, and then from the override file', async (t) => {
  const w = await overlapping(t);
  mkdirSync(w.path('set'));
  for (const name of ['override.py', 'patch.h5']) renameSync(w.path(name), w.path('set', name));
  w.write('set/outer.py', '');
  const { pairs: found, override } = await w.find('set/override.py');
  t.same(
    found.flatMap(({ mesh, parameters }) => [mesh, parameters]),
    ['box.h5', 'outer.py', 'set/patch.h5', 'inner.mjs'],
  );
  t.match(override.notes, {
    length: 1,
    0: { level: 'warning', text: /pair 1: outer.py is taken from .* not set\/outer.py/ },
  });
});

t.test('a faulty override file is refused, with the place and a remedy', async (t) => {
  const w = await overlapping(t);
  const listing = (...list) => ({ problem_case_pair: list });
  w.write('outer.json', {});
  w.write('broken.py', 'override = {\n  "problem_case_pair": [("a", b)]}');
  const faults = [
    ['overide', /no such override file.*\n.*Did you mean override.py/],
    ['outer.py', /outer.py: there is no dictionary named 'override'.*\n.*-c/],
    ['broken.py', /broken.py: line 2: NameError/],
    [{}, /'problem_case_pair' is missing/],
    [{ problem_case_pairs: pairs }, /problem_case_pairs: there is no such key\n +Did you mean 'problem_case_pair'\?$/],
    [{ ...listing(...pairs), cycles: 3 }, /cycles: there is no such key/],
    [{ ...listing(...pairs), mesh_case_pair: pairs }, /mean the same/],
    [listing(), /the list is empty/],
    [listing(...pairs[0]), /expected a list of pairs/],
    [listing(['box.h5'], ['box.h5', 3]), /pair 1: expected a mesh and its control file[^]*pair 2: expected/],
    [listing(['outer.py', 'box.h5']), /Name the mesh first/],
    [
      listing(['boxx', 'outer.py'], ['box', 'iner.mjs']),
      /pair 1: boxx: there is no such mesh[^]*pair 2: [^]*mean inner.mjs/,
    ],
    [listing(pairs[0], ['patch', 'outer.py']), /pair 2: outer.py is named twice/],
    [listing(pairs[0], ['patch', 'outer.json']), /pair 2: .*would both write outer_results.h5/],
  ];
  for (const [source, message] of faults) await t.rejects(w.find(source), { name: 'InputError', message });
});

t.test('what belongs to a single case is refused beside an override file', async (t) => {
  const w = await overlapping(t);
  const before = w.snapshot();
  t.match(w.cli('run_zcfd', '-f', 'override', '-p', 'box', '-c', 'outer', '--name', 'x'), {
    status: 2,
    stderr: /\(-p\): it does not go with an override file[^]*\(-c\)[^]*\(--name\)/,
  });
  t.match(w.cli('zcfd_sweep', '-f', 'override', '--define', 'a=1,2'), { status: 2, stderr: /-f: a sweep cannot/ });
  t.match(w.cli('validate_input', 'outer', '-f', 'override'), { status: 2, stderr: /-f: it does not go with/ });
  t.match(w.cli('validate_input'), { status: 2, stderr: /no control file is named/ });
  await t.rejects(run({ override: 'override', directory: w.directory, startFrom: 'x' }), /startFrom: it does not go/);
  await t.rejects(run({ override: 3, directory: w.directory }), /3 names no file/);
  t.strictSame(w.snapshot(), before);
});

t.test('a list of one pair is the plain run of that case', async (t) => {
  const w = await overlapping(t);
  const { report, reports } = await run({
    override: { mesh_case_pair: [pairs[0]] },
    directory: w.directory,
    threads: 1,
  });
  t.same(cycles(report), [1, 2, 3, 4]);
  t.strictSame(reports, { outer: (await w.solve('outer')).report });
});

t.test('a signal does not wait for an override file that never ends', async (t) => {
  const w = await overlapping(t);
  w.write('override.py', "print('looping')\nwhile True: pass");
  const child = w.start();
  await child.shows(/looping/);
  child.kill('SIGINT');
  t.match(await child.ended, { status: 130, stdout: /stopped during set-up/ });
});

t.test('two meshes: each case has its own files, functions and lines, and can be extracted from', async (t) => {
  const w = await overlapping(t);
  w.inner(4, "define('unused', 0);");
  const { status, stdout, stderr } = await w.start('-n', 2, '--define', 'unused=1').ended;
  t.same([status, stderr, w.states()], [0, '', ['completed', 'completed']]);
  t.match(stdout, /^zcfd-ts .*\nfrom the list\n[^]*^\[outer\] from Python$[^]*^\[inner\] from a module$/m);
  t.equal(stdout.match(/Speed: /g).length, 1);
  for (const name of names) {
    t.match(stdout, new RegExp(`^\\[${name}\\] Cycle 4 [^]*^\\[${name}\\] Run completed at cycle 4`, 'm'));
    t.match(w.text(`${name}.log`), /^zcfd-ts .*\nfrom the list\n[^]*\nCycle 4 [^]*\nSpeed: [^]*\nRun completed at/);
    for (const ending of ['_report.html', '_results.h5', '_parameters.json']) t.ok(existsSync(w.path(name + ending)));
  }
  const prints = (name) => w.text(`${name}.log`).match(/^from (Python|a module)$/gm);
  t.same(names.map(prints), [['from Python'], ['from a module']]);
  const [outer, inner] = names.map((name) => readReport(w.path(`${name}_report.csv`)).at(-1));
  t.ok(Math.abs(outer.wall_Fty / outer.wall_Fy - 2) < 1e-6);
  t.same(['probe_p' in outer, 'probe_p' in inner, 'wall_Fy' in inner], [false, true, false]);

  renameSync(w.path('override.py'), w.path('moved.py'));
  t.match(w.cli('zcfd_extract', 'plane', '-c', 'inner', '--plane', 'z=0.5', '--variables', 'p'), {
    status: 0,
    stderr: /^$/,
  });
  t.equal(w.text('inner_plane.csv').trim().split('\n').length, 1 + 12 * 12);
});

t.test('two meshes: the library gives every report, and resumes them all', async (t) => {
  const w = await overlapping(t);
  const solve = (more) => run({ override: 'override.py', directory: w.directory, threads: 1, ...more });
  const { state, report, reports } = await solve();
  t.same([state, Object.keys(reports), cycles(reports.inner)], ['completed', names, [1, 2, 3, 4]]);
  t.equal(report, reports.outer);
  w.outer(6);
  w.inner(6);
  t.same(Object.values((await solve({ resume: true })).reports).map(cycles), [
    [5, 6],
    [5, 6],
  ]);
});

t.test('two meshes: the faults of all cases are listed before any file changes', async (t) => {
  const w = await overlapping(t);
  t.match(w.cli('validate_input', '-f', 'override'), { status: 0, stdout: /inner.mjs is valid\n.*override is valid/ });
  const refuses = async (flags, stderr) => {
    const before = w.snapshot();
    t.match(await w.start(...flags).ended, { status: 2, stderr });
    t.match(w.cli('validate_input', '-f', 'override', ...flags), { status: 2, stderr });
    t.strictSame(w.snapshot(), before);
  };
  w.inner(4, "define('alpha', 0);");
  await refuses(['--define', 'alfha=1'], /override.py: --define alfha: .*\n +Did you mean 'alpha'/);
  w.outer(4, "parameters['equatoins'] = 1");
  w.inner(4, "given.BC_1.zone.push('nowhere', 99); given.saef = true;");
  await refuses([], /outer.py: equatoins[^]*inner.mjs: saef/);
});

t.test('two meshes: a function that fails part-way ends every case', async (t) => {
  const w = await overlapping(t);
  w.outer(
    4,
    "def ramp(cycle, step, cfl):\n    return 1 / (cycle < 3)\nparameters['time marching']['ramp func'] = ramp",
  );
  t.equal((await w.start().ended).status, 1);
  t.same(w.states(), ['failed', 'failed']);
  for (const name of names) t.match(w.text(`${name}.log`), /Error: outer.py.*ZeroDivisionError/);
});

t.test('two meshes: an edit is its own case’s, and a signal stops them all', async (t) => {
  const w = await overlapping(t);
  w.outer(1e7);
  w.inner(1e7);
  const child = w.start();
  await child.shows(/\[inner\] Cycle 2 /);
  w.inner(1e7, "given['time marching'].cfl = 0.75; given.report.frequency = 1000;");
  await child.shows(
    /\[inner\] inner.mjs was edited, and the run follows[^]*\[inner\] Warning: time marching: it differs[^]*\[outer\] Cycle \d+ /,
  );
  child.kill('SIGINT');
  t.same([(await child.ended).status, w.states()], [130, ['stopped', 'stopped']]);
  t.notMatch(w.text('outer.log'), /was edited/);
  const rows = (name) => readReport(w.path(`${name}_report.csv`)).length;
  t.ok(rows('inner') < rows('outer'), 'its own frequency is followed');
  t.equal(readdirSync(w.directory).filter((name) => name.endsWith('_results.h5')).length, 2);
});

t.test('two meshes: each case runs its own Catalyst scripts', needsParaView, async (t) => {
  const w = await overlapping(t);
  for (const name of names) {
    const head = '# script-version: 2.0\nfrom paraview import catalyst\noptions = catalyst.Options()';
    w.write(`${name}_script.py`, `${head}\ndef catalyst_execute(info):\n    print('drawn by ${name}')`);
  }
  w.outer(4, "parameters['write output'] = {'scripts': ['outer_script.py']}");
  w.inner(4, "given['write output'] = { scripts: ['inner_script.py'] };");
  t.equal((await w.start().ended).status, 0);
  for (const name of names) t.same([...new Set(w.text(`${name}.log`).match(/drawn by \w+/g))], [`drawn by ${name}`]);
});

t.test('two meshes: under MPI one process speaks, and a lost one fails every case', needsMpi, async (t) => {
  const w = await overlapping(t);
  const { status, stdout } = await w.start('--mpi', '-n', 2).ended;
  t.same([status, w.states(), stdout.match(/from the list/g).length], [0, ['completed', 'completed'], 1]);
  w.outer(1e7);
  w.inner(1e7);
  const child = w.start('--mpi', '-n', 2);
  await child.shows(/\[inner\] Cycle 2 /);
  process.kill(processesIn(w.directory).find(({ rank }) => rank === 0).pid, 'SIGKILL');
  t.same([(await child.ended).status, w.states()], [1, ['failed', 'failed']]);
  for (const name of names) t.match(w.text(`${name}.log`), /Error: the MPI job broke off/);
  await until(() => processesIn(w.directory).length === 0);
});
