import { existsSync } from 'node:fs';
import { dataPath } from '../../scripts/referenceData.js';
import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, shown, skipped } from '../checks.js';
import { secondsToConverge, secondsToSettle, su2History, summary, zcfdHistory } from '../histories.js';
import { interleaved, median } from '../timing.js';
import { saCases, sstCase, writeMeshes } from '../turbulentCases.js';

export const description = 'Time to an answer: three SA cases and one of SST, from launch, on one core';

/**
 * How many times sooner than SU2 we reach each goal.
 * @type {(given: import('../turbulentCases.js').TurbulentCase, context: import('../checks.js').Context) => Promise<Record<'settled' | 'converged', number>>}
 */
async function race(given, { directory, scale, repeats }) {
  await writeMeshes(directory, given, scale);
  const runs = await interleaved(
    { 'zcfd-ts': () => zcfdHistory(directory, given), SU2: () => su2History(directory, given) },
    repeats,
  );
  for (const [solver, [first]] of Object.entries(runs))
    console.log(`      ${given.name}, ${solver}: ${summary(first)}`);
  /** @type {(goal: string, secondsTo: typeof secondsToSettle) => number} */
  const lead = (goal, secondsTo) => {
    const [ours, theirs] = [runs['zcfd-ts'], runs.SU2].map((histories) => median(histories.map(secondsTo)));
    console.log(`      ${given.name}, ${goal}: ${shown(ours)} s against SU2's ${shown(theirs)} s`);
    return theirs / ours;
  };
  return { settled: lead('settled', secondsToSettle), converged: lead('converged', secondsToConverge) };
}

/** @type {(values: number[]) => number} */
const geometricMean = (values) => values.reduce((product, value) => product * value) ** (1 / values.length);

/** @type {import('../checks.js').Case['measure']} */
export async function measure(context) {
  const names = {
    settled: 'SA, drag settled sooner than in SU2, in the geometric mean',
    converged: 'SA, eight orders sooner than SU2, in the geometric mean',
    least: 'SA, the least lead over SU2 on any case and either goal',
    sst: 'SST, eight orders sooner than SU2',
  };
  installTools([peerTools.su2]);
  const lack = existsSync(dataPath(''))
    ? !isPresent(peerTools.su2) && 'SU2 is not installed'
    : 'ZCFD_DATA names no data';
  if (lack) return Object.values(names).map((name) => skipped(name, lack));

  const leads = [];
  for (const given of saCases) leads.push(await race(given, context));
  const [settled, converged] = [leads.map((lead) => lead.settled), leads.map((lead) => lead.converged)];
  return [
    atLeast(names.settled, geometricMean(settled), 2, 'times'),
    atLeast(names.converged, geometricMean(converged), 4, 'times'),
    atLeast(names.least, Math.min(...settled, ...converged), 1, 'times'),
    atLeast(names.sst, (await race(sstCase, context)).converged, 2, 'times'),
  ];
}
