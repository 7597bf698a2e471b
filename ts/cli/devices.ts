/** `run_zcfd --list-devices` and `--self-test`. */
import { availableParallelism, cpus } from 'node:os';
import { backendsOf, openDevice, readDeviceName } from '../device/dispatcher.js';
import { type Backend, type Obstacle, runtimeNames } from '../device/gpu/addon.js';
import { surveySafely } from '../device/gpu/rehearsal.js';
import type { RunOptions } from '../run/options.js';
import { compareWithCpu, type Verdict } from '../run/selfTest/compare.js';
import { describeBytes } from '../support/memory.js';
import { exitStatus } from './command.js';

/** The stand-in is listed only when it is asked for. */
export function listDevices(asked?: string): void {
  console.log(`CPU: ${cpus()[0]?.model.trim() ?? 'unknown'}, ${availableParallelism()} cores, WASM SIMD`);
  const backends = backendsOf(readDeviceName(asked) === 'emulated-gpu' ? 'emulated-gpu' : 'gpu');
  for (const line of backends.flatMap(describeCards)) console.log(line);
}

function describeCards(backend: Backend): string[] {
  const refusal = (label: string, { cause, detail, remedy }: Obstacle) =>
    `${label}: ${cause}: ${detail}\n    ${remedy}`;
  const found = surveySafely(backend, 0);
  if ('cause' in found) return [refusal(runtimeNames[backend], found)];
  return found.cards.map((card) => {
    const device = openDevice(found, card);
    const label = `${runtimeNames[backend]} ${card.ordinal}`;
    if ('cause' in device) return refusal(label, device);
    device.close();
    return `${label}: ${device.description}, at ${card.bus}, ${describeBytes(device.byteLimit)} free`;
  });
}

/** What each verdict but agreement says of the device, and what follows from it. */
const failures: Partial<Record<Verdict, readonly [string, string]>> = {
  DIFFERS: ['differs from the CPU', 'Do not trust its results.'],
  UNCONVERGED: ['diverges or stalls, unlike the CPU,', 'There was no answer to compare: do not rely on it for those.'],
  SLOW: ["needs over twice the CPU's cycles", 'Its answers agree.'],
  'NO REFERENCE': ['is unchecked', 'The CPU itself did not converge, which says nothing of the device.'],
};

/** Gives the exit status. */
export async function selfTest({
  device: asked,
  ...options
}: Pick<RunOptions, 'device' | 'ranks' | 'threads' | 'signal'>): Promise<number> {
  const device = readDeviceName(asked) ?? 'gpu';
  const print = (name: string, ...figures: (string | number)[]): void =>
    console.log(name.padEnd(22) + figures.map((figure) => String(figure).padStart(14)).join(''));
  const verdicts: Verdict[] = [];
  for await (const { name, cells, cpu, device: own, difference, verdict } of compareWithCpu(device, options)) {
    if (verdicts.length === 0)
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
    print(name, cells, `${cpu.cycles}, ${own.cycles}`, ...times, difference?.toExponential(1) ?? '-', verdict);
    verdicts.push(verdict);
  }
  if (options.signal?.aborted) return exitStatus.failed;
  if (device === 'emulated-gpu') console.log('The stand-in runs on the CPU: these times say nothing of a GPU.');
  for (const [verdict, [finding, meaning]] of Object.entries(failures)) {
    const count = verdicts.filter((found) => found === verdict).length;
    if (count > 0)
      console.error(`Error: -d ${device} ${finding} on ${count} of ${verdicts.length} solvers. ${meaning}`);
  }
  if (verdicts.some((verdict) => verdict !== 'agrees')) return exitStatus.failed;
  console.log(`-d ${device} agrees with the CPU on all ${verdicts.length} solvers.`);
  return exitStatus.finished;
}
