/** What the supervisor asks of a run under way. Ranks hear it at different times, and agree on it as they poll. */
import type { Case } from '../config/case.js';
import { allReduce } from '../parallel/communicator.js';
import type { RankContext } from './rankContext.js';

export class Requests {
  stopping = false;
  readonly #context: RankContext;
  #editsHeard = 0;
  #editsTaken = 0;

  constructor(context: RankContext) {
    this.#context = context;
  }

  /** Collective. Says whether any rank is faulty. */
  poll(faulty: boolean): boolean {
    const { communicator, link } = this.#context;
    const [anyFault, anyStop, edits] = allReduce(communicator, 'maximum', [
      Number(faulty),
      Number(link.stopRequested),
      link.edits,
    ]);
    this.stopping = anyStop > 0;
    this.#editsHeard = edits;
    return anyFault > 0;
  }

  /** The case as the latest edit of the control file left it, once for each. */
  takeEdit(): Case | undefined {
    if (this.#editsTaken === this.#editsHeard) return undefined;
    return this.#context.link.ask('edit', (this.#editsTaken = this.#editsHeard));
  }
}
