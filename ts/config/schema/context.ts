/** What the blocks that are resolved last need to know of the others. Any of it may be spoilt. */
import type { Case, Condition, Wall } from '../case.js';
import type { Findings } from '../findings.js';

export interface Context {
  readonly findings: Findings;
  /** Whether the run keeps averages over time. */
  averages(): boolean;
  readonly flow: Pick<Case, 'material' | 'reference' | 'equations' | 'marching'>;
}

export function isViscous({ equations }: Pick<Case, 'equations'>): boolean {
  return equations.set !== 'euler';
}

export function isAtRest({ reference }: Pick<Case, 'reference'>): boolean {
  return reference.velocity.every((component) => component === 0);
}

/** With those that it is relative to. */
export function lineOf(condition: Condition): Condition[] {
  return [condition, ...(condition.relative ? lineOf(condition.relative.base) : [])];
}

/** The air through which sound goes on beyond the mesh. */
export function outerStream({ equations, initial, reference, boundaries }: Case): Condition {
  if (equations.acoustics && !equations.acoustics.mapsMeanFlow) return initial.condition;
  const outer = boundaries.flatMap(({ boundary }) => (boundary.type === 'farfield' ? [boundary.condition] : []));
  return outer.length === 0 || outer.some(({ key }) => key === reference.key) ? reference : outer[0];
}

export function defaultWall(viscous: boolean): Wall {
  return { type: 'wall', kind: viscous ? 'noslip' : 'slip' };
}
