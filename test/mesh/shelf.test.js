import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { writeVtu } from '../../dist/formats/vtk/volume.js';
import { copyNodes } from '../../dist/mesh/arrangePart.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { cutCells } from '../../dist/mesh/planeCut.js';
import { nodeBatches, putBack, shelve } from '../../dist/mesh/shelf.js';
import { singleRank } from '../../dist/parallel/communicator.js';
import { gatherInFileOrder, sliceRows } from '../../dist/parallel/fileOrder.js';
import { countingFrom } from '../../dist/support/arrays.js';
import { scratch } from '../helpers/environment.js';
import { honeycomb } from '../helpers/polyhedra.js';

const numbered = (mesh) => ({
  ...mesh,
  nodeIds: countingFrom(0, mesh.nodes.length / 3),
  faceIds: new Uint32Array(countingFrom(0, mesh.faceCount)),
});

function shelvedIn(folder, mesh) {
  const [copy, usual] = [{ ...mesh }, process.env.TMPDIR];
  process.env.TMPDIR = folder;
  shelve(copy);
  if (usual === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = usual;
  return copy;
}

// The first has more faces than a cursor holds at once.
const meshes = {
  mixed: numbered(buildFaceMesh(boxMesh({ cells: [16, 16, 16], shape: 'mixed' })).mesh),
  polyhedral: numbered(honeycomb(5, 3)),
};

for (const [name, mesh] of Object.entries(meshes)) {
  t.test(`a shelved ${name} mesh gives the same file and slice, without its arrays coming back`, async (t) => {
    const folder = scratch(t);
    const shelved = shelvedIn(folder, mesh);
    t.same(readdirSync(folder), [], 'its file has no name');
    const [before, after] = [mesh, shelved].map((each) => {
      writeVtu(join(folder, 'cells.vtu'), each, []);
      return readFileSync(join(folder, 'cells.vtu'));
    });
    t.ok(after.equals(before));
    const plane = { point: [0.5, 0.5, 0.5], normal: [0.6, 0, 0.8] };
    const [whole, pieced] = [mesh, shelved].map((each) => cutCells(each, plane));
    t.ok(whole.cells.length > 0);
    for (const key of Object.keys(whole)) t.equal(pieced[key].join(), whole[key].join(), key);
    const faces = countingFrom(0, 9).map((k) => (k * 7919) % mesh.faceCount);
    t.same(copyNodes(shelved, faces), copyNodes(mesh, faces));
    t.ok(Array.from(nodeBatches(shelved), (batch) => batch.join()).join() === mesh.nodes.join());
    t.equal(shelved.shelf.taken.size, 0);

    for (const key of ['nodes', 'nodeIds', 'faceStart', 'faceNodes', 'faceCells', 'faceIds'])
      t.ok(shelved[key].join() === mesh[key].join(), `${key} comes back when it is named`);
    putBack(shelved);
    t.equal(shelved.shelf.taken.size, 0);
  });
}

t.test('a mesh stays in memory where there is no temporary folder', async (t) => {
  const kept = shelvedIn(join(scratch(t), 'missing'), meshes.polyhedral);
  t.equal(kept.shelf, undefined);
  t.equal(kept.faceNodes, meshes.polyhedral.faceNodes);
});

t.test("rows that come in batches reach the file's order over several passes", async (t) => {
  const total = 6 * sliceRows + 1;
  const ids = countingFrom(0, total).map((row) => (row * 7919) % total);
  const values = new Float64Array(2 * total).map((_, k) => 2 * ids[k >> 1] + (k & 1));
  const file = new Float64Array(2 * total).fill(-1);
  const batches = () => [values.subarray(0, 2000), values.subarray(2000)];
  gatherInFileOrder(singleRank, { ids, total }, batches, 2, (first, slice) => file.set(slice, 2 * first));
  t.ok(file.every((value, k) => value === k));
});
