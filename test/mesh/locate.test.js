import t from 'tap';
import { boxMesh, boxShapes } from '../../dist/mesh/generate/box.js';
import { cylinderMesh } from '../../dist/mesh/generate/cylinder.js';
import { locatePoints } from '../../dist/mesh/locate.js';
import { vectorAt } from '../../dist/support/vector.js';
import { soundMesh } from '../helpers/generatedMeshes.js';
import { notchedBlock } from '../helpers/polyhedra.js';

const locate = (mesh, points) => [...locatePoints(mesh, points)];
const vectors = (values) => Array.from({ length: values.length / 3 }, (_, k) => vectorAt(values, k));

t.test('a concave cell does not hold its notch', async (t) => {
  const points = [
    [1.5, 1.4, 0.5],
    [0.5, 2.9, 0.5],
    [1.5, 0.5, 0],
    [1.5, 2, 1],
    [1.5, 3.1, 0.5],
    [NaN, 0, 0],
  ];
  t.same(locate(notchedBlock(), points), [1, 0, 0, 1, -1, -1]);
  t.same(locate(notchedBlock(), []), []);
});

t.test("a ghost's place is outside the mesh", async (t) => {
  t.same(
    locate({ ...notchedBlock(), cellCount: 1 }, [
      [1.5, 2, 0.5],
      [0.5, 2, 0.5],
    ]),
    [-1, 0],
  );
});

t.test('warped cells hold their centres, and leave no gaps', async (t) => {
  const scattered = Array.from({ length: 300 }, (_, k) => [Math.SQRT2, Math.PI, Math.E].map((step) => (k * step) % 1));
  for (const shape of boxShapes) {
    const { mesh, geometry } = soundMesh(boxMesh({ cells: [3, 3, 3], shape, jitter: 0.3 }));
    t.same(locate(mesh, vectors(geometry.cellCentre)), [...geometry.cellVolume.keys()], shape);
    t.notOk(locate(mesh, [...scattered, ...vectors(mesh.nodes), ...vectors(geometry.faceCentre)]).includes(-1));
  }
});

t.test('very thin cells on a curved wall are told apart, on a symmetry plane too', async (t) => {
  const { mesh, geometry } = soundMesh(cylinderMesh({ surfaceCells: 12, normalCells: 40, wallSpacing: 1e-8 }));
  const cells = [...geometry.cellVolume.keys()];
  const centresAt = (z) => vectors(geometry.cellCentre).map(([x, y]) => [x, y, z]);
  for (const z of [0, 0.5, 1, 1 + 1e-14]) t.same(locate(mesh, centresAt(z)), cells);
  t.same(new Set(locate(mesh, centresAt(1.001))), new Set([-1]));
  t.same(
    locate(mesh, [
      [0.5 - 1e-9, 0, 0.5],
      [0, 0, 0.5],
    ]),
    [-1, -1],
  );
});
