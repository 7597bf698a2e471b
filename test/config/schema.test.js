import fc from 'fast-check';
import t from 'tap';
import { InputError } from '../../dist/support/errors.js';
import { load, minimal, near, notesOf, problemsOf, settingsOf, stream, viscous } from './support.js';

const marching = (keys) => ({ 'time marching': { cycles: 10, ...keys } });
const global = (total, step, keys) => ({
  'time marching': {
    scheme: { kind: 'global timestepping' },
    unsteady: { 'total time': total, 'time step': step },
    ...keys,
  },
});
const boundary = (keys) => ({ BC_1: { ref: 3, type: 'wall', ...keys } });
const output = (keys) => ({ 'write output': keys });
const force = (name, keys) => ({ name, zone: [1], ...keys });
const atRest = { IC_1: { pressure: 1e5, temperature: 300 } };

t.test('defaults', async (t) => {
  const { settings, notes } = await load({});
  t.same(notes, []);
  t.strictSame(structuredClone(settings), settings, 'plain data');
  t.match(settings, {
    name: 'case',
    source: 'parameters',
    material: { gamma: 1.4, gasConstant: 287, sutherlandConstant: 110.4, prandtl: 0.72, turbulentPrandtl: 0.9 },
    initial: { condition: { key: 'IC_1' } },
    scale: [1, 1, 1],
    equations: { order: 2, firstOrderCycles: 0, gradients: 'weighted', flux: 'hllc', limiter: 'vanAlbada' },
    marching: { stages: 5, stepping: { kind: 'steady', cycles: 10, uniform: false }, cfl: { target: 1 } },
    output: { format: 'vtk', writeVolume: true, checkpoint: { every: 1e8, start: 1 } },
  });
  t.notOk('restart' in settings);
});

t.test('any case, numbers as strings, and the other spellings', async (t) => {
  const settings = await settingsOf({
    equations: undefined,
    Equation: 'EULER',
    Euler: { ORDER: 'euler_second', 'Inviscid Flux Scheme': 'roe', Limiter: 'Barth Jespersen' },
    'time marching': {
      Cycles: '1e2',
      CFL: ' 2.5',
      'cfl ramp': { initial: 0.1, growth: '1.1' },
      scheme: { stage: '4' },
    },
    bc_1: { Type: 'FarField', condition: 'ic_1', zone: ['3', 'outer'] },
    'write output': { frequency: 0.3 / 0.1 },
  });
  t.match(settings.equations, { set: 'euler', order: 2, flux: 'roe', limiter: 'barthJespersen' });
  t.match(settings.marching, { stages: 4, stepping: { cycles: 100 }, cfl: { coarse: 2.5, ramp: { growth: 1.1 } } });
  t.match(settings.boundaries, [{ key: 'BC_1', zones: [3, 'outer'], boundary: { kind: 'riemann' } }]);
  t.equal(settings.output.surface.every, 3);
});

t.test('Mach and Reynolds numbers use the chosen gas', async (t) => {
  const IC_1 = { ...stream, V: { vector: [3, 0, 4], Mach: 0.5 }, 'Reynolds No': 1e4, 'Reference Length': 2 };
  const helium = { gamma: 5 / 3, 'gas constant': 2000 };
  for (const gas of [{ material: 'Helium', helium, co2: { gamma: 1.3 } }, { material: helium }]) {
    const { reference } = await settingsOf({ ...viscous, IC_1, ...gas });
    // The speed of sound is 1000 m/s, and the density 1/6 kg/m³.
    near(t, reference.velocity, [300, 0, 400], 'velocity');
    near(t, reference.viscosity, 1 / 60, 'viscosity');
  }
  t.equal((await settingsOf({ IC_1: { ...IC_1, viscosity: 3 } })).reference.viscosity, 3);
  t.equal((await settingsOf({ air: { gamma: 1.3 } })).material.gamma, 1.3);
});

