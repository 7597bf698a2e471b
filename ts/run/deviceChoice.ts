/** Which device the ranks use. They all use the same kind, and never another than was asked for. */
import { availableParallelism, hostname } from 'node:os';
import type { Device } from '../device/device.js';
import { type DeviceName, directSwitches, isSet, openCard, type OpenCard } from '../device/dispatcher.js';
import type { Obstacle } from '../device/gpu/addon.js';
import { WasmTeam } from '../device/wasm/team.js';
import { mostBytes } from '../device/wasm/heap.js';
import { allGatherData, allReduce, type Communicator } from '../parallel/communicator.js';
import { shareOfCores } from '../parallel/cores.js';
import { loadMpi } from '../parallel/mpiAddon.js';
import { InputError, ShortOfMemory } from '../support/errors.js';
import { describeBytes } from '../support/memory.js';
import { memoryMargin } from './capacity.js';
import { leastRoom, leastShare, tooLarge } from './machineMemory.js';
import type { SupervisorLink } from './supervisorLink.js';

export interface DeviceWishes {
  /** By default, a GPU if one works. */
  readonly asked?: DeviceName;
  /** By default, the rank's share of the cores. */
  readonly threads?: number;
  /** A limit on a CPU rank's memory, beside its device's. */
  readonly rankBytes?: number;
  readonly usesMpi: boolean;
}

export class DeviceChoice {
  readonly #communicator: Communicator;
  readonly #link: SupervisorLink;
  readonly #wishes: DeviceWishes;
  #card?: OpenCard;
  #team?: Device;
  /** How many ranks use this one's card. */
  #sharers = 1;

  constructor(communicator: Communicator, link: SupervisorLink, wishes: DeviceWishes) {
    this.#communicator = communicator;
    this.#link = link;
    this.#wishes = wishes;
  }

  /** Collective. It comes before the mesh is read, so that a GPU that is missing costs no time. */
  findCards(): void {
    const [communicator, { asked = 'gpu', usesMpi }] = [this.#communicator, this.#wishes];
    if (asked === 'cpu') return;
    const host = hostname();
    const hosts = allGatherData(communicator, host);
    const countHere = (some: string[]): number => some.filter((other) => other === host).length;
    const seat = { place: countHere(hosts.slice(0, communicator.rank)), among: countHere(hosts) };
    const opened = openCard(asked, seat, usesMpi && directSwitches.some(isSet));
    if ('device' in opened) this.#card = opened;
    const own =
      'device' in opened
        ? { card: `${opened.bus} on ${host}`, passedOver: opened.passedOver.map((why) => `On ${host}, ${why}`) }
        : { host, obstacle: opened };
    const all = allGatherData(communicator, own);

    const failed = all.find(({ obstacle }) => obstacle);
    if (failed?.obstacle) {
      const where = all.every(({ host: theirs }) => theirs === failed.host) ? '' : ` on ${failed.host}`;
      return this.#doWithout({ ...failed.obstacle, detail: failed.obstacle.detail + where });
    }
    for (const why of new Set(all.flatMap(({ passedOver }) => passedOver ?? []))) {
      this.#link.note('warning', `${why}. Another GPU is used.`);
    }
    this.#sharers = all.filter(({ card }) => card === own.card).length;
    const cards = new Set(all.map(({ card }) => card)).size;
    if (cards < all.length)
      this.#link.note(
        'warning',
        `${all.length} ranks share ${cards} GPU${cards > 1 ? 's' : ''}. One rank for each is quicker.`,
      );
  }

  /** Collective. The device for a case that needs `bytes` over all ranks. */
  fit(bytes: number): Device {
    const { size } = this.#communicator;
    if (this.#card) {
      const { device } = this.#card;
      const [free] = allReduce(this.#communicator, 'minimum', [device.byteLimit / this.#sharers]);
      if (bytes <= size * free) return this.#settleOn(device);
      const gpus = Math.ceil(bytes / (free * this.#sharers));
      this.#doWithout({
        cause: 'too little memory',
        detail: `this case needs about ${describeBytes(bytes / size)} for each rank, and ${describeBytes(free)} is free`,
        remedy: `Run it on ${gpus} such GPUs or more, with -n ${gpus}.`,
      });
    }
    this.#checkMachines(bytes);
    const limit = Math.min(mostBytes, this.#wishes.rankBytes ?? Infinity);
    const ranks = Math.ceil(bytes / limit);
    if (ranks > size) {
      const message = `this case needs about ${describeBytes(bytes)}, and a rank holds ${describeBytes(limit)}`;
      throw new ShortOfMemory({ message, remedy: `Run it on ${ranks} ranks or more, with -n ${ranks}.` }, ranks);
    }
    // Every rank must make this call, though only some may have been given a number of threads.
    const share = shareOfCores(this.#communicator);
    const [wanted, cores] = [this.#wishes.threads ?? share, availableParallelism()];
    // Each launch would wait for the ones without a core.
    if (wanted > cores)
      this.#link.note('info', `Only ${cores} of the ${wanted} threads work, since a rank has no more cores`);
    return (this.#team = new WasmTeam(wanted, cores));
  }

  close(): void {
    this.#card?.device.close();
    this.#team?.close();
    this.#card = this.#team = undefined;
  }

  /** Collective. */
  #checkMachines(bytes: number): void {
    const room = leastRoom(this.#communicator);
    const problem = tooLarge(`this case needs about ${describeBytes(bytes)}`, room);
    if (leastShare * bytes > memoryMargin * room) throw new InputError(problem);
    if (bytes > room && this.#communicator.size * mostBytes >= bytes)
      this.#link.note('warning', `${problem.message}. The system may kill it.`);
  }

  #doWithout({ cause, detail, remedy }: Obstacle): void {
    this.close();
    const { asked } = this.#wishes;
    if (!asked) return this.#link.note('info', `The CPU is used, for want of a GPU (${cause}: ${detail})`);
    throw new InputError({ where: `-d ${asked}`, message: `${cause}: ${detail}`, remedy: `${remedy} Or use -d cpu.` });
  }

  #settleOn(device: Device): Device {
    const note = (text: string): void => this.#link.note('info', text);
    if (!this.#wishes.asked) note('A GPU is used, since one works; -d cpu keeps to the CPU');
    const variable = directSwitches.find(isSet);
    if (!variable || this.#communicator.size === 1) return device;
    if (!device.sharesWithMpi) note(`${variable} does not apply: ranks without MPI pass their halos through the host`);
    else {
      this.#checkMpi(variable);
      note(`${variable}: halos are handed to MPI in the GPU's memory`);
      if (isSet('ZCFD_NCCL')) note('ZCFD_NCCL acts as ZCFD_GPUDIRECT; the NCCL library itself is not used');
    }
    return device;
  }

  /** A library that took a GPU's address for the host's would crash. Any library reaches the stand-in's memory. */
  #checkMpi(variable: string): void {
    const { backend } = this.#card!;
    if (this.#wishes.asked === 'emulated-gpu' || loadMpi().knowsDevice(Number(backend === 'hip')) !== 0) return;
    throw new InputError({
      where: variable,
      message: "this MPI library says that it cannot reach a GPU's memory",
      remedy: "Unset it, or load an MPI that can and run 'zcfd_build mpi'.",
    });
  }
}
