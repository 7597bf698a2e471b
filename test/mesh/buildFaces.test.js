import t from 'tap';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { codeFromName } from '../../dist/mesh/zoneNaming.js';
import { summariseZones } from '../../dist/mesh/zones.js';
import { assertNear, block, elementMesh, largestGap, totalVolume } from '../helpers/elements.js';

const strip = [
  [0, 0],
  [1, 0],
  [2, 0],
  [0, 3],
  [1, 3],
  [2, 3],
];
const stripCells = [
  [0, 1, 4, 3],
  [1, 4, 5, 2],
];
const sides = {
  inlet: [[0, 3]],
  outlet: [[5, 2]],
  sides: [
    [0, 1],
    [2, 1],
    [3, 4],
    [4, 5],
  ],
};
const zonesOf = (mesh) => summariseZones(mesh).map(({ zone, name, code, faceCount }) => [zone, name, code, faceCount]);

t.test('every shape, of either handedness, also as a collapsed hexahedron', async (t) => {
  const shapes = [
    [[0, 1, 3, 4], 1 / 6, 4],
    [[0, 1, 3, 2, 4], 1 / 3, 5],
    [[0, 1, 2, 4, 5, 6], 1 / 2, 5],
    [[0, 1, 3, 2, 4, 5, 7, 6], 1, 6],
    [[0, 1, 2, 2, 4, 5, 6, 6], 1 / 2, 5],
    [[0, 1, 3, 2, 4, 4, 4, 4], 1 / 3, 5],
    [[0, 1, 2, 2, 4, 4, 4, 4], 1 / 6, 4],
  ];
  for (const hand of [1, -1]) {
    for (const [cell, volume, faceCount] of shapes) {
      const { mesh } = buildFaceMesh(elementMesh(block(1, (i, j, k) => [hand * i, j, k]).points, [cell]));
      assertNear(t, [totalVolume(mesh), mesh.faceCount, largestGap(mesh)], [volume, faceCount, 0], 1e-15, `${cell}`);
    }
  }
});

t.test('cells of mixed handedness share their faces', async (t) => {
  const { points, cells } = block(3);
  const mixed = cells.map((cell, i) => (i % 2 ? [...cell.slice(4), ...cell.slice(0, 4)] : cell));
  const { mesh, warnings } = buildFaceMesh(elementMesh(points, mixed), { scale: 2 });
  t.same(zonesOf(mesh), [
    [0, undefined, 0, 54],
    [1, 'untagged', 3, 54],
  ]);
  assertNear(t, computeGeometry(mesh).cellVolume, Array(27).fill(8), 1e-14, 'volumes');
  t.match(warnings, [{ message: /^54 faces are on the outside.*\(1, 1, 0\)/ }]);
});

t.test('extrusion adds two symmetry zones, numbered last', async (t) => {
  const elements = { ...elementMesh(strip, stripCells, sides), cellZone: Int32Array.of(4, 9) };
  const cases = [
    ['xy', 2, [1, 3, 0.75], [0, 3]],
    ['xz', 1, [1, -0.75, 3], [-3, 0]],
  ];
  for (const [plane, axis, firstCentre, ends] of cases) {
    const { mesh, guessedZones, warnings } = buildFaceMesh(elements, { plane, depth: 3, layers: 2, scale: 2 });
    const { cellVolume, cellCentre, faceCentre } = computeGeometry(mesh);
    t.same(zonesOf(mesh), [
      [0, undefined, 0, 4],
      [1, 'inlet', 4, 2],
      [2, 'outlet', 5, 2],
      [3, 'sides', 3, 8],
      [4, `symmetry_${'xyz'[axis]}min`, 7, 2],
      [5, `symmetry_${'xyz'[axis]}max`, 7, 2],
    ]);
    t.same([[...guessedZones], warnings, [...mesh.cellZone]], [[3], [], [4, 9, 4, 9]]);
    assertNear(t, cellVolume, [18, 18, 18, 18], 1e-14, 'volumes');
    assertNear(t, cellCentre.slice(0, 3), firstCentre, 1e-15, 'first centre');
    assertNear(
      t,
      [4, 5].map((zone) => faceCentre[3 * mesh.faceZone.indexOf(zone) + axis]),
      ends,
      0,
      'ends',
    );
    t.equal(largestGap(mesh), 0);
  }
});

