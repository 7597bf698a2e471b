// Small high-order cases in which every node changes, and the nodes that they leave.
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { asHighOrder, storedNodes } from '../../validation/problems/polynomials.js';
import { air, largest, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { extruded } from '../helpers/polyhedra.js';
import { flow, workspace } from '../run/support.js';

const turbulent = { viscosity: 0.05, 'turbulence intensity': 3, 'eddy viscosity ratio': 20 };

export const laminar = { equations: 'viscous', stream: { viscosity: 0.5 } };
export const rans = (model, more) => ({ equations: 'rans', stream: turbulent, turbulence: { model, ...more } });
export const les = (model, more) => ({ ...laminar, equations: 'les', turbulence: { les: model, ...more } });
export const sensing = { 'shock sensing': true };
/** Too short a step to change the flow. */
export const instant = unsteady(1e-22, 1);

export const below = (t, gap, bound, what) => t.ok(gap <= bound, `${what}: ${gap}`);

/** It repeats over a unit box. */
export const ripples = {
  func: ({ location, velocity: [u, v, w] }) => {
    const [x, y, z] = location.map((place) => 2 * Math.PI * place);
    return {
      pressure: air.pressure * (1 + 0.1 * Math.sin(x) * Math.cos(y + z)),
      temperature: air.temperature * (1 + 0.1 * Math.cos(x + z)),
      velocity: [u + 20 * Math.sin(y), v + 10 * Math.sin(z + x), w + 10 * Math.cos(x)],
    };
  },
};

/** A stream over a wall. Without an `order`, for finite volumes. `keys` go into the equations' block. */
export function stream(order, { marching = steady(4, { cfl: 1 }), keys, turbulence, ...more } = {}) {
  const scheme = { ...keys, ...(turbulence && { turbulence }) };
  const parameters = flow(0, { 'time marching': marching, report: { page: false }, scheme, ...more });
  return order === undefined ? parameters : asHighOrder(order, parameters);
}

/** A `workspace` whose nodes `bend` moves. Its `nodesOf` solves, and gives the report's last row too. */
export async function elements(t, { bend, ...box } = {}) {
  const w = await workspace(t, { cells: [3, 3, 2], shape: 'mixed', jitter: 0.15, ...box });
  if (bend) {
    const bent = boxMesh({ ...box, codes: { ymin: 3 } });
    for (let k = 0; k < bent.nodes.length; k += 3) bent.nodes.set(bend(bent.nodes.subarray(k, k + 3)), k);
    await writeZcfdMesh(w.path('box.h5'), buildFaceMesh(bent).mesh);
  }
  const nodesOf = async (parameters, options) => {
    const { divergence, report, state } = await w.solve(parameters, options);
    if (divergence) throw new Error(divergence);
    return { ...(await storedNodes(w.directory, options?.name)), state, last: report.at(-1) };
  };
  /** The flow's conserved variables, summed over flat-faced cells. */
  const totalsOf = async (parameters) => {
    await nodesOf(parameters);
    const { cellVolume } = computeGeometry(await readZcfdMesh(w.path('box.h5')));
    const means = await storedSolution(w.directory);
    return [0, 1, 2, 3, 4].map((k) => cellVolume.reduce((sum, volume, cell) => sum + volume * means[5 * cell + k], 0));
  };
  return { ...w, nodesOf, totalsOf };
}

/** The largest difference in any of `width` variables, over that variable's largest magnitude. Momentum counts as one. */
export function gapBetween(found, wanted, width = 5) {
  if (found.length !== wanted.length || found.length === 0) return Infinity;
  const variableOf = (at) => ([2, 3].includes(at % width) ? 1 : at % width);
  const sizes = Array.from({ length: width }, (_, k) => largest(wanted.filter((_, at) => variableOf(at) === k)));
  return largest(found.map((value, at) => (value - wanted[at]) / sizes[variableOf(at)]));
}

export const widthOf = ({ dgrans, rans }) => 5 + ({ sst: 2, 'sa-neg': 1 }[(dgrans ?? rans)?.turbulence.model] ?? 0);

/** Anticlockwise polygons of `[x, y]` nodes, one cell thick between planes of symmetry, in a far field. */
export function writeSheet(path, outline, polygons) {
  const mesh = extruded(outline, polygons);
  const faceCode = new Int32Array(mesh.faceCount).map((_, face) => {
    if (mesh.faceCells[2 * face + 1] >= 0) return 0;
    const corners = mesh.faceNodes.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]);
    return corners.every((node) => mesh.nodes[3 * node + 2] === mesh.nodes[3 * corners[0] + 2]) ? 7 : 9;
  });
  return writeZcfdMesh(path, { ...mesh, faceCode, faceZone: faceCode, zoneNames: new Map() });
}
