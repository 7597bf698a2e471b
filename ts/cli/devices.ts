/** `run_zcfd --list-devices` and `--self-test`. */
import { availableParallelism, cpus } from 'node:os';
import { backendsOf, openSurveyed, readDeviceName } from '../device/dispatcher.js';
import { type Backend, runtimeNames, survey } from '../device/gpu/addon.js';
import type { RunOptions } from '../run/options.js';
import { compareWithCpu } from '../run/selfTest/compare.js';
import { describeBytes } from '../support/memory.js';
import { exitStatus } from './command.js';

/** The stand-in is listed only when it is asked for. */
export function listDevices(asked?: string): void {
  console.log(`CPU: ${cpus()[0]?.model.trim() ?? 'unknown'}, ${availableParallelism()} cores, WASM SIMD`);
  const backends = backendsOf(readDeviceName(asked) === 'emulated-gpu' ? 'emulated-gpu' : 'gpu');
  for (const line of backends.flatMap(describeCards)) console.log(line);
}

function describeCards(backend: Backend): string[] {
  const found = survey(backend);
  return ('cards' in found ? found.cards : [undefined]).map((card) => {
    const opened = openSurveyed(found, card?.ordinal ?? 0);
    const label = `${runtimeNames[backend]}${card ? ` ${card.ordinal}` : ''}`;
    if ('cause' in opened) return `${label}: ${opened.cause}: ${opened.detail}\n    ${opened.remedy}`;
    const { device, bus } = opened;
    device.close();
    return `${label}: ${device.description}, at ${bus}, ${describeBytes(device.byteLimit)} free`;
  });
}

/** Gives the exit status. */
export async function selfTest({
  device: asked,
  ...options
}: Pick<RunOptions, 'device' | 'ranks' | 'threads' | 'signal'>): Promise<number> {
  const device = readDeviceName(asked) ?? 'gpu';
  const print = (name: string, ...figures: (string | number)[]): void =>
    console.log(name.padEnd(22) + figures.map((figure) => String(figure).padStart(14)).join(''));
  let [count, failures] = [0, 0];
  for await (const { name, cells, cpu, device: own, difference, agrees } of compareWithCpu(device, options)) {
    if (count++ === 0)
      print(
        'Solver',
        'Cells',
        'Cycles',
        'cpu (s)',
        `${device.replace('-gpu', '')} (s)`,
        'Speed-up',
        'Difference',
        'Result',
      );
    const times = [cpu.seconds, own.seconds, cpu.seconds / own.seconds].map((value) => value.toFixed(2));
    print(
      name,
      cells,
      `${cpu.cycles}, ${own.cycles}`,
      ...times,
      difference.toExponential(1),
      agrees ? 'agrees' : 'DIFFERS',
    );
    if (!agrees) failures++;
  }
  if (options.signal?.aborted) return exitStatus.failed;
  if (device === 'emulated-gpu') console.log('The stand-in runs on the CPU: these times say nothing of a GPU.');
  if (failures === 0) console.log(`-d ${device} agrees with the CPU on all ${count} solvers.`);
  else
    console.error(
      `Error: -d ${device} differs from the CPU on ${failures} of ${count} solvers. Do not trust its results.`,
    );
  return failures === 0 ? exitStatus.finished : exitStatus.failed;
}
