import t from 'tap';
import { run } from '../helpers/solver.js';
import { incidence, publishedMesh } from '../../validation/problems/publishedMeshes.js';
import { dictionary, steady } from '../helpers/cases.js';
import { needsData, scratch } from '../helpers/environment.js';

for (const [file, wall] of Object.entries({
  'plate_coarse.h5': 5,
  'plate_fine.h5': 7,
  'naca0012_0257.h5.gz': 4,
  'Omesh.h5': 4,
})) {
  t.test(`zCFD's ${file} loads and runs`, needsData, async (t) => {
    const directory = scratch(t);
    const parameters = dictionary({
      mach: 0.2,
      equations: 'viscous',
      stream: { 'reynolds no': 1e5 },
      'time marching': steady(20, { cfl: 2 }),
      report: { forces: { FR_1: { name: 'wall', zone: [wall] } } },
    });
    const { state, report } = await run({ mesh: publishedMesh(directory, `zcfd/${file}`), parameters, directory });
    t.equal(state, 'completed');
    t.ok(report.at(-1).wall_Ffx > 0, 'the stream drags the wall along');
    t.equal(report.at(-1)['rhoV[1]'], 0, 'nothing moves across the planes');
  });
}

t.test('the ONERA M6 wing runs at second order on tetrahedra', needsData, async (t) => {
  const directory = scratch(t);
  const mesh = publishedMesh(directory, 'validation/onera_m6/om6inviscid.su2.gz');
  const { direction, forces } = incidence(3.06, 'z', ['wing'], { 'reference area': 0.5342 });
  for (const scheme of [{}, { 'leastsq gradients': true }]) {
    const parameters = dictionary({
      mach: 0.8395,
      direction,
      scheme,
      'time marching': steady(500, { cfl: 2 }),
      report: { frequency: 100, forces },
    });
    const { state, report } = await run({ mesh, parameters, directory });
    t.equal(state, 'completed');
    t.ok(report.at(-1).rho < 0.2 * Math.max(...report.map(({ rho }) => rho)), 'the residual is falling');
    // CFL3D's viscous value on a fine grid is 0.269; this mesh is far too coarse for more than the size.
    t.ok(Math.abs(report.at(-1).body_Ftz / 0.269 - 1) < 0.2, `CL ${report.at(-1).body_Ftz}`);
  }
});
