import { join } from 'node:path';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { writeBox } from '../../test/helpers/cases.js';
import { cutFaces, imbalanceOf, metisCuts, partitionsOf } from '../../test/helpers/partitions.js';
import { atMost } from '../checks.js';
import { publishedMesh } from '../problems/publishedMeshes.js';
import { writeSpheroid, writeSweptWing } from '../problems/solidBodies.js';

export const needsData = true;
export const description =
  'The faces that a partition cuts, over those that `gpmetis` 5.1 does, and how far the fullest part is above the mean. Each row is the worst of 13 counts of parts from 2 to 64. On stretched meshes lines are kept whole, so only the balance is judged.';

const counts = [2, 3, 4, 5, 6, 7, 8, 12, 16, 24, 32, 47, 64];
const boxes = {
  '111,000 hexahedra': { cells: [60, 50, 37] },
  '512,000 hexahedra': { cells: [80, 80, 80] },
  '118,098 tetrahedra': { cells: [27, 27, 27], shape: 'tet', jitter: 0.2 },
  '384,000 tetrahedra': { cells: [40, 40, 40], shape: 'tet' },
};

export async function validate(directory) {
  const path = join(directory, 'mesh.h5');
  const balance = (name, partitions, most) =>
    atMost(`Imbalance, ${name}`, Math.max(...partitions.map((partOf, k) => imbalanceOf(partOf, counts[k]))), most);
  const checks = [];
  const series = [];
  for (const [label, box] of Object.entries(boxes)) {
    const mesh = await readZcfdMesh(await writeBox(path, box));
    const partitions = await partitionsOf(path, counts);
    const ratios = metisCuts(mesh, counts, `${path}.graph`).map((cut, k) => cutFaces(mesh, partitions[k]).length / cut);
    checks.push(atMost(`Cut, ${label}`, Math.max(...ratios), 1.15), balance(label, partitions, 0.03));
    series.push({ label, points: counts.map((parts, k) => [parts, ratios[k]]) });
  }
  for (const [name, write] of Object.entries({ swept_wing: writeSweptWing, spheroid: writeSpheroid })) {
    await write(path);
    checks.push(balance(name, await partitionsOf(path, counts), 0.05));
  }
  for (const name of ['plate_fine.h5', 'naca0012_0257.h5.gz']) {
    checks.push(
      balance(name.split('.')[0], await partitionsOf(publishedMesh(directory, `zcfd/${name}`), counts), 0.05),
    );
  }
  return {
    checks,
    figure: { x: { label: 'Parts', log: true }, y: { label: "Cut over gpmetis's", range: [0.7, 1.4] }, series },
  };
}
