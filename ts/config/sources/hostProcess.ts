/** A child process that runs a user's file and answers requests, on two pipes that nothing printed can enter. */
import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { encodeMessage, type Message, readMessages } from './messages.js';

/** The child ends itself a second after its pipe closes, unless a call into a library never lets it. */
const killAfterMs = 3000;

export interface HostCommand {
  readonly program: string;
  readonly args: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  cannotStart(error: Error): Error;
  /** `how` is a signal or an exit status. */
  lost(how: string): Error;
}

export class HostProcess {
  private readonly child: ChildProcess;
  private readonly requests: Writable;
  private readonly flushers: (() => void)[];
  /** Requests are answered in order. */
  private readonly waiting: { resolve(reply: Message<unknown>): void; reject(error: Error): void }[] = [];
  /** With the error that any later request gets. */
  readonly ended: Promise<Error>;
  private failure?: Error;
  /** The signal or status with which it ended. */
  ending?: string;

  constructor(command: HostCommand, directory: string, onPrint: (line: string) => void) {
    this.child = spawn(command.program, command.args, {
      cwd: directory,
      env: { ...process.env, ...command.env },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
    });
    const [, stdout, stderr, requests, replies] = this.child.stdio;
    // A broken pipe means that the child has gone, which its exit reports.
    for (const stream of this.child.stdio) stream?.on('error', () => undefined);
    this.requests = requests as Writable;
    this.flushers = [stdout, stderr].map((stream) => forwardLines(stream as Readable, onPrint));
    readMessages(replies as Readable, (reply) => this.waiting.shift()?.resolve(reply));

    this.ended = new Promise<Error>((resolve) => {
      this.child.on('error', (error) => resolve(command.cannotStart(error)));
      this.child.on('exit', (status, signal) => {
        this.ending = signal ?? `status ${status}`;
        resolve(command.lost(this.ending));
      });
    }).then(async (failure) => {
      await this.drainPrints();
      this.failure = failure;
      // A process that the file started may still hold the other ends.
      for (const stream of this.child.stdio) stream?.destroy();
      for (const request of this.waiting.splice(0)) request.reject(failure);
      return failure;
    });
  }

  async request<Reply>(header: object, numbers: Float64Array = new Float64Array()): Promise<Message<Reply>> {
    if (this.failure) throw this.failure;
    this.requests.write(encodeMessage({ header, numbers }));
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
