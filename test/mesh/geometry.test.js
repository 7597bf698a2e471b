import fc from 'fast-check';
import t from 'tap';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { findMeshFaults } from '../../dist/mesh/faults.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { findWorstCells } from '../../dist/mesh/quality.js';
import { assertNear, block, elementMesh, largestGap } from '../helpers/elements.js';

const build = (points, cells, options) => buildFaceMesh(elementMesh(points, cells), options).mesh;
const blockMesh = (n, place) => build(...Object.values(block(n, place)));
const faultsOf = (mesh, options) => findMeshFaults(mesh, computeGeometry(mesh), options).map(({ message }) => message);
const worstOf = (mesh) => findWorstCells(mesh, computeGeometry(mesh), 2);

t.test("a pyramid's centroid is a quarter of the way up, not at the mean of its nodes", async (t) => {
  const mesh = build(
    [
      [0, 0, 0],
      [2, 0, 0],
      [2, 2, 0],
      [0, 2, 0],
      [5, 1, 3],
    ],
    [[0, 1, 2, 3, 4]],
  );
  const { cellVolume, cellCentre } = computeGeometry(mesh);
  assertNear(t, cellVolume, 4, 1e-14, 'volume');
  assertNear(t, cellCentre, [2, 1, 0.75], 1e-14, 'centroid');
});

t.test('a concave prism whose centroid lies outside it', async (t) => {
  const ell = [
    [0, 0],
    [5, 0],
    [5, 1],
    [1, 1],
    [1, 5],
    [0, 5],
  ];
  const { cellVolume, cellCentre, faceCentre, faceArea } = computeGeometry(
    build(ell, [[0, 1, 2, 3, 4, 5]], { depth: 2 }),
  );
  const middle = (5 * 2.5 + 4 * 0.5) / 9;
  assertNear(t, cellVolume, 18, 1e-13, 'volume');
  assertNear(t, cellCentre, [middle, middle, 1], 1e-14, 'centroid');
  assertNear(t, faceCentre.slice(-3), [middle, middle, 2], 1e-14, 'centroid of the end');
  assertNear(t, faceArea.slice(-3), [0, 0, 9], 1e-14, 'area of the end');
});

t.test('a warped face gives the volume under its bilinear surface', async (t) => {
  const mesh = blockMesh(1, (i, j, k) => [i, j, k * (1 + 0.6 * i * j)]);
  assertNear(t, computeGeometry(mesh).cellVolume, 1 + 0.6 / 4, 1e-15, 'volume');
});

t.test("warped cells are closed, and add up to their block's volume and centroid", async (t) => {
  const shifts = fc.array(fc.double({ min: -0.25, max: 0.25, noNaN: true }), { minLength: 24, maxLength: 24 });
  for (const shift of fc.sample(shifts, { seed: 1, numRuns: 10 })) {
    const mesh = blockMesh(3, (...node) => node.map((x) => (node.every((i) => i % 3) ? x + shift.pop() : x)));
    const { cellVolume, cellCentre } = computeGeometry(mesh);
    const sum = (of) => cellVolume.reduce((total, volume, cell) => total + volume * of(cell), 0) / 27;
    const moments = [sum(() => 1), ...[0, 1, 2].map((axis) => sum((cell) => cellCentre[3 * cell + axis]))];
    assertNear(t, moments, [1, 1.5, 1.5, 1.5], 1e-14, 'moments');
    t.ok(largestGap(mesh) < 1e-15);
  }
});

t.test('a tilted cell of aspect ratio 1e7 has its centroid at half height', async (t) => {
  const height = 1e-7;
  const axes = [
    [2, -1, 2],
    [2, 2, -1],
    [-1, 2, 2],
  ].map((axis) => axis.map((part) => part / 3));
  const mesh = blockMesh(1, (i, j, k) =>
    [0, 1, 2].map((a) => i * axes[0][a] + j * axes[1][a] + k * height * axes[2][a]),
  );
  const { cellVolume, cellCentre } = computeGeometry(mesh);
  assertNear(t, cellVolume[0] / height, 1, 1e-8, 'volume');
  assertNear(t, axes[2].reduce((sum, part, a) => sum + part * cellCentre[a], 0) / height, 0.5, 1e-7, 'height');
  t.same(faultsOf(mesh), []);
});