t.test('stepping', async (t) => {
  const stepping = async (changes) => (await settingsOf(changes)).marching.stepping;
  t.same(await stepping(global(0.3, 0.1)), { kind: 'global', steps: 3, timeStep: 0.1, start: 0 });
  t.same(await stepping(global(1, 0.3)), { kind: 'global', steps: 3, timeStep: 0.3, start: 0 });
  t.same(await stepping(global(1, 1)), { kind: 'global', steps: 1, timeStep: 1, start: 0 });
  t.same(await stepping(global(1, 1, { cycles: 7 })), { kind: 'steady', cycles: 7, uniform: true });
  t.match(await stepping(marching({ unsteady: { 'total time': 3 * 0.1, 'time step': 0.3 } })), { kind: 'steady' });
  t.equal((await settingsOf(global(1, 0.1))).marching.stages, 'tvd');
  t.equal((await settingsOf(marching({ scheme: { name: 'euler', stage: 5 } }))).marching.stages, 1);
});

t.test('initial state and restart', async (t) => {
  const IC_2 = { ...stream, pressure: 2e5 };
  t.equal((await settingsOf({ IC_2, reference: 'IC_2' })).initial.condition.pressure, 2e5);
  t.equal((await settingsOf({ IC_2, initial: 'IC_2' })).initial.condition.pressure, 2e5);
  t.has((await settingsOf({ restart: true })).restart, { caseName: 'case', ignoreHistory: false });
  const { restart } = await settingsOf({ restart: true, 'restart casename': 'Old', 'restart ignore history': true });
  t.has(restart, { caseName: 'Old', ignoreHistory: true });
  const mapped = { 'interpolate restart': true, 'restart meshname': 'coarse', 'solution smooth cycles': 2 };
  t.has((await settingsOf(mapped)).restart, {
    caseName: 'case',
    interpolation: { meshName: 'coarse', smoothCycles: 2 },
  });
  t.match(await problemsOf({ ...mapped, 'restart meshname': false }), [{ remedy: /'restart meshname'/ }]);
});

t.test('variables keep their spelling, or take their alias', async (t) => {
  const settings = await settingsOf({
    ...output({ 'volume variables': ['V', 'T', 'T', 'yplus', 'mu', 'eddy'], variable_name_alias: { velocity: 'U' } }),
    report: { monitor: { MR_1: { name: 'a b', point: [0, 0, 0], variables: ['v'] } } },
  });
  t.same(settings.output.volumeVariables, [
    { name: 'velocity', label: 'U' },
    { name: 'temperature', label: 'T' },
  ]);
  t.match(settings.report.monitors, [{ name: 'a_b', variables: [{ name: 'velocity', label: 'v' }] }]);
});

t.test('keys that do not apply are accepted with a note', async (t) => {
  const cases = [
    [boundary({ kind: 'noslip' }), /^info BC_1 > kind: 'noslip' acts as 'slip'/],
    [{ RANS: { anything: 1 } }, /^info RANS: not used/],
    [{ viscous: { order: 'first' } }, /^info viscous: not used/],
    [{ euler: { turbulence: { model: 'sst' } } }, /^info euler > turbulence: not used/],
    [global(1, 0.5, { cfl: 2 }), /^info time marching > cfl: not used/],
    [{ 'restart casename': 'old' }, /^info restart casename: not used/],
    [{ restart: true, 'restart meshname': 'old' }, /^info restart meshname: not used/],
    [{ scale: null }, /^warning scale: has no value/],
    [boundary({ type: 'farfield', kind: 'supersonic', condition: 'IC_1' }), /^warning BC_1 > kind: .* Mach 0.288/],
    [{ ...atRest, ...output({ 'surface variables': ['cp'] }) }, /^warning .*'cp' is left out.* at rest/],
    [output({ 'surface variables': ['cf'] }), /^warning .*'cf' is left out.* no viscosity/],
  ];
  for (const [changes, note] of cases) t.match(await notesOf(changes), { length: 1, 0: note }, String(note));

  const off = { safe: false, partitioner: 'metis', euler: { precondition: false }, air: { gravity: [0, 0, 0] } };
  t.same(await notesOf({ ...off, ...marching({ multigrid: 1 }), ...output({ scripts: [] }) }), []);
  t.same((await settingsOf(boundary({ kind: 'noslip' }))).boundaries[0].boundary, { type: 'wall', kind: 'slip' });
});

