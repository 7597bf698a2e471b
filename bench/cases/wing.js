import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, atMost, shown, skipped } from '../checks.js';
import { hasConverged, secondsToConverge, su2History, summary, zcfdHistory } from '../histories.js';
import { median } from '../timing.js';
import { wing, writeMeshes } from '../turbulentCases.js';

export const description = 'Time to an answer: a swept wing at Mach 0.84 with SA, from launch, on one core';

const lead = 2;
/** SU2 is given a little longer than it needs to lose, so that its last whole cycle ends after that. */
const grace = 1.05;

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const cells = await writeMeshes(directory, wing, scale);
  const runs = [];
  while (runs.length < repeats) runs.push(await zcfdHistory(directory, wing));
  const ours = median(runs.map(secondsToConverge));
  console.log(`      zcfd-ts, ${shown(ours)} s on ${cells} cells: ${summary(runs[0])}`);
  const cost = atMost('core time to eight orders', (1000 * ours) / cells, 3, 'ms a cell');

  const name = 'eight orders sooner than SU2';
  installTools([peerTools.su2]);
  if (!isPresent(peerTools.su2)) return [cost, skipped(name, 'SU2 is not installed')];
  const peer = await su2History(directory, wing, grace * lead * ours);
  const theirs = secondsToConverge(peer);
  console.log(`      SU2, ${shown(theirs)} s: ${summary(peer)}`);
  return [cost, atLeast(name, theirs / ours, lead, hasConverged(peer) ? 'times' : 'times or more, as SU2 was stopped')];
}
