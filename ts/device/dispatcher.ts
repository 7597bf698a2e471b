/** Chooses and opens a device. */
import { InputError } from '../support/errors.js';
import type { Device } from './device.js';
import { WasmTeam } from './wasm/team.js';

export type DeviceName = 'cpu';

/** Settles what the user asked for, before anything is loaded. It never falls back in silence. */
export function chooseDevice(asked = 'cpu'): DeviceName {
  const name = asked.toLowerCase();
  if (name === 'cpu') return name;
  throw new InputError({
    where: 'device',
    message: name === 'gpu' ? "'gpu' is not supported in this release" : `there is no device '${asked}'`,
    remedy: 'Use -d cpu.',
  });
}

const openers: Record<DeviceName, (threads: number) => Device> = { cpu: (threads) => new WasmTeam(threads) };

export function openDevice(name: DeviceName, threads: number): Device {
  return openers[name](threads);
}