t.test('what cannot be honoured is refused by name, once', async (t) => {
  const cases = {
    'fsi > type': { fsi: { type: 'abaqus', zone: [1] } },
  };
  for (const [where, changes] of Object.entries(cases)) {
    const problems = await problemsOf(changes);
    t.same(
      problems.map((problem) => problem.where),
      [where],
      where,
    );
    t.match(problems[0].message, /not supported in this release/);
  }
});

t.test('each slip is one problem, with its place and remedy', async (t) => {
  const cases = [
    [{ 'time marching': { cylces: 1 } }, 'time marching > cylces', /Did you mean 'cycles'/],
    [{ 'time marching': {} }, 'time marching > cycles', /steady run needs/],
    [{ 'time marching': { unsteady: { 'total time': 2, 'time step': 1 } } }, 'time marching > cycles', /dual time/],
    [
      { ...viscous, equations: 'rans', rans: { turbulence: { model: 'sa', les: 'SAS' } } },
      'rans > turbulence > les',
      /does not go/,
    ],
    [marching({ cfl: 'auto' }), 'time marching > cfl', /needs 'implicit euler'/],
    [marching({ convergence: { window: 5 } }), 'time marching > convergence', /no target/],
    [{ ...viscous, equations: 'rans' }, 'rans > turbulence', /required/],
    [{ IC_2: { reference: 'IC_2' } }, 'IC_2 > reference', /relative to itself/],
    [{ IC_2: { reference: 'IC_1', pressure: 1 } }, 'IC_2 > pressure', /takes the state from IC_1/],
    [{ IC_1: { ...stream, 'static pressure ratio': 1 } }, 'IC_1 > static pressure ratio', /needs a condition/],
    [
      { IC_2: { reference: 'IC_1', 'total pressure ratio': 1.1 }, ...boundary({ type: 'inflow', condition: 'IC_2' }) },
      'BC_1 > condition',
      /'total temperature ratio'/,
    ],
    [
      {
        euler: { precondition: true },
        'time marching': { scheme: { kind: 'global timestepping' }, unsteady: { 'total time': 2, 'time step': 1 } },
      },
      'euler > precondition',
      /wrong in time/,
    ],
    [{ cfl: 1 }, 'cfl', /belongs in time marching/],
    [marching({ cycles: 2.5 }), 'time marching > cycles', /whole number/],
    [marching({ cfl: NaN }), 'time marching > cfl', /positive/],
    [marching({ cfl: '' }), 'time marching > cfl', /positive/],
    [marching({ cfl: '1,5' }), 'time marching > cfl', /positive/],
    [marching({ cfl: true }), 'time marching > cfl', /positive/],
    [marching({ cfl: 1, CFL: 2 }), 'time marching > CFL', /same key as 'cfl'/],
    [global(1, 2), 'time marching > unsteady > time step', /longer than/],
    [{ restart: 'False' }, 'restart', /True or False/],
    [{ scale: [1, -1, 1] }, 'scale', /positive/],
    [{ material: 'argon' }, 'material', /no dictionary named 'argon'/],
    [{ reference: 'IC_2' }, 'reference', /no condition named 'IC_2'/],
    [{ IC_1: undefined }, 'IC_1', /required/],
    [{ IC_1: undefined, IC1: stream }, 'IC1', /Did you mean 'IC_1'/],
    [{ euler: new Set(['order', 'first']) }, 'euler', /not a set/],
    [{ initial: () => ({}) }, 'initial', /not a function/],
    [{ IC_1: 5 }, 'IC_1', /expected a dictionary/],
    [{ IC_3: stream }, 'IC_3', /no IC_2/],
    [{ BC_0: { type: 'wall' } }, 'BC_0', /starts at 1/],
    [{ IC_1: { ...stream, V: { vector: [0, 0, 0], mach: 1 } } }, 'IC_1 > V > vector', /no direction/],
    [{ equations: 'viscous' }, 'IC_1', /'viscosity' or 'reynolds no'/],
    [{ equations: 'viscous', IC_1: { ...atRest.IC_1, 'reynolds no': 1 } }, 'IC_1', /at rest/],
    [boundary({ kind: 'riemann' }), 'BC_1 > kind', /not a kind of wall/],
    [boundary({ type: 'farfield' }), 'BC_1 > condition', /required/],
    [{ ...boundary({ zone: [1] }), BC_2: { type: 'symmetry', zone: [1] } }, 'BC_2 > zone', /also in BC_1/],
    [{ ...atRest, report: { forces: { FR_1: force('a') } } }, 'report > forces > FR_1', /at rest/],
    [{ report: { forces: { FR_1: force('a b'), FR_2: force('a_b') } } }, 'report > forces > FR_2 > name', /FR_1/],
    [output({ 'volume variables': ['presure'] }), 'write output > volume variables', /Did you mean 'pressure'/],
    [
      output({ variable_name_alias: { p: 'T' }, 'surface variables': [] }),
      'write output > variable_name_alias',
      /both/,
    ],
    [
      { report: { monitor: { MR_1: { name: 'a', point: [0, 0, 0], variables: ['zone'] } } } },
      'report > monitor > MR_1 > variables',
      /only on surfaces/,
    ],
  ];
  for (const [changes, where, text] of cases) {
    const problems = await problemsOf(changes);
    t.same(
      problems.map((problem) => [problem.file, problem.where]),
      [['parameters', where]],
      where,
    );
    t.match(`${problems[0].message} ${problems[0].remedy}`, text);
  }
});