t.test('a quadrilateral that repeats a node is a triangle', async (t) => {
  const { mesh } = buildFaceMesh(
    elementMesh(strip, [
      [0, 1, 4, 4],
      [0, 4, 3, 0],
    ]),
  );
  assertNear(t, [totalVolume(mesh), mesh.faceCount, mesh.faceNodes.length], [3, 9, 5 * 4 + 4 * 3], 1e-15, 'sizes');
});

t.test('given numbers and codes come before names', async (t) => {
  const elements = elementMesh(strip, stripCells, sides);
  Object.assign(elements.boundaries[0], { zone: 7, code: 9 });
  Object.assign(elements.boundaries[2], { zone: 1, code: 3, name: 'symmetry_zmin' });
  const { mesh, guessedZones } = buildFaceMesh(elements);
  t.same(zonesOf(mesh).slice(1, 5), [
    [1, 'symmetry_zmin', 3, 4],
    [2, 'outlet', 5, 1],
    [7, 'inlet', 9, 1],
    [8, 'symmetry_zmin_2', 7, 2],
  ]);
  t.equal(guessedZones.size, 0);
});

t.test('telling names', async (t) => {
  const codes = { WALL1: 3, inlet_wall: 3, MainWing: 3, 'Far-Field': 9, wing_sym: 7, per_1: 12, Outflow: 5 };
  for (const [name, code] of Object.entries(codes)) t.equal(codeFromName(name), code, name);
  for (const name of ['upper', 'swing', 'farm', 'symbol']) t.equal(codeFromName(name), undefined, name);
});

t.test('a boundary between cells is a thin wall only if it is named a wall', async (t) => {
  const withMiddle = (name) => buildFaceMesh(elementMesh(strip, stripCells, { ...sides, [name]: [[1, 4]] }));
  const [wall, cut] = [withMiddle('thin_wall'), withMiddle('cut')];
  t.match(summariseZones(wall.mesh)[3], { zone: 4, code: 3, boundary: true, faceCount: 2 });
  t.equal(largestGap(wall.mesh), 0);
  t.match(summariseZones(cut.mesh)[3], { zone: 4, code: 0, boundary: false, faceCount: 1 });
  t.match([...wall.warnings, ...cut.warnings], [{ remedy: /thin wall/ }, { remedy: /Flow passes/ }]);
});

t.test('a face in two boundaries stays in the first, with a warning', async (t) => {
  const { mesh, warnings } = buildFaceMesh(elementMesh(strip, stripCells, { ...sides, again: [[3, 0]] }));
  t.same(zonesOf(mesh)[1], [1, 'inlet', 4, 1]);
  t.match(warnings, [{ where: "boundary 'again'", message: /earlier boundary too: \(0, 1.5, 0\)/ }]);
});

t.test('bad elements and options are refused', async (t) => {
  const refuses = (elements, message, options) =>
    t.throws(() => buildFaceMesh(elements, options), { name: 'InputError', message });
  const tangled = block(3, (i, j, k) => [[0, 2, 1, 3][i], j, k]);
  refuses(elementMesh(tangled.points, tangled.cells), /9 cells are inverted.*cell 1 at \(1.5, 0.5, 0.5\)/);
  refuses(elementMesh(strip, [...stripCells, stripCells[0]]), /third on one face: cell 2/);
  refuses(elementMesh(strip, [[0, 1, 1]]), /flat/);
  refuses(elementMesh(strip, [[0, 1, 6]]), /node 6/);
  refuses(elementMesh(strip, []), /no cells/);
  refuses(elementMesh(block(1).points, [[0, 1, 2]]), /3 nodes/);
  refuses(elementMesh(strip, stripCells, { lost: [[0, 5]] }), /'lost': 1 face is on no cell/);
  refuses(elementMesh(strip, stripCells), /--depth[^]*--scale[^]*--layers/, { depth: 0, scale: NaN, layers: 1.5 });
  refuses(elementMesh(strip, stripCells), /more faces/, { layers: 1e9 });
  refuses(elementMesh(...Object.values(block(1))), /--plane is for 2D/, { plane: 'xz' });
});
