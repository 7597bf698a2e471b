import { atMost, within } from '../checks.js';
import { growth, longRun, manyRuns } from '../problems/endurance.js';

export const description =
  'What the process holds over 100,000 cycles, with a report row and a Python call at each and every file written at each 200th; and over 50 runs of the library in one process, on one rank and two by turns. The last fifth is set against the second, by their medians. The nursery of V8 is held to 2 MB and glibc to one arena. Left free, the first moves the figure by 30 MB either way, and the second adds 50 MB over the first 50 runs and then stops.';

export async function validate(directory) {
  const trials = { '100,000 cycles': await longRun(directory, 1e5), '50 runs': await manyRuns(directory, 50) };
  return {
    checks: Object.entries(trials).flatMap(([name, samples]) => {
      const [memory, threads, files] = ['megabytes', 'threads', 'files'].map((key) => growth(samples, key));
      return [
        within(`${name}: resident memory (MB)`, memory.late, memory.early, 0.05),
        atMost(`${name}: more threads`, threads.late - threads.early, 0),
        atMost(`${name}: more open files`, files.late - files.early, 0),
      ];
    }),
    figure: {
      x: { label: 'Share of the trial' },
      y: { label: 'Resident memory (MB)' },
      series: Object.entries(trials).map(([label, samples]) => ({
        label,
        points: samples.map(({ megabytes }, k) => [k / samples.length, megabytes]),
      })),
    },
  };
}
