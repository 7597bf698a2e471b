/** Turns a list of variables, as the user spelt them, into those that this case can give. */
import type { VariableRequest } from '../case.js';
import { attempt, type Findings } from '../findings.js';
import { nearest } from '../spelling.js';
import { findVariable, heardVariables, type VariableName, variables, variableSpellings } from '../variables.js';
import { type Context, isAtRest, isViscous } from './context.js';

export type Destination = 'volume' | 'surface' | 'monitor';

export function requestVariables(
  spellings: readonly string[],
  destination: Destination,
  where: string,
  context: Context,
): VariableRequest[] {
  return [...new Set(spellings)].flatMap((label) => attempt(() => request(label, destination, where, context)) ?? []);
}

/** What is wrong with a name that is no variable's. */
export function describeUnknown(label: string): { message: string; remedy: string } | undefined {
  if (findVariable(label)) return undefined;
  const meant = nearest(label, variableSpellings);
  const remedy = meant ? `Did you mean '${meant}'?` : 'The variables are listed in docs/control-reference.md.';
  return { message: `unknown variable '${label}'`, remedy };
}

export function requireKnownVariable(label: string, where: string, findings: Findings): void {
  const fault = describeUnknown(label);
  if (fault) findings.reject(where, fault.message, fault.remedy);
}

/** Whether it suits the case's kind of equations: the flow's, or the acoustic ones. */
export function isSolved(name: VariableName, { flow }: Context): boolean {
  const isOfSound = variables[name].needs?.includes('sound') ?? false;
  return flow.equations.acoustics ? isOfSound || heardVariables.has(name) : !isOfSound;
}

function request(label: string, destination: Destination, where: string, context: Context): VariableRequest[] {
  const { flow, findings } = context;
  const drop = (because: string): [] => {
    findings.warn(where, `'${label}' is left out, since ${because}`);
    return [];
  };
  requireKnownVariable(label, where, findings);
  const name = findVariable(label)!;
  if (!isSolved(name, context))
    return drop(
      flow.equations.acoustics
        ? 'the acoustic solver does not have it'
        : 'it belongs to the acoustic solver, which this case does not have',
    );

  const { surfaceOnly, needs = [] } = variables[name];
  if (surfaceOnly && destination === 'monitor') {
    findings.reject(where, `'${label}' exists only on surfaces`, "Ask for it in 'write output' > 'surface variables'.");
  }
  if (surfaceOnly && destination === 'volume') return drop('it exists only on surfaces');
  if (needs.includes('viscosity') && !isViscous(flow)) return drop('the Euler equations have no viscosity');
  if (needs.includes('averages') && !context.averages())
    return drop("it needs an unsteady run with 'compute average and rms'");
  const { set, turbulence } = flow.equations;
  if (needs.includes('resolving') && set !== 'les' && !turbulence?.hybrid) return drop('the model resolves no eddies');
  if (needs.includes('eddyViscosity') && set !== 'les' && !turbulence)
    return drop('the equations have no turbulence model');
  if (needs.includes('transition') && !turbulence?.transition) return drop("only 'sst-transition' has it");
  const model = turbulence?.model;
  for (const need of needs.filter((need) => need === 'turbulence' || need === 'sa' || need === 'sst')) {
    if (!model) return drop('the equations have no turbulence model');
    if (need !== 'turbulence' && !model.startsWith(need)) return drop(`the model '${model}' does not have it`);
  }
  if (needs.includes('stream') && isAtRest(flow)) {
    return drop(`${flow.reference.key} is at rest and gives no dynamic pressure to divide by`);
  }
  return [{ name, label }];
}
