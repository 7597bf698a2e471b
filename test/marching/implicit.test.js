import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { lifting } from '../../validation/problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../../validation/problems/surfaces.js';
import { dictionary, difference, steady, storedSolution } from '../helpers/cases.js';
import { tooLongToEmulate } from '../helpers/solver.js';
import { automatic, generated, plate, plateCase, within } from '../helpers/turbulent.js';
import { flow, workspace } from '../run/support.js';

const implicit = (cycles, more) => ({ scheme: { name: 'implicit euler' }, cycles, ...more });
const aerofoil = (t) => generated(t, 'aerofoil', '--surface-cells', 40, '--wall-spacing', 0.02, '--farfield', 10);
const pastAerofoil = (options) => lifting('', 2, 'y', 'aerofoil', dictionary, { mach: 0.5, ...options }).parameters;

// On a line of cells the factors are exact and, at first order, so is the matrix. The true Jacobian, by differences, must
// then be solved in one iteration, to single precision.
t.test('the matrix from dual numbers is the Jacobian that differences of the residual give', async (t) => {
  const w = await workspace(t, { cells: [24, 1, 1], sides: 'ffssss' });
  const initial = {
    func: ({ location: [x] }) => ({ pressure: 1e5 + 1e3 * Math.sin(7 * x), temperature: 300 + 9 * x }),
  };
  for (const flux of ['Roe', 'HLLC', 'Rusanov']) {
    for (const precondition of [false, true]) {
      const scheme = { order: 'first', 'inviscid flux scheme': flux, precondition };
      const { report } = await w.solve(
        flow(0, { direction: [1, 0, 0], scheme, initial, 'time marching': implicit(5, { cfl: 1e9 }) }),
        { ranks: 1 },
      );
      const solves = [...w.text('case.log').matchAll(/^Linear solve: (\d+) iterations to ([^,\n]+)/gm)].slice(1, 3);
      t.ok(
        solves.length === 2 && solves.every(([, count, left]) => count === '1' && left < 1e-4),
        `${flux}: ${solves.map(([line]) => line)}`,
      );
      t.ok(report[3].rho < 1e-8 * report[0].rho, "and Newton's method converges");
    }
  }
});

t.test("a numeric cfl and its ramp give the explicit scheme's time step", async (t) => {
  const w = await workspace(t);
  const ramp = { cfl: 4e-4, 'cfl ramp factor': { initial: 1e-4, growth: 2 } };
  const change = async (marching) => {
    const monitor = { MR_1: { name: 'at', point: [0.4, 0.1, 0.5], variables: ['gauge_pressure'] } };
    return (await w.solve(flow(0, { 'time marching': marching, report: { monitor } }))).report.at(-1).at_gauge_pressure;
  };
  within(
    t,
    await change(implicit(4, ramp)),
    await change({ scheme: { name: 'euler' }, cycles: 4, ...ramp }),
    1e-3,
    'the rise of pressure',
  );
});

t.test(
  'explicit, multigrid and implicit runs agree, and multigrid needs a fifth of the cycles',
  tooLongToEmulate,
  async (t) => {
    const { solve } = aerofoil(t);
    const converged = async (marching, options) => {
      const convergence = { report: ['body_Ftz'], tolerance: 3e-6, window: 100 };
      return solve(
        pastAerofoil({ scheme: { limiter: 'none' }, 'time marching': { convergence, ...marching } }),
        options,
      );
    };
    const { last: wanted } = await converged(automatic());
    const settledAt = ({ report }) =>
      report.findLast((row) => ['body_Ftx', 'body_Ftz'].some((c) => Math.abs(row[c] - wanted[c]) > 1e-5)).Cycle;
    const explicit = await converged(steady(9000, { cfl: 2 }));
    const multigrid = await converged(steady(9000, { cfl: 2, multigrid: 10 }));
    const split = await converged(steady(9000, { cfl: 2, multigrid: 10 }), { ranks: 2 });
    for (const result of [explicit, multigrid, split])
      t.ok(result.state === 'converged' && settledAt(result) < result.last.Cycle, `agrees from ${settledAt(result)}`);
    t.ok(5 * settledAt(multigrid) <= settledAt(explicit), 'a fifth');
    const early = await converged(steady(30, { cfl: 2, multigrid: 10, 'multigrid cycles': 20 }));
    t.same(early.report.slice(0, 20), multigrid.report.slice(0, 20), 'multigrid cycles');
    t.notSame(early.report[20], multigrid.report[20]);
  },
);

t.test('a shock converges with either limiter, and a frozen one is logged', async (t) => {
  const { solve, directory } = aerofoil(t);
  t.equal((await solve(pastAerofoil({ mach: 0.8 }))).state, 'converged');
  t.equal((await solve(pastAerofoil({ mach: 1.5, scheme: { limiter: 'barth jespersen' } }))).state, 'converged');
  t.match(
    readFileSync(join(directory, 'case.log'), 'utf8'),
    /The limiter is frozen from cycle \d+[^]*frozen for good from cycle \d+; unfrozen, the residual is/,
  );
  // Another condition must inherit neither the limits nor the solver's sense of being finished.
  const other = { mach: 1.3, scheme: { limiter: 'barth jespersen' } };
  const warm = await solve(pastAerofoil({ ...other, restart: true, 'time marching': automatic({ cycles: 800 }) }));
  t.equal(warm.state, 'converged');
  t.notMatch(readFileSync(join(directory, 'case.log'), 'utf8'), /stays frozen/);
  within(t, warm.last.body_Ftx, (await solve(pastAerofoil(other))).last.body_Ftx, 2e-3, 'drag');
});

