import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { atMost } from '../checks.js';
import { caps, tryMutants } from '../problems/mutantWatch.js';

export const description = `10,000 seeded mutants of a mesh, a checkpoint and four control dictionaries. Each is refused with a message, or is run. A fault is a crash, a stack trace, a report row with no number, damage to a checkpoint that goes unnoticed, or a mutant that takes over ${caps.seconds} s or ${caps.megabytes} MB.`;

const kinds = {
  meshBytes: "a mesh's bytes",
  meshValues: "a mesh's values",
  checkpointBytes: "a checkpoint's bytes",
  checkpointValues: "a plain checkpoint's values",
  dictionary: 'a dictionary',
};

export async function validate(directory) {
  const halves = [0, 5000].map((first) => tryMutants(mkdtempSync(join(directory, 'half')), 1, 5000, first));
  const results = (await Promise.all(halves)).flat();
  const faults = results.filter(({ outcome }) => outcome === 'fault');
  for (const { index, detail } of faults) console.log(`      mutant ${index}: ${detail}`);
  const checks = Object.entries(kinds).map(([kind, name]) => {
    const own = results.filter((result) => result.kind === kind);
    const count = (wanted) => own.filter(({ outcome }) => outcome === wanted).length;
    return atMost(`Faults in ${own.length} of ${name}, ${count('refused')} refused`, count('fault'), 0);
  });
  return { checks: [...checks, atMost('Crashes and hangs', faults.filter(({ kind }) => !kind).length, 0)] };
}
