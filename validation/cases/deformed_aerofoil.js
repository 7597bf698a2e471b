import { deform, guideBlocks, pitch } from '../../test/helpers/deforming.js';
import { atLeast, atMost, within } from '../checks.js';
import { lifting, solve, viscous } from '../problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  "The guide's three `TR_1` examples turn a NACA 0012 by 10° in a level stream, with SA at Mach 0.15 and Re 6 million on zCFD's mesh of 57,344 cells. The reference is our own lift on the unturned mesh, in a stream at 10°.";

const [wall, farField] = [4, 1];

export async function validate(directory) {
  const series = [];
  const liftOf = async (label, mesh, turn, more) => {
    const settings = { model: 'sa', mach: 0.15, reynolds: 6e6, 'write output': wallOutput('cp'), ...more };
    const result = await solve(directory, lifting(mesh, 10 - turn, 'z', wall, viscous, settings));
    const faces = wallFaces(directory)
      .map(({ x, y, z, cp }) => ({ place: pitch(-turn)(x, y, z), cp }))
      .sort((a, b) => a.place[0] - b.place[0]);
    const side = (sign) => faces.filter(({ place }) => sign * place[2] > 0).map(({ place, cp }) => [place[0], cp]);
    const loop = [...side(-1).reverse(), ...side(1)];
    series.push(
      turn
        ? { label, points: loop }
        : { label, points: loop.filter((_, k) => k % 4 === 0), dots: true, reference: true },
    );
    return { lift: result.state === 'converged' ? result.last.body_Ftz : NaN, mesh: result.mesh };
  };

  const { lift, mesh } = await liftOf('Unturned', 'zcfd/naca0012_0257.h5.gz', 0);
  const checks = [];
  for (const [type, example] of Object.entries(guideBlocks)) {
    const block = { ...example, zone: [wall], func: pitch(10), ...(type === 'idw' && { 'fixed zones': [farField] }) };
    const { kept, deformer } = await deform(mesh, block, block.func);
    checks.push(
      within(`CL, ${type}`, (await liftOf(type, mesh, 10, { TR_1: block })).lift, lift, 0.01),
      atLeast(`Least share of its volume that a cell keeps, ${type}`, kept, 1, 0.5),
    );
    if (type === 'rbf') checks.push(atMost('Error of the greedy base on the wall', deformer.fit.base.error, block.tol));
    if (type === 'rbf multiscale') checks.push(atMost('Error of multiscale on the wall', deformer.fit.error, 1e-10));
  }
  return { checks, figure: { x: { label: 'x / c' }, y: { label: 'Cp', range: [1.5, -6] }, series } };
}
