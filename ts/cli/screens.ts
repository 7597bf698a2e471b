/** A run on the screen: a progress bar on a terminal, and the log's plain lines in a pipe. */
import { format } from 'node:util';
import { SingleBar } from 'cli-progress';
import type { Screen } from '../run/journal.js';

function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

export function overhear(onPrint: (line: string) => void): void {
  console.log = console.info = console.warn = (...values: unknown[]): void => onPrint(format(...values));
}

/** Open MPI gives its ranks a terminal wherever their output goes. */
export function chooseScreen(inJob: boolean): Screen {
  return !inJob && process.stdout.isTTY && process.env.TERM !== 'dumb' ? terminal() : pipe();
}

function pipe(): Screen {
  const nothing = (): void => undefined;
  return { say: print, report: print, begin: nothing, replan: nothing, reach: nothing, end: nothing, overhear };
}

function terminal(): Screen {
  const bar = new SingleBar({
    stream: process.stdout,
    format: '[{bar}] cycle {cycle}/{last} | {eta_formatted} left | {residual}',
    barsize: 24,
    etaBuffer: 50,
    clearOnComplete: true,
    // Otherwise it would turn off the terminal's wrapping, which a killed run could not turn on again.
    linewrap: true,
    gracefulExit: false,
  });
  let first = 0;
  /** Each case's latest. */
  const reports = new Map<string | undefined, { lines: readonly string[]; residual: number; label: string }>();
  return {
    overhear,
    say(lines) {
      if (bar.isActive) process.stdout.write('\r\x1b[K');
      print(lines);
    },
    begin(firstCycle, lastCycle) {
      first = firstCycle;
      bar.start(lastCycle - firstCycle, 0, { cycle: firstCycle, last: lastCycle, residual: '' });
    },
    report(lines, { values: [residual] }, [{ name }], owner) {
      reports.set(owner, { lines, residual, label: owner === undefined ? name : `[${owner}] ${name}` });
      const largest = [...reports.values()].reduce((a, b) => (b.residual > a.residual ? b : a));
      bar.update({ residual: `${largest.label} ${largest.residual.toExponential(2)}` });
    },
    replan(lastCycle) {
      bar.setTotal(lastCycle - first);
      bar.update({ last: lastCycle });
    },
    reach: (cycle) => bar.update(cycle - first, { cycle }),
    end() {
      bar.stop();
      for (const { lines } of reports.values()) print(lines);
      reports.clear();
    },
  };
}
