// A stream at Mach 0.5 and 5° over the no-slip floor of a unit cube: our side of peers/*/box.
import { makeMesh } from './solvers/zcfd.js';

/**
 * Writes box.h5.
 * @type {(directory: string, side: number) => Promise<unknown>}
 */
export const makeBox = (directory, side) =>
  makeMesh(directory, ['box', 'box.h5', '--cells', ...Array(3).fill(String(side)), '--zmin', 'wall']);

export const stages = 5;

/** @type {(cycles: number, format: 'none' | 'vtk') => object} */
export function boxParameters(cycles, format) {
  const incidence = (5 * Math.PI) / 180;
  const V = { vector: [Math.cos(incidence), 0, Math.sin(incidence)], mach: 0.5 };
  return {
    equations: 'viscous',
    viscous: { order: 'second', limiter: 'vanalbada', 'inviscid flux scheme': 'Roe' },
    'time marching': { scheme: { name: 'runge kutta', stage: stages }, cfl: 0.8, cycles },
    IC_1: { pressure: 1e5, temperature: 300, V, 'reynolds no': 1e4 },
    report: { frequency: 1, forces: { FR_1: { name: 'floor', zone: ['zmin'] } } },
    'write output': { format },
  };
}
