import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { computeGeometry, lengthAt } from '../../dist/mesh/geometry.js';
import { cellGraph } from '../../dist/mesh/renumber.js';
import { partitionBonded } from '../../dist/parallel/partition/bonds.js';
import { writeBox } from '../helpers/cases.js';
import { scratch, skipUnless } from '../helpers/environment.js';
import { cutFaces, imbalanceOf, metisCuts, partitionsOf } from '../helpers/partitions.js';
import { generated } from '../helpers/turbulent.js';

t.test(
  "the cut is within 15 % of gpmetis's, and the balance within 3 %",
  skipUnless(!spawnSync('gpmetis').error, 'no gpmetis'),
  async (t) => {
    const counts = [2, 3, 5];
    for (const box of [{ cells: [31, 29, 27] }, { cells: [16, 16, 16], shape: 'tet', jitter: 0.2 }]) {
      const path = await writeBox(join(scratch(t), 'box.h5'), box);
      const mesh = await readZcfdMesh(path);
      const wanted = metisCuts(mesh, counts, `${path}.graph`);
      // The second is coarsened across the ranks first, as the largest meshes are.
      for (const limit of [undefined, mesh.cellCount / 2]) {
        (await partitionsOf(path, counts, limit)).forEach((partOf, k) => {
          const [ratio, imbalance] = [cutFaces(mesh, partOf).length / wanted[k], imbalanceOf(partOf, counts[k])];
          t.ok(
            ratio < 1.15 && imbalance < 0.03,
            `${box.shape ?? 'hex'}, ${counts[k]} parts, limit ${limit}: ${ratio}, ${imbalance}`,
          );
        });
      }
    }
  },
);

t.test('lines through a wall layer stay whole, until balance needs them cut', async (t) => {
  const { mesh: path } = generated(t, 'aerofoil', '--surface-cells', 128, '--yplus', 1, '--reynolds', 6e6);
  const mesh = await readZcfdMesh(path);
  const { faceArea, faceCentre, cellVolume } = computeGeometry(mesh);
  // The mesh is 1 m thick, so a face's area is its length.
  const inThinLayer = (face) =>
    Math.abs(faceCentre[3 * face] - 0.5) < 0.6 &&
    lengthAt(faceArea, face) ** 2 > 10 * cellVolume[mesh.faceCells[2 * face]] &&
    Math.abs(faceCentre[3 * face + 1]) < 0.07;
  const counts = [2, 3, 8, 16, 64, 200];
  for (const limit of [undefined, 1000]) {
    (await partitionsOf(path, counts, limit)).forEach((partOf, k) => {
      t.ok(imbalanceOf(partOf, counts[k]) < 0.05, `${counts[k]} parts: ${imbalanceOf(partOf, counts[k])}`);
      if (counts[k] <= 16) t.equal(cutFaces(mesh, partOf).filter(inThinLayer).length, 0);
    });
  }
});

t.test('any graph, in pieces or not, gives parts that are even and never empty', async (t) => {
  const pairs = fc.array(fc.tuple(fc.nat(999), fc.nat(999)), { maxLength: 600, size: 'max' });
  const property = fc.property(
    fc.integer({ min: 2, max: 300 }),
    pairs,
    fc.nat(30),
    fc.nat(1),
    (cellCount, edges, wish, bond) => {
      const faceCells = Int32Array.from(
        edges
          .map((ends) => ends.map((end) => end % cellCount))
          .filter(([a, b]) => a !== b)
          .flat(),
      );
      const graph = cellGraph({ cellCount, faceCount: faceCells.length / 2, faceCells });
      const { length } = graph.neighbours;
      const parts = Math.min(cellCount, 2 + wish);
      const partOf = partitionBonded(
        {
          ...graph,
          weights: new Float32Array(length).fill(1),
          bonds: new Uint8Array(length).fill(bond),
          sizes: new Int32Array(cellCount).fill(1),
        },
        parts,
      );
      return new Set(partOf).size === parts && imbalanceOf(partOf, parts) <= 0.05 + parts / cellCount;
    },
  );
  t.equal(fc.check(property, { seed: 4, numRuns: 60 }).counterexample, null);
});
