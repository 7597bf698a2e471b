/** Settings that are valid one by one, and together can hardly be meant. */
import { brief } from '../support/vector.js';
import type { Case } from './case.js';
import { attempt, type Findings } from './findings.js';

export function warnOfSlips(settings: Case, findings: Findings): void {
  for (const check of [checkDrive, checkWindow]) attempt(() => check(settings, findings));
}

function checkDrive({ boundaries }: Case, findings: Findings): void {
  const outside = boundaries.flatMap(({ boundary }) =>
    boundary.type === 'outflow' || boundary.type === 'farfield' ? boundary.condition.pressure : [],
  );
  for (const { key, boundary } of outside.length > 0 ? boundaries : []) {
    if (boundary.type !== 'inflow' || boundary.totalPressure > Math.min(...outside)) continue;
    findings.warn(
      key,
      `its total pressure, ${brief(boundary.totalPressure)} Pa, is no more than the pressure at any exit, so nothing drives ` +
        "the flow. The ratios multiply the other condition's static values: at Mach 0.2 they are 1.02828 and 1.008",
    );
  }
}

function checkWindow({ marching: { convergence, stepping }, report }: Case, findings: Findings): void {
  if (!convergence || convergence.columns.length === 0 || stepping.kind !== 'steady') return;
  const span = (convergence.window - 1) * report.frequency;
  if (span < stepping.cycles) return;
  findings.warn(
    'time marching > convergence > window',
    `${convergence.window} rows of the report span ${span} cycles, and the run has ${stepping.cycles}. Lower it or the report's 'frequency'`,
  );
}
