/** How commands stop on a signal, and the exit status that says so. */
import { constants } from 'node:os';

export const stopSignals = ['SIGINT', 'SIGTERM'] as const;

export const statusAfter = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** The one that an exit status tells of, if any. */
export const signalBehind = (status: number): NodeJS.Signals | undefined =>
  (Object.keys(constants.signals) as NodeJS.Signals[]).find((signal) => statusAfter(signal) === status);

/** Its reason is the signal. */
export function stopOnSignals(): AbortController {
  const stop = new AbortController();
  for (const signal of stopSignals) process.on(signal, () => stop.abort(signal));
  return stop;
}

/** Gives the exit status of a run that was stopped. In an MPI job, the signal may have come to another rank. */
export function leaveStopped({ signal }: AbortController): number {
  // Only a control file that was still running can keep the process alive this long.
  setTimeout(() => process.exit(), 600).unref();
  return statusAfter((signal.reason ?? 'SIGTERM') as NodeJS.Signals);
}
