/**
 * Keeps a second run of a case from writing over the first one's files. The lock names its process, so that one left by a
 * kill is seen through at once. A holder that cannot be looked up, on another node say, is known by touching the file.
 */
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../support/errors.js';

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Processes with the same one can look each other up. */
  readonly space?: string;
  /** Tells the process from a later one with its number. */
  readonly birth?: string;
}

const touchMilliseconds = 1000;
/** Some touches, and the seconds for which a network file system may hide them. */
const watchMilliseconds = 8000;

export class CaseLock {
  readonly #path: string;
  readonly #name: string;
  readonly #text: string;
  #touching?: NodeJS.Timeout;

  constructor(directory: string, caseName: string) {
    const holder: Holder = { host: hostname(), pid: process.pid, space: processSpace(), birth: birthOf(process.pid) };
    this.#path = join(directory, `.${caseName}.lock`);
    this.#name = caseName;
    this.#text = JSON.stringify({ ...holder, run: randomUUID() });
  }

  async take(): Promise<void> {
    while (this.#create() === 'EEXIST') {
      const found = this.#read();
      if (await this.#isHeld(found)) throw this.#refusal(found);
      if (this.#read() === found && unlessFailed(() => (rmSync(this.#path, { force: true }), true)) === undefined)
        return;
    }
  }

  /** Two runs that found the same stale lock may both have replaced it. */
  confirm(): void {
    const found = this.#read();
    if (this.#touching && found !== undefined && found !== this.#text) throw this.#refusal(found);
  }

  release(): void {
    clearInterval(this.#touching);
    if (this.#read() === this.#text) unlessFailed(() => rmSync(this.#path));
  }

  /** A folder that cannot be written is reported with the case's other faults, so only the error's code is given. */
  #create(): string | undefined {
    try {
      writeFileSync(this.#path, this.#text, { flag: 'wx' });
    } catch (error) {
      return (error as NodeJS.ErrnoException).code;
    }
    const touch = (): void => unlessFailed(() => utimesSync(this.#path, new Date(), new Date()));
    this.#touching = setInterval(touch, touchMilliseconds).unref();
    return undefined;
  }

  #read(): string | undefined {
    return unlessFailed(() => readFileSync(this.#path, 'utf8'));
  }

  async #isHeld(text?: string): Promise<boolean> {
    const holder = holderIn(text);
    if (holder?.space && holder.space === processSpace()) return birthOf(holder.pid) === holder.birth;
    if (
      holder &&
      !holder.space &&
      holder.host === hostname() &&
      unlessFailed(() => process.kill(holder.pid, 0)) === undefined
    )
      return false;
    // Reading the file makes a network file system look at it afresh.
    const touched = (): number | undefined => (this.#read(), unlessFailed(() => statSync(this.#path).mtimeMs));
    const [first, patience] = [touched(), holder ? watchMilliseconds : 2 * touchMilliseconds];
    for (const end = Date.now() + patience; Date.now() < end; await sleep(200)) {
      const now = touched();
      if (now === undefined || now !== first) return now !== undefined;
    }
    return false;
  }

  #refusal(text?: string): InputError {
    const holder = holderIn(text);
    return new InputError({
      file: this.#path,
      message: `the case '${this.#name}' is already running in this folder${holder ? `, as process ${holder.pid} on ${holder.host}` : ''}`,
      remedy: 'Wait for it or stop it, or give this run another name with --name.',
    });
  }
}

function holderIn(text = ''): Holder | undefined {
  const holder = unlessFailed(() => JSON.parse(text) as Partial<Holder> | null);
  return Number.isInteger(holder?.pid) ? (holder as Holder) : undefined;
}

/** On Linux: this boot of this machine, and the container. */
function processSpace(): string | undefined {
  return unlessFailed(
    () => `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${readlinkSync('/proc/self/ns/pid')}`,
  );
}

/** Undefined once it has died, even if no parent has collected it. */
function birthOf(pid: number): string | undefined {
  const fields = unlessFailed(() => readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' '));
  return fields && !'ZX'.includes(fields[0]) ? fields[19] : undefined;
}

function unlessFailed<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
