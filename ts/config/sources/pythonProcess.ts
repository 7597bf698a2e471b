/** The child process that runs a Python control file, and the messages to and from it (python/zcfd/host/channel.py). */
import { type ChildProcess, spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError, SystemError } from '../../support/errors.js';
import { packagePath } from '../../support/installation.js';

/** On the pipe: the byte lengths of the two parts, the header as JSON, then the numbers as they lie in memory. */
export interface Message<Header> {
  readonly header: Header;
  readonly numbers: Float64Array;
}

const prefixBytes = 8;

/** The child ends itself a second after its pipe closes, unless a call into a library never lets it. */
const killAfterMs = 3000;

export class PythonProcess {
  private readonly child: ChildProcess;
  private readonly requests: Writable;
  private readonly flushers: (() => void)[];
  /** Requests are answered in order. */
  private readonly waiting: { resolve(reply: Message<unknown>): void; reject(error: Error): void }[] = [];
  private readonly ended: Promise<void>;
  private failure?: Error;

  constructor(file: string, directory: string, onPrint: (line: string) => void) {
    const python = process.env.ZCFD_PYTHON || 'python3';
    const PYTHONPATH = [packagePath('python'), process.env.PYTHONPATH].filter(Boolean).join(delimiter);
    this.child = spawn(python, ['-B', '-u', packagePath('python/zcfd_host.py')], {
      cwd: directory,
      env: { ...process.env, PYTHONPATH, PYTHONIOENCODING: 'utf-8:replace' },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
    });
    const [, stdout, stderr, requests, replies] = this.child.stdio;
    // A broken pipe means that the child has gone, which its exit reports.
    for (const stream of this.child.stdio) stream?.on('error', () => undefined);
    this.requests = requests as Writable;
    this.flushers = [stdout, stderr].map((stream) => forwardLines(stream as Readable, onPrint));
    readMessages(replies as Readable, (reply) => this.waiting.shift()?.resolve(reply));

    this.ended = new Promise<Error>((resolve) => {
      this.child.on('error', (error) => resolve(cannotStart(file, python, error)));
      this.child.on('exit', (status, signal) => resolve(lost(file, python, signal ?? `status ${status}`)));
    }).then(async (failure) => {
      await this.drainPrints();
      this.failure = failure;
      // A process that the control file started may still hold the other ends.
      for (const stream of this.child.stdio) stream?.destroy();
      for (const request of this.waiting.splice(0)) request.reject(failure);
    });
  }

  async request<Reply>(header: object, numbers: Float64Array = new Float64Array()): Promise<Message<Reply>> {
    if (this.failure) throw this.failure;
    const text = Buffer.from(JSON.stringify(header));
    const prefix = Buffer.alloc(prefixBytes);
    prefix.writeUInt32LE(text.length, 0);
    prefix.writeUInt32LE(numbers.byteLength, 4);
    this.requests.write(
      Buffer.concat([prefix, text, Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength)]),
    );
    const reply = await new Promise<Message<unknown>>((resolve, reject) => this.waiting.push({ resolve, reject }));
    await this.drainPrints();
    return reply as Message<Reply>;
  }

  async close(): Promise<void> {
    this.requests.end();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), killAfterMs);
    await this.ended;
    clearTimeout(timer);
  }

  /** What was printed before a reply is already in its pipe, so one whole turn of the event loop reads it. */
  private async drainPrints(): Promise<void> {
    await nextTurn();
    await nextTurn();
    for (const flush of this.flushers) flush();
  }
}

/** Gives a function that passes on an unfinished line. */
function forwardLines(stream: Readable, onLine: (line: string) => void): () => void {
  let unfinished = '';
  stream.setEncoding('utf8').on('data', (text: string) => {
    const lines = text.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) onLine(line.replace(/\r$/, ''));
  });
  return () => {
    if (unfinished) onLine(unfinished);
    unfinished = '';
  };
}

function readMessages(stream: Readable, onMessage: (message: Message<unknown>) => void): void {
  let prefix: Buffer | null = null;
  stream.on('readable', () => {
    for (;;) {
      prefix ??= stream.read(prefixBytes) as Buffer | null;
      if (prefix?.length !== prefixBytes) return;
      const [textBytes, numberBytes] = [prefix.readUInt32LE(0), prefix.readUInt32LE(4)];
      const body = stream.read(textBytes + numberBytes) as Buffer | null;
      if (body?.length !== textBytes + numberBytes) return;
      prefix = null;
      const numbers = new Float64Array(numberBytes / Float64Array.BYTES_PER_ELEMENT);
      body.copy(new Uint8Array(numbers.buffer), 0, textBytes);
      onMessage({ header: JSON.parse(body.toString('utf8', 0, textBytes)), numbers });
    }
  });
}

function cannotStart(file: string, python: string, error: Error): InputError {
  return new InputError({
    file,
    message: `a Python control file needs '${python}', which could not be started (${error.message})`,
    remedy: 'Install Python 3.8 or later, or set ZCFD_PYTHON to it. A .ts, .mjs or .json control file needs no Python.',
  });
}

function lost(file: string, python: string, how: string): SystemError {
  return new SystemError(
    `the Python process that runs ${file} ended (${how})\n` +
      `    Look at what it printed, and check that '${python}' is Python 3.8 or later and was not killed.`,
  );
}
