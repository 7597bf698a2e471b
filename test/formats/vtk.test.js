import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readPvd, writePieceIndex, writePvd } from '../../dist/formats/vtk/collections.js';
import { writeXmlSurface } from '../../dist/formats/vtk/writeSurface.js';
import { copyNodes } from '../../dist/mesh/arrangePart.js';
import { writeVtu } from '../../dist/formats/vtk/volume.js';
import { CellShapeReader } from '../../dist/mesh/cellShapes.js';
import { inspect, root, scratch } from '../helpers/environment.js';
import { column, cone, notchedBlock, polyhedralMesh } from '../helpers/polyhedra.js';

const read = (path) => inspect(join(root, 'test/helpers/read_vtk.py'), [path, '--values']);
const near = (t, found, wanted) => t.ok(Math.abs(found - wanted) < 1e-12, `${found} is ${wanted}`);

// A unit cube, with a pyramid on top, a tetrahedron on the pyramid and a prism at its side.
// prettier-ignore
const points = [
  [0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1],
  [0, 0, 2], [0, -1, 1], [2, 0, 0], [2, 0, 1],
];
const cells = [
  column([0, 1, 2, 3], [4, 5, 6, 7]),
  cone([4, 5, 6, 7], 8),
  cone([4, 5, 8], 9),
  column([1, 10, 2], [5, 11, 6]),
];
const mixed = polyhedralMesh(points, cells);
const mixedVolume = 1 + 1 / 3 + 1 / 6 + 1 / 2;

const awkwardName = 'p<0 & "ρ" > 1';
const fields = (count) => [
  { name: awkwardName, components: 3, values: () => [new Float64Array(3 * count).map((_, k) => k / 3)] },
  { name: 'zone', components: 1, values: () => [new Int32Array(count).map((_, k) => -k)] },
];
const declared = [
  { name: awkwardName, components: 3, type: 'Float64' },
  { name: 'zone', components: 1, type: 'Int32' },
];

/** The same cells seen from the other side of each face, with ghosts for the missing neighbours. */
function turnedOver(mesh) {
  const faceNodes = mesh.faceNodes.slice();
  for (let face = 0; face < mesh.faceCount; face++)
    faceNodes.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]).reverse();
  const faceCells = mesh.faceCells
    .map((_, side) => mesh.faceCells[side ^ 1])
    .map((cell, side) => (cell < 0 ? mesh.cellCount + side : cell));
  return { ...mesh, faceNodes, faceCells };
}

t.test('every standard shape is recovered the right way out, with its fields', async (t) => {
  for (const mesh of [mixed, turnedOver(mixed)]) {
    const path = join(scratch(t), 'mixed.vtu');
    writeVtu(path, mesh, fields(4), { origin: [10, 20, 30] });
    const found = read(path);
    t.same(found.cellTypes, { vtkHexahedron: 1, vtkPyramid: 1, vtkTetra: 1, vtkWedge: 1 });
    near(t, found.minVolume, 1 / 6);
    near(t, found.totalVolume, mixedVolume);
    t.same(found.centres[0], [10.5, 20.5, 30.5]);
    for (const { name, components, values } of fields(4))
      t.has(found.arrays[name], { components, values: [...values()[0]] });
  }
});

t.test('a concave cell is a polyhedron', async (t) => {
  for (const mesh of [notchedBlock(), turnedOver(notchedBlock())]) {
    const path = join(scratch(t), 'notched.vtu');
    writeVtu(path, mesh, []);
    const found = read(path);
    t.same(found.cellTypes, { vtkPolyhedron: 1, vtkHexahedron: 1 });
    near(t, found.totalVolume, 9);
  }
});

