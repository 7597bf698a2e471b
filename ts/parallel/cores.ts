import { readFileSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { allGatherData, type Communicator } from './communicator.js';

/** Collective. Ranks on one machine share the cores, unless their launcher has bound each to its own. */
export function shareOfCores(communicator: Communicator): number {
  const own = `${hostname()} ${allowedCores()}`;
  const sharers = allGatherData(communicator, own).filter((theirs) => theirs === own).length;
  return Math.max(1, Math.floor(availableParallelism() / sharers));
}

function allowedCores(): string {
  try {
    return /^Cpus_allowed:.*/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[0] ?? '';
  } catch {
    return '';
  }
}
