/** The control dictionary of one run of a rose: the base case in that wind, with the turbines facing it. */
import type { Dictionary } from '../../config/data.js';
import { fold, keyFor } from '../../config/spelling.js';
import { entriesOf, valueAt, without } from '../arguments.js';
import { columnStem, discOf, type DiscSettings, type Turbine } from '../turbines.js';

/** Over which speeds must hold still, with `settle`. */
const settlingCycles = 20;

export const isDisc = (zone: unknown): boolean => fold(String(valueAt(zone, 'type'))) === 'disc';
export const zonesOf = (parameters: Dictionary): [string, unknown][] =>
  entriesOf(parameters).filter(([key]) => /^fz_\d+$/.test(fold(key)));

/** The base case's own discs face one wind, so they give way. Its other zones come first. */
export function withTurbines(base: Dictionary, turbines: readonly Turbine[], settings: DiscSettings): Dictionary {
  const own = zonesOf(base).sort(([a], [b]) => Number(a.slice(3)) - Number(b.slice(3)));
  const zones = [
    ...own.map(([, zone]) => zone).filter((zone) => !isDisc(zone)),
    ...turbines.map((turbine) => discOf(turbine, settings)),
  ];
  return {
    ...without(base, ...own.map(([key]) => fold(key))),
    ...Object.fromEntries(zones.map((zone, k) => [`FZ_${k + 1}`, zone])),
  };
}

/** With `settle`, the run ends when every turbine's wind has settled enough for its power to do so. */
export function withTarget(parameters: Dictionary, turbines: readonly Turbine[], settle?: number): Dictionary {
  const key = keyFor(parameters, 'time marching');
  const marching = parameters[key];
  const stems = turbines.map(({ name }) => columnStem(name));
  const target = valueAt(marching, 'convergence');
  const columns = valueAt(target, 'report') as string[] | undefined;
  let convergence = target;
  if (settle !== undefined) {
    const window = Math.max(Math.ceil(settlingCycles / Number(valueAt(parameters, 'report', 'frequency') ?? 1)), 2);
    convergence = { report: stems.map((stem) => `${stem}_uref`), tolerance: settle / 3, window };
  } else if (columns) {
    // A turbine that is off, or at its rated power, has settled loads from the start. Its wind tells the truth.
    const winds = stems.filter((stem) => columns.some((column) => column.replace(/_[a-z]+$/, '') === stem));
    const report = [...new Set([...columns, ...winds.map((stem) => `${stem}_uref`)])];
    convergence = { ...without(target, 'report'), report };
  }
  return { ...parameters, [key]: { ...without(marching, 'convergence'), convergence } };
}
