import type { Case } from './case.js';
import type { VariableName } from './variables.js';

/** In any file or monitor. */
export function shownVariables({ output, report }: Case): VariableName[] {
  const lists = [output.volumeVariables, output.surfaceVariables, ...report.monitors.map(({ variables }) => variables)];
  return lists.flat().map(({ name }) => name);
}
