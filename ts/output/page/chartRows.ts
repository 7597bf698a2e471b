/** The report's rows, as the page's charts hold them. */
import type { ChartColumn, History } from '../../page/data.js';
import { GrowingArray } from '../../support/growingArray.js';
import type { Column } from '../reportColumns.js';
import { pack } from './pageFile.js';

/** Past this, every other row of the older half is dropped. */
const mostRows = 200_000;

export class ChartRows {
  readonly #shown: readonly (Pick<ChartColumn, 'name' | 'kind'> & { readonly place: number })[];
  /** The step, the cycle, and then each column that is shown. */
  readonly #lists: readonly GrowingArray<Float64Array>[];

  constructor(columns: readonly Column[]) {
    this.#shown = columns.flatMap(({ name, kind = 'monitor' }, place) =>
      kind === 'copy' ? [] : { name, kind, place },
    );
    this.#lists = Array.from({ length: 2 + this.#shown.length }, () => new GrowingArray<Float64Array>(Float64Array));
  }

  add(step: number, cycle: number, values: readonly number[]): void {
    const lists = this.#lists;
    lists[0].push(step);
    lists[1].push(cycle);
    this.#shown.forEach(({ place }, k) => lists[2 + k].push(values[place]));
    for (const list of lists[0].length > mostRows ? lists : []) {
      const kept = list.finish().filter((_, row) => row % 2 === 0 || 2 * row > mostRows);
      list.values.set(kept);
      list.length = kept.length;
    }
  }

  history(): History | undefined {
    const [steps, cycles, ...values] = this.#lists.map((list) => list.finish());
    if (cycles.length === 0) return undefined;
    return {
      cycles: pack(cycles, cycles[cycles.length >> 1]),
      steps: steps.at(-1)! > 0 ? pack(steps) : undefined,
      columns: this.#shown.map(({ name, kind }, k) => ({
        name,
        kind,
        values: pack(values[k], kind === 'residual' ? 0 : values[k].at(-1)),
      })),
    };
  }
}
