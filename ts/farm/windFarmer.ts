/** `write_windfarmer_data`: a run's monitors, in the table that WindFarmer imports. */
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Note } from '../config/findings.js';
import { name, vector } from '../config/schema/values.js';
import { findVariable } from '../config/variables.js';
import { caseFiles } from '../output/caseFiles.js';
import { readReportEnds } from '../output/reportFile.js';
import { readRecipe, readState } from '../output/status.js';
import { InputError } from '../support/errors.js';
import { replaceText } from '../support/files.js';
import { degrees, type Vector } from '../support/vector.js';
import { checked, entriesOf, valueAt, type Written } from './arguments.js';
import { pythonFloat } from './literal.js';
import { readSiteMesh } from './siteMesh.js';
import { columnStem } from './turbines.js';
import { directionOf } from './wind.js';

const headings = (
  'Point,X[m],Y [m],Z ground [m],Z hub [m],H [m],D [m],Theta[Deg],TI hub,TI upper,TI lower,TI15 hub,TI15 upper,' +
  'TI15 lower,Vxy hub [m/s],Vxy upper [m/s],Vxy lower [m/s],Windshear [-],Theta left [Deg],Theta hub [Deg],' +
  'Theta right [Deg],Veer [Deg],Local Elevation Angle [Deg],Simple Power [kW],V/VT01_sample_vxy [-],' +
  'Power (Sector) [kW],AEP (Sector) [kWh],NEC [kWh]'
).split(',');
const missing = -999;

/** Everything is taken from the run's own files, so later edits of the control file or the zones do not matter. */
export async function writeWindFarmerData(given: { caseName: string; up?: Vector }): Promise<Written> {
  const stem = resolve(checked('case_name', given.caseName, name).replace(/\.py$/, ''));
  const [east, north, up] = checked('up', given.up ?? [0, 0, 1], vector);
  if (east !== 0 || north !== 0 || up <= 0)
    throw new InputError({ where: 'up', message: 'WindFarmer has z upwards', remedy: 'Solve the case with z up.' });
  const files = caseFiles(dirname(stem), basename(stem), 1);
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ file: files.report, message, remedy });
  };
  const [row, recipe, state] = [readReportEnds(files.report)?.last, readRecipe(files), readState(files)];
  if (!row || !recipe) return refuse('there is no report of this case', 'Run it first, and check the name and folder.');
  if (state === 'diverged' || state === 'failed') refuse(`the run ${state}`, `See ${files.log}, and run it again.`);
  const parameters: unknown = JSON.parse(readFileSync(files.parameters, 'utf8'));
  const monitors = entriesOf(valueAt(parameters, 'report', 'monitor'));
  if (monitors.length === 0) refuse('the run has no monitors', "Merge the case's probes into it, and run it again.");
  const wind = valueAt(parameters, 'IC_1', 'V');
  const direction = directionOf(checked('IC_1 > V', valueAt(wind, 'vector') ?? wind, vector));
  const { ground } = await readSiteMesh(resolve(dirname(stem), recipe.mesh), parameters);

  const gaps = new Set<string>();
  const lines = monitors.map(([key, monitor]) => {
    const label = columnStem(valueAt(monitor, 'name') as string);
    const [x, y, z] = checked(`${key} > point`, valueAt(monitor, 'point'), vector);
    const spellings = (valueAt(monitor, 'variables') ?? ['V']) as string[];
    const reported = (variable: string, ending = ''): number => {
      const spelt = spellings.find((each) => findVariable(each) === findVariable(variable)) ?? variable;
      const value = Number(row[columnStem(`${label}_${spelt}${ending}`)]);
      if (!Number.isFinite(value)) gaps.add(`'${variable}'`);
      return value;
    };
    const [u, v, w] = ['_x', '_y', '_z'].map((ending) => reported('V', ending));
    const level = ground.heightAt(x, y) ?? NaN;
    const values: Record<string, number | undefined> = {
      'X[m]': x,
      'Y [m]': y,
      'Z ground [m]': level,
      'Z hub [m]': z,
      'H [m]': Number((z - level).toFixed(6)),
      'Theta[Deg]': direction,
      'TI hub': reported('ti'),
      'Vxy hub [m/s]': Math.hypot(u, v),
      'Theta hub [Deg]': directionOf([u, v, w]),
      'Local Elevation Angle [Deg]': degrees(Math.atan2(w, Math.hypot(u, v))),
    };
    const fields = headings.slice(1).map((heading) => (Number.isNaN(values[heading]) ? missing : values[heading]));
    return [/[",]/.test(label) ? `"${label.replaceAll('"', '""')}"` : label, ...fields].join(',');
  });
  const path = `${stem}_${pythonFloat(direction)}.out`;
  replaceText(path, [headings.map((heading) => `"${heading}"`).join(','), ...lines, ''].join('\n'));

  const isShort = state === 'completed' ? valueAt(parameters, 'time marching', 'convergence') : state !== 'converged';
  const warnings = [
    ...(isShort ? [`the run had not converged at cycle ${row.Cycle}, whose values these are`] : []),
    ...[...gaps].map((variable) => `the report lacks ${variable} at some monitors, which have ${missing} for it`),
  ].map((text): Note => ({ level: 'warning', text }));
  return { files: [path], notes: [...warnings, { level: 'info', text: `Points in ${path}: ${lines.length}` }] };
}
