// Driven conditions, and what is said of functions and files that go wrong.
import { join } from 'node:path';
import t from 'tap';
import { duct } from '../../validation/problems/ducts.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { liftTargeting, steeredAerofoil } from '../../validation/problems/steering.js';
import { air, difference, steady, storedSolution } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { within } from '../helpers/turbulent.js';
import { flow, python, workspace } from '../run/support.js';

t.test('a function that targets the lift reaches it, and the run does not stop before it acts', async (t) => {
  const { state, report } = await steeredAerofoil(scratch(t), 32)(liftTargeting(automatic({ cycles: 200 }), 20, 50));
  t.equal(state, 'converged');
  within(t, report.at(-1).lift_target_lift, 0.5, 0.005, 'CL');
  t.match(report[0], { lift_target_alpha: 0, lift_target_v_mach: 0.15, lift_target_v_vector_x: 1 });
});

t.test('a restart goes on driving as an unbroken run does', async (t) => {
  const directory = scratch(t);
  const solve = steeredAerofoil(directory, 24);
  const { report } = await solve(liftTargeting(steady(60), 10, 10), { name: 'whole' });
  // One break is at a row of the report, and one between two.
  await solve(liftTargeting(steady(20), 10, 10));
  await solve(liftTargeting(steady(37), 10, 10, "'restart': True"));
  const last = (await solve(liftTargeting(steady(60), 10, 10, "'restart': True"))).report.at(-1);
  t.same(last, report.at(-1));
  t.equal(difference(await storedSolution(directory), await storedSolution(directory, 'whole')), 0);
  t.not(last.lift_target_alpha, report.at(-2).lift_target_alpha);
});

t.test('a driven mass flow follows its function on every rank and device', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [8, 2, 1], sides: 'iossss' });
  const IC_3 = ({ Cycle }) => ({ reference: 'IC_1', 'mass flow rate': 100 + Cycle, monitor: { list: [Cycle, 2] } });
  const parameters = duct({ outlet: { 'mass flow rate': 1 }, IC_3, 'time marching': steady(9) });
  const { report } = await solve(parameters, { ranks: 2, device: 'emulated-gpu' });
  t.same(
    report.map((row) => [Math.round(row.xmax_massflow), row.IC_3_list_0]),
    report.map(({ Cycle }) => [99 + Cycle, Cycle - 1]),
  );
});

t.test('a driven condition that goes wrong names its line and cycle, and loses nothing', async (t) => {
  const w = await workspace(t);
  const driven = (result) =>
    python(
      flow(9, { BC_1: { ref: 9, type: 'farfield', condition: 'IC_2' } }),
      `def f(**row):\n    good = {'pressure': 1e5, 'temperature': 300}\n    return good if row['Cycle'] < 3 else ${result}\nparameters['IC_2'] = f`,
    );
  for (const [result, message] of [
    ['1 / 0', /case.py: line 5, IC_2: the function failed for Cycle=3.*ZeroDivisionError/],
    ['[1]', /line 3, IC_2: the function gave \[1\] for Cycle=3/],
    ["{**good, 'V': [float('nan'), 0, 0]}", /line 3, IC_2: the function gave NaN as V > x for Cycle=3/],
    ["{**good, 'presure': 1}", /IC_2 > presure: for Cycle=3, unknown key/],
    ["{**good, 'wind': [9, 0, 0]}", /IC_2 > wind: for Cycle=3, unknown key/],
    ["{'reference': 'IC_1', 'static pressure ratio': f}", /cannot hold further functions/],
  ]) {
    w.write('case.py', driven(result));
    const error = await w.solve('case.py').catch((thrown) => thrown);
    t.match(error.message, message);
    t.match(error.message, /A checkpoint of cycle 3 was written/);
  }
  await t.rejects(
    w.solve(flow(1, { IC_1: () => ({ pressure: air.pressure, temperature: 300 }) })),
    /reference: IC_1 is a function/,
  );
});

t.test('functions of position and files are refused with what is wrong', async (t) => {
  const w = await workspace(t);
  const base = duct({ 'time marching': steady(1) });
  for (const [code, message] of [
    [
      "'total pressure ratio'] = lambda x, y, z: float('nan')",
      /line 3, IC_2 > total pressure ratio: the function gave NaN for \(0, 0\.\d+, 0\.\d+\)/,
    ],
    ["'total temperature ratio'] = lambda x, y, z: 1 / x", /line 3, .*failed for \(0, .*ZeroDivisionError/],
    ["'vector'] = lambda x, y, z: (1, 0)", /line 3, IC_2 > vector: the function gave \[1, 0\] for/],
    ["'vector'] = lambda x, y, z: (0, 0, 0)", /may not all be zero/],
  ]) {
    w.write('case.py', python(base, `parameters['IC_2'][${code}`));
    await t.rejects(w.solve('case.py'), message);
  }
  writePoints(w.path('inlet.vtp'), [[0, 0, 0]], { Pt: [1], TotalTemperatureRatio: [-1] });
  w.write(
    'files.json',
    duct({ inlet: { 'total pressure ratio': 'inlet.vtp', 'total temperature ratio': 'inlet.vtp' } }),
  );
  t.match(command('validate_input', [join(w.directory, 'files.json')]), {
    status: 2,
    stderr:
      /no point array 'TotalPressureRatio'\n.*are 'Pt' and 'TotalTemperatureRatio'[^]*'TotalTemperatureRatio' -1 at \(0, 0, 0\)/,
  });
});
