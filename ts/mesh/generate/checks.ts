import { type Problem, throwIfAny } from '../../support/errors.js';

/** Beyond this, a mesh file's 32-bit indices overflow. */
export const mostCells = 1e8;

/** Gathers what is wrong with a generator's options, which it names by their flags. An absent value passes. */
export class OptionChecks {
  private readonly problems: Problem[] = [];

  require(holds: boolean, flag: string, message: string, remedy: string): this {
    if (!holds) this.problems.push({ where: `--${flag}`, message, remedy });
    return this;
  }

  positive(flag: string, value: number | undefined): this {
    const holds = value === undefined || (Number.isFinite(value) && value > 0);
    return this.require(holds, flag, `${show(value)} is not a positive number`, 'Give one above 0.');
  }

  between(flag: string, value: number, least: number, most: number): this {
    const holds = value >= least && value <= most;
    return this.require(holds, flag, `${show(value)} is out of range`, `Give a number from ${least} to ${most}.`);
  }

  count(flag: string, value: number | undefined, least: number): this {
    const holds = value === undefined || (Number.isInteger(value) && value >= least && value <= mostCells);
    const remedy = `Give a whole number from ${least} to ${mostCells}.`;
    return this.require(holds, flag, `${show(value)} cannot be used`, remedy);
  }

  finish(): void {
    throwIfAny(this.problems);
  }
}

export function checkCellCount(cells: number): void {
  if (cells <= mostCells) return;
  throwIfAny([{ message: `the mesh would have ${cells} cells`, remedy: `Ask for at most ${mostCells}.` }]);
}

const show = (value: number | undefined): string => (Number.isNaN(value) ? 'the value' : String(value));
