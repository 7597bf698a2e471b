/** Reads the control file again whenever it changes during a run. A bad edit is reported, and changes nothing. */
import { readFileSync, statSync } from 'node:fs';
import type { Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import { digest, type LoadedCase } from '../config/loadCase.js';
import { liveKeys, mergeEdit, revise } from '../config/revision.js';
import { messageOf, throwIfAny } from '../support/errors.js';
import { findColumnFaults } from './preflight.js';

const lookMilliseconds = 250;

export interface EditListener {
  load(): Promise<LoadedCase>;
  note(note: Note): void;
  /** `dictionary` is the one that the run now follows, as JSON. */
  accept(dictionary: string): void;
}

export class EditWatch {
  /** The case as the run began, and after each accepted edit. */
  readonly revisions: Case[];
  readonly #listener: EditListener;
  readonly #timer?: NodeJS.Timeout;
  #md5: string;
  #dictionary: unknown;
  #reading = false;
  #closed = false;

  constructor({ settings, path, md5, dictionary }: LoadedCase, listener: EditListener) {
    this.revisions = [settings];
    this.#listener = listener;
    this.#md5 = md5;
    this.#dictionary = JSON.parse(dictionary);
    if (path === undefined) return;
    let [seen, read]: (string | undefined)[] = [];
    this.#timer = setInterval(() => {
      // An editor may be half-way through saving, so a file must look the same twice.
      const [before, now] = [seen, (seen = stampOf(path))];
      if (now === undefined || now !== before || now === read || this.#reading) return;
      read = now;
      if (md5Of(path) !== this.#md5) void this.#read(path);
    }, lookMilliseconds);
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#timer);
  }

  async #read(path: string): Promise<void> {
    const say = (level: Note['level'], text: string): void => {
      if (!this.#closed) this.#listener.note({ level, text: `${this.revisions[0].source} was edited${text}` });
    };
    this.#reading = true;
    this.#md5 = md5Of(path) ?? this.#md5;
    try {
      const loaded = await this.#listener.load();
      await loaded.close();
      const { settings, changed, incomplete } = revise(this.revisions.at(-1)!, loaded.settings);
      throwIfAny(findColumnFaults(settings));
      const { merged, waiting } = mergeEdit(this.#dictionary, JSON.parse(loaded.dictionary));
      if (incomplete)
        say('warning', `, but a run takes up only ${liveKeys}. The rest waits for a restart: ${waiting.join(', ')}`);
      else say('info', changed ? ', and the run follows the new settings' : ', with no change to its settings');
      if (!changed || this.#closed) return;
      this.revisions.push(settings);
      this.#dictionary = merged;
      this.#listener.accept(`${JSON.stringify(merged, undefined, 2)}\n`);
    } catch (error) {
      say('warning', `, but is not valid, so the run goes on as it was:\n${messageOf(error)}`);
    } finally {
      this.#reading = false;
    }
  }
}

function stampOf(path: string): string | undefined {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
}

function md5Of(path: string): string | undefined {
  try {
    return digest(readFileSync(path));
  } catch {
    return undefined;
  }
}
