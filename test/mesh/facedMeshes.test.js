// The builder, for formats that list faces.
import t from 'tap';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { assertNear, block, elementList, largestGap } from '../helpers/elements.js';
import { column, notchedBlock, polyhedralMesh } from '../helpers/polyhedra.js';

/** `change` gives a face's new nodes, or nothing to drop it. */
function built(change, more = {}) {
  const { faceStart, faceNodes, faceCells, faceCount, ...rest } = notchedBlock();
  const faces = Array.from({ length: faceCount }, (_, face) => ({
    ring: change([...faceNodes.subarray(faceStart[face], faceStart[face + 1])], face),
    cells: [...faceCells.subarray(2 * face, 2 * face + 2)],
  })).filter(({ ring }) => ring);
  const { start, nodes } = elementList(faces.map(({ ring }) => ring));
  return buildFaceMesh({
    ...rest,
    dimensions: 3,
    faceCount: faces.length,
    faceStart: start,
    faceNodes: nodes,
    faceCells: Int32Array.from(faces.flatMap(({ cells }) => cells)),
    faceLabel: new Int32Array(faces.length),
    labels: [{ name: 'wall', provisional: true }],
    ...more,
  });
}

t.test('faces may point any way, even round a concave cell', async (t) => {
  for (const every of [1, 2, 3, 100]) {
    for (const mayHaveHoles of [false, true]) {
      const { mesh, warnings } = built((ring, face) => (face % every ? ring : ring.reverse()), { mayHaveHoles });
      assertNear(t, computeGeometry(mesh).cellVolume, [7, 2], 1e-14, `every ${every} turned`);
      t.same([warnings, largestGap(mesh) < 1e-15], [[], true]);
    }
  }
});

t.test('a missing face is refused, or closed with a warning where the format allows it', async (t) => {
  const without = (ring, face) => (face === 2 ? undefined : ring);
  t.throws(() => built(without), { message: /1 cell is open: cell 0 at/ });
  const { mesh, warnings } = built(without, { mayHaveHoles: true });
  assertNear(t, computeGeometry(mesh).cellVolume, [7, 2], 1e-14, 'volumes');
  t.match(warnings, [{ message: /1 face is missing: \(1.5, 0, 0.5\)/, remedy: /'holes'/ }]);
});

t.test('nodes that hang a little off their edges are put into them', async (t) => {
  const points = [0, 1].flatMap((z) => [
    [0, 0, z],
    [1, 0, z],
    [1, 1, z],
    [0, 1, z],
  ]);
  points.push([0.5, -1e-4, 1], [0.5, 1, 1 + 1e-4]);
  const faces = [...column([0, 1, 2, 3], [4, 5, 6, 7]).toSpliced(1, 1), [4, 8, 9, 7], [8, 5, 6, 9]];
  const labelled = { dimensions: 3, faceLabel: new Int32Array(7), labels: [{ name: 'wall' }] };
  const { mesh } = buildFaceMesh({ ...polyhedralMesh(points, [faces]), ...labelled });
  t.same([mesh.faceNodes.length, largestGap(mesh) < 1e-15], [7 * 4 + 2, true]);
});

t.test("a face's copy hands it its label", async (t) => {
  const cube = polyhedralMesh(block(1).points, [column([0, 1, 3, 2], [4, 5, 7, 6])]);
  const { mesh, warnings } = buildFaceMesh({
    ...cube,
    dimensions: 3,
    faceCount: 7,
    faceStart: Uint32Array.of(...cube.faceStart, 28),
    faceNodes: Int32Array.of(...cube.faceNodes, 0, 1, 3, 2),
    faceCells: Int32Array.of(...cube.faceCells, -1, -1),
    faceLabel: Int32Array.of(0, 0, 0, 0, 0, 0, 1),
    labels: [{ name: 'rest', provisional: true }, { name: 'inlet' }],
  });
  t.same([[...mesh.faceCode], warnings], [[4, 3, 3, 3, 3, 3], []]);
});
