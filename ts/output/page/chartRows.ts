/** The report's rows, as the page's charts hold them. */
import type { ChartColumn, History } from '../../page/data.js';
import { GrowingArray } from '../../support/growingArray.js';
import type { Column } from '../reportColumns.js';
import { pack } from './pageFile.js';

/** A running page is written again and again, so it has few rows. */
export const mostRows = { running: 4000, ended: 200_000 };

export class ChartRows {
  readonly #shown: readonly (Pick<ChartColumn, 'name' | 'kind'> & { readonly place: number })[];
  /** The row's number, the step, the cycle, and then each column that is shown. */
  readonly #lists: readonly GrowingArray<Float64Array>[];
  #count = 0;
  /** Of the older rows, one in this many is kept. */
  #stride = 1;

  constructor(
    columns: readonly Column[],
    private readonly most = mostRows.ended,
  ) {
    this.#shown = columns.flatMap(({ name, kind = 'monitor' }, place) =>
      kind === 'copy' ? [] : { name, kind, place },
    );
    this.#lists = Array.from({ length: 3 + this.#shown.length }, () => new GrowingArray<Float64Array>(Float64Array));
  }

  get isThinned(): boolean {
    return this.#stride > 1;
  }

  add(step: number, cycle: number, values: readonly number[]): void {
    const lists = this.#lists;
    lists[0].push(this.#count++);
    lists[1].push(step);
    lists[2].push(cycle);
    this.#shown.forEach(({ place }, k) => lists[3 + k].push(values[place]));
    if (lists[0].length > this.most) this.#thin();
  }

  /** The newest quarter stays whole, and the rest take up at most a half. */
  #thin(): void {
    const [numbers, firstNew] = [this.#lists[0].finish().slice(), this.#count - this.most / 4];
    while (firstNew / this.#stride > this.most / 2) this.#stride *= 2;
    for (const list of this.#lists) {
      list.length = 0;
      numbers.forEach((number, row) => {
        if (number >= firstNew || number % this.#stride === 0) list.push(list.values[row]);
      });
    }
  }

  history(): History | undefined {
    const [, steps, cycles, ...values] = this.#lists.map((list) => list.finish());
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
