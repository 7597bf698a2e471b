/** Whatever affects the next step, beside the solution, goes in the checkpoint as a named part. */

export type Support = 'cells' | 'faces';

/** Arrays have a row for each of this rank's owned cells or faces. Writing one is collective. */
export interface PartWriter {
  number(name: string, value: number): void;
  /** Values that every rank has alike. */
  list(name: string, values: Float64Array): void;
  array(name: string, over: Support, width: number, values: Float64Array): void;
}

export interface PartReader {
  has(name: string): boolean;
  number(name: string): number;
  list(name: string): Float64Array;
  array(name: string, over: Support, width: number): Float64Array;
}

export interface Stateful {
  /** The name of its group in the checkpoint: released names must not change. */
  readonly partName: string;
  /** Whether a restart with other equations or conditions must do without it. */
  readonly tiedToProblem?: boolean;
  /** Whether the solution means nothing without it, so that even a restart that drops the history keeps it. */
  readonly tiedToFlow?: boolean;
  save(part: PartWriter): void;
  /** Not called when the checkpoint has no such part. `cycle` is the last one that the checkpoint's run took. */
  restore(part: PartReader, cycle: number): void;
}

export function saveNumbers(part: PartWriter, memory: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(memory)) part.number(name, value);
}

export function restoreNumbers(part: PartReader, memory: Record<string, number>): void {
  for (const name of Object.keys(memory)) if (part.has(name)) memory[name] = part.number(name);
}
