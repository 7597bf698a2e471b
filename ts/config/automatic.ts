/** `--auto`: rewrites a dictionary to march implicitly until it converges. The equations, and so the answer, stay. */
import { type Dictionary, isDictionary, toNumber } from './data.js';
import type { Findings } from './findings.js';
import { fold, keyFor } from './spelling.js';

const orders = 8;
const cyclesIfAbsent = 1000;

/** These steer explicit marching, or count its many cycles. */
const marchingKeys = /^(scheme|cfl.*|ramp func|multigrid.*|multipoly.*|prolong.*|lu-sgs|linear solver options)$/;
const countingKeys = /^(first order cycles|freeze limiter cycle)$/;

export function automate(parameters: Dictionary, findings: Findings): Dictionary {
  const without = (dictionary: Dictionary, keys: RegExp): Dictionary =>
    Object.fromEntries(Object.entries(dictionary).filter(([key]) => !keys.test(fold(key))));

  const marchingKey = keyFor(parameters, 'time marching');
  const given = parameters[marchingKey] ?? {};
  if (!isDictionary(given)) return parameters;
  const unsteady = given[keyFor(given, 'unsteady')];
  if (isDictionary(unsteady)) {
    const [total, step] = ['total time', 'time step'].map((key) => Number(toNumber(unsteady[keyFor(unsteady, key)])));
    if (total > step * (1 + 1e-9)) {
      findings.problem(
        `${marchingKey} > unsteady`,
        '--auto looks for a steady state, and this case is unsteady',
        'Leave out --auto.',
      );
      return parameters;
    }
  }
  const marching: Record<string, unknown> = {
    ...without(given, marchingKeys),
    scheme: { name: 'implicit euler' },
    cfl: 'auto',
  };
  marching[keyFor(marching, 'cycles')] ??= cyclesIfAbsent;
  marching[keyFor(marching, 'convergence')] ??= { 'residual orders': orders };
  findings.info('--auto', "the run is implicit, with 'cfl': 'auto' and a convergence stop");
  const rest = Object.entries(parameters).map(([key, value]): [string, unknown] => [
    key,
    isDictionary(value) ? without(value, countingKeys) : value,
  ]);
  return { ...Object.fromEntries(rest), [marchingKey]: marching };
}
