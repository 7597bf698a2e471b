import { under } from '../checks.js';
import { runZcfd } from '../solvers/zcfd.js';
import { turbulentParameters, wing, writeMeshes } from '../turbulentCases.js';

export const description = 'Memory of the implicit solver: the case of `wing` on a million cells, the whole process';

/** Of each side of the wing's mesh. */
const refinement = 2.54;

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale }) {
  const cells = await writeMeshes(directory, wing, refinement * scale);
  const env = { NODE_OPTIONS: `--import ${new URL('../solvers/touchMemory.js', import.meta.url).href}` };
  const { peakBytes } = await runZcfd(directory, 'wing.h5', turbulentParameters(wing, 2), 2, [], env);
  return [under(`peak resident memory on ${cells} cells`, peakBytes / cells / 1e3, 4, 'kB a cell')];
}