t.test("a pyramid with a hanging node has a prism's faces, and is no prism", async (t) => {
  const faces = [
    [3, 2, 1, 0],
    [0, 1, 4, 5],
    [1, 2, 4],
    [2, 3, 4],
    [3, 0, 5, 4],
  ];
  const reader = new CellShapeReader(polyhedralMesh(points, [faces]));
  t.equal(reader.read(0), 'polyhedron');
  t.equal(reader.nodeCount, 6);
});

t.test('a series of pieces opens at its last step, though only a later piece has polyhedra', async (t) => {
  const folder = scratch(t);
  writeVtu(join(folder, 'a&b.vtu'), mixed, fields(4));
  writeVtu(join(folder, 'c.vtu'), notchedBlock(), fields(2));
  writePieceIndex(join(folder, '&lt;all>.pvtu'), ['a&b.vtu', 'c.vtu'], declared);
  const entries = [
    { time: 1e-7, file: 'c.vtu' },
    { time: 0.1 + 0.2, file: '&lt;all>.pvtu' },
  ];
  writePvd(join(folder, 'run.pvd'), entries);

  const found = read(join(folder, 'run.pvd'));
  t.same(found.times, [1e-7, 0.1 + 0.2]);
  t.same(found.arrays.zone.values, [0, -1, 0, -1, -2, -3]);
  near(t, found.totalVolume, mixedVolume + 9);
  t.same(readPvd(join(folder, 'run.pvd')), entries);
  t.same(readPvd(join(folder, 'absent.pvd')), []);
  t.same(readPvd(join(folder, 'c.vtu')), []);
});

t.test('a surface holds only the nodes it uses, and may be empty', async (t) => {
  const folder = scratch(t);
  const write = (name, faces) => {
    const { nodes, ...shape } = copyNodes(mixed, faces);
    const points = nodes.map((value, k) => value + [0, 0, 5][k % 3]);
    const arrays = fields(faces.length).map(({ name, components, values }) => {
      const [batch] = values();
      return [name, { components, values: Float64Array.from(batch), whole: batch instanceof Int32Array }];
    });
    const surface = { ...shape, points, pointArrays: new Map(), faceArrays: new Map(arrays) };
    writeXmlSurface(join(folder, name), surface, 'PolyData', 'binary');
  };
  write('some.vtp', Int32Array.of(2, 0));
  write('none.vtp', new Int32Array(0));
  writePieceIndex(join(folder, 'all.pvtp'), ['none.vtp', 'some.vtp', 'none.vtp'], declared);
  t.equal(read(join(folder, 'none.vtp')).cells, 0);
  const found = read(join(folder, 'all.pvtp'));
  t.has(found, {
    cells: 2,
    points: 6,
    totalArea: 2,
    centres: [
      [0.5, 0, 5.5],
      [0.5, 0.5, 5],
    ],
  });
  t.same(found.arrays.zone.values, [0, -1]);
});

t.test('arrays longer than a chunk arrive whole', async (t) => {
  const count = 9000;
  const ring = (level) => [0, 1, 2, 3].map((k) => 4 * level + k);
  const levels = Array.from({ length: count + 1 }, (_, z) => z);
  const tower = polyhedralMesh(
    levels.flatMap((z) => points.slice(0, 4).map(([x, y]) => [x, y, z])),
    levels.slice(1).map((z) => column(ring(z - 1), ring(z))),
  );
  const path = join(scratch(t), 'tower.vtu');
  writeVtu(path, tower, []);
  near(t, read(path).totalVolume / count, 1);
});

t.test('a failed write keeps the old file, and the reader refuses a damaged one', async (t) => {
  const folder = scratch(t);
  const path = join(folder, 'kept.vtu');
  writeVtu(path, mixed, fields(4));
  const before = readFileSync(path);
  t.throws(() => writeVtu(path, mixed, fields(3)), /has 9 values/);
  t.same(readdirSync(folder), ['kept.vtu']);
  t.ok(before.equals(readFileSync(path)));
  writeFileSync(path, before.subarray(0, -200));
  t.throws(() => read(path), /failed/);
});
