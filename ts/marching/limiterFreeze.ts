/**
 * Limits that are frozen make other equations, whose answer is the true one only if they were taken at that answer.
 * So they are taken afresh each time that the frozen equations are nearly solved, for as long as that lowers the residual
 * of the true ones.
 */
import {
  type PartReader,
  type PartWriter,
  restoreNumbers,
  saveNumbers,
  type Stateful,
} from '../discretisation/stateful.js';
import type { Continuation } from './continuation.js';

/** In all, and in a row without progress. */
const [mostFreezes, mostIdle] = [25, 3];

const neverFrozen = { freezes: 0, fall: 1, least: 1, idle: 0, final: 0 };

export class LimiterFreeze implements Stateful {
  readonly partName = 'freeze';
  readonly tiedToProblem = true;
  /** `fall` is that of the true equations when the limits were last taken, and `least` the lowest of those. */
  #memory = { ...neverFrozen };

  constructor(private readonly continuation: Continuation) {}

  /** Whether the limits are frozen, but will be taken again. */
  get provisional(): boolean {
    return this.#memory.freezes > 0 && !this.#memory.final;
  }

  get due(): boolean {
    const { fall, blamesLimiter } = this.continuation;
    return !this.#memory.final && (blamesLimiter || (this.provisional && fall < 0.03 * this.#memory.fall));
  }

  /** After the first step with fresh limits. */
  taken(): { readonly first: boolean; readonly final: boolean; readonly fall: number } {
    const memory = this.#memory;
    const { fall } = this.continuation;
    const freezes = memory.freezes + 1;
    const idle = fall > 0.9 * memory.least ? memory.idle + 1 : 0;
    const final = freezes === mostFreezes || idle === mostIdle || fall < 1e-8;
    Object.assign(memory, { freezes, fall, least: Math.min(fall, memory.least), idle, final: Number(final) });
    return { first: freezes === 1, final, fall };
  }

  forget(): void {
    if (this.#memory.freezes > 0) this.continuation.forgetStall();
    this.#memory = { ...neverFrozen };
  }

  save(part: PartWriter): void {
    saveNumbers(part, this.#memory);
  }

  restore(part: PartReader): void {
    restoreNumbers(part, this.#memory);
  }
}
