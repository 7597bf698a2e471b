import t from 'tap';
import { flow, workspace } from './support.js';

t.test('--profile accounts for the time by kernel, and changes no result', async (t) => {
  const { write, runZcfd, text } = await workspace(t, { cells: [16, 16, 8] });
  write('case.json', flow(20));
  t.notMatch((await runZcfd()).stdout, /ns a row/);
  const report = text('case_report.csv');
  const { status, stdout } = await runZcfd(['--profile']);
  t.equal(status, 0);
  t.equal(text('case_report.csv'), report);
  const table = /Kernel +seconds.*\n([^]*outside the kernels.*)/.exec(stdout)[1];
  t.match(table, /InteriorFluxes/);
  const shares = table.split('\n').map((line) => Number(/\d\.\d{3} +(\S+)/.exec(line)[1]));
  t.ok(Math.abs(shares.reduce((a, b) => a + b) - 100) < 1, String(shares));
});
