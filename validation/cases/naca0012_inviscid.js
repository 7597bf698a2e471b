import { run } from '../../dist/index.js';
import { dictionary, steady } from '../../test/helpers/cases.js';
import { between } from '../checks.js';
import { incidence, publishedMesh } from '../problems/publishedMeshes.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  'NACA 0012 at Mach 0.8 and 1.25°, on 10,216 triangles (mesh: SU2 test cases). The reference is the CFL3D limit of infinitely fine grids in Vassberg and Jameson (2010). This mesh is coarse and ends at 20 chords, which lowers the lift.';

export async function validate(directory) {
  const mesh = publishedMesh(directory, 'validation/naca0012_inviscid/mesh_NACA0012_inv.su2.gz');
  const { direction, forces } = incidence(1.25, 'y', ['airfoil']);
  const parameters = dictionary({
    mach: 0.8,
    direction,
    'time marching': steady(4000, { cfl: 2 }),
    report: { frequency: 500, forces },
    'write output': wallOutput('cp'),
  });
  const last = (await run({ mesh, parameters, directory })).report.at(-1);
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
