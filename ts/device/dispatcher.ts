/** The devices that a user may ask for, and how each is opened. */
import { InputError, messageOf } from '../support/errors.js';
import type { Backend, Card, Obstacle, Offer } from './gpu/addon.js';
import { GpuDevice } from './gpu/gpuDevice.js';
import { explainRefusal } from './gpu/refusals.js';
import { surveySafely } from './gpu/rehearsal.js';

const deviceNames = ['cpu', 'gpu', 'emulated-gpu'] as const;
export type DeviceName = (typeof deviceNames)[number];

/** Undefined leaves the choice to the run. */
export function readDeviceName(asked?: string): DeviceName | undefined {
  if (asked === undefined) return undefined;
  const name = deviceNames.find((known) => known === String(asked).toLowerCase());
  if (name) return name;
  throw new InputError({ where: 'device', message: `there is no device '${asked}'`, remedy: 'Use -d cpu or -d gpu.' });
}

/** A switch is on unless it is empty or 0. */
export function isSet(variable: string): boolean {
  return !['', '0'].includes(process.env[variable] ?? '');
}

/** Each of these asks that MPI be handed the GPU's memory. */
export const directSwitches = ['ZCFD_GPUDIRECT', 'ZCFD_NCCL', 'PMPI_CUDA', 'MPICH_GPU_SUPPORT_ENABLED', 'MV2_USE_CUDA'];

export function backendsOf(name: Exclude<DeviceName, 'cpu'>): Backend[] {
  return name === 'gpu' ? ['cuda', 'hip'] : [isSet('ZCFD_EMULATED_SANITIZED') ? 'sanitized' : 'emulated'];
}

export interface OpenCard {
  readonly device: GpuDevice;
  readonly backend: Backend;
  readonly bus: string;
  /** Why each card that was tried before it would not open. */
  readonly passedOver: readonly string[];
}

/** A rank's place among those of its machine. */
export interface Seat {
  readonly place: number;
  readonly among: number;
}

/** A rank's card, or why there is none. */
export function openCard(
  name: Exclude<DeviceName, 'cpu'>,
  seat: Seat = { place: 0, among: 1 },
  sharesWithMpi = false,
): OpenCard | Obstacle {
  const obstacles: Obstacle[] = [];
  for (const backend of backendsOf(name)) {
    const found = surveySafely(backend, seat.place);
    const opened = 'cause' in found ? found : openAny(found, seat, sharesWithMpi);
    if ('device' in opened) return opened;
    obstacles.push(opened);
  }
  const detailed = obstacles.filter(({ cause }) => cause !== 'no addon');
  const [first] = detailed.length > 0 ? detailed : obstacles;
  const detail = (detailed.length > 0 ? detailed : obstacles).map((obstacle) => obstacle.detail).join('; ');
  if (detailed.length > 0 || obstacles.length === 1) return { ...first, detail };
  return { ...first, detail, remedy: "Load the toolkit, and run 'zcfd_build cuda' or 'zcfd_build hip' once." };
}

/** The rank's own card; failing that, one that is no other rank's; failing that, any. */
function openAny(offer: Offer, { place, among }: Seat, sharesWithMpi: boolean): OpenCard | Obstacle {
  const turned = (cards: readonly Card[]): Card[] => cards.map((_, k) => cards[(place + k) % cards.length]);
  const [own, ...others] = turned(offer.cards);
  const obstacles: Obstacle[] = [];
  for (const card of new Set([own, ...turned(offer.cards.slice(among)), ...others])) {
    const device = openDevice(offer, card, sharesWithMpi);
    if ('cause' in device) obstacles.push(device);
    else return { device, backend: offer.backend, bus: card.bus, passedOver: obstacles.map(({ detail }) => detail) };
  }
  const more = others.length > 0 ? `, and no other of the ${offer.cards.length} devices opens` : '';
  return { ...obstacles[0], detail: obstacles[0].detail + more };
}

export function openDevice({ backend, addon }: Offer, card: Card, sharesWithMpi = false): GpuDevice | Obstacle {
  const options = { pinned: !isSet('ZCFD_DISABLE_PINNED'), synchronous: isSet('ZCFD_DISPATCH_SYNC'), sharesWithMpi };
  try {
    return new GpuDevice(backend, addon, card, options);
  } catch (error) {
    return explainRefusal(backend, card, messageOf(error).split('\n')[0]);
  }
}
