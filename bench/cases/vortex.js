import { atLeast, shown, under } from '../checks.js';

export const description =
  'Time to an accuracy: a vortex carried one period, at order 3 and by finite volumes, one core';

const wanted = 1e-5;

/** @typedef {{ seconds: number, error: number }} Outcome */

/** @type {(outcomes: Outcome[]) => number} */
function secondsToWanted(outcomes) {
  /** @type {(of: (outcome: Outcome) => number) => number} */
  const mean = (of) => outcomes.reduce((sum, outcome) => sum + of(outcome), 0) / outcomes.length;
  const [x, y] = [mean(({ error }) => Math.log(error)), mean(({ seconds }) => Math.log(seconds))];
  const slope =
    mean(({ error, seconds }) => (Math.log(error) - x) * (Math.log(seconds) - y)) /
    mean(({ error }) => (Math.log(error) - x) ** 2);
  return Math.exp(y + slope * (Math.log(wanted) - x));
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale }) {
  /** @type {{ vortexPeriod: (directory: string, n: number, order?: number) => Promise<Outcome> }} */
  const { vortexPeriod } = await import(new URL('../../validation/problems/vortex.js', import.meta.url).href);
  /** @type {(side: number, order?: number) => Promise<Outcome>} */
  async function solve(side, order) {
    const n = Math.round(side * scale);
    const outcome = await vortexPeriod(directory, n, order);
    const label = order ? `elements of order ${order}` : 'cells';
    console.log(`      ${n}² ${label}: error ${outcome.error.toExponential(2)} in ${shown(outcome.seconds)} s`);
    return outcome;
  }
  const volumes = secondsToWanted([await solve(64), await solve(128), await solve(256)]);
  const { seconds, error } = await solve(32, 3);
  console.log(`      finite volumes would take ${shown(volumes)} s, by a power law through the three`);
  return [
    under('the RMS error of density at order 3', error, wanted, "of the stream's"),
    atLeast('sooner than finite volumes at that bound', volumes / seconds, 10, 'times'),
  ];
}
