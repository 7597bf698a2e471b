import { readFileSync } from 'node:fs';
import { dataPath } from '../../test/helpers/environment.js';
import { within } from '../checks.js';
import { bypassTransition, plateMesh, t3a } from '../problems/plates.js';
import { publishedMesh } from '../problems/publishedMeshes.js';

export const needsData = true;
export const description =
  "ERCOFTAC's T3A plate with `sst-transition`, at Re 3.6e5 a metre and with 3.3 % turbulence at the leading edge. The published mesh (SU2 test cases) has its inlet 0.5 m ahead, too far for the model's turbulence to decay as fast as the measured; on our own it is 0.04 m ahead, and the decay is matched.";

export async function validate(directory) {
  const measured = readFileSync(dataPath('validation/t3a/T3A_Rex_Cf.dat'), 'utf8')
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));
  const own = {
    length: 1.5,
    'run-up': 0.04,
    'surface-cells': 192,
    'normal-cells': 96,
    'wall-spacing': 2.5e-5,
    height: 0.3,
  };
  const [checks, series] = [[], [{ label: 'Measured', points: measured, dots: true, reference: true }]];
  for (const [label, mesh, inlet] of [
    ['published mesh', publishedMesh(directory, 'validation/t3a/t3a_plate.su2.gz'), { runUp: 0.5, origin: 0.55 }],
    ['our mesh', plateMesh(directory, own), { runUp: 0.04, origin: 0.25 }],
  ]) {
    const { onset, atReynolds, friction } = await bypassTransition(directory, mesh, inlet);
    checks.push(within(`Re_x of the least Cf, ${label}`, onset, measured[4][0], 0.25));
    for (const [[reynolds, cf], share] of [
      [measured[2], 0.15],
      [measured[13], 0.1],
    ])
      checks.push(within(`Cf at Re_x ${reynolds.toExponential(1)}, ${label}`, atReynolds(reynolds), cf, share));
    series.push({ label, points: friction.filter(([x]) => x > 0.03).map(([x, cf]) => [x * t3a.reynolds, cf]) });
  }
  return { checks, figure: { x: { label: 'Re_x' }, y: { label: 'Cf' }, series } };
}
