/** Each rank's own log: its share of the mesh, and at the end its traffic and memory. */
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import type { DeviceTraffic } from '../device/device.js';
import { makeFolder, replaceText } from '../support/files.js';
import { brief } from '../support/vector.js';
import type { Member } from './member.js';
import type { Simulation } from './simulation.js';

export class RankLog {
  readonly #simulation: Simulation;
  readonly #deviceAtStart?: DeviceTraffic;
  #traffic: string[] = [];

  /** Just before the first cycle. */
  constructor(simulation: Simulation) {
    this.#simulation = simulation;
    simulation.context.communicator.read();
    this.#deviceAtStart = simulation.context.device.traffic;
    this.#write([]);
  }

  /** After the last cycle, and before its output. */
  countTraffic(cycles: number): void {
    const { communicator, device } = this.#simulation.context;
    const each = (total: number): string => brief(total / cycles);
    const { messages, bytes, waits, seconds } = communicator.read();
    this.#traffic = [
      `For each cycle: ${each(messages)} messages of ${each(bytes)} bytes in all, ${each(waits)} waits of ${each(seconds)} s in all`,
    ];
    const [before, now] = [this.#deviceAtStart, device.traffic];
    if (!before || !now) return;
    const since = (count: keyof DeviceTraffic): string => each(now[count] - before[count]);
    this.#traffic.push(
      `On the device, for each cycle: ${since('bytesUp')} bytes up, ${since('bytesDown')} bytes down, ` +
        `${since('launches')} launches, ${since('replays')} replays, ${since('waits')} waits`,
    );
  }

  close(): void {
    const [used, peak] = [this.#simulation.context.device.bytesUsed, 1024 * process.resourceUsage().maxRSS];
    this.#write([
      ...this.#traffic,
      `Memory: ${brief(used / 1e6)} MB on the device; the process peaked at ${brief(peak / 1e6)} MB`,
    ]);
  }

  #write(closing: readonly string[]): void {
    for (const member of this.#simulation.members) this.#writeFor(member, closing);
  }

  #writeFor({ context, scene, files }: Member, closing: readonly string[]): void {
    const { communicator, device } = context;
    const { cellCount, ghostCount, faceCount, links } = scene.mesh;
    const neighbours = new Set(links.map(({ rank }) => rank).filter((rank) => rank !== communicator.rank));
    const lines = [
      `Rank ${communicator.rank} of ${communicator.size} on ${hostname()}, ${device.description}`,
      `${cellCount} cells, ${faceCount} faces, ${ghostCount} ghost cells from ${neighbours.size} other ranks`,
      ...closing,
    ];
    const path = files.rankLog(communicator.rank);
    makeFolder(dirname(path));
    replaceText(path, `${lines.join('\n')}\n`);
  }
}
