import { between } from '../checks.js';
import { flows, solve } from '../problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  'NACA 0012 at Mach 0.8 and 1.25°, on 10,216 triangles (mesh: SU2 test cases). The reference is the CFL3D limit of infinitely fine grids in Vassberg and Jameson (2010). This mesh is coarse and ends at 20 chords, which lowers the lift.';

export async function validate(directory) {
  const { last } = await solve(directory, flows.naca0012_inviscid({ 'write output': wallOutput('cp') }));
  const faces = wallFaces(directory);
  const side = (label, sign) => ({ label, points: faces.filter(({ y }) => y * sign > 0).map(({ x, cp }) => [x, cp]) });
  return {
    checks: [between('CL', last.body_Ftz, 0.348226, 0.32, 0.36), between('CD', last.body_Ftx, 0.022501, 0.02, 0.025)],
    figure: {
      x: { label: 'x / c' },
      y: { label: 'Cp', range: [1.3, -1.3] },
      series: [side('Upper', 1), side('Lower', -1)],
    },
  };
}
