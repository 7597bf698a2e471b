// The builder, for formats that list faces.
import t from 'tap';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { assertNear, elementList, largestGap } from '../helpers/elements.js';
import { notchedBlock } from '../helpers/polyhedra.js';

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
