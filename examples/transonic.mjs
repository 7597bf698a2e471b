// Inviscid flow at Mach 0.8 round an aerofoil, with a shock on each side. It marches explicitly, with multigrid:
//   make_mesh aerofoil naca0012.h5 --surface-cells 128 --wall-spacing 0.005 --farfield 30
//   run_zcfd -d cpu -p naca0012.h5 -c transonic.mjs
const incidence = (1.25 * Math.PI) / 180;
const [cos, sin] = [Math.cos(incidence), Math.sin(incidence)];

/**
 * Turns a force into drag, lift and side force, which the report calls Ftx, Fty and Ftz.
 * @type {(x: number, y: number, z: number) => number[]}
 */
const windAxes = (x, y, z) => [cos * x + sin * y, cos * y - sin * x, z];

export const parameters = {
  equations: 'euler',
  euler: { order: 'second', limiter: 'vanalbada', 'inviscid flux scheme': 'HLLC' },
  'time marching': { scheme: { name: 'runge kutta', stage: 5 }, cfl: 2, multigrid: 4, cycles: 300 },
  IC_1: { pressure: 101325, temperature: 288.15, V: { vector: [cos, sin, 0], mach: 0.8 } },
  BC_1: { ref: 3, type: 'wall', kind: 'slip' },
  BC_2: { ref: 7, type: 'symmetry' },
  BC_3: { ref: 9, type: 'farfield', condition: 'IC_1', kind: 'riemann' },
  report: {
    frequency: 10,
    forces: { FR_1: { name: 'aerofoil', zone: ['aerofoil'], transform: windAxes, 'reference area': 1 } },
  },
  'write output': { format: 'vtk', 'surface variables': ['p', 'cp'], 'volume variables': ['V', 'p', 'T', 'mach'] },
};
