/** Apart from the rules, which need the schema, since ranks refuse too and do not load that. */
import type { Findings } from './findings.js';

const finiteVolumeRemedy = "use finite volumes: 'euler', 'viscous', 'rans' or 'les'.";

export function refuseWithHighOrder(where: string, feature: string, findings: Findings, instead = 'Remove it'): never {
  return findings.refuse(where, `${feature} with the high-order solver`, `${instead}, or ${finiteVolumeRemedy}`);
}
