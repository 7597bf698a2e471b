import t from 'tap';
import { findDisagreements } from '../../dist/config/agreement.js';
import { usualNodes } from '../../dist/config/highOrderTypes.js';
import { problemSignature } from '../../dist/config/problemSignature.js';
import { mergeEdit, revise } from '../../dist/config/revision.js';
import { assignBoundaries } from '../../dist/config/zones.js';
import { describeCase } from '../../dist/run/describeCase.js';
import { folderWith, load, loadFiles, minimalPython, notesOf, problemsOf, settingsOf, viscous } from './support.js';

const dg = (keys, more, set = 'dgviscous') => ({
  ...(set !== 'dgeuler' && viscous),
  equations: set,
  [set]: { order: 2, ...keys },
  ...more,
});
const rans = (turbulence, keys, more) => dg({ turbulence, ...keys }, more, 'dgrans');
const marching = (keys) => ({ 'time marching': { cycles: 10, ...keys } });
const multipoly = (keys, block) => dg(block, marching({ multipoly: true, ...keys }));
const equationsOf = async (changes) => (await settingsOf(changes)).equations;
const shown = (problems) => problems.map(({ where, message, remedy }) => `${where}: ${message}. ${remedy}`);
const unsteady = { 'total time': 2, 'time step': 1 };
const global = { unsteady, cycles: undefined, scheme: { kind: 'global timestepping' } };
const implicit = { scheme: { name: 'implicit euler' } };
const sensing = { 'shock sensing': true };

t.test('each set resolves to its equations, with polynomials', async (t) => {
  t.strictSame(await equationsOf(dg({ 'first order cycles': 5 })), {
    set: 'viscous',
    highOrder: { order: 2, nodes: usualNodes, freezesDiffusion: true, penalty: 0, bias: 0.5, curvedZones: [] },
    order: 2,
    firstOrderCycles: 5,
    gradients: 'weighted',
    flux: 'hllc',
    entropyFix: 0,
    limiter: 'none',
  });
  const inviscid = await equationsOf(dg({ 'inviscid flow': true }));
  t.equal(inviscid.set, 'euler');
  t.strictSame(await equationsOf(dg({}, {}, 'DGeuler')), inviscid);
  t.has(await equationsOf(dg({ order: 0, turbulence: { les: 'WALE' } }, {}, 'dgles')), {
    set: 'les',
    subgrid: 0.325,
    order: 2,
    highOrder: { order: 0 },
  });
  const keys = { 'c11 stability parameter': 3, 'ldg upwind parameter': 0, 'shock sensing variable': 'turbulence' };
  const shocks = { ...sensing, 'shock k': 2, 'shock sensing viscosity scale': 0.5 };
  const turbulence = { model: 'sa-neg', 'limit gradient k': 0.5, 'approximate sa from sst results': true };
  t.has(await settingsOf(rans(turbulence, { ...keys, ...shocks }, { restart: true })), {
    equations: {
      set: 'rans',
      turbulence: { order: 2, gradientLimit: 0 },
      highOrder: { penalty: 3, bias: 0, shocks: { variable: 'turbulence', width: 2, viscosityScale: 0.5 } },
    },
    restart: { approximatesSa: true },
  });
  const finite = await settingsOf({ ...viscous, equations: 'rans', rans: { turbulence: { model: 'sst' } } });
  t.strictSame((await settingsOf(rans({ model: 'sst' }))).reference, finite.reference, 'the levels of turbulence');
});

t.test('the models, frames and transforms that go with it are accepted', async (t) => {
  const more = {
    BC_1: { type: 'wall', kind: 'wallfunction' },
    FZ_1: { type: 'translating', zone: [0], vector: [1, 0, 0] },
    TR_1: { zone: [1], func: (x, y, z) => [x, y, z] },
  };
  for (const model of ['sa-neg', 'sst'])
    for (const les of ['DES', 'DDES', 'IDDES', ...(model === 'sst' ? ['SAS'] : [])])
      t.has(await equationsOf(rans({ model, les, qcr: true, 'rotation correction': 'rc' }, { order: 1 }, more)), {
        turbulence: { model, hybrid: { kind: les.toLowerCase() }, rotation: 'full', quadraticStress: true },
      });
});

