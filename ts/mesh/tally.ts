/** Counts the cells or faces that share a fault, and keeps the first few for the message. */
import type { Problem } from '../support/errors.js';

const exampleLimit = 5;

export class Tally {
  count = 0;
  private readonly examples: number[] = [];

  add(index: number): void {
    if (this.count++ < exampleLimit) this.examples.push(index);
  }

  /** Such as "2 cells are open: cell 4 at (0, 0, 1); cell 9 at (0, 1, 1)". */
  describe(ofOne: string, ofMany: string, example: (index: number) => string): string {
    const more = this.count > exampleLimit ? `; and ${this.count - exampleLimit} more` : '';
    return `${this.count} ${this.count === 1 ? ofOne : ofMany}: ${this.examples.map(example).join('; ')}${more}`;
  }
}

/** Words a tally of cells that are in some `state` as one problem, or as none if it is empty. */
export function cellProblems(
  file: string | undefined,
  locate: (cell: number) => string,
): (tally: Tally, state: string, remedy: string) => Problem[] {
  return (tally, state, remedy) =>
    tally.count > 0
      ? [{ file, message: tally.describe(`cell is ${state}`, `cells are ${state}`, locate), remedy }]
      : [];
}
