/**
 * Collects every problem of a control file in one pass.
 *
 * A faulty value is reported once and then spoilt: reading it abandons the check that needed it, and no other. Checks
 * are therefore written as if all were well, and one slip neither hides other faults nor breeds false ones.
 */
import { describeProblem, InputError, type Problem } from '../support/errors.js';

export interface Note {
  readonly level: 'info' | 'warning';
  readonly text: string;
}

/** Each may cost a search of the schema, and nobody reads more. */
const mostProblems = 200;

class Spoilt extends Error {}

/** Ends a check whose fault has been reported. */
export function abandon(): never {
  throw new Spoilt('a faulty setting was read');
}

/** Runs a check, giving undefined if it is abandoned. */
export function attempt<T>(check: () => T): T | undefined {
  try {
    return check();
  } catch (error) {
    if (error instanceof Spoilt) return undefined;
    throw error;
  }
}

/** Sets a property to what `find` gives, or spoils the property if `find` is abandoned. */
export function settle(target: object, key: string, find: () => unknown): void {
  const found = attempt(() => ({ value: find() }));
  if (!found) Object.defineProperty(target, key, { get: abandon });
  else if (found.value !== undefined) Object.assign(target, { [key]: found.value });
}

/** Builds an object whose properties are found, and spoilt, one by one. With no fault it is plain data. */
export function gather<T extends object>(finders: { readonly [Key in keyof T]-?: () => T[Key] }): T {
  const result = {};
  for (const [key, find] of Object.entries<() => unknown>(finders)) settle(result, key, find);
  return result as T;
}

export class Findings {
  readonly problems: Problem[] = [];
  readonly notes: Note[] = [];
  private readonly seen = new Set<string>();

  constructor(readonly file: string) {}

  problem(where: string | undefined, message: string, remedy: string): void {
    const problem = { file: this.file, ...(where && { where }), message, remedy };
    if (this.isNew(describeProblem(problem))) this.problems.push(problem);
    if (this.problems.length < mostProblems) return;
    const last = {
      file: this.file,
      message: `checking stopped at ${mostProblems} problems`,
      remedy: 'Mend these first.',
    };
    throw new InputError([...this.problems, last]);
  }

  /** Reports a problem and abandons the check. */
  reject(where: string | undefined, message: string, remedy: string): never {
    this.problem(where, message, remedy);
    return abandon();
  }

  /** For what zCFD does and this release does not. */
  refuse(where: string, feature: string, instead = 'Remove it.'): never {
    return this.reject(where, `${feature} is not supported in this release`, instead);
  }

  /** For a real key that does not apply to this case. */
  unused(where: string, because: string): void {
    this.info(where, `not used, since ${because}`);
  }

  info(where: string, message: string): void {
    this.note('info', `${where}: ${message}`);
  }

  warn(where: string, message: string): void {
    this.note('warning', `${where}: ${message}`);
  }

  private note(level: Note['level'], text: string): void {
    if (this.isNew(text)) this.notes.push({ level, text });
  }

  private isNew(text: string): boolean {
    return !this.seen.has(text) && Boolean(this.seen.add(text));
  }
}
