import { atLeast, atMost } from '../checks.js';
import { killAndResume, scenarios } from '../problems/kills.js';

export const description =
  'One process of a run is killed at a random instant, and `--resume` goes on, until the run ends. It must then have the bits of the unbroken run in its solution, each of its report rows once, and all its pictures. Checkpoints are a few milliseconds apart, so that many kills fall within one.';

export async function validate(directory) {
  const checks = [];
  let kills = 0;
  for (const [name, scenario] of Object.entries(scenarios)) {
    const tally = await killAndResume(directory, scenario, 20);
    for (const fault of tally.faults) console.log(`      ${name}: ${fault}`);
    kills += tally.kills;
    checks.push(atMost(`Faults in ${tally.runs} runs: ${name}`, tally.faults.length, 0));
  }
  return { checks: [atLeast('Kills', kills, 100, 100), ...checks] };
}
