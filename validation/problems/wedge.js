// A Mach 2 stream turned 10 degrees by a ramp that starts at x = 0.5.
import { run } from '../../test/helpers/solver.js';
import { air, dictionary, finalCells, largest, steady } from '../../test/helpers/cases.js';
import { publishedMesh } from './publishedMeshes.js';

/** From the oblique-shock relations. */
export const exactWedge = { pressureRatio: 1.706579, shockAngle: 39.3139 };

export const wedgeCase = (scheme) =>
  dictionary({
    mach: 2,
    scheme,
    BC_1: { zone: ['inlet', 'outlet'], type: 'farfield', kind: 'supersonic', condition: 'IC_1' },
    'time marching': steady(400),
    report: { frequency: 100 },
  });

export async function solveWedge(directory, scheme = {}) {
  const mesh = publishedMesh(directory, 'validation/wedge/mesh_wedge_inv.su2.gz');
  await run({ mesh, parameters: wedgeCase(scheme), directory, threads: 1 });
  const cells = (await finalCells(mesh, directory)).map(({ centre: [x, y], pressure }) => {
    return { x, angle: (Math.atan2(y, x - 0.5) * 180) / Math.PI, ratio: pressure / air.pressure };
  });
  const behind = cells.filter(({ x, angle }) => x > 1 && angle < 30);
  return {
    cells,
    mean: behind.reduce((sum, { ratio }) => sum + ratio, 0) / behind.length,
    worst: largest(behind.map(({ ratio }) => ratio / exactWedge.pressureRatio - 1)),
  };
}
