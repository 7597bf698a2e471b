// What `'cfl': 'auto'` promises on every steady flow, as rows of a case's table.
import { atMost } from '../checks.js';
import { solve } from './steadyFlows.js';

const [mostCycles, furtherCycles] = [400, 50];

/** Solves a flow to its convergence target, and then restarts it to see whether the forces still move. */
export async function converge(directory, name, flow) {
  const result = await solve(directory, flow);
  const { Cycle: cycles } = result.last;
  const marching = { ...flow.parameters['time marching'], convergence: undefined, cycles: cycles + furtherCycles };
  const parameters = { ...flow.parameters, restart: true, 'time marching': marching };
  const { report } = await solve(directory, { mesh: result.mesh, parameters });
  const forces = Object.keys(result.last).filter((column) => /^body_F[xyz]$/.test(column));
  const drift = Math.max(
    ...report.flatMap((row) => forces.map((column) => Math.abs(row[column] - result.last[column]))),
  );
  const checks = [
    atMost(`Cycles to 8 orders, ${name}`, result.state === 'converged' ? cycles : Infinity, mostCycles),
    atMost(`Drift of the forces in ${report.length} more, ${name}`, drift, 1e-6),
  ];
  return { ...result, checks };
}
