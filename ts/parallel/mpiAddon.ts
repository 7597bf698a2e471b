/** Loads native/mpi/addon.cpp, as built for this machine's MPI. */
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { InputError, messageOf } from '../support/errors.js';
import { packagePath } from '../support/installation.js';

/** The host's, or a device's. */
export type Memory = [bytes: Uint8Array] | [address: number, byteLength: number];

export interface MpiAddon {
  library(): Buffer;
  /** Gives this process's rank. */
  start(): number;
  size(): number;
  /** Whether the library takes that runtime's pointers: 1, 0, or -1 if it cannot be asked. */
  knowsDevice(isHip: number): number;
  send(rank: number, ...memory: Memory): void;
  receive(rank: number, ...memory: Memory): void;
  progress(milliseconds: number): 0 | 1;
  raiseAlarm(rank: number, bytes: Uint8Array): void;
  takeAlarm(): Buffer | undefined;
  end(): void;
  quit(status: number): never;
}

export const addonPath = packagePath('build/mpi/zcfd_mpi.node');

export function loadMpi(): MpiAddon {
  const remedy = "Load the cluster's MPI, and run 'zcfd_build mpi' once.";
  if (!existsSync(addonPath)) throw new InputError({ message: 'this copy has not been built for MPI', remedy });
  const module = { exports: {} };
  try {
    // Open MPI's plug-ins look for its symbols among the global ones.
    process.dlopen(module, addonPath, constants.dlopen.RTLD_NOW | constants.dlopen.RTLD_GLOBAL);
  } catch (error) {
    throw new InputError({ file: addonPath, message: `the MPI addon does not load: ${messageOf(error)}`, remedy });
  }
  return module.exports as MpiAddon;
}
