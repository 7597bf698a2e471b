// Turbulent flow at Mach 0.75 round an aerofoil, with a shock on its upper side. `npm start` runs it; by hand:
//   make_mesh aerofoil naca0012.h5 --surface-cells 192 --yplus 1 --reynolds 9e6
//   run_zcfd -d cpu -p naca0012.h5 -c turbulent.mjs --define alpha=2
// For a polar, give the same to zcfd_sweep, with --define alpha=0:3:1.

/** @type {(given: { define: (name: string, otherwise: number) => number }) => object} */
export function parameters({ define }) {
  const incidence = (define('alpha', 2) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(incidence), Math.sin(incidence)];
  /**
   * Turns a force into drag, lift and side force, which the report calls Ftx, Fty and Ftz.
   * @type {(x: number, y: number, z: number) => number[]}
   */
  const windAxes = (x, y, z) => [cos * x + sin * y, cos * y - sin * x, z];

  return {
    equations: 'rans',
    rans: { order: 'euler_second', 'inviscid flux scheme': 'Roe', turbulence: { model: 'sa-neg' } },
    'time marching': { scheme: { name: 'implicit euler' }, cycles: 400, convergence: { 'residual orders': 8 } },
    IC_1: {
      pressure: 101325,
      temperature: 288.15,
      V: { vector: [cos, sin, 0], mach: 0.75 },
      'reynolds no': 9e6,
      'eddy viscosity ratio': 0.21,
    },
    BC_1: { ref: 3, type: 'wall', kind: 'noslip' },
    BC_2: { ref: 7, type: 'symmetry' },
    BC_3: { ref: 9, type: 'farfield', condition: 'IC_1', kind: 'riemann' },
    report: { forces: { FR_1: { name: 'aerofoil', zone: ['aerofoil'], transform: windAxes } } },
    'write output': { 'surface variables': ['cp', 'cf', 'yplus'], 'volume variables': ['V', 'p', 'T', 'mach', 'eddy'] },
  };
}
