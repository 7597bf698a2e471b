/** Finds and loads native/gpu/addon.cpp, as built for one runtime. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { messageOf } from '../../support/errors.js';
import { packagePath } from '../../support/installation.js';
import type { DeviceTraffic } from '../device.js';
import { sourceDigest } from '../generated/kernels.js';

/** The last two are the stand-in for tests: plain, and under AddressSanitizer and UBSan. */
export const backends = ['cuda', 'hip', 'emulated', 'sanitized'] as const;
export type Backend = (typeof backends)[number];

export const isStandIn = (backend: Backend): boolean => backend === 'emulated' || backend === 'sanitized';

export interface Card {
  /** Among those that are visible. */
  readonly ordinal: number;
  readonly name: string;
  readonly architecture: string;
  /** Tells it from the machine's others, whichever are visible. */
  readonly bus: string;
  readonly bytes: number;
  /** How many it holds at once. */
  readonly threads: number;
}

/** See native/gpu/session.hpp. A kernel is named by its place in `Addon.kernels`. */
export interface Session {
  freeBytes(): number;
  allocate(bytes: number): number;
  upload(address: number, bytes: Uint8Array): void;
  download(address: number, bytes: Uint8Array): void;
  launch(kernel: number, begin: number, end: number, values: Uint8Array): void;
  reduce(kernel: number, begin: number, end: number, values: Uint8Array): Float64Array;
  synchronise(): void;
  beginRecording(): void;
  endRecording(): number;
  replay(recording: number): void;
  counts(): DeviceTraffic;
  close(): void;
}

export interface Addon {
  readonly kernels: readonly string[];
  readonly sourceDigest: string;
  survey(): { cards: Card[]; fault?: string; lacksDriver?: boolean };
  readonly Session: new (ordinal: number, pinned: boolean, synchronous: boolean) => Session;
}

/** Why a runtime has no card to offer. */
export interface Obstacle {
  readonly cause: 'no addon' | 'no driver' | 'no device' | 'no usable device' | 'too little memory';
  readonly detail: string;
  readonly remedy: string;
}

/** A runtime that has cards. */
export interface Offer {
  readonly backend: Backend;
  readonly addon: Addon;
  readonly cards: readonly Card[];
}

export type Survey = Offer | Obstacle;

/** Each limits the cards that a process sees. CUDA reads only the first. */
export const cardMasks = ['CUDA_VISIBLE_DEVICES', 'HIP_VISIBLE_DEVICES', 'ROCR_VISIBLE_DEVICES'];

export const runtimeNames: Record<Backend, string> = {
  cuda: 'CUDA',
  hip: 'HIP',
  emulated: 'emulated',
  sanitized: 'sanitized',
};

export const addonFolder = (backend: Backend): string => packagePath(`build/gpu/${backend}`);
export const addonPath = (backend: Backend): string => `${addonFolder(backend)}/zcfd_gpu.node`;

export const leaveOut = (backend: Backend): string =>
  `${backend === 'hip' ? 'HIP' : 'CUDA'}_VISIBLE_DEVICES can leave a card out.`;

export function survey(backend: Backend): Survey {
  const name = runtimeNames[backend];
  const noAddon = (detail: string): Survey => ({
    cause: 'no addon',
    detail: `the ${name} addon ${detail}`,
    remedy: `Run 'zcfd_build ${backend}'${isStandIn(backend) ? '' : ', with the toolkit loaded'}.`,
  });
  if (!existsSync(addonPath(backend))) return noAddon('has not been built');
  let addon: Addon;
  try {
    addon = createRequire(import.meta.url)(addonPath(backend)) as Addon;
  } catch (error) {
    return noAddon(`does not load (${messageOf(error)})`);
  }
  // Its kernels would misread their arguments.
  if (addon.sourceDigest !== sourceDigest) return noAddon('was built from another release');

  let found: ReturnType<Addon['survey']>;
  try {
    found = addon.survey();
  } catch (error) {
    const remedy = `Check the cards with the driver's own tool. ${leaveOut(backend)}`;
    return { cause: 'no usable device', detail: `${name} cannot describe a device (${messageOf(error)})`, remedy };
  }
  const { cards, fault, lacksDriver } = found;
  if (cards.length > 0) return { backend, addon, cards };
  if (lacksDriver) {
    const remedy = "Run on a node that has a GPU, with a driver no older than the toolkit that 'zcfd_build' used.";
    return {
      cause: 'no driver',
      detail: `${name} finds no device, since its driver is missing or too old`,
      remedy,
    };
  }
  const limits = (backend === 'hip' ? cardMasks : cardMasks.slice(0, 1))
    .filter((variable) => variable in process.env)
    .map((variable) => ` under ${variable}='${process.env[variable]}'`);
  const detail = `${name} finds no device${limits.join(',')}${fault ? ` (${fault})` : ''}`;
  return {
    cause: 'no device',
    detail,
    remedy: "Run on a node that has a GPU; Slurm gives one with '--gres=gpu:1'.",
  };
}
