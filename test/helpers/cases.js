// Small meshes and control dictionaries for tests that run the solver, and ways to read what a run leaves.
import { join } from 'node:path';
import { loadHdf5, readHdf5 } from '../../dist/formats/hdf5.js';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boundaryCode } from '../../dist/mesh/faceMesh.js';
import { boxMesh, boxSides } from '../../dist/mesh/generate/box.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';

export const air = { gamma: 1.4, gasConstant: 287, pressure: 1e5, temperature: 300 };
export const soundSpeed = Math.sqrt(air.gamma * air.gasConstant * air.temperature);
export const density = air.pressure / (air.gasConstant * air.temperature);

/** `sides` has a letter for each of xmin, xmax, ymin, ymax, zmin, zmax: far field, wall or symmetry. */
export async function writeBox(path, { sides = 'ffffff', ...options }) {
  const named = { f: boundaryCode.farfield, w: boundaryCode.wall, s: boundaryCode.symmetry };
  const codes = Object.fromEntries(boxSides.map((side, k) => [side, named[sides[k]]]));
  await writeZcfdMesh(path, buildFaceMesh(boxMesh({ ...options, codes })).mesh);
  return path;
}

export const steady = (cycles, more = {}) => ({ scheme: { name: 'runge kutta', stage: 5 }, cfl: 1.5, cycles, ...more });

export const unsteady = (totalTime, steps, stage = 'rk third order tvd') => ({
  scheme: { name: 'runge kutta', stage, kind: 'global timestepping' },
  unsteady: { 'total time': totalTime, 'time step': totalTime / steps },
});

/** A control dictionary for a stream of air. `scheme` is the equation block, and `stream` adds to IC_1. */
export function dictionary({ mach = 0.5, direction = [1, 0, 0], equations = 'euler', scheme = {}, stream, ...rest }) {
  const V = mach === 0 ? { vector: [0, 0, 0] } : { vector: direction, mach };
  return {
    equations,
    [equations]: { order: 'second', ...scheme },
    IC_1: { pressure: air.pressure, temperature: air.temperature, V, ...stream },
    'write output': { format: 'none' },
    ...rest,
  };
}

/** The checkpoint's conserved variables, in the solver's units and the mesh file's order. */
export async function storedSolution(folder, name = 'case') {
  await loadHdf5();
  return readHdf5(join(folder, `${name}_results.h5`), (file) => file.group('run').dataset('solution').readFloat64());
}

/** Each cell's place and state in SI units, for a case whose reference is `reference`. */
export async function finalCells(mesh, folder, name = 'case', reference = { density, pressure: air.pressure }) {
  const { cellCentre, cellVolume } = computeGeometry(await readZcfdMesh(mesh));
  const solution = await storedSolution(folder, name);
  const width = solution.length / cellVolume.length;
  const speed = Math.sqrt(reference.pressure / reference.density);
  return [...cellVolume].map((volume, cell) => {
    const [mass, x, y, z, energy] = solution.subarray(width * cell);
    return {
      centre: [...cellCentre.subarray(3 * cell, 3 * cell + 3)],
      volume,
      density: mass * reference.density,
      velocity: [x, y, z].map((momentum) => (momentum / mass) * speed),
      pressure: (air.gamma - 1) * (energy - (0.5 * (x * x + y * y + z * z)) / mass) * reference.pressure,
      energy: energy * reference.pressure,
    };
  });
}

export { readReport } from '../../scripts/readReport.js';

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const difference = (a, b) => (a.length === b.length ? largest(a.map((value, k) => value - b[k])) : Infinity);
