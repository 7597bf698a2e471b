/** Refuses a case that this machine cannot hold, which the system would otherwise kill without a word. */
import { readFileSync } from 'node:fs';
import { hostname, totalmem } from 'node:os';
import { allGatherData, allReduce, type Communicator } from '../parallel/communicator.js';
import type { Problem } from '../support/errors.js';
import { describeBytes } from '../support/memory.js';

/** Pages that are never touched cost nothing, so a run may take as little as this share of its estimate. */
export const leastShare = 0.7;
/** What set-up takes for the mesh alone, on any device. */
export const meshBytesPerFace = 150;

/** Collective. The most that a case may take over all its ranks. */
export function leastRoom(communicator: Communicator): number {
  const all = allGatherData(communicator, { host: hostname(), pid: process.pid });
  const here = all.filter(({ host }) => host === hostname());
  const own = roomOfRank(here.length, here.filter(({ pid }) => pid === process.pid).length);
  return all.length * allReduce(communicator, 'minimum', [own])[0];
}

/** For one of so many ranks. A job's or a container's limit may be for each process. */
export function roomOfRank(onMachine = 1, inProcess = 1): number {
  const given = Number(process.env.ZCFD_MACHINE_MEMORY) * 2 ** 30;
  if (given > 0) return given / onMachine;
  const swap = swapBytes();
  return Math.min((totalmem() + swap) / onMachine, ((process.constrainedMemory() || Infinity) + swap) / inProcess);
}

export function tooLarge(need: string, room: number): Problem {
  return {
    message: `${need} of memory, and there is room for ${describeBytes(room)}`,
    remedy:
      'Use a coarser mesh, a larger machine, or more machines with --mpi. ZCFD_MACHINE_MEMORY, in GiB, overrules this.',
  };
}

function swapBytes(): number {
  try {
    return 1024 * Number(/^SwapTotal: *(\d+)/m.exec(readFileSync('/proc/meminfo', 'utf8'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}