t.test('second order converges quickly after first order has reached round-off', async (t) => {
  const { solve } = plate(t);
  const { state, last } = await solve(plateCase({ scheme: { 'first order cycles': 60 } }));
  t.ok(state === 'converged' && last.Cycle < 60 + (await solve(plateCase())).last.Cycle, `${last.Cycle} cycles`);
});

t.test('ranks, threads and the ordering by colours change the path and not the answer', async (t) => {
  const { solve } = plate(t);
  const { last } = await solve(plateCase({ model: 'sst' }));
  const byColour = { 'time marching': automatic({ scheme: { name: 'implicit euler', ordering: 'colours' } }) };
  for (const [more, options] of [
    [{}, { ranks: 3 }],
    [{}, { threads: 3 }],
    [byColour, { threads: 2 }],
  ]) {
    const other = await solve(plateCase({ model: 'sst', ...more }), options);
    within(t, other.last.wall_Fx, last.wall_Fx, 1e-6, JSON.stringify(options));
    t.ok(
      other.state === 'converged' && other.last.Cycle <= 2 * last.Cycle,
      `${other.last.Cycle} cycles against ${last.Cycle}`,
    );
  }
});

t.test('an implicit restart gives the bits of an unbroken run', async (t) => {
  const { solve, directory } = plate(t);
  for (const more of [{}, { cfl: 200, 'cfl transport': 100 }]) {
    const upTo = (cycles, restart) => plateCase({ model: 'sst', restart, 'time marching': implicit(cycles, more) });
    const whole = await solve(upTo(26), { name: 'whole' });
    const parts = [await solve(upTo(11)), await solve(upTo(22, true)), await solve(upTo(26, true))];
    t.strictSame(
      parts.flatMap(({ report }) => report),
      whole.report,
    );
    t.equal(difference(await storedSolution(directory), await storedSolution(directory, 'whole')), 0);
  }
});

t.test('a huge cfl from a cold start is shortened or retried, and the log says so', async (t) => {
  const { solve, directory } = aerofoil(t);
  const { state } = await solve(pastAerofoil({ mach: 2, 'time marching': automatic({ cfl: 1e6 }) }));
  t.equal(state, 'converged');
  t.match(
    readFileSync(join(directory, 'case.log'), 'utf8'),
    /held back in \d+ cells[^]*Implicit steps: .*; [1-9]\d* shortened/,
  );
});

t.test("zCFD's typical settings reach the implicit drag", async (t) => {
  const { solve } = plate(t);
  const typical = (marching) =>
    plateCase({
      model: 'sst',
      scheme: { order: 'second', 'inviscid flux scheme': 'HLLC', precondition: true },
      'time marching': marching,
    });
  const explicit = await solve(
    typical(steady(800, { cfl: 2, 'cfl ramp factor': { initial: 1, growth: 1.1 }, multigrid: 10 })),
  );
  within(t, explicit.last.wall_Fx, (await solve(typical(automatic()))).last.wall_Fx, 0.01, 'drag');
});

t.test('with preconditioning, flow round a cylinder is the same at Mach 0.001 as at 0.1', async (t) => {
  const { solve, directory } = generated(t, 'cylinder', '--surface-cells', 64, '--farfield', 10);
  const convergence = { 'residual orders': 4 };
  for (const marching of [automatic(), steady(3000, { cfl: 2, multigrid: 3, convergence })]) {
    const at = async (mach) => {
      const { state, last } = await solve(
        dictionary({
          mach,
          scheme: { precondition: true },
          'time marching': marching,
          'write output': wallOutput('cp'),
        }),
      );
      return {
        cycles: state === 'converged' ? last.Cycle : NaN,
        cp: wallFaces(directory)
          .filter(({ y }) => y > 0)
          .map(({ cp }) => cp),
      };
    };
    const [slow, fast] = [await at(0.001), await at(0.1)];
    t.ok(difference(slow.cp, fast.cp) < 0.03, `Cp differs by ${difference(slow.cp, fast.cp)}`);
    within(t, Math.min(...slow.cp), -3, 0.04, 'the suction peak of potential flow');
    t.ok(slow.cycles <= 2 * fast.cycles, `${slow.cycles} cycles against ${fast.cycles}`);
  }
});

t.test('total conditions and a back pressure give the isentropic stream between them', async (t) => {
  const w = await workspace(t, { cells: [8, 3, 3], sides: 'ffssss', shape: 'mixed', jitter: 0.2 });
  const ends = {
    IC_2: { reference: 'IC_1', 'total pressure ratio': 1.1, 'total temperature ratio': 1.2 },
    IC_3: { reference: 'IC_1', 'static pressure ratio': 0.9 },
    BC_1: { zone: ['xmin'], type: 'inflow', condition: 'IC_2' },
    BC_2: { zone: ['xmax'], type: 'outflow', condition: 'IC_3' },
    report: { monitor: { MR_1: { name: 'at', point: [0.5, 0.5, 0.5], variables: ['mach', 'T', 'p'] } } },
  };
  const cooling = (0.9 / 1.1) ** (0.4 / 1.4);
  for (const marching of [automatic(), steady(9000, { multigrid: 2, convergence: { 'residual orders': 8 } })]) {
    const last = (await w.solve(dictionary({ mach: 0, ...ends, 'time marching': marching }))).report.at(-1);
    within(t, last.at_mach, Math.sqrt(5 * (1 / cooling - 1)), 1e-6, 'Mach number');
    within(t, last.at_T, 360 * cooling, 1e-6, 'temperature');
    within(t, last.at_p, 9e4, 1e-6, 'pressure');
  }
});
