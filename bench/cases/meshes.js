import { join } from 'node:path';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { countingFrom, pickLists, pickRows } from '../../dist/support/arrays.js';
import { Random } from '../../dist/support/random.js';
import { atLeast, shown, under } from '../checks.js';
import { boxParameters, stages } from '../laminarBox.js';
import { makeMesh, runZcfd, secondsIn } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';

export const description = 'The laminar residual on one core, on shuffled tetrahedra and on eight times the hexahedra';

/** A seeded permutation. @type {(count: number) => Int32Array} */
function shuffled(count) {
  const order = countingFrom(0, count);
  for (let k = count - 1, random = new Random(count); k > 0; k--) {
    const other = Math.floor(random.uniform() * (k + 1));
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

/** Numbers a mesh's cells and faces at random. @type {(path: string) => Promise<void>} */
async function shuffle(path) {
  const mesh = await readZcfdMesh(path);
  const [cells, faces] = [shuffled(mesh.cellCount), shuffled(mesh.faceCount)];
  const { start, items } = pickLists(mesh.faceStart, mesh.faceNodes, faces);
  await writeZcfdMesh(path, {
    ...mesh,
    faceStart: start,
    faceNodes: items,
    faceCells: pickRows(mesh.faceCells, faces, 2).map((cell) => (cell < 0 ? cell : cells[cell])),
    faceZone: pickRows(mesh.faceZone, faces),
    faceCode: pickRows(mesh.faceCode, faces),
  });
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const meshes = {
    small: { side: 64, shape: 'hex', cycles: 16 },
    large: { side: 128, shape: 'hex', cycles: 3 },
    tetrahedra: { side: 40, shape: 'tet', cycles: 16 },
  };
  /** @type {Record<string, () => Promise<number>>} */
  const timings = {};
  /** @type {Record<string, number>} */
  const facesEach = {};
  for (const [name, { side, shape, cycles }] of Object.entries(meshes)) {
    const sides = Array(3).fill(String(Math.round(side * scale)));
    await makeMesh(directory, ['box', `${name}.h5`, '--cells', ...sides, '--shape', shape, '--zmin', 'wall']);
    if (shape === 'tet') await shuffle(join(directory, `${name}.h5`));
    timings[name] = async () => {
      const { output } = await runZcfd(directory, `${name}.h5`, boxParameters(cycles, 'none'), 1);
      const [cells, faces] = (/(\d+) cells, (\d+) faces/.exec(output) ?? []).slice(1).map(Number);
      facesEach[name] = faces / cells;
      return (1e9 * secondsIn(output, 'solving')) / (cells * (stages * cycles + 1));
    };
  }
  const samples = await interleaved(timings, repeats);
  const [small, large, tetrahedra] = Object.keys(meshes).map((name) => median(samples[name]));
  for (const [name, values] of Object.entries(samples))
    console.log(`      ${name}: ${values.map(shown).join(', ')} ns per cell and residual`);
  const perFace = small / facesEach.small / (tetrahedra / facesEach.tetrahedra);
  return [
    atLeast('faces a second on shuffled tetrahedra, over those on hexahedra', perFace, 0.7, 'times'),
    under('time for each cell at 128³, over that at 64³', large / small, 1.25, 'times'),
  ];
}
