/** The time that a device spends in each kernel. */
import type { Device, Range } from './device.js';

interface Tally {
  seconds: number;
  launches: number;
  rows: number;
}

/** Of the time. Kernels that take less are summed. */
const leastShare = 0.005;

export class KernelProfile {
  readonly #tallies = new Map<string, Tally>();

  /** From now on the device waits for each kernel, and replays nothing. */
  constructor(device: Device) {
    const [launch, reduce] = [device.launch.bind(device), device.reduce.bind(device)];
    const timed = <Result>(name: string, { begin, end }: Range, work: () => Result): Result => {
      device.synchronise();
      const began = performance.now();
      const result = work();
      device.synchronise();
      const tally = this.#tallies.get(name) ?? { seconds: 0, launches: 0, rows: 0 };
      tally.seconds += (performance.now() - began) / 1000;
      tally.launches++;
      tally.rows += Math.max(end - begin, 0);
      this.#tallies.set(name, tally);
      return result;
    };
    device.launch = (kernel, values, range) => timed(kernel.name, range, () => launch(kernel, values, range));
    device.reduce = (kernel, values, range) => timed(kernel.name, range, () => reduce(kernel, values, range));
    device.repeat = (_key, work) => work();
    device.between = (action) => action();
  }

  /** A table, of which the last line is what `totalSeconds` has beyond the kernels. */
  describe(totalSeconds: number): string {
    const sorted = [...this.#tallies].sort(([, a], [, b]) => b.seconds - a.seconds);
    const sum = (tallies: typeof sorted): number => tallies.reduce((total, [, { seconds }]) => total + seconds, 0);
    const isShown = ([, { seconds }]: (typeof sorted)[number]): boolean => seconds >= leastShare * totalSeconds;
    const line = (name: string, ...cells: string[]): string =>
      name.padEnd(32) + cells.map((cell) => cell.padStart(10)).join('');
    const row = (name: string, seconds: number, ...more: string[]): string =>
      line(name, seconds.toFixed(3), ((100 * seconds) / totalSeconds).toFixed(1), ...more);
    return [
      line('Kernel', 'seconds', '%', 'launches', 'ns a row'),
      ...sorted
        .filter(isShown)
        .map(([name, { seconds, launches, rows }]) =>
          row(name, seconds, String(launches), ((1e9 * seconds) / Math.max(rows, 1)).toFixed(1)),
        ),
      row('other kernels', sum(sorted.filter((entry) => !isShown(entry)))),
      row('outside the kernels', totalSeconds - sum(sorted)),
    ].join('\n');
  }
}
