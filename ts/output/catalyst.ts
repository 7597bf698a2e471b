/** Runs ParaView Catalyst scripts beside the solver. Each has a process of its own, so that no failure spreads. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import type { FileReference } from '../config/case.js';
import type { Note } from '../config/findings.js';
import { InputError } from '../support/errors.js';
import { packagePath } from '../support/installation.js';
import { findProgram } from '../support/programs.js';

export interface ScriptStep {
  readonly step: number;
  readonly time: number;
  /** The pieces of the volume, and of each type of boundary. */
  readonly channels: Readonly<Record<string, readonly string[]>>;
}

export interface Script extends FileReference {
  readonly path: string;
}

/** The host's line for the end of each request, as python/zcfd_paraview/catalyst_host.py has it. */
const doneMark = '@zcfd-done';
/** ParaView says this of every source at the first step, since it sets them twice. */
const falseAlarm = 'New time step is not after last time step';
/** What a script is allowed once the run has been asked to stop. */
const partingMilliseconds = 10_000;

export class Catalyst {
  readonly #hosts: readonly Host[];
  #working: Promise<unknown> = Promise.resolve();

  constructor(scripts: readonly Script[], directory: string, note: (note: Note) => void) {
    this.#hosts = scripts.map((script) => new Host(script, directory, note));
  }

  /** Refuses a case whose scripts no ParaView can run. */
  async check(source: string): Promise<void> {
    for (const host of this.#hosts) {
      const complaint = await host.started;
      if (complaint === undefined) continue;
      throw new InputError({
        file: source,
        where: host.script.key,
        message: `Catalyst scripts need ParaView's Python, and ${complaint}`,
        remedy: "Put its pvpython on the PATH (Debian's package is python3-paraview), or name it in ZCFD_PVPYTHON.",
      });
    }
  }

  /** Resolves once the step before is done, and this one has begun. */
  async begin(step: ScriptStep): Promise<void> {
    await this.#working;
    this.#working = Promise.all(this.#hosts.map((host) => host.run(step))).then(() => {
      for (const piece of Object.values(step.channels).flat()) rmSync(piece, { force: true });
    });
  }

  hurry(): void {
    setTimeout(() => this.#hosts.forEach((host) => host.kill()), partingMilliseconds).unref();
  }

  async close(): Promise<void> {
    await this.#working;
    await Promise.all(this.#hosts.map((host) => host.close()));
  }
}

class Host {
  /** With what went wrong, if ParaView did not load. */
  readonly started: Promise<string | undefined>;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #note: (note: Note) => void;
  readonly #ended: Promise<string>;
  #printed: string[] = [];
  #onDone = (): void => undefined;
  #hasFailed = false;
  #isOver = false;

  constructor(
    readonly script: Script,
    directory: string,
    note: (note: Note) => void,
  ) {
    const python = process.env.ZCFD_PVPYTHON || 'pvpython';
    const command = [...screenFor(script), python, packagePath('python/zcfd_paraview/catalyst_host.py'), script.path];
    // In a group of its own it misses a terminal's Ctrl-C, and lives to take the last step.
    const child = (this.#child = spawn(command[0], command.slice(1), { cwd: directory, detached: true }));
    this.#note = note;
    child.stdin.on('error', () => undefined);
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on('line', (line) => this.#hear(stripVTControlCharacters(line)));
    this.#ended = new Promise((resolve) => {
      child.on('error', ({ message }) => resolve(`'${python}' cannot be started (${message})`));
      child.on('close', (status, signal) => resolve(`'${python}' ended (${signal ?? `status ${status}`})`));
    });
    this.started = this.#answer().then((end) => end && [end, ...this.#printed.slice(-1)].join(': '));
    void this.started.then(() => (this.#printed = []));
  }

  async run(step: ScriptStep): Promise<void> {
    if (this.#isOver) return;
    this.#child.stdin.write(`${JSON.stringify(step)}\n`);
    this.#report(`at step ${step.step}`, await this.#answer());
  }

  async close(): Promise<void> {
    this.#child.stdin.end();
    await this.#ended;
    if (!this.#isOver) this.#report('at its end');
    this.#isOver = true;
  }

  kill(): void {
    if (this.#child.exitCode === null && this.#child.signalCode === null && this.#child.pid)
      process.kill(-this.#child.pid, 'SIGKILL');
  }

  #hear(line: string): void {
    if (line === doneMark) this.#onDone();
    else if (line.trim() && !line.includes(falseAlarm)) this.#printed.push(line);
  }

  /** Says how the process ended, if it did so instead. */
  async #answer(): Promise<string | undefined> {
    const end = await Promise.race([
      new Promise<undefined>((resolve) => (this.#onDone = () => resolve(undefined))),
      this.#ended,
    ]);
    this.#isOver = end !== undefined;
    return end;
  }

  /** ParaView catches a script's exceptions, and only prints them. */
  #report(when: string, end?: string): void {
    const { file } = this.script;
    const lines = this.#printed.splice(0);
    const failed = end !== undefined || lines.some((line) => /^Traceback|^\w*Error\b|ERR\|/.test(line));
    if (!failed) return lines.forEach((line) => this.#note({ level: 'info', text: `${file}: ${line}` }));
    if (this.#hasFailed && !end) return this.#note({ level: 'info', text: `${file} failed again ${when}` });
    this.#hasFailed = true;
    const sequel = end ? `, and is not run again: ${end}` : '';
    const text = [`the script ${file} failed ${when}${sequel}. The run goes on.`, ...lines.slice(-20)].join('\n    ');
    this.#note({ level: 'warning', text });
  }
}

/** A ParaView that was built for X cannot draw without a display. */
function screenFor({ path }: Script): string[] {
  if (process.env.DISPLAY || !path.endsWith('.py') || !findProgram('xvfb-run')) return [];
  return /Create(Render)?View\(/.test(readFileSync(path, 'utf8')) ? ['xvfb-run', '--auto-servernum'] : [];
}
