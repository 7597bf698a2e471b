import { availableParallelism } from 'node:os';
import { atLeast, atMost, shown, skipped } from '../checks.js';
import { besideRival, canPin, onCores } from '../cores.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { cycleReports, runZcfd } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';
import { turbulentParameters, wing, writeMeshes } from '../turbulentCases.js';

export const description =
  'Threads, and more of them than cores: the box of `residual`, and the first cycles of `wing`';

const teams = {
  one: { threads: 1, cores: 1 },
  two: { threads: 2, cores: 2 },
  twoCrowded: { threads: 2, cores: 2 },
  eightCrowded: { threads: 8, cores: 2 },
};

/** @typedef {keyof typeof teams} Team */

/** @type {(team: Team) => string} */
const label = (team) =>
  `${teams[team].threads} on ${team === 'twoCrowded' ? 'one free core of two' : teams[team].cores === 1 ? 'one core' : 'two cores'}`;

/**
 * Each team's median time, from the report of the first cycle to that of the last.
 * @type {(mesh: string, parameters: object, context: import('../checks.js').Context) => Promise<Record<string, number>>}
 */
async function timeTeams(mesh, parameters, { directory, repeats }) {
  const measurements = Object.entries(teams).map(([team, { threads, cores }]) => [
    team,
    async () => {
      const solve = () => runZcfd(directory, mesh, parameters, threads);
      const { secondsToEach } = await onCores(cores, team === 'twoCrowded' ? () => besideRival(solve) : solve);
      const times = secondsToEach(cycleReports);
      return times[times.length - 1] - times[0];
    },
  ]);
  const samples = await interleaved(Object.fromEntries(measurements), repeats);
  return Object.fromEntries(Object.entries(samples).map(([team, values]) => [team, median(values)]));
}

/** @type {(kind: string, seconds: Record<string, number>) => import('../checks.js').Check[]} */
function crowding(kind, seconds) {
  /** @type {(crowded: Team, fitting: Team) => import('../checks.js').Check} */
  const slowing = (crowded, fitting) => {
    const [slow, fast] = [crowded, fitting].map((team) => `${label(team)} (${shown(seconds[team])} s)`);
    return atMost(`${kind}, ${slow} over ${fast}`, seconds[crowded] / seconds[fitting], 1.3, 'times');
  };
  return [slowing('twoCrowded', 'one'), slowing('eightCrowded', 'two')];
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure(context) {
  const { directory, scale } = context;
  const lack = canPin ? availableParallelism() < 2 && 'there is only one core' : 'there is no taskset';
  if (lack) return [skipped('two threads, and more threads than cores', lack)];
  await makeBox(directory, Math.round(64 * scale));
  await writeMeshes(directory, wing, scale);
  const explicit = await timeTeams('box.h5', boxParameters(9, 'none'), context);
  const implicit = await timeTeams('wing.h5', turbulentParameters(wing, 16), context);
  return [
    atLeast('explicit, two threads faster than one', explicit.one / explicit.two, 1.7, 'times'),
    atLeast('implicit, two threads faster than one', implicit.one / implicit.two, 1.7, 'times'),
    ...crowding('explicit', explicit),
    ...crowding('implicit', implicit),
  ];
}