t.test('distance from the origin costs nothing', async (t) => {
  const at = (far) =>
    computeGeometry(blockMesh(2, (i, j, k) => [far + i / 64, far + j / 64, far + (k + i * j) / 1024]));
  t.same(at(2 ** 23).cellVolume, at(0).cellVolume);
  t.same(at(2 ** 23).faceArea, at(0).faceArea);
});

t.test('collapsed faces are finite and no fault', async (t) => {
  const mesh = blockMesh(1, (i, j, k) => [i, j * (1 - k), k]);
  const geometry = computeGeometry(mesh);
  t.ok(Object.values(geometry).every((values) => values.every(Number.isFinite)));
  assertNear(t, geometry.cellCentre, [0.5, 1 / 3, 1 / 3], 1e-15, 'centroid');
  t.same(faultsOf(mesh), []);
});

t.test('ghosts are ignored on either side', async (t) => {
  const whole = blockMesh(2);
  const part = { ...whole, cellCount: 1, faceCells: whole.faceCells.map((cell) => (cell < 0 ? cell : 7 - cell)) };
  assertNear(t, computeGeometry(part).cellCentre, [1.5, 1.5, 1.5], 1e-15, 'centroid');
  t.same(faultsOf(part), []);
});

t.test('faults come with counts and positions', async (t) => {
  const cube = blockMesh(1);
  const moved = (mesh, factor) => ({ ...mesh, nodes: mesh.nodes.map((x, i) => (i % 3 === 0 ? factor * x : x)) });
  t.same(faultsOf(moved(cube, -1), { cellIds: Int32Array.of(41), origin: [10, 0, 0] }), [
    '1 cell is inverted (negative volume): cell 41 at (9.5, 0.5, 0.5)',
  ]);
  t.match(faultsOf(moved(blockMesh(2), 0)), [/^8 cells are flat.*cell 0 at \(0, 0.5, 0.5\).*and 3 more$/]);
  t.match(faultsOf({ ...cube, faceCount: 5 }), [/^1 cell is open/]);
  t.match(faultsOf({ ...cube, cellCount: 2 }), [/cell 1 has no faces/]);
  const thin = blockMesh(1, (i, j, k) => [i, j, 1e-7 * k]);
  t.match(faultsOf({ ...thin, faceCount: 5 }), [/open/], 'even the small side of a thin cell is missed');
});

t.test('quality measures have their defined values', async (t) => {
  const stretched = worstOf(blockMesh(2, (i, j, k) => [i * i, j, k / 10]));
  t.match(stretched.aspectRatio[0], { value: 30, cell: 1 });
  t.match(stretched.volumeRatio[0], { value: 3, cell: 0 });
  assertNear(t, stretched.skewness[0].value, 0, 1e-14, 'boxes have no skewness');
  t.equal(worstOf(blockMesh(2, (i, j, k) => [i + j, j, k])).nonOrthogonality[0].value, 45);

  // The centroids (-1, 1/3) and (1, 1/3) pass 1/6 from the middle of the shared edge. The depth is not counted.
  const pair = build(
    [
      [0, 0],
      [0, 1],
      [-3, 0],
      [3, 0],
    ],
    [
      [0, 1, 2],
      [0, 1, 3],
    ],
    { depth: 1000 },
  );
  assertNear(t, worstOf(pair).skewness[0].value, 1 / 12, 1e-6, 'skewness');
  t.equal(
    worstOf(
      build(
        [
          [0, 0],
          [4, 0],
          [4, 1],
          [0, 1],
        ],
        [[0, 1, 2, 3]],
        { depth: 1000 },
      ),
    ).aspectRatio[0].value,
    4,
  );
});
