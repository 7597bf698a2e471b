// The generic `fsi` driver: its block, its hooks in both languages, and runs with them.
import { existsSync } from 'node:fs';
import t from 'tap';
import { problemSignature } from '../../dist/config/problemSignature.js';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { add, cross, norm, subtract } from '../../dist/support/vector.js';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import {
  folderWith,
  load,
  loadFiles,
  minimal,
  minimalPython,
  near,
  problemsOf,
  rejection,
  settingsOf,
} from '../config/support.js';
import { air, density, dictionary, difference, soundSpeed, storedSolution, unsteady } from '../helpers/cases.js';
import { pointsOf } from '../helpers/deforming.js';
import { flow, python, viscous, workspace } from '../run/support.js';
import { pistons, surveys } from './hookFiles.js';
import { below } from './support.js';

const fsi = (more) => ({ fsi: { type: 'generic', zone: [3], ...more } });
const rows = (flat) => pointsOf(Float64Array.from(flat));

t.test('the block, and where its hooks are found', async (t) => {
  const within = (...names) => ({ directory: folderWith(t, Object.fromEntries(names.map((name) => [name, '']))) });
  const usual = within('GenericFSI.py', 'other.mjs');
  const { settings } = await load(fsi({ 'transform type': 'IDW', 'user variables': { any: [{}] } }), usual);
  t.match(settings.fsi, { key: 'fsi', zones: [3], method: { type: 'idw' }, hooks: { shown: 'GenericFSI.py' } });
  t.not(problemSignature(settings), problemSignature(await settingsOf({})));
  t.equal((await load(fsi({ file: 'other' }), usual)).settings.fsi.hooks.shown, 'other.mjs');
  const control = JSON.stringify({ ...minimal, ...fsi() });
  const beside = await loadFiles(t, { 'a/case.json': control, 'a/genericfsi.ts': '', 'genericfsi.py': '' });
  t.equal(beside.settings.fsi.hooks.shown, 'a/genericfsi.ts');

  const absent = await load(fsi(), within('generic_fsi.py'));
  t.same(absent.settings, await settingsOf({}), 'the default changes nothing');
  t.match(absent.notes, [{ level: 'warning', text: /no genericfsi\.py.*stays rigid.*generic_fsi\.py/ }]);

  const zones = [{ zone: 3, code: 3, boundary: true, faceCount: 1 }];
  const closed = { message: /'abaqus'.*vendor's closed/, remedy: /'generic'.*examples\/calculix/ };
  const slips = [
    ['type', { type: 'abaqus' }, closed],
    ['type', { type: 'Abacus' }, closed],
    ['zone', { zone: [9] }, { message: /no zone 9/ }],
    ['fixed zones', { 'fixed zones': [3] }, { message: /also in 'zone'/ }],
    ['user variables', { 'user variables': [1] }, { message: /expected a dictionary/ }],
    ['file', { file: 'othre.mjs' }, { remedy: 'Did you mean other.mjs?' }],
    ['file', {}, { message: /genericfsi\.py or genericfsi\.ts/ }, within('genericfsi.py', 'genericfsi.ts')],
  ];
  for (const [key, changes, problem, folder = usual] of slips)
    t.match(
      await problemsOf(fsi(changes), { ...folder, zones }),
      { length: 1, 0: { where: `fsi > ${key}`, ...problem } },
      key,
    );
});

/** Calls 'post init' and then 'post advance', at cycle 7, on one L-shaped face that is pushed along z. */
async function callHooks(t, name, code, control = '') {
  const loaded = await loadFiles(t, {
    'case.py': `${minimalPython}parameters["fsi"] = {"zone": [1]}\n${control}`,
    [name]: code,
  });
  const points = Float64Array.of(0, 0, 0, 4, 0, 0, 4, 1, 0, 1, 1, 0, 1, 4, 0, 0, 4, 0);
  const nodes = Int32Array.of(0, 1, 2, 3, 4, 5);
  const surface = { points, faceStart: Uint32Array.of(0, 6), faceNodes: nodes, nodeIds: nodes };
  const moment = { totalCycles: 7, solveCycle: 7, realTimeCycle: 0, timeStep: 0, time: 0, flowConverged: true };
  const call = {
    ...moment,
    displacements: new Float64Array(18),
    pressures: Float64Array.of(1),
    forces: Float64Array.of(0, 0, 7),
  };
  await loaded.hooks.call({ ...call, hook: 'post init', opening: { surface, meshPath: 'm.h5', state: '{"kept": 1}' } });
  return { ...loaded, reply: await loaded.hooks.call({ ...call, hook: 'post advance' }) };
}

/** Each has the body at line 3. */
const advancing = {
  py: (body, key = 'post advance hook') =>
    `import os, subprocess, sys, zcfd; fsi = zcfd.solvers.utils.RuntimeLoader.create_generic_fsi()\ndef hook(solver):\n    ${body}\ngeneric_fsi_coupling = {'${key}': hook}\n`,
  mjs: (body, key = 'post advance hook') =>
    `import { spawn, spawnSync } from 'node:child_process';\nasync function hook(solver, fsi = solver.create_generic_fsi()) {\n${body}\n}\nexport const generic_fsi_coupling = { '${key}': hook };\n`,
};
const advance = (t, suffix, body, control) => callHooks(t, `genericfsi.${suffix}`, advancing[suffix](body), control);

t.test('a hook that fails is named, with its line and cycle', async (t) => {
  const faults = [
    ['py', '1 / 0', 3, /ZeroDivisionError/],
    ['py', 'sys.exit(4)', 3, /exit\(4\)/],
    ['py', 'os._exit(5)', 2, /process ended \(status 5\)/],
    ['py', 'fsi.deform_mesh(None, [0] * 6)', 3, /18 numbers.*6 nodes.*given 6/],
    ['py', 'fsi.deform_mesh(None, [0] * 17 + [float("nan")])', 3, /nan as z of node 5/],
    ['py', 'fsi.deform_mesh(None, ["0"] * 18)', 3, /18 numbers/],
    ['py', 'solver.state["f"] = fsi', 2, /solver.state cannot be stored/],
    ['mjs', 'await null; null.x', 3, /TypeError/],
    ['mjs', 'process.exit(4)', 3, /exit\(4\)/],
    ['mjs', 'process.kill(process.pid, "SIGKILL")', undefined, /process ended \(SIGKILL\)/],
    ['mjs', 'await new Promise(() => {})', undefined, /nothing can settle/],
    ['mjs', 'fsi.deform_mesh(null, new Float64Array(6))', 3, /18 numbers.*6 nodes.*given 6/],
    ['mjs', 'fsi.deform_mesh(null, [...Array(17).fill(0), NaN])', 3, /NaN as z of node 5/],
    ['mjs', 'solver.state.f = new Map()', undefined, /solver.state cannot be stored/],
  ];
  for (const [suffix, body, line, message] of faults) {
    const [problem] = await rejection(advance(t, suffix, body));
    t.same([problem.file, problem.where], [`genericfsi.${suffix}`, line && `line ${line}`], body);
    t.match(problem.message, /^the 'post advance hook' failed at cycle 7: /);
    t.match(problem.message, message);
  }
  for (const suffix of ['py', 'mjs']) {
    const loading = (code) => rejection(callHooks(t, `genericfsi.${suffix}`, code));
    t.match(await loading(advancing[suffix]('0', 'post_advance')), [
      { where: /post_advance/, message: 'unknown hook', remedy: /'post advance hook'/ },
    ]);
    t.match(await loading(''), [{ message: /no dictionary named 'generic_fsi_coupling'/ }]);
    t.match(await loading('\n)'), [{ where: 'line 2', message: /failed to load: SyntaxError/ }]);
  }
});

t.test('prints reach the log, a program left running holds nothing up, and a concave face is exact', async (t) => {
  const bodies = {
    py: 'print(subprocess.Popen(["sleep", "60"]).pid); os.system("echo child >&2"); print(fsi.get_faceCentres() + fsi.get_faceNormals())',
    mjs: 'console.log(String(spawn("sleep", ["60"], { stdio: "inherit" }).pid)); spawnSync("echo", ["child"], { stdio: "inherit" }); console.log(JSON.stringify([...fsi.get_faceCentres(), ...fsi.get_faceNormals()]))',
  };
  for (const [suffix, body] of Object.entries(bodies)) {
    const { prints, reply, close } = await advance(t, suffix, body);
    await close();
    t.ok(process.kill(Number(prints[0])), 'the program outlived the hooks');
    t.equal(prints[1], 'child');
    near(t, JSON.parse(prints[2]), [19 / 14, 19 / 14, 0, 0, 0, 7]);
    t.same([JSON.parse(reply.state), reply.displacements], [{ kept: 1 }, undefined]);
  }
});

t.test("Python hooks have the control file's own objects, zCFD's modules, and arrays", async (t) => {
  const code = `
import array, zcfd.MPI, zcfd.utils.config as settings
from zcfd.MPI import COMM_WORLD as world
from zcfd.solvers.utils import RuntimeLoader
from zcfd.solvers.utils.RuntimeLoader import *
from zcfd.utils.config import logger

class Matrix:
    def tolist(self): return [[1, 2, 3]] * 6

def hook(solver):
    assert settings.parameters is solver.parameters and solver.flow_converged is True
    assert create_generic_fsi is RuntimeLoader.create_generic_fsi
    total = array.array('d', [0, 0])
    world.Allreduce([array.array('d', [1, 2]), zcfd.MPI.DOUBLE], total, op=zcfd.MPI.SUM)
    world.Barrier()
    solver.state['mpi'] = [world.rank, world.size, world.Get_size(), world.gather(5), world.scatter([6]), world.allgather(7), world.reduce(8), total]
    logger.warning(solver.parameters['fsi']['user variables'][(1, 2)](3))
    create_generic_fsi().deform_mesh(None, Matrix())

generic_fsi_coupling = {'Post Advance Hook': hook, 'post init hook': None}`;
  const { reply, prints } = await callHooks(
    t,
    'genericfsi.py',
    code,
    'parameters["fsi"]["user variables"] = {(1, 2): lambda x: 2 * x}',
  );
  t.same(JSON.parse(reply.state), { kept: 1, mpi: [0, 1, 1, [5], 6, [7], 8, [1, 2]] });
  t.same(prints, ['Warning: 6']);
  t.same(pointsOf(reply.displacements), Array(6).fill([1, 2, 3]));
});

t.test('a suffix may be in capitals', async (t) => {
  for (const name of ['GENERICFSI.MJS', 'GENERICFSI.TS'])
    t.same((await callHooks(t, name, advancing.mjs('console.log("called")'))).prints, ['called']);
});

t.test('every method, in both languages and on any ranks', async (t) => {
  const parameters = flow(0, {
    ...viscous,
    'time marching': dualTime(1e-3, 2, { cycles: 2, convergence: undefined, scheme: { name: 'runge kutta' }, cfl: 1 }),
    ...fsi({ zone: ['ymin'], 'user variables': { name: 'a floor' } }),
    report: { forces: { FR_1: { name: 'floor', zone: ['ymin'], 'reference pressure': air.pressure } } },
  });
  const seen = [];
  for (const [name, code] of Object.entries(surveys)) {
    const { write, text, solve, path } = await workspace(t, { jitter: 0.2 });
    write(name, code);
    write('case.py', python(parameters, ''));
    const { report } = await solve('case.py', { ranks: seen.length === 0 ? 3 : 1 });
    t.match(text('case.log'), /^Coupled to a floor$/m);
    seen.push(JSON.parse(text('seen.json')));
    const { faces, names, calls, flat, bent } = seen.at(-1);
    t.same([faces, names, flat.sizes], [12, ['case', 'box', 'box'], Array(12).fill(4)]);
    t.same(calls, [
      ['init', 0, 0, 0, 1e-3, 0],
      ['start', 1, 1, 1, 1e-3, 1e-3],
      ['advance', 1, 1, 1, 1e-3, 1e-3],
      ['advance', 2, 2, 1, 1e-3, 1e-3],
      ['start', 3, 1, 2, 1e-3, 2e-3],
      ['advance', 3, 1, 2, 1e-3, 2e-3],
      ['advance', 4, 2, 2, 1e-3, 2e-3],
      ['solve', 4, 2, 2, 1e-3, 2e-3],
    ]);

    const meshNodes = pointsOf((await readZcfdMesh(path('box.h5'))).nodes);
    near(
      t,
      flat.nodes,
      flat.labels.map((label) => meshNodes[label]),
      'labels',
    );
    near(t, rows(flat.normals).reduce(add), [0, -1, 0], 'normals');
    rows(flat.centres).forEach((centre, face) => {
      const corners = flat.faceNodes.slice(4 * face, 4 * face + 4).map((node) => rows(flat.nodes)[node]);
      if (!corners.every((corner) => norm(subtract(corner, centre)) < 0.35)) t.fail(`the nodes of face ${face}`);
    });
    const head = 0.5 * density * (0.5 * soundSpeed) ** 2;
    const force = rows(flat.faceForces).reduce(add);
    near(
      t,
      force.map((part) => part / head),
      ['x', 'y', 'z'].map((axis) => report.at(-1)[`floor_F${axis}`]),
      "the report's force",
    );
    const lift = flat.pressures.reduce((sum, p, face) => sum + (p - air.pressure) * flat.normals[3 * face + 1], 0);
    below(t, Math.abs(lift / force[1] - 1), 0.02, 'pressures are absolute');

    near(
      t,
      bent.displacements,
      rows(flat.nodes).map(([x, , z]) => [0, 0.1 * x * z, 0]),
      'displacements do not add up',
    );
    near(
      t,
      bent.nodes,
      flat.nodes.map((value, k) => value + bent.displacements[k]),
    );
    near(t, rows(bent.normals).reduce(add), [0.05, -1, 0.05], 'normals follow at once');
    const moment = (places, forces) =>
      rows(places)
        .map((place, k) => cross(place, rows(forces)[k]))
        .reduce(add);
    near(t, rows(bent.nodeForces).reduce(add), force, 'the force on the nodes');
    near(t, moment(bent.nodes, bent.nodeForces), moment(bent.centres, bent.faceForces), 'their moment');
  }
  for (const [key, values] of Object.entries(seen[0].bent)) below(t, difference(values, seen[1].bent[key]), 1e-8, key);
});

const [mass, spring, rest] = [40, 4e5, 0.01];

/** A tube of unit length and area, with a piston at x = 0. */
async function tube(t, name, sides = 'wwssss') {
  const space = await workspace(t, { cells: [12, 1, 1], sides });
  space.write(name, pistons[name]);
  const solve = async (marching, { ranks, block, given, ...more } = {}) => {
    const moving = { zone: ['xmin'], 'fixed zones': ['xmax'], 'transform type': 'rbf multiscale', alpha: 3, ...block };
    const settings = {
      'time marching': marching,
      ...fsi({ ...moving, 'user variables': { mass, spring, rest, ...given } }),
    };
    const { state } = await space.solve(dictionary({ mach: 0, ...settings, ...more }), { ranks });
    const x = Number(
      space
        .text('case.log')
        .match(/(?<=^Piston at ).*/gm)
        .at(-1),
    );
    return { state, x, cells: await storedSolution(space.directory) };
  };
  return { ...space, solve };
}

t.test('a sprung piston swings at the frequency of theory, by each method', async (t) => {
  // The gas is a spring of stiffness ρcω cot(ω/c).
  let omega = 100;
  for (let k = 0; k < 20; k++)
    omega = Math.sqrt((spring + (density * soundSpeed * omega) / Math.tan(omega / soundSpeed)) / mass);
  const middle = (spring * rest) / (spring + air.gamma * air.pressure);
  const { solve } = await tube(t, 'genericfsi.py');
  const methods = [{}, { 'transform type': 'rbf', tol: 1e-6 }, { 'transform type': 'idw', alpha: undefined }];
  for (const block of methods) {
    const { x } = await solve(dualTime((1.5 * Math.PI) / omega / 48, 48, { orders: 4 }), { block });
    below(
      t,
      Math.abs(x / middle - 1) / (1.5 * Math.PI),
      0.005,
      `the error in frequency, with ${block['transform type'] ?? 'rbf multiscale'}`,
    );
  }
});

const explicit = { scheme: { name: 'runge kutta', stage: 5 }, cfl: 1.5 };
const marchings = {
  steady: { upTo: (steps) => ({ ...explicit, cycles: 3 * steps }), sides: 'wfssss' },
  'explicit steps': { upTo: (steps) => unsteady(3e-4 * steps, 3 * steps) },
  'dual time': { upTo: (steps) => dualTime(1e-3, steps, { ...explicit, cycles: 3, convergence: undefined }) },
};

for (const [kind, { upTo, sides }] of Object.entries(marchings)) {
  t.test(`${kind}: ranks, languages, restarts and failures give one result`, async (t) => {
    const results = [];
    const stream = kind === 'steady' ? { mach: 0.02, direction: [-1, 0, 0] } : {};
    for (const name of Object.keys(pistons)) {
      const { solve, status } = await tube(t, name, sides);
      results.push(await solve(upTo(6), { ...stream, ranks: results.length === 0 ? 1 : 3 }));
      await solve(upTo(2), stream);
      const failing = solve(upTo(6), { ...stream, restart: true, given: { 'fails at': 11 }, ranks: 3 });
      await t.rejects(failing, {
        message: /line \d+: the 'post advance hook' failed at cycle 11.*the structure broke/,
      });
      t.equal(status().state, 'failed');
      results.push(await solve(upTo(6), { ...stream, restart: true }));
    }
    const [first, ...others] = results;
    t.ok(first.x > 1e-4, 'it moved');
    for (const { x, cells } of others)
      below(t, Math.max(Math.abs(x - first.x), difference(cells, first.cells)), 1e-11, 'the difference');
  });
}

t.test('a steady run ends with the structure in balance', async (t) => {
  const { solve } = await tube(t, 'genericfsi.mjs', 'wfssss');
  const marching = { scheme: { name: 'implicit euler' }, cycles: 200, convergence: { 'residual orders': 5 } };
  const { state, x } = await solve(marching, { mach: 0.02, direction: [-1, 0, 0] });
  // The stream's incoming Riemann invariant and entropy fix the pressure of the gas at rest.
  const rise = air.pressure * ((1 + 0.2 * 0.02) ** 7 - 1);
  t.equal(state, 'converged');
  below(t, Math.abs(x / (rest - rise / spring) - 1), 0.005, 'the error in its place');
});

t.test('hooks that fail at the start change no file, and inverted cells keep the step before', async (t) => {
  const { write, solve, snapshot, path } = await workspace(t);
  const parameters = flow(6, fsi({ zone: ['ymin'], 'fixed zones': ['ymax'] }));
  write('genericfsi.py', advancing.py('raise ValueError("no deck")', 'post init hook'));
  const before = snapshot();
  t.match(await rejection(solve(parameters)), [{ where: 'line 3', message: /'post init hook'.*no deck/ }]);
  t.same(snapshot(), before);

  write('genericfsi.py', advancing.py('fsi.deform_mesh(None, [0, 5 * (solver.total_cycles == 3), 0] * 20)'));
  await t.rejects(solve(parameters), { message: /fsi.*invert/ });
  t.ok(existsSync(path('case_results.h5')));
  write('genericfsi.py', 'generic_fsi_coupling = {}');
  t.ok((await solve({ ...parameters, restart: true })).report[0].Cycle === 4);
});
