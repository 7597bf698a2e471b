import { join } from 'node:path';
import { converge } from '../problems/converging.js';
import { writeSpheroid, writeSweptWing } from '../problems/solidBodies.js';
import { flows } from '../problems/steadyFlows.js';

export const needsData = true;
export const description =
  "`'cfl': 'auto'` from a uniform start, with nothing tuned, on flows that the other cases lack. The first four meshes are from the SU2 test cases. The swept wing (208,896 hexahedra, Mach 0.8) and the spheroid (213,712 prisms and tetrahedra, Mach 0.3) are generated, and use SA.";

export async function validate(directory) {
  const generated = { swept_wing: writeSweptWing, spheroid: writeSpheroid };
  const checks = [];
  const series = [];
  for (const name of ['naca0012_inviscid', 'onera_m6', 'sphere_mixed', 'nozzle', ...Object.keys(generated)]) {
    const mesh = join(directory, `${name}.h5`);
    await generated[name]?.(mesh);
    const result = await converge(directory, name, flows[name](name in generated ? { mesh, model: 'sa' } : {}));
    const peak = Math.max(...result.report.map(({ rho }) => rho));
    checks.push(...result.checks);
    series.push({
      label: name,
      points: result.report.map(({ Cycle, rho }) => [Cycle, rho / peak]).filter(([, share]) => share > 1e-14),
    });
  }
  return {
    checks,
    figure: { x: { label: 'Cycle' }, y: { label: 'Density residual over its peak', log: true }, series },
  };
}
