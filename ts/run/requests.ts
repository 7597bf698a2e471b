/** What the supervisor or the clock asks of a run under way. Ranks hear it at different times, and agree as they poll. */
import { describeOverruled, following } from '../config/agreement.js';
import type { Case } from '../config/case.js';
import { allReduce, onFirstRank } from '../parallel/communicator.js';
import { Deadline } from './deadline.js';
import type { Simulation } from './simulation.js';

export class Requests {
  /** Why the run should end after the present step. */
  stop?: 'asked' | 'time';
  readonly #simulation: Simulation;
  readonly #deadline?: Deadline;
  /** For each case: how many edits have been heard of and taken, and what they left. */
  readonly #edits: { heard: number; taken: number; given: Case }[];

  constructor(simulation: Simulation) {
    const { context, members } = simulation;
    this.#simulation = simulation;
    this.#edits = members.map(({ loaded }) => ({ heard: 0, taken: 0, given: loaded.given }));
    if (context.deadline !== undefined)
      this.#deadline = new Deadline(
        context.deadline,
        members.map(({ scene }) => scene.mesh),
      );
  }

  /** Collective. Says whether any rank is faulty. The clock is looked at only where the run `mayEnd` soon. */
  poll(faulty: boolean, mayEnd = true): boolean {
    const { context, members } = this.#simulation;
    const own = [
      faulty,
      context.link.stopRequested,
      mayEnd && (this.#deadline?.isNear ?? false),
      ...members.flatMap(({ context: { link }, photographer }) => [link.edits, photographer.wantsPicture]),
    ];
    const [anyFault, asked, late, ...ofCases] = allReduce(context.communicator, 'maximum', own.map(Number));
    this.stop = asked > 0 ? 'asked' : late > 0 ? 'time' : undefined;
    members.forEach(({ photographer }, k) => {
      this.#edits[k].heard = ofCases[2 * k];
      photographer.isAgreed = ofCases[2 * k + 1] > 0;
    });
    return anyFault > 0;
  }

  /** Collective. The cases as the latest edits of the control files left them, once for each. */
  takeEdits(): Case[] | undefined {
    const edits = this.#edits;
    if (edits.every(({ heard, taken }) => heard === taken)) return undefined;
    this.#simulation.members.forEach(({ context: { communicator, link } }, k) => {
      const { heard, taken } = edits[k];
      if (heard === taken) return;
      edits[k] = { heard, taken: heard, given: onFirstRank(communicator, () => link.ask('edit', heard)) };
      for (const note of describeOverruled(edits[0].given, edits[k].given)) link.tell({ kind: 'note', note });
    });
    return edits.map(({ given }) => following(edits[0].given, given));
  }
}
