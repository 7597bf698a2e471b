/** The points of a sweep: what each is called, and a fingerprint of all that its answer depends on. */
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { digest, loadCase } from '../../config/loadCase.js';
import { findControlFile } from '../../config/sources/controlFile.js';
import type { Swept } from '../../config/sweptValues.js';
import { readableSize } from '../../formats/inputFile.js';
import { findMeshFile } from '../../formats/meshPath.js';
import { InputError } from '../../support/errors.js';
import type { Launch } from '../options.js';
import type { Pair } from '../pairs.js';

export interface Point {
  readonly value: unknown;
  /** The value as the table shows it. */
  readonly label: string;
  /** The stem of its results' names. */
  readonly name: string;
  /** Absent if the control file is not valid at this value. */
  readonly fingerprint?: string;
  readonly fault?: InputError;
  readonly timeAccurate?: boolean;
}

export class SweepInputs {
  /** The stem of the names of the sweep's files. */
  readonly stem: string;
  readonly #launch: Launch & Pair;
  readonly #swept: Swept;
  readonly #paths: Record<'mesh' | 'control', string>;
  #stamp = '';

  constructor(launch: Launch & Pair, swept: Swept) {
    const control = findControlFile(launch.parameters as string, launch.directory);
    this.stem = launch.name ?? control.stem;
    this.#launch = launch;
    this.#swept = swept;
    this.#paths = { mesh: findMeshFile(launch.mesh, launch.directory), control: control.path };
  }

  /** Whether the mesh or the control file has been written since `readPoints`. */
  get touched(): boolean {
    return this.#stamp !== this.#takeStamp();
  }

  /** Runs the control file at each value. One that is valid at none is refused. */
  async readPoints(signal?: AbortSignal): Promise<Point[]> {
    const named = this.#namePoints();
    this.#stamp = this.#takeStamp();
    const mesh = await hashFile(this.#paths.mesh);
    const points: Point[] = [];
    for (const point of named) {
      signal?.throwIfAborted();
      points.push({ ...point, ...(await this.#examine(point, mesh)) });
    }
    if (points.every(({ fault }) => fault)) throw points[0].fault!;
    return points;
  }

  #namePoints(): Point[] {
    const { variable, values } = this.#swept;
    const taken = new Map<string, string>();
    return values.map((value) => {
      const label = typeof value === 'string' ? value : JSON.stringify(value);
      const name = `${this.stem}_${`${variable}_${label}`.replace(/[^\p{L}\p{N}.+-]+/gu, '_').replace(/_$/, '')}`;
      const other = taken.get(name);
      taken.set(name, label);
      if (other === undefined) return { value, label, name };
      throw new InputError({
        where: `--define ${variable}`,
        message: other === label ? `${label} is given twice` : `${other} and ${label} would both write ${name}`,
        remedy: 'Give it once, or run a second sweep with its own --name.',
      });
    });
  }

  async #examine({ value, name }: Point, mesh: string): Promise<Partial<Point>> {
    const { parameters, directory, auto } = this.#launch;
    const define = { ...this.#launch.define, [this.#swept.variable]: value };
    try {
      const loaded = await loadCase(parameters, { directory, name, auto, define, onPrint: () => undefined });
      await loaded.close();
      // The dictionary shows what the file imports, and the definitions what only its functions use.
      const definitions = Object.entries(define).sort(([a], [b]) => (a < b ? -1 : 1));
      return {
        fingerprint: digest(JSON.stringify([mesh, loaded.md5, loaded.dictionary, definitions])),
        timeAccurate: loaded.settings.marching.stepping.kind !== 'steady',
      };
    } catch (error) {
      if (error instanceof InputError) return { fault: error };
      throw error;
    }
  }

  #takeStamp(): string {
    const stats = Object.values(this.#paths).map((path) => statSync(path, { throwIfNoEntry: false }));
    return JSON.stringify(stats.map((each) => [each?.mtimeMs, each?.size]));
  }
}

export async function hashFile(path: string): Promise<string> {
  readableSize(path);
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 22 })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