t.test("Python files have the guide's sets of points", async (t) => {
  const keysOf = async (nodes, block = "{'order': 1}") => {
    const text = `from zcfd.solvers.utils.DGNodalLocations import *\n${minimalPython}parameters['IC_1']['viscosity'] = 2e-5
del parameters['equations']
parameters.update({'equation': 'dgviscous', 'dgviscous': ${block}, 'Nodal Locations': ${nodes}})\n`;
    return (await loadFiles(t, { 'a.py': text })).settings.equations.highOrder;
  };
  const block = `{'precondition': True, 'Inviscid Flux Scheme': 'HLLC', 'order': 2, 'inviscid flow': False,
    'freeze diffusion during rk stages': False, 'c11 stability parameter': 0.0, 'LDG upwind parameter': 0.5,
    'Shock Sensing': False, 'Shock Sensing k': 1.0, 'Shock Sensing Viscosity Scale': 1.0,
    'Shock Sensing Variable': 'density'}`;
  t.has(await keysOf("nodal_locations_default['Nodal Locations']", block), {
    nodes: usualNodes,
    freezesDiffusion: false,
  });
  const chosen = `{'line': line_gauss_legendre_lobatto, 'tetrahedron': tet_evenly_spaced, 'tri': tri_evenly_spaced,
    'pyramid': pyramid_evenly_spaced}`;
  t.same((await keysOf(chosen)).nodes, { line: 'lobatto', triangle: 'even', tetrahedron: 'even', pyramid: 'even' });
  const some = await keysOf("{'line': line_evenly_spaced, 'pyramid': pyramid_gauss_lobatto}");
  t.same(some.nodes, { ...usualNodes, line: 'even', pyramid: 'lobatto' });
});

t.test('multipoly is multigrid on two levels', async (t) => {
  const marchingOf = async (keys, block) => (await settingsOf(multipoly(keys, block))).marching;
  const levels = { 'cfl for pmg levels': [0.55, 1.5] };
  t.has(await marchingOf({ ...levels, unsteady, multigrid: 5, 'multigrid cycles': 7, 'prolong factor': 0.5 }), {
    multigrid: { meshes: 2, lastCycle: 7, flowFactor: 0.5, transportFactor: 0.3 },
    cfl: { target: 0.55, coarse: 1.5, transport: 0.55 },
  });
  const older = { multipolycfl: [0.4, 0.8, 2], 'cfl transport for pmg levels': [0.2, 0.4, 1] };
  t.has((await marchingOf(older)).cfl, { target: 0.4, coarse: 2, transport: 0.2, coarseTransport: 1 });
  t.has((await marchingOf({ cfl: 0.3, 'cfl coarse': 0.9 })).cfl, { target: 0.3, coarse: 0.9 });
  for (const [keys, block] of [[{ multipoly: false, multigrid: 3 }], [implicit], [global], [{}, { order: 0 }]]) {
    const { multigrid, cfl } = await marchingOf({ ...levels, cfl: 0.3, ...keys }, block);
    t.same([multigrid, cfl.target], [undefined, 0.3]);
  }
  t.same((await load(multipoly(levels), { auto: true })).notes.length, 1, '--auto drops its keys');
});

t.test('what has no effect, or is a likely slip, earns one note', async (t) => {
  const fast = { IC_1: { ...viscous.IC_1, V: { vector: [700, 0, 0] } } };
  const surfaces = { 'write output': { 'high order surface list': [1], 'volume variables': ['cellorder'] } };
  const euler = { scheme: { name: 'euler' } };
  const cases = [
    [dg({ 'leastsq gradients': true }), /^info dgviscous > leastsq gradients: not used/],
    [dg({ 'freeze limiter cycle': 3 }), /^info dgviscous > freeze limiter cycle: not used/],
    [rans({ model: 'sa' }), /^info dgrans > turbulence > model: .*'sa' runs as 'sa-neg'/],
    [rans({ model: 'sa-neg', 'limit gradient k': 0.5 }), /^info dgrans > turbulence > limit gradient k: not used/],
    [dg({ 'inviscid flow': false }, {}, 'dgeuler'), /^info dgeuler > inviscid flow: not used/],
    [dg({ 'shock k': 2 }), /^info dgviscous > shock k: not used/],
    [dg({ order: 0, ...sensing }), /^info dgviscous > shock sensing: not used/],
    ...Object.entries({
      'c11 stability parameter': 1,
      'ldg upwind parameter': 0,
      'freeze diffusion during rk stages': false,
    }).flatMap(([key, value]) => [
      [dg({ order: 0, [key]: value }), RegExp(`^info dgviscous > ${key}: not used.*order 0`)],
      [dg({ [key]: value }, {}, 'dgeuler'), RegExp(`^info dgeuler > ${key}: not used.*inviscid`)],
    ]),
    [dg({ order: 0, 'first order cycles': 3 }), /^info dgviscous > first order cycles: not used.*order 0/],
    [dg({ order: 0 }, { 'Nodal Locations': { tri: 'tri_shunn_ham' } }), /^info Nodal Locations: not used.*order 0/],
    [dg({ order: 0 }, { 'curved zones': [1] }), /^info curved zones: not used/],
    [{ 'curved zones': [1] }, /^info curved zones: not used/],
    [dg({ 'freeze diffusion during rk stages': true }, marching(implicit)), /rk stages: not used/],
    [dg({}, surfaces), /^info write output > high order surface list: not used/],
    [dg({}, marching({ multigrid: 3 })), /^info time marching > multigrid: not used.*'multipoly'/],
    [dg({}, marching({ multipolycfl: [1, 2] })), /^info time marching > multipolycfl: not used/],
    [multipoly(implicit), /^info time marching > multipoly: not used.*explicit/],
    [multipoly({}, { order: 0 }), /^info time marching > multipoly: not used.*order 0/],
    [multipoly({ cfl: 1, 'cfl for pmg levels': [0.5, 1] }), /^info time marching > cfl: not used.* sets 0.5/],
    [dg({ order: 1 }, marching(euler)), /^warning time marching > scheme: one stage/],
    [dg({}, fast), /^warning dgviscous > shock sensing: IC_1 is at Mach 2/],
    [dg({ 'inviscid flux scheme': 'Roe low diss', 'roe low dissipation sensor': 'DES' }), /^warning dgviscous > roe/],
  ];
  for (const [changes, note] of cases) t.match(await notesOf(changes), { length: 1, 0: note }, String(note));

  const silent = [
    multipoly({ cfl: 0.5, 'cfl for pmg levels': [0.5, 1] }),
    dg({ order: 0 }, { ...fast, ...marching({ ...global, scheme: { ...global.scheme, ...euler.scheme } }) }),
    dg(sensing, fast),
    marching({ multipoly: false }),
  ];
  for (const changes of silent) t.same(await notesOf(changes), []);
  const leftOver = { ...surfaces, 'Nodal Locations': 1, ...marching({ multipolycfl: [], 'cfl for pmg levels': 2 }) };
  t.match(await notesOf(leftOver), { length: 4, ...Array(4).fill(/not used, since 'equations' is not/) });
  t.match(await notesOf(marching({ multipoly: true })), [/multipoly: not used/], 'multipoly under finite volumes');
  const { highOrder } = await equationsOf(dg({ order: 0, ...sensing, 'curved zones': [1] }));
  t.same([highOrder.shocks, highOrder.curvedZones], [undefined, []]);
});

