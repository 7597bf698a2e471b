// The control keys of the acoustic solver, and what its runs say and write.
import t from 'tap';
import { heard } from '../../validation/problems/sound.js';
import { notesOf, problemsOf, settingsOf } from '../config/support.js';
import { below } from '../dg/support.js';
import { air, density, largest, soundSpeed } from '../helpers/cases.js';
import { outputFolder } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { python, workspace } from '../run/support.js';
import { eddies, humming, small } from './support.js';

const shown = (problems) => problems.map(({ where, message }) => `${where}: ${message}`);
const withDomain = (more) => small(2, 1, { keys: { FRPM_1: eddies(more) } });

t.test("keys are read in the guide's spellings", async (t) => {
  const FRPM_1 = {
    'number of frpm mpi processes': 1,
    'frpm Spacing': 0.1,
    'frpm turbulence integral length scale': 0.2,
    'frpm cart num mesh cells': [100, 100, 100],
    'frpm march frequency': [0, 0, 0],
    'frpm domain rotate (Deg)': [0, 0, 30],
    'frpm blend sources From side': [0.1, 0.1, 0.1, 0.1, 0.1, 0.2],
    'frpm monitor points': [0, 0, 0],
    'frpm flush particle cycles': 2500,
    'use constant integral length scale': false,
    'frpm turbulence integral length scale parameter': 0.61,
    'frpm anisotropy': 3,
  };
  const { dgcaa, ...rest } = small(2, 1);
  const DGCAA = { order: dgcaa.order, 'rans mesh name': 'rans.h5', 'rans case name': 'rans.py', FRPM_1, frpm: {} };
  const { acoustics } = (await settingsOf({ ...rest, equations: 'DGCAA', DGCAA })).equations;
  t.match(acoustics, { mapsMeanFlow: true, propagates: true, rans: { caseName: 'rans', meshName: 'rans.h5' } });
  t.match(acoustics.frpm[0], {
    period: undefined,
    flushCycles: 2500,
    anisotropy: 3,
    length: { factor: 0.61, least: 0 },
    monitors: [[0, 0, 0]],
  });
  within(t, acoustics.frpm[0].mappingRadius, 0.3, 1e-12, 'three cells');
});

t.test('each fault or refused combination is one problem', async (t) => {
  const unsteady = { 'total time': 2, 'time step': 1 };
  const cases = [
    [small(2, 1, { keys: { 'map cfd to caa mesh': true } }), /^dgcaa > rans case name: 'map cfd to caa mesh' is True/],
    [withDomain({ 'map cfd to frpm mesh': true }), /rans case name: 'map cfd to frpm mesh' is True/],
    [small(2, 1, { keys: { 'frpm solver only': true } }), /frpm solver only: nothing would be solved/],
    [withDomain({ 'frpm turbulence integral length scale': undefined }), /a constant length scale needs this key/],
    [withDomain({ 'use constant integral length scale': false }), /FRPM_1: its eddies need ω/],
    [withDomain({ 'frpm monitor points': [1, 2] }), /expected a list of x, y and z/],
    [withDomain({ 'frpm blend sources from side': [1, 2] }), /expected six distances/],
    [withDomain({ 'frpm inverse distance source mapping distance': 0.05 }), /would have no cell within it/],
    [small(2, 1, { 'time marching': { cycles: 5 } }), /a steady run with the acoustic solver/],
    [small(2, 1, { 'time marching': { cycles: 5, unsteady } }), /dual time stepping with the acoustic/],
    [
      small(2, 1, { 'time marching': { cycles: 5, unsteady, scheme: { name: 'implicit euler' } } }),
      /implicit marching with/,
    ],
    [
      small(2, 1, { FZ_1: { type: 'rotating', zone: [0], omega: 1, axis: [0, 0, 1], origin: [0, 0, 0] } }),
      /^FZ_1: a rotating frame with/,
    ],
    [small(2, 1, { 'interpolate restart': true, 'restart meshname': 'other' }), /an interpolated restart with/],
    [{ BC_1: { type: 'wall', 'normal velocity': humming } }, /normal velocity: it is a source of sound/],
    [
      {
        'write output': {
          'vortex sources': {
            box: [
              [0, 0, 0],
              [1, 1, 1],
            ],
          },
        },
      },
      /only an unsteady flow has any/,
    ],
  ];
  for (const [changes, problem] of cases)
    t.match(shown(await problemsOf(changes)), { length: 1, 0: problem }, String(problem));
});

t.test('what has no effect, or is a likely slip, earns a note', async (t) => {
  const cases = [
    [
      small(2, 1, { keys: { 'frpm sources': false, FRPM_1: eddies() } }),
      /FRPM_1: not used, since 'frpm sources' is False/,
    ],
    [withDomain({ 'frpm turbulence integral length scale': 0.1 }), /^warning .* under two cells/],
    [
      small(2, 1, { 'write output': { 'volume variables': ['mach'] } }),
      /'mach' is left out, since the acoustic solver/,
    ],
    [{ 'sponge layer damping': { distance: 1 } }, /sponge layer damping: not used/],
  ];
  for (const [changes, note] of cases) t.match(await notesOf(changes), { length: 1, 0: note }, String(note));
  const outflow = await notesOf(small(2, 1, { BC_1: { type: 'outflow', condition: 'IC_1' } }));
  t.match(outflow, { length: 2, 0: /as through a far field/, 1: /condition: not used/ });
});

