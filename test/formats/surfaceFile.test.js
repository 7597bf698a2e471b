import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import t from 'tap';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { writeXmlSurface } from '../../dist/formats/vtk/writeSurface.js';
import { Enclosure } from '../../dist/mesh/enclosure.js';
import { add, cross, norm, vectorAt } from '../../dist/support/vector.js';
import { inspect, scratch } from '../helpers/environment.js';

const folder = scratch(t);
const encodings = inspect(join(import.meta.dirname, 'vtk_surfaces.py'), [folder]);

const facesOf = ({ faceStart, faceNodes }) =>
  Array.from(faceStart.subarray(1), (end, face) => [...faceNodes.subarray(faceStart[face], end)]);
const listed = (arrays) => Object.fromEntries([...arrays].map(([name, { values }]) => [name, [...values]]));
const plain = (surface) => ({
  points: [...surface.points],
  faces: facesOf(surface),
  atPoints: listed(surface.pointArrays),
  atFaces: listed(surface.faceArrays),
});

function areaOf(surface) {
  const corners = facesOf(surface).map((face) => face.map((node) => vectorAt(surface.points, node)));
  return corners.reduce((sum, face) => sum + norm(face.map((p, k) => cross(face.at(k - 1), p)).reduce(add)) / 2, 0);
}

function readContent(content) {
  writeFileSync(join(folder, 'content'), content);
  return readSurface(join(folder, 'content'), 'shown.vtp');
}

const ascii = (name, values) => `<DataArray type="Float32" Name="${name}" format="ascii">${values}</DataArray>`;
const piece = (counts, content = '') =>
  `<Piece NumberOfPoints="3" ${counts}><Points>${ascii('p', '0 0 0 1 0 0 0 1 0')}</Points>${content}</Piece>`;
const file = (content, type = 'PolyData') => `<VTKFile type="${type}"><${type}>${content}</${type}></VTKFile>`;
const polygon = (nodes, more = '', end = 3) =>
  piece('NumberOfPolys="1"', `<Polys>${ascii('connectivity', nodes)}${ascii('offsets', end)}</Polys>${more}`);
const cellData = (name, values) => `<CellData>${ascii(name, values)}</CellData>`;

t.test('every encoding that VTK writes gives the same surface', async (t) => {
  // prettier-ignore
  const extremes = {
    Bit: 1, SignedChar: -128, UnsignedChar: 255, Short: -(2 ** 15), UnsignedShort: 2 ** 16 - 1, Int: -(2 ** 31),
    UnsignedInt: 2 ** 32 - 1, LongLong: -(2 ** 52), UnsignedLongLong: 2 ** 63, Float: -0.375, Double: 0.1,
  };
  // prettier-ignore
  const polyData = {
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0, 1, 2, 0.5, 1e6 + 0.1, 0, 1],
    faces: [[0, 1, 3, 2], [0, 1, 3, 5, 4], [2, 3, 4], [4, 3, 5]],
    atPoints: Object.fromEntries(Object.entries(extremes).map(([name, value]) => [name, [0, 1, value, 0, 0, 1, 1]])),
    atFaces: { 'ρ u': [4, 5, 6, 7, 8, 9, 8, 9] },
  };
  const atFaces = { 'ρ u': [...polyData.atFaces['ρ u'], 12, 13] };
  const grid = { ...polyData, faces: [...polyData.faces, [0, 1, 3, 2]], atFaces };
  t.equal(encodings.length, 64);
  for (const name of encodings) {
    t.strictSame(plain(readSurface(join(folder, name))), name.endsWith('vtp') ? polyData : grid, name);
  }
});

t.test('pieces are joined, without their copies of each other', async (t) => {
  const [whole, pieces] = ['whole.vtp', 'pieces.vtp'].map((name) => readSurface(join(folder, name)));
  t.ok(pieces.points.length > whole.points.length);
  t.ok(Math.abs(areaOf(pieces) - areaOf(whole)) < 1e-6);
  t.equal(new Enclosure(pieces).openEdges, 0);
  const normals = pieces.pointArrays.get('Normals').values;
  t.ok(pieces.points.every((coordinate, k) => Math.abs(2 * coordinate - normals[k]) < 1e-6));
  const marked = [0, 1, 0].map((ghost) => polygon('0 1 2', cellData('vtkGhostType', ghost)));
  const empty = '<Piece NumberOfPoints="0"/>';
  t.same(facesOf(readContent(file(empty + marked.join('')))).flat(), [0, 1, 2, 6, 7, 8]);
});