t.test('faults of every kind are reported together', async (t) => {
  const problems = await problemsOf(
    {
      IC_1: { ...stream, pressure: -1 },
      'time marching': { cfl: 0 },
      BC_1: { type: 'farfield', zone: [8], condition: 'IC_5', colour: 'red' },
    },
    { zones: [{ zone: 1, code: 4, boundary: true, faceCount: 2 }] },
  );
  t.same(problems.map(({ where }) => where).sort(), [
    'BC_1 > colour',
    'BC_1 > condition',
    'BC_1 > zone',
    'IC_1 > pressure',
    'time marching > cfl',
    'time marching > cycles',
    'zone 1',
  ]);
});

t.test('any value in any place gives whole settings or an InputError', async (t) => {
  const full = {
    ...minimal,
    ...viscous,
    ...global(1, 0.5, { 'cfl ramp': { initial: 1, growth: 2 } }),
    ...output({ frequency: { checkpoint: 2 }, 'volume variables': ['cp'], variable_name_alias: { cp: 'C' } }),
    viscous: { order: 1 },
    material: 'air',
    air: { gamma: 1.4 },
    initial: { name: 'IC_1' },
    BC_1: { type: 'farfield', kind: 'supersonic', condition: 'IC_1', zone: [1] },
    BC_2: { type: 'wall', ref: 3 },
    report: { forces: { FR_1: force('a') }, monitor: { MR_1: { name: 'b', point: [0, 0, 0] } } },
  };
  const zones = [1, 2].map((zone) => ({ zone, code: 3, boundary: true, faceCount: 1 }));
  const pathsIn = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((k) => [[k], ...pathsIn(value[k]).map((p) => [k, ...p])])
      : [];
  const anything = fc.oneof(fc.anything({ withSet: true, withMap: true, withBigInt: true }), fc.constant(Math.abs));
  const property = fc.asyncProperty(fc.constantFrom(...pathsIn(full)), anything, async (path, value) => {
    const mutant = structuredClone(full);
    path.slice(0, -1).reduce((block, key) => block[key], mutant)[path.at(-1)] = value;
    try {
      const { settings } = await load(mutant, { zones });
      const whole = (part) => typeof part !== 'object' || Object.getOwnPropertyNames(part).every((k) => whole(part[k]));
      return whole(settings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.problems.every(({ remedy }) => remedy && !remedy.includes('undefined'));
    }
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 600) }));
});
