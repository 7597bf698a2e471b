/** What the supervisor or the clock asks of a run under way. Ranks hear it at different times, and agree as they poll. */
import type { Case } from '../config/case.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Photographer } from '../output/page/photographer.js';
import { allReduce, onFirstRank } from '../parallel/communicator.js';
import { Deadline } from './deadline.js';
import type { RankContext } from './rankContext.js';

export class Requests {
  /** Why the run should end after the present step. */
  stop?: 'asked' | 'time';
  readonly #context: RankContext;
  readonly #photographer: Photographer;
  readonly #deadline?: Deadline;
  #editsHeard = 0;
  #editsTaken = 0;

  constructor(context: RankContext, mesh: LocalMesh, photographer: Photographer) {
    this.#photographer = photographer;
    this.#context = context;
    if (context.deadline !== undefined) this.#deadline = new Deadline(context.deadline, mesh);
  }

  /** Collective. Says whether any rank is faulty. The clock is looked at only where the run `mayEnd` soon. */
  poll(faulty: boolean, mayEnd = true): boolean {
    const { communicator, link } = this.#context;
    const own = [
      faulty,
      link.stopRequested,
      mayEnd && (this.#deadline?.isNear ?? false),
      link.edits,
      this.#photographer.wantsPicture,
    ];
    const [anyFault, asked, late, edits, picture] = allReduce(communicator, 'maximum', own.map(Number));
    this.stop = asked > 0 ? 'asked' : late > 0 ? 'time' : undefined;
    this.#editsHeard = edits;
    this.#photographer.isAgreed = picture > 0;
    return anyFault > 0;
  }

  /** Collective. The case as the latest edit of the control file left it, once for each. */
  takeEdit(): Case | undefined {
    if (this.#editsTaken === this.#editsHeard) return undefined;
    const { communicator, link } = this.#context;
    this.#editsTaken = this.#editsHeard;
    return onFirstRank(communicator, () => link.ask('edit', this.#editsTaken));
  }
}