t.test('each fault or refused combination is one problem', async (t) => {
  const directory = folderWith(t, { 'genericfsi.py': '' });
  const model = { zone: [1], 'file format': 'json', file: 'modes.json' };
  const cases = [
    [{ ...viscous, equations: 'dgles' }, /^dgles > order: this key is required/],
    [dg({ order: 'second' }), /^dgviscous > order: expected 0, 1, 2, 3 or 4, not 'second'.* second order is 1/],
    [dg({ order: 5 }), /^dgviscous > order: expected/],
    [dg({ limiter: 'none' }), /^dgviscous > limiter: 'limiter' is not valid here/],
    [dg({ 'linear gradients': false }), /^dgviscous > linear gradients: 'linear gradients' is not valid here/],
    [dg({}, { limiter: 'none' }), /belongs in euler, in viscous, in rans or in les\.$/],
    [dg({ 'ldg upwind parameter': 1.5 }), /ldg upwind parameter: expected a number from 0 to 1/],
    [dg({ 'c11 stability parameter': -1 }), /c11 stability parameter: expected a number from 0/],
    [dg({ ...sensing, 'shock sensing k': 0 }), /shock sensing k: expected a positive number/],
    [dg({ ...sensing, 'shock sensing variable': 'turbulence' }), /variable: 'turbulence' needs .*'dgrans'/],
    [dg({}, { 'Nodal Locations': { tri: 'tet_shunn_ham' } }), /^Nodal Locations > tri: expected 'tri_shunn_ham' or/],
    [multipoly({ 'cfl for pmg levels': [1] }), /cfl for pmg levels: expected two positive numbers/],
    [dg({ precondition: true }, marching(global)), /^dgviscous > precondition: .* global time stepping/],
    [rans({ model: 'sst' }, { 'inviscid flow': true }), /^dgrans > inviscid flow: .* not supported/],
    [dg({ 'inviscid flow': true }, {}, 'dgles'), /^dgles > inviscid flow: .* not supported/],
    [rans({ model: 'sst-transition' }), /^dgrans > turbulence > model: transition with/],
    [rans({ model: 'sas' }, { order: 0 }), /^dgrans > turbulence > model: SAS at order 0/],
    [rans({ model: 'sst', les: 'SAS' }, { order: 0 }), /^dgrans > turbulence > les: SAS at order 0/],
    [rans({ model: 'sst', 'rotation correction': 'rc' }, { order: 0 }), /rotation correction: .* at order 0/],
    [dg({}, marching({ 'moving mesh': true })), /^time marching > moving mesh: a moving mesh with/],
    [dg({}, { TR_1: { zone: [1], func: (x, y, z, time) => [x, y, z + time] } }), /^TR_1: a transform that takes/],
    [dg({}, { 'modal model': { MM_1: model } }), /MM_1: a modal model with/],
    [dg({}, { fsi: { zone: [1] } }), /^fsi: a coupled structure with/],
    [dg({}, { BC_1: { type: 'overset' } }), /^BC_1: an overset boundary with/],
  ];
  for (const [changes, problem] of cases)
    t.match(shown(await problemsOf(changes, { directory })), { length: 1, 0: problem }, String(problem));

  const [high, low] = [await settingsOf(dg()), await settingsOf(viscous)];
  t.same(findDisagreements(high, high), [], 'one mesh');
  for (const pair of [
    [high, low],
    [low, high],
  ])
    t.match(shown(findDisagreements(...pair)), { length: 1, 0: /^equations: a run of several meshes with/ });
});

