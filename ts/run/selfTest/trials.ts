/** The cases of a self-test: one for each solver, and between them most kernels. */
import { boundaryCode } from '../../mesh/faceMesh.js';
import type { BoxOptions } from '../../mesh/generate/box.js';

export interface Trial {
  readonly name: string;
  /** Of a mesh of about `side` cubed cells. */
  readonly box: (side: number) => BoxOptions;
  readonly parameters: object;
  /** Devices precondition in different orders, so only the converged answers of implicit runs agree. */
  readonly implicit?: true;
}

const cube = (side: number): number[] => [side, side, side].map((count) => Math.max(3, Math.round(count)));
const codes = { ymin: boundaryCode.wall };
const hexahedra = (side: number): BoxOptions => ({ cells: cube(side), codes });
const mixed = (side: number): BoxOptions => ({ cells: cube(side / 1.5), codes, shape: 'mixed', jitter: 0.1 });
const layered = (side: number): BoxOptions => ({ ...hexahedra(side), wallSpacing: 0.5 / side ** 2 });
/** With about as many nodes at order 1 as the others have cells. */
const elements = (side: number): BoxOptions => hexahedra(side / 2.5);

const explicit = { scheme: { name: 'runge kutta', stage: 5 }, cfl: 1, cycles: 10 };
const timeAccurate = (steps: number): object => ({
  scheme: { name: 'runge kutta', stage: 'rk third order tvd', kind: 'global timestepping' },
  unsteady: { 'total time': steps * 1e-6, 'time step': 1e-6 },
});
const implicit = { scheme: { name: 'implicit euler' }, cycles: 200, convergence: { 'residual orders': 10 } };

function stream(equations: string, scheme: object, marching: object, mach = 0.5): object {
  const V = { vector: [1, -0.05, 0.1], mach };
  return {
    equations,
    [equations]: { order: 'second', ...scheme },
    'time marching': marching,
    IC_1: { pressure: 1e5, temperature: 300, V, ...(!equations.endsWith('euler') && { 'reynolds no': 1e4 }) },
    'write output': { format: 'none' },
  };
}

/** So turbulent that its waves are a fair share of the mean flow, with which they are compared. */
const sound = {
  ...stream(
    'dgcaa',
    {
      order: 2,
      'map cfd to caa mesh': false,
      FRPM_1: {
        'map cfd to frpm mesh': false,
        'frpm spacing': 0.125,
        'frpm cart num mesh cells': [8, 8, 8],
        'frpm turbulence integral length scale': 0.25,
        'frpm march frequency': 4,
      },
    },
    timeAccurate(10),
  ),
  IC_1: { pressure: 1e5, temperature: 300, V: { vector: [1, 0, 0.1], mach: 0.5 }, 'turbulence intensity': 1000 },
  'sponge layer damping': { distance: 0.2 },
};

export const trials: readonly Trial[] = [
  {
    name: 'Euler, time-accurate',
    box: mixed,
    parameters: stream('euler', { 'leastsq gradients': true, limiter: 'barth jespersen' }, timeAccurate(10)),
  },
  {
    name: 'Laminar, low Mach',
    box: hexahedra,
    parameters: {
      ...stream('viscous', { 'inviscid flux scheme': 'Roe', precondition: true }, explicit, 0.02),
      FZ_1: {
        type: 'disc',
        model: 'induction',
        centre: [0.5, 0.5, 0.5],
        normal: [-1, 0, 0],
        'outer radius': 0.4,
        'thrust coefficient': 0.7,
        'tip speed ratio': 5,
      },
    },
  },
  { name: 'SA, explicit', box: layered, parameters: stream('rans', { turbulence: { model: 'sa-neg' } }, explicit) },
  {
    name: 'SST, multigrid',
    box: layered,
    parameters: stream('rans', { turbulence: { model: 'sst' } }, { ...explicit, multigrid: 4 }),
  },
  {
    name: 'LES, dual time',
    box: hexahedra,
    parameters: stream(
      'les',
      { 'inviscid flux scheme': 'Roe low diss', turbulence: { les: 'WALE' } },
      { ...explicit, cycles: 3, unsteady: { 'total time': 3e-4, 'time step': 1e-4 } },
    ),
  },
  {
    name: 'Transition, DDES',
    box: layered,
    parameters: stream('rans', { turbulence: { model: 'sst-transition', les: 'DDES' } }, explicit),
  },
  {
    name: 'High order, shocks',
    box: (side) => mixed(side / 3),
    parameters: {
      // So wide a band turns some viscosity on in every element that the wall has disturbed.
      ...stream('dgeuler', { order: 2, 'shock sensing': true, 'shock k': 10 }, timeAccurate(3)),
      BC_1: { zone: ['zmin', 'zmax'], type: 'periodic', kind: { linear: { vector: [0, 0, 1] } } },
      report: { forces: { FR_1: { name: 'side', zone: ['zmin'] } } },
    },
  },
  {
    name: 'High order, SST',
    box: elements,
    parameters: stream(
      'dgrans',
      { order: 1, turbulence: { model: 'sst', 'rotation correction': 'rc' } },
      { ...explicit, cycles: 4, multipoly: true },
    ),
  },
  {
    name: 'High order, implicit',
    box: elements,
    parameters: stream('dgviscous', { order: 1 }, { ...implicit, convergence: { 'residual orders': 8 } }),
    implicit: true,
  },
  { name: 'Sound, FRPM', box: (side) => mixed(side / 3), parameters: sound },
  { name: 'Laminar, implicit', box: hexahedra, parameters: stream('viscous', {}, implicit), implicit: true },
  ...['sa', 'sst'].map((model): Trial => ({
    name: `${model.toUpperCase()}, implicit`,
    box: layered,
    parameters: stream('rans', { turbulence: { model } }, implicit),
    implicit: true,
  })),
];
