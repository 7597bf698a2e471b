// Our side of the turbulent cases in peers/su2: the same meshes, conditions, flux and orders of accuracy.

/** @typedef {{ mesh: string, degrees: number, parameters: object }} TurbulentCase */

/** @type {(flow: { mach: number, degrees: number, reynolds: number, temperature?: number, model?: string, body: string }) => object} */
export function saParameters({ mach, degrees, reynolds, temperature = 300, model = 'sa', body }) {
  const angle = (degrees * Math.PI) / 180;
  const V = { mach, vector: [Math.cos(angle), Math.sin(angle), 0] };
  return {
    equations: 'rans',
    rans: { order: 'euler_second', 'inviscid flux scheme': 'Roe', turbulence: { model } },
    IC_1: { pressure: 1e5, temperature, V, 'reynolds no': reynolds, 'eddy viscosity ratio': 0.210438 },
    report: { forces: { FR_1: { name: 'body', zone: [body], 'reference pressure': 1e5 } } },
    'write output': { format: 'none' },
  };
}

/** @type {(mesh: string, flow: Parameters<typeof saParameters>[0], more?: object) => TurbulentCase} */
const on = (mesh, flow, more) => ({
  mesh: `validation/${mesh}.su2.gz`,
  degrees: flow.degrees,
  parameters: { ...saParameters(flow), ...more },
});

export const turbulentCases = {
  plate: on(
    'tmr_flatplate/flatplate_137x97',
    { mach: 0.2, degrees: 0, reynolds: 5e6, body: 'wall' },
    {
      IC_2: { reference: 'IC_1', 'total pressure ratio': 1.02828, 'total temperature ratio': 1.008 },
      IC_3: { reference: 'IC_1', 'static pressure ratio': 1 },
      BC_1: { zone: ['inlet'], type: 'inflow', condition: 'IC_2' },
      BC_2: { zone: ['outlet'], type: 'outflow', condition: 'IC_3' },
      report: { forces: { FR_1: { name: 'body', zone: ['wall'], 'reference area': 2 } } },
    },
  ),
  rae2822: on('rae2822/mesh_RAE2822_turb', {
    mach: 0.729,
    degrees: 2.31,
    reynolds: 6.5e6,
    temperature: 288.15,
    body: 'AIRFOIL',
  }),
  naca0012: on('tmr_naca0012/n0012_225-65', {
    mach: 0.15,
    degrees: 10,
    reynolds: 6e6,
    model: 'sa-neg',
    body: 'airfoil',
  }),
};