t.test('faults that only the mesh shows are refused, and slips are warned of', async (t) => {
  const w = await workspace(t, { cells: [3, 3, 1], sides: 'ffwfss' });
  const refused = [
    [
      withDomain({ 'frpm domain translate': [5, 0, 0] }),
      /FRPM_1: it holds no node of the mesh: its corners are \(5, 0/,
    ],
    [withDomain({ 'frpm domain rotate (deg)': [20, 0, 0] }), /tilts it out of the plane/],
    [withDomain({ 'frpm monitor points': [0.1, 0.1, 0] }), /the monitor point \(0.1, 0.1, 0\) is outside it/],
    [
      small(2, 1, {
        keys: {
          'volume source': {
            func: humming,
            box: [
              [2, 2, 2],
              [3, 3, 3],
            ],
          },
        },
      }),
      /'box' holds no node/,
    ],
    [
      small(2, 1, { keys: { 'volume source': { func: () => [1, 2] } } }),
      /volume source > func: the function gave \[1, 2\]/,
    ],
    [small(2, 1, { keys: { 'recorded sources': 'none' } }), /has 0 records/],
    [withDomain({ 'frpm cart num mesh cells': [6, 1, 6] }), /its one cell is along y/],
    [
      small(2, 1, { keys: { 'map cfd to caa mesh': true, 'rans case name': 'case.py' } }),
      /would replace the RANS result/,
    ],
    [small(2, 1, { time: 1 }), /above the stable limit/],
  ];
  for (const [parameters, message] of refused) await t.rejects(w.solve(parameters), message);
  const warned = [
    [small(2, 1, { initial: { func: () => ({ temperature: 600 }) } }), /its temperature is left out/],
    [
      { ...withDomain({}), report: { page: false }, 'sponge layer damping': { distance: 0.5 } },
      /nodes are in the sponge/,
    ],
    [small(2, 1, { initial: undefined }), /nothing makes a sound/],
    [small(2, 1, { direction: [1, 1, 0] }), /the mean flow passes through a wall/],
    [small(2, 1, { 'sponge layer damping': { distance: 0.5 } }), /MR_1: it is in the sponge/],
    [
      withDomain({ 'frpm inflow boundaries': [false, true, true, true, true, true] }),
      /100 % of the flow comes in through sides/,
    ],
    [withDomain({ 'frpm march frequency': 1000 }), /particles cross .* cells in an update/],
    [
      withDomain({ 'frpm spacing': 0.05, 'frpm turbulence integral length scale': 0.1 }),
      /the mesh's nodes are .* apart/,
    ],
  ];
  for (const [parameters, message] of warned) {
    await w.solve(parameters);
    t.match(w.text('case.log').match(/^Warning.*/gm), { length: 1, 0: message }, String(message));
  }
});

t.test('a Python file gives its sources, and files show the perturbation, the mean and the sponge', async (t) => {
  const w = await workspace(t, { cells: [8, 2, 1], size: [4, 1, 1], sides: 'wfssss', wallSpacing: 0.2 });
  const variables = ['p', 'V', 'rho', 'T', 'sponge', 'meanpressure', 'centre'];
  const given = small(2, 300, {
    mach: 0,
    time: 2 / soundSpeed,
    initial: undefined,
    variables,
    keys: { 'microphone output frequency': 100, 'number of smallest timestep locations to display': 3 },
    'sponge layer damping': { distance: 2, 'damping factor': 3 },
    'write output': { 'volume variables': variables, 'surface variables': ['p', 'V'] },
  });
  given.report.page = true;
  const code = `def push(x, y, z, time):
    return -2 * min(max(time * ${soundSpeed}, 0), 1) ** 2 * (3 - 2 * min(time * ${soundSpeed}, 1))
parameters['BC_1'] = {'ref': 3, 'type': 'wall', 'normal velocity': push}
parameters['dgcaa']['volume source'] = {'func': lambda x, y, z, t: (0, 0, 0, 0), 'box': [[0, 0, 0], [0.1, 1, 1]]}`;
  w.write('case.py', python(given, code));
  const last = (await w.solve('case')).report.at(-1);
  const pressure = -2 * density * soundSpeed;
  within(t, last.m1_p, pressure, 5e-3, 'p');
  within(t, last.m1_V_x, -2, 5e-3, 'V');
  within(t, last.m1_rho, pressure / soundSpeed ** 2, 5e-3, 'rho');
  within(t, last.m1_T, (pressure * air.temperature * (1 - 1 / air.gamma)) / air.pressure, 5e-3, 'T');
  within(t, last.m1_meanpressure, air.pressure, 1e-9, 'the mean');
  const { Time, p } = heard(w.directory, 1);
  t.equal(Time.length, 3);
  within(t, p[2], last.m1_p, 1e-8, 'the microphone');
  t.equal(w.text('case.log').match(/^ {2}\S+ s in cell \d+ at \(0\.1, /gm).length, 2, 'the thinnest cells come first');

  const { arrays } = w.vtk(`${outputFolder}/case.pvd`, '--values');
  below(
    t,
    largest(arrays.sponge.values.map((value, k) => value - 3 * Math.max(arrays.centre.values[3 * k] / 2 - 1, 0))),
    0.03,
    'the sponge rises linearly',
  );
  const wall = w.vtk(`${outputFolder}/case_wall.pvd`).arrays;
  below(t, largest(wall.p.range.map((value) => value / pressure - 1)), 5e-3, 'on the wall');
});
