/** Each rank's own log: its share of the mesh, and at the end its traffic and memory. */
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import type { Traffic } from '../parallel/meter.js';
import { makeFolder, replaceText } from '../support/files.js';
import { brief } from '../support/vector.js';
import type { Simulation } from './simulation.js';

/** With the traffic of the run's cycles, it is the closing version. */
export function writeRankLog(
  { context: { communicator, device }, scene, files }: Simulation,
  traffic?: Traffic & { cycles: number },
): void {
  const { cellCount, ghostCount, faceCount, links } = scene.mesh;
  const neighbours = new Set(links.map(({ rank }) => rank).filter((rank) => rank !== communicator.rank));
  const lines = [
    `Rank ${communicator.rank} of ${communicator.size} on ${hostname()}, ${device.description}`,
    `${cellCount} cells, ${faceCount} faces, ${ghostCount} ghost cells from ${neighbours.size} other ranks`,
  ];
  if (traffic) {
    const { messages, bytes, waits, seconds, cycles } = traffic;
    const [each, megabytes] = [cycles, 1e6].map((divisor) => (total: number) => brief(total / divisor));
    lines.push(
      `For each cycle: ${each(messages)} messages of ${each(bytes)} bytes in all, ${each(waits)} waits of ${each(seconds)} s in all`,
      `Memory: ${megabytes(device.bytesUsed)} MB on the device; the process peaked at ${megabytes(1024 * process.resourceUsage().maxRSS)} MB`,
    );
  }
  const path = files.rankLog(communicator.rank);
  makeFolder(dirname(path));
  replaceText(path, `${lines.join('\n')}\n`);
}
