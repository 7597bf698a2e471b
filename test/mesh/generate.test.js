import t from 'tap';
import { CellShapeReader } from '../../dist/mesh/cellShapes.js';
import { boxMesh, boxShapes, boxSides } from '../../dist/mesh/generate/box.js';
import { cylinderMesh } from '../../dist/mesh/generate/cylinder.js';
import { plateMesh } from '../../dist/mesh/generate/plate.js';
import { spacingForYPlus } from '../../dist/mesh/generate/spacing.js';
import { boundaryPoints, firstHeights, soundMesh, within } from '../helpers/generatedMeshes.js';

const shapesIn = {
  hex: ['hexahedron'],
  prism: ['prism'],
  tet: ['tetrahedron'],
  pyramid: ['pyramid'],
  mixed: ['hexahedron', 'prism', 'pyramid', 'tetrahedron'],
};

t.test('jittered boxes of every shape fill their volume, inside plane sides', async (t) => {
  const [size, origin] = [
    [2, 3, 0.5],
    [-1, 0, 4],
  ];
  for (const shape of boxShapes) {
    for (const cells of [
      [5, 4, 3],
      [4, 1, 5],
      [1, 1, 3],
    ]) {
      const elements = boxMesh({ cells, size, origin, shape, jitter: 0.3 });
      const { mesh, volume } = soundMesh(elements);
      const reader = new CellShapeReader(mesh);
      const found = new Set(Array.from({ length: mesh.cellCount }, (_, cell) => reader.read(cell)));
      t.same([...found].sort(), shapesIn[shape], `${shape} ${cells}`);
      t.ok(within(volume, 3, 1e-13));
      const isPlane = (side, k) =>
        boundaryPoints(elements, side).every((point) => point[k >> 1] === origin[k >> 1] + (k & 1) * size[k >> 1]);
      t.ok(boxSides.every(isPlane));
    }
  }
});

t.test('jitter follows its seed, and keeps the columns of a thin box straight', async (t) => {
  const thin = (seed) => boxMesh({ cells: [6, 6, 1], shape: 'prism', jitter: 0.2, seed });
  t.same(thin(3), thin(3));
  t.notSame(thin(3).nodes, thin(4).nodes);
  const plan = (side) => boundaryPoints(thin(3), side).map(([x, y]) => [x, y]);
  t.same(plan('zmin'), plan('zmax'));
});

t.test('a box has its wall spacing at the walls, or where it is asked for', async (t) => {
  const built = soundMesh(
    boxMesh({ cells: [9, 11, 2], codes: { xmax: 3, ymin: 3, ymax: 3, zmin: 7 }, wallSpacing: 0.01 }),
  );
  for (const zone of [2, 3, 4]) t.ok(firstHeights(built, zone).every((height) => within(height, 0.01, 1e-10)));
  t.same(
    [1, 2, 3, 4, 5, 6].map((zone) => built.mesh.faceCode[built.mesh.faceZone.indexOf(zone)]),
    [9, 3, 3, 3, 7, 9],
  );
  const asked = soundMesh(boxMesh({ cells: [1, 1, 20], cluster: ['zmin'], wallSpacing: 1e-4 }));
  t.ok(within(firstHeights(asked, 5)[0], 1e-4, 1e-10));
});

t.test('a cylinder grid fills the ring between two polygons', async (t) => {
  const built = soundMesh(cylinderMesh({ diameter: 2, farfield: 10, surfaceCells: 32, wallSpacing: 1e-3 }));
  t.ok(within(built.volume, 16 * Math.sin(Math.PI / 16) * (10 ** 2 - 1), 1e-12));
  t.ok(firstHeights(built, 1).every((height) => within(height, 1e-3 * Math.cos(Math.PI / 32), 1e-3)));
});

t.test('a plate starts at the origin, with equal cells on both sides of it', async (t) => {
  const elements = plateMesh({ length: 2, runUp: 0.5, height: 1, leadingEdgeSpacing: 0.004, wallSpacing: 1e-6 });
  const built = soundMesh(elements);
  t.ok(within(built.volume, 2.5, 1e-12));
  t.ok(firstHeights(built, 1).every((height) => within(height, 1e-6, 1e-9)));
  const [plate, runUp] = ['plate', 'run_up'].map((name) => boundaryPoints(elements, name).map(([x]) => x));
  t.same([runUp[0], runUp.at(-1), plate[0], plate.at(-1)], [-0.5, 0, 0, 2]);
  t.ok(within(plate[1], 0.004, 1e-9) && within(runUp.at(-2), -0.004, 1e-9));
});

t.test("the spacing for y+ agrees with White's turbulent skin friction", async (t) => {
  const friction = 0.455 / Math.log(0.06 * 1e7) ** 2;
  t.ok(within(spacingForYPlus(30, 1e7, 2), (30 * 2) / (1e7 * Math.sqrt(friction / 2)), 0.02));
});

t.test('options that cannot be honoured are refused by name', async (t) => {
  t.throws(() => boxMesh({ cells: [4, 0, 4], jitter: 0.5 }), /--jitter[^]*--cells/);
  t.throws(() => boxMesh({ cells: [2, 1, 1], shape: 'mixed' }), /all four shapes/);
  t.throws(() => boxMesh({ wallSpacing: 0.01 }), /no side is a wall/);
  t.throws(() => boxMesh({ cells: [1000, 1000, 1000] }), /would have 1000000000 cells/);
  t.throws(() => cylinderMesh({ farfield: 0.5 }), /--farfield/);
  t.throws(() => cylinderMesh({ wallSpacing: 1, normalCells: 60 }), /do not fit/);
  t.throws(() => plateMesh({ normalCells: 5, wallSpacing: 1e-6 }), /--normal-cells.*cannot grow/);
  t.throws(() => plateMesh({ wallSpacing: 1e-20 }), /round-off/);
});
