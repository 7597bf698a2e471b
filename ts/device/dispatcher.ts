/** The devices that a user may ask for, and how each is opened. */
import { InputError, messageOf } from '../support/errors.js';
import { type Backend, isStandIn, type Obstacle, type Survey, survey } from './gpu/addon.js';
import { GpuDevice } from './gpu/gpuDevice.js';

export const deviceNames = ['cpu', 'gpu', 'emulated-gpu'] as const;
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

export function backendsOf(name: Exclude<DeviceName, 'cpu'>): Backend[] {
  return name === 'gpu' ? ['cuda', 'hip'] : [isSet('ZCFD_EMULATED_SANITIZED') ? 'sanitized' : 'emulated'];
}

export interface OpenCard {
  readonly device: GpuDevice;
  readonly backend: Backend;
  readonly bus: string;
}

/** The card of the rank at `place` among those of its machine, or why there is none. */
export function openCard(name: Exclude<DeviceName, 'cpu'>, place: number, sharesWithMpi = false): OpenCard | Obstacle {
  const obstacles: Obstacle[] = [];
  for (const backend of backendsOf(name)) {
    const opened = openSurveyed(survey(backend), place, sharesWithMpi);
    if ('device' in opened) return opened;
    obstacles.push(opened);
  }
  const detailed = obstacles.filter(({ cause }) => cause !== 'no addon');
  const [first] = detailed.length > 0 ? detailed : obstacles;
  const detail = (detailed.length > 0 ? detailed : obstacles).map((obstacle) => obstacle.detail).join('; ');
  if (detailed.length > 0 || obstacles.length === 1) return { ...first, detail };
  return { ...first, detail, remedy: "Load the toolkit, and run 'zcfd_build cuda' or 'zcfd_build hip' once." };
}

export function openSurveyed(found: Survey, place: number, sharesWithMpi = false): OpenCard | Obstacle {
  if ('cause' in found) return found;
  const { backend, addon, cards } = found;
  const card = cards[place % cards.length];
  const options = { pinned: !isSet('ZCFD_DISABLE_PINNED'), synchronous: isSet('ZCFD_DISPATCH_SYNC'), sharesWithMpi };
  try {
    return { device: new GpuDevice(backend, addon, card, options), backend, bus: card.bus };
  } catch (error) {
    if (/memory is full|too little memory|out of memory/.test(messageOf(error))) {
      const detail = `device ${card.ordinal}, ${card.name}, lacks even the few tens of MB that an empty run needs`;
      return { cause: 'too little memory', detail, remedy: 'See what else is using it.' };
    }
    const rebuild = isStandIn(backend) ? '' : `Build for it with 'zcfd_build ${backend} --arch ${card.architecture}'. `;
    return {
      cause: 'no usable device',
      detail: `device ${card.ordinal}, ${card.name}, cannot run the solver (${messageOf(error).split('\n')[0]})`,
      remedy: `${rebuild}${backend === 'hip' ? 'HIP' : 'CUDA'}_VISIBLE_DEVICES can leave it out.`,
    };
  }
}
