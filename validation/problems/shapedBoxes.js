// Boxes bent into other shapes, and runs on them that give every cell's state.
import { join } from 'node:path';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh, boxSides } from '../../dist/mesh/generate/box.js';
import { air, finalCells } from '../../test/helpers/cases.js';
import { run } from '../../test/helpers/solver.js';
import { asHighOrder } from './polynomials.js';

const codes = { f: 9, w: 3, s: 7, i: 4, o: 5 };

/**
 * `sides` has a letter for each: far field, wall, symmetry, inflow or outflow. `bend` moves each node.
 * Gives a function that solves on the mesh.
 */
export async function shapedBox(directory, { sides, bend = (node) => node, name = 'box', ...options }) {
  const elements = boxMesh({
    ...options,
    codes: Object.fromEntries(boxSides.map((side, k) => [side, codes[sides[k]]])),
  });
  for (let k = 0; k < elements.nodes.length; k += 3)
    elements.nodes.set(bend([...elements.nodes.subarray(k, k + 3)]), k);
  const mesh = join(directory, `${name}.h5`);
  await writeZcfdMesh(mesh, buildFaceMesh(elements).mesh);
  return (parameters, more) => solveOn(mesh, directory, parameters, more);
}

/** The library's result, with the report's `last` row and the `cells`. `highOrder` has keys that make it a DG case. */
export async function solveOn(mesh, directory, given, { highOrder, ...options } = {}) {
  const parameters = highOrder ? asHighOrder(highOrder.order, given, highOrder) : given;
  const result = await run({ mesh, parameters, directory, threads: 1, ...options });
  if (result.divergence) throw new Error(result.divergence);
  const { pressure, temperature } = parameters.IC_1 ?? air;
  const cells = await finalCells(mesh, directory, options.name, {
    pressure,
    density: pressure / (air.gasConstant * temperature),
  });
  for (const cell of cells) cell.temperature = cell.pressure / (air.gasConstant * cell.density);
  return { ...result, last: result.report.at(-1), cells };
}

/** The block for both sides of a box that repeats along x. */
export const repeatsAlongX = (length) => ({
  zone: ['xmin', 'xmax'],
  type: 'periodic',
  kind: { linear: { vector: [length, 0, 0] } },
});

export const massFlows = (...zones) => ({
  massflow: Object.fromEntries(zones.map((zone, k) => [`MF_${k + 1}`, { name: zone, zone: [zone] }])),
});
