/** Faults that are the user's to mend. Commands print them without a stack trace. */

export interface Problem {
  /** The file at fault, as the user named it. */
  readonly file?: string;
  /** A key, a line or a dataset in that file. */
  readonly where?: string;
  readonly message: string;
  /** What to try. */
  readonly remedy: string;
}

export function describeProblem({ file, where, message, remedy }: Problem): string {
  return `${[file, where, message].filter(Boolean).join(': ')}\n    ${remedy}`;
}

/** Bad input: exit status 2. It carries every problem found, so that one run shows them all. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const all = 'message' in problems ? [problems] : problems;
    super(all.map(describeProblem).join('\n'));
    this.problems = all;
  }
}

/** Makes the error for a fault whose file and place are already known. */
export type Refusal = (message: string, remedy: string) => InputError;

/** The case needs more ranks than it has: this many, if that is known. */
export class ShortOfMemory extends InputError {
  constructor(
    problems: Problem | readonly Problem[],
    readonly ranks?: number,
  ) {
    super(problems);
  }
}

/** A failure of the surroundings, such as a full disk or a lost child process: exit status 1. */
export class SystemError extends Error {
  override readonly name = 'SystemError';
}

/** The process that holds a control file's functions has ended. */
export class ProcessLost extends SystemError {
  constructor(readonly problem: Problem) {
    super(describeProblem(problem));
  }
}

export function throwIfAny(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new InputError(problems);
}

/** What is wrong with the input to `action`, so that it can be reported with other faults. */
export function problemsOf(action: () => unknown): readonly Problem[] {
  try {
    action();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For trying a file as one format or another. */
export function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
