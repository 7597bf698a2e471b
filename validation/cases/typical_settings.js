import { steady } from '../../test/helpers/cases.js';
import { within } from '../checks.js';
import { flows, solve } from '../problems/steadyFlows.js';

export const needsData = true;
export const description =
  "The settings of a typical zCFD control file, on zCFD's meshes: SST, HLLC, five stages, `cfl` 2 ramped from 1, `precondition` and 10 multigrid meshes. The reference is the implicit run of the same equations. The two finer meshes are there to show stability.";

const runs = [
  ['plate_coarse', 20000, 'body_Fx', 'CD'],
  ['plate_fine', 5000, 'body_Fx', 'CD'],
  ['naca0012_0257', 2000, 'body_Ftz', 'CL'],
];

export async function validate(directory) {
  const settings = { model: 'sst', scheme: { order: 'second', 'inviscid flux scheme': 'HLLC', precondition: true } };
  const checks = [];
  const series = [];
  for (const [label, cycles, column, name] of runs) {
    const wanted = (await solve(directory, flows[label](settings))).last[column];
    const marching = steady(cycles, { cfl: 2, 'cfl ramp factor': { initial: 1, growth: 1.1 }, multigrid: 10 });
    const { report, last } = await solve(directory, flows[label]({ ...settings, 'time marching': marching }));
    checks.push(within(`${name} after ${last.Cycle} cycles, ${label}`, last[column], wanted, 0.01));
    const shown = report.filter(({ Cycle }) => Cycle % Math.ceil(Cycle / 100) === 0);
    series.push({ label, points: shown.map((row) => [row.Cycle, row[column] / wanted]) });
  }
  return {
    checks,
    figure: { x: { label: 'Cycle', log: true }, y: { label: "Force over the implicit run's", range: [0, 2] }, series },
  };
}
