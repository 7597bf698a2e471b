/** How each point of a sweep stands: `<case>_sweep.json` for the next run of it, and `<case>_sweep.csv` for people. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDictionary } from '../../config/data.js';
import { writeCsv } from '../../formats/csv.js';
import type { Row } from '../../output/reportFile.js';
import type { RunState } from '../../output/status.js';
import { InputError, messageOf } from '../../support/errors.js';
import { replaceText } from '../../support/files.js';
import type { Point } from './points.js';

export interface Entry {
  readonly fingerprint?: string;
  readonly state: RunState;
  /** Whether any checkpoint of the point's name is its own, to go on from. */
  readonly resumable?: boolean;
  readonly row?: Row;
}

export const succeeded = (entry?: Entry): boolean => entry?.state === 'completed' || entry?.state === 'converged';

export class Ledger {
  readonly tablePath: string;
  readonly #path: string;
  readonly #variable: string;
  /** By the point's name. Those of other values are kept, for a later sweep that has them. */
  readonly #entries: Map<string, Entry>;

  constructor(directory: string, stem: string, variable: string) {
    this.tablePath = join(directory, `${stem}_sweep.csv`);
    this.#path = join(directory, `${stem}_sweep.json`);
    this.#variable = variable;
    this.#entries = new Map(existsSync(this.#path) ? readEntries(this.#path) : []);
  }

  /** Nothing, if it was made with other inputs. */
  entryOf({ name, fingerprint }: Point): Entry | undefined {
    const entry = this.#entries.get(name);
    return entry?.fingerprint === fingerprint ? entry : undefined;
  }

  isStale(point: Point): boolean {
    return succeeded(this.#entries.get(point.name)) && !this.entryOf(point);
  }

  record({ name, fingerprint }: Point, entry: Entry): void {
    this.#entries.set(name, { ...entry, fingerprint });
  }

  forget({ name }: Point): void {
    this.#entries.delete(name);
  }

  save(points: readonly Point[]): void {
    replaceText(this.#path, `${JSON.stringify({ points: Object.fromEntries(this.#entries) }, null, 2)}\n`);
    const entries = points.map((point) => this.entryOf(point));
    const columns = [...new Set(entries.flatMap((entry) => Object.keys(entry?.row ?? {})))];
    const rows = points.map(({ label }, k) => {
      const { state = 'pending', row = {} } = entries[k] ?? {};
      return [label, state, ...['Cycle', ...columns].map((column) => row[column] ?? '')];
    });
    writeCsv(this.tablePath, [[this.#variable, 'state', 'cycles', ...columns], ...rows]);
  }
}

function readEntries(file: string): [string, Entry][] {
  try {
    const { points } = JSON.parse(readFileSync(file, 'utf8')) as { points?: unknown };
    if (!isDictionary(points)) throw new Error('it lists no points');
    return Object.entries(points) as [string, Entry][];
  } catch (error) {
    const message = `this is not the record of a sweep (${messageOf(error)})`;
    throw new InputError({ file, message, remedy: 'Move it away to run every point again, or give another --name.' });
  }
}
