import { readdirSync, readFileSync } from 'node:fs';

/** What a process holds, as Linux has it. Undefined once it has gone. */
export function usageOf(pid) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const [kilobytes, threads] = ['VmRSS', 'Threads'].map((key) =>
      Number(RegExp(`^${key}:\\s+(\\d+)`, 'm').exec(status)[1]),
    );
    return { megabytes: kilobytes / 1e3, threads, files: readdirSync(`/proc/${pid}/fd`).length };
  } catch {
    return undefined;
  }
}