t.test('points alone, and our own output, are read', async (t) => {
  const cloud = readContent(file(piece('', `<PointData>${ascii('a &lt; &#98;', '-inf nan 1E3')}</PointData>`)));
  t.strictSame(plain(cloud).atPoints, { 'a < b': [-Infinity, NaN, 1000] });
  t.same([...cloud.faceStart], [0]);
  const name = 'p<0 & "ρ" > 1';
  const faceArrays = new Map([[name, { components: 1, values: Float64Array.of(0.1) }]]);
  const triangle = { ...cloud, faceStart: Uint32Array.of(0, 3), faceNodes: Int32Array.of(0, 1, 2), faceArrays };
  writeXmlSurface(join(folder, 'own.vtp'), triangle, 'PolyData', 'binary');
  t.has(plain(readSurface(join(folder, 'own.vtp'))), { faces: [[0, 1, 2]], atFaces: { [name]: [0.1] } });
});

t.test('what cannot be read is refused by name', async (t) => {
  const cell = (type) =>
    `<Cells>${ascii('connectivity', '0 1 2')}${ascii('offsets', 3)}${ascii('types', type)}</Cells>`;
  for (const [content, message] of [
    [readFileSync(join(folder, 'lz4.vtp')), /vtkLZ4DataCompressor is not supported\n.*ZLib/],
    [readFileSync(join(folder, 'lzma.vtp')), /vtkLZMADataCompressor/],
    ['# vtk DataFile Version 3.0\n', /line \d/],
    ['ply\nformat ascii 1.0\n', /end_header/],
    ['solid box\n', /line \d/],
    ['1 2 3\n', /not a PLY, STL or VTK file/],
    ['', /empty/],
    [file('', 'PPolyData'), /type 'PPolyData'/],
    [file(''), /no Piece/],
    [file(polygon('0 1 3')), /names point 3, but there are 3/],
    [file(polygon('0 1 1.5')), /names point 1.5/],
    [file(polygon('0 1')), /'connectivity': there are 2 values/],
    [file(polygon('0 1 0x2')), /'0x2' is not a number/],
    [file(polygon('0 1 2', '', -1)), /offset of cell 0/],
    [file(polygon('0 1 2').replace('NumberOfPolys="1"', '')), /'offsets': there are 1 values/],
    [file(polygon('0 1 2') + polygon('0 1 2', cellData('p', 1))), /'p' is not alike in every piece/],
    [file(polygon('0 1 2', cellData('p', 1) + cellData('p', 2))), /two arrays/],
    [file(piece('').replace('0 0 0', '0 nan 0')), /point 0 has the coordinate NaN/],
    [file(piece('').replace('"3"', '"99999999999"')), /too many/],
    [file(piece('NumberOfCells="1"', cell(9)), 'UnstructuredGrid'), /3 points, and not 4/],
    [file(piece('NumberOfCells="1"', cell(69)), 'UnstructuredGrid'), /Lagrange triangle/],
  ]) {
    t.throws(() => readContent(content), { name: 'InputError', message, problems: [{ file: 'shown.vtp' }] });
  }
  t.throws(() => readSurface(join(folder, 'absent'), 'named'), { message: /^named: there is no such file/ });
});

t.test('damage is refused, or changes nothing', async (t) => {
  const outcome = (bytes) => {
    try {
      return plain(readContent(bytes));
    } catch (error) {
      if (error.name !== 'InputError') throw error;
      return undefined;
    }
  };
  for (const name of [
    'ascii-0-32-1.vtp',
    'inline-1-32-0.vtu',
    'raw-0-64-1.vtp',
    'raw-1-64-1.vtu',
    'base64-1-32-1.vtp',
  ]) {
    const bytes = readFileSync(join(folder, name));
    const sound = outcome(bytes);
    const appended = bytes.indexOf('<AppendedData');
    // Only compressed values have a checksum, and nothing guards a name.
    const checked = (at) => /^\w+-1/.test(name) && appended > 0 && at > appended;
    const wrong = [];
    for (let at = 0; at < bytes.length - 12; at += 101) {
      if (outcome(bytes.subarray(0, at))) wrong.push(`cut at ${at}`);
      const found = outcome(bytes.map((byte, k) => (k === at ? byte ^ (1 << (at % 8)) : byte)));
      if (found && checked(at) && !isDeepStrictEqual(found, sound)) wrong.push(`flip at ${at}`);
    }
    t.same(wrong, [], name);
  }
});
