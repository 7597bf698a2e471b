// The example of a row of turbines, by the commands at its head.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readReport } from '../../test/helpers/cases.js';
import { root } from '../../test/helpers/environment.js';

/** Gives the report's last row, and the lines of the WindFarmer file. */
export function windRow(cwd, { meshFlags = '', runFlags = '' } = {}) {
  cpSync(join(root, 'examples/wind_farm'), cwd, { recursive: true });
  const [mesh, run, exporting] = readFileSync(join(cwd, 'row.py'), 'utf8').match(/(?<=^# {3})\S.*/gm);
  const lines = [`source '${join(root, 'bin/activate')}'`, `${mesh} ${meshFlags}`, `${run} ${runFlags}`, exporting];
  execFileSync('bash', ['-ec', lines.join('\n')], { cwd, stdio: 'pipe' });
  return {
    last: readReport(join(cwd, 'row_report.csv')).at(-1),
    exported: readFileSync(join(cwd, 'row_270.0.out'), 'utf8').trim().split('\n'),
  };
}