t.test('curved zones are walls of the mesh, which has no overset boundary', async (t) => {
  const outer = (zone, code, name) => ({ zone, code, name, boundary: true, faceCount: 4 });
  const zones = [outer(1, 3, 'Wing'), outer(2, 3), outer(3, 7)];
  const faults = async (changes, summaries = zones) =>
    shown(assignBoundaries(await settingsOf(changes), summaries).problems);
  const both = dg({ 'curved zones': ['wing', 2] }, { 'curved zones': [2, 3], BC_1: { zone: [3], type: 'wall' } });
  t.same((await equationsOf(both)).highOrder.curvedZones, ['wing', 2, 3]);
  t.same(await faults(both), []);
  t.match(await faults(dg({ 'curved zones': ['wnig', 3] })), {
    length: 2,
    0: /^curved zones: the mesh has no zone 'wnig'. Did you mean 'Wing'/,
    1: /^curved zones: zone 3 has the type 'symmetry'/,
  });
  t.match(await faults(dg(), [outer(5, 10)]), { length: 1, 0: /^zone 5: an overset boundary with/ });
});

t.test('the signature of a problem ignores how finely it is solved', async (t) => {
  const signatureOf = async (changes) => problemSignature(await settingsOf(changes));
  const finite = { precondition: true, limiter: 'none', turbulence: { model: 'sa', 'limit gradient k': 0.5 } };
  t.equal(await signatureOf({ ...viscous, equations: 'rans', rans: finite }), 86474813832365, 'as checkpoints hold it');
  const usual = await signatureOf(dg());
  const nodes = { 'nodal locations': { line: 'line_gauss_lobatto' } };
  t.equal(await signatureOf(dg({ order: 3, 'freeze diffusion during rk stages': false }, nodes)), usual);
  for (const other of [dg(sensing), dg({ 'curved zones': [1] }), { ...viscous, viscous: { limiter: 'none' } }])
    t.not(await signatureOf(other), usual);
});

t.test('a run takes up edited CFL numbers of the levels, and not an edited order', async (t) => {
  for (const key of ['cfl for pmg levels', 'multipolycfl']) {
    const [before, after] = [multipoly({ [key]: [0.5, 1] }), multipoly({ [key]: [0.25, 2] }, { order: 3 })];
    t.has(revise(await settingsOf(before), await settingsOf(after)), {
      settings: { equations: { highOrder: { order: 2 } }, marching: { cfl: { target: 0.25, coarse: 2 } } },
      incomplete: true,
    });
    t.same(mergeEdit(before, after).waiting, ['dgviscous > order']);
  }
});

t.test('the log opens with the polynomials and their levels', async (t) => {
  const block = { turbulence: { model: 'sst' }, order: 3, ...sensing, 'curved zones': [1, 'wing'] };
  const settings = await settingsOf(dg(block, marching({ multipoly: true }), 'dgrans'));
  const context = { device: {}, communicator: { size: 1 } };
  const loaded = { settings, context, mesh: { patches: [] }, notes: [] };
  const lines = describeCase({ loaded, scheme: { problem: {} } }, []).map(({ text }) => text);
  t.same(
    lines.filter((line) => /^(Equations|Multi)/.test(line)),
    [
      'Equations: rans (sst), HLLC flux, discontinuous Galerkin of order 3, LDG diffusion (upwind 0.5, c11 0), ' +
        "shock sensing on density (k 1, viscosity scale 1), curved zones [1, 'wing']",
      'Multipoly: orders 3 and 0',
    ],
  );
});

t.test('the older keys of frequency are taken up, and recorded', async (t) => {
  for (const key of [
    'output real time cycle frequency',
    'unsteady restart file output frequency',
    'start output real time cycle',
  ]) {
    const [before, after] = [2, 3].map((value) => ({
      'time marching': { cycles: 2, unsteady },
      'write output': { [key]: value },
    }));
    t.has(revise(await settingsOf(before), await settingsOf(after)), { changed: true, incomplete: false });
    t.same(mergeEdit(before, after), { merged: after, waiting: [] });
  }
});
