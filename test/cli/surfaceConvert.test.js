import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { bufferBytes } from '../../dist/formats/bytes.js';
import { plyEncodings } from '../../dist/formats/ply/plyFile.js';
import { readPly } from '../../dist/formats/ply/readPly.js';
import { writePly } from '../../dist/formats/ply/writePly.js';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { Enclosure } from '../../dist/mesh/enclosure.js';
import { reportOnSurface } from '../../dist/mesh/surfaceReport.js';
import { writeBox } from '../helpers/cases.js';
import { command, dataPath, inspect, needsData, root, scratch } from '../helpers/environment.js';
import { oddName, richPly } from '../helpers/foreignFiles.js';
import { writePoints } from '../helpers/surfaces.js';

const cwd = scratch(t);
const at = (name) => join(cwd, name);
const convert = (...words) => command('surface_convert', words, { cwd });
const vtk = (...words) => inspect(join(root, 'test/formats/vtk_exchange.py'), words);
const parse = (content) => readPly(bufferBytes(Buffer.from(content), 'a.ply'));
/** Text may give more digits than its type holds. */
const asTyped = ({ notes, elements }) => [
  notes,
  elements.map(({ properties, ...element }) => [
    element,
    properties.map((each) =>
      /^float(32)?$/.test(each.type) ? { ...each, values: each.values.map(Math.fround) } : each,
    ),
  ]),
];
writeFileSync(at('rich.ply'), richPly);

t.test('PLY goes through all three encodings and comes back the same', async (t) => {
  t.equal(convert('rich.ply', 'a.ply', '--encoding', 'binary').status, 0);
  convert('a.ply', 'b.ply', '--encoding', 'big-endian');
  t.match(readFileSync(at('b.ply'), 'latin1'), /^ply\nformat binary_big_endian 1.0\n/);
  convert('b.ply', 'c.ply', '--encoding', 'text');
  t.equal(readFileSync(at('c.ply'), 'utf8'), richPly);
});

t.test('so do published PLY files', needsData, async (t) => {
  for (const name of readdirSync(dataPath('formats/ply'))) {
    const original = parse(readFileSync(dataPath(`formats/ply/${name}`)));
    for (const encoding of plyEncodings) {
      writePly(at('copy.ply'), { ...original, encoding });
      t.ok(
        isDeepStrictEqual(asTyped(parse(readFileSync(at('copy.ply')))), asTyped(original)),
        `${name} as ${encoding}`,
      );
    }
  }
});

t.test("a PLY header's lines may end in any way", async (t) => {
  const plain = parse(richPly);
  writePly(at('binary.ply'), { ...plain, encoding: 'binary_little_endian' });
  const binary = readFileSync(at('binary.ply'));
  const end = binary.indexOf('end_header\n') + 11;
  for (const ending of ['\r\n', '\r']) {
    t.same(parse(richPly.replaceAll('\n', ending)), plain);
    const header = Buffer.from(binary.toString('utf8', 0, end).replaceAll('\n', ending));
    t.same(asTyped(parse(Buffer.concat([header, binary.subarray(end)]))), asTyped(plain));
  }
  writeFileSync(at('packed'), gzipSync(binary));
  t.same([...readSurface(at('packed')).pointArrays.get('j').values], [2 ** 32 - 1, 7, 0, 0]);
});

t.test('VTK reads every form that we write, and so do we', async (t) => {
  const values = [0.1, -2, 3e30, 4, 5];
  const corners = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 1, 0],
    [0, 1, 0],
    [0, 1, 4],
  ];
  writePoints(at('given.vtp'), corners, { name: values }, [
    [0, 1, 2, 3],
    [3, 2, 4],
  ]);
  const escaped = oddName.replace('&', '&amp;').replace('<', '&lt;').replaceAll('"', '&quot;');
  writeFileSync(at('given.vtp'), readFileSync(at('given.vtp'), 'utf8').replace('"name"', `"${escaped}"`));
  const xml = ['text', 'binary', 'base64', 'zlib'];
  const forms = {
    ply: ['text', 'binary', 'big-endian'],
    stl: ['text', 'binary'],
    vtk: ['text', 'binary'],
    vtp: xml,
    vtu: xml,
  };
  const names = Object.entries(forms).flatMap(([ending, encodings]) =>
    encodings.map((encoding) => {
      t.equal(convert('given.vtp', `${encoding}.${ending}`, '--encoding', encoding).status, 0);
      return at(`${encoding}.${ending}`);
    }),
  );
  vtk('read', ...names).forEach(({ arrays, ...counts }, k) => {
    const [name, isStl] = [names[k], names[k].endsWith('stl')];
    const wanted = { points: 5, faces: isStl ? 3 : 2, area: 6 };
    t.same(counts, wanted, name);
    if (/vt.$/.test(name)) t.same(arrays, { [oddName]: values });
    t.has(reportOnSurface(readSurface(name)), wanted);
    if (!isStl) t.same([...readSurface(name).pointArrays.get(oddName).values], values);
  });
});

t.test('we read the PLY, STL and legacy files that VTK writes', async (t) => {
  const { names, sphere } = vtk('write', cwd);
  t.equal(names.length, 12);
  for (const name of names) {
    const surface = readSurface(at(name));
    const { points, faces, area, openEdges } = reportOnSurface(surface);
    t.same([points, faces, openEdges], [sphere.points, sphere.faces, 0], name);
    t.ok(Math.abs(area - sphere.area) < 1e-4);
    if (!name.endsWith('vtk')) continue;
    t.ok(
      surface.pointArrays.get('Normals').values.every((value, k) => Math.abs(value - sphere.arrays.Normals[k]) < 1e-5),
    );
  }
});

t.test('faces that share no vertices still enclose a volume', needsData, async (t) => {
  t.equal(new Enclosure(readSurface(dataPath('formats/ply/cube_blender_uv.ply'))).openEdges, 0);
});

t.test("a mesh's boundary becomes a surface, which mesh_info describes", async (t) => {
  await writeBox(at('box.h5'), { cells: [2, 3, 4] });
  const described = (name) => JSON.parse(command('mesh_info', [name, '--json'], { cwd }).stdout);
  convert('box.h5', 'all.ply');
  t.has(described('all.ply'), { points: 54, faces: 52, openEdges: 0, zones: [{ id: 1, name: 'xmin', faces: 12 }] });
  convert('box', 'two.stl', '--zones', 'xmin', '2');
  const { area, zones } = described('two.stl');
  t.same(
    [Number(area.toFixed(12)), zones.map(({ name, faces }) => [name, faces])],
    [
      2,
      [
        ['xmin', 24],
        ['xmax', 24],
      ],
    ],
  );
  t.match(command('mesh_info', ['two.stl'], { cwd }).stdout, /Points +40\nFaces +48\nArea +2\n/);
  t.match(convert('box.h5', 'none.ply', '--zones', 'wing'), {
    status: 2,
    stderr: /no boundary zone 'wing'\n.*1 'xmin'/,
  });
});

t.test('what a format cannot hold is named, and a refusal leaves nothing', async (t) => {
  t.match(convert('rich.ply', 'less.vtp').stderr, /without the list 'weights', the element 'edge'/);
  writeFileSync(at('cut.ply'), richPly.slice(0, -30));
  writeFileSync(at('stray.ply'), richPly.replace('3 0 2 1', '3 0 4 1'));
  for (const [words, stderr] of [
    [['cut.ply', 'out.ply'], /cut.ply: line 41: .* the element 'edge'/],
    [['stray.ply', 'out.vtp'], /stray.ply: .*(vertex|point) 4/],
    [['rich.ply', 'out.obj'], /names no format/],
    [['rich.ply', 'out.stl', '--encoding', 'zlib'], /no encoding 'zlib'/],
  ]) {
    t.match(convert(...words), { status: 2, stderr });
    t.notOk(existsSync(at(words[1])));
  }
});

const square = (properties, rows, rest) =>
  `ply\nformat ascii 1.0\nelement vertex 4\n${['x', 'y', 'z', ...properties].map((name) => `property float ${name}\n`).join('')}${rest}end_header\n${['0 0 0', '1 0 0', '0 1 0', '1 1 0'].map((point) => `${point} ${rows}\n`).join('')}`;
function read(name, content) {
  writeFileSync(at(name), content);
  return readSurface(at(name));
}

t.test("PLY's strips and its ways to spell a vector", async (t) => {
  const strips = square([], '', 'element tristrips 1\nproperty list int int vertex_indices\n');
  t.same([...read('a.ply', `${strips}8 0 1 2 3 -1 3 2 1\n`).faceNodes], [0, 1, 2, 2, 1, 3, 3, 2, 1]);
  for (const names of ['VX VY VZ', 'V_x V_y V_z', 'V[0] V[1] V[2]', 'V:0 V:1 V:2', 'V_1 V_2 V_3'])
    t.same(
      [
        ...read('a.ply', square(names.split(' '), '4 5 6', ''))
          .pointArrays.get('V')
          .values.slice(0, 4),
      ],
      [4, 5, 6, 4],
      names,
    );
  t.same([...read('a.ply', square(['nx', 'ny', 'nz'], '0 0 1', '')).pointArrays.keys()], ['nx', 'ny', 'nz']);
});

t.test('a count that is too small, or a shifted row, drops nothing in silence', async (t) => {
  t.throws(
    () => read('a.ply', square([], '', '').replace('1 0 0 \n0 1', '1 0 0 0\n1')),
    /line 9: a vertex ends in the middle/,
  );
  writePly(at('a.ply'), { ...parse(square([], '', '')), encoding: 'binary_big_endian' });
  t.throws(
    () => read('b.ply', Buffer.from(readFileSync(at('a.ply'), 'latin1').replace('vertex 4', 'vertex 3'), 'latin1')),
    /follows the last element/,
  );
  convert('rich.ply', 'a.stl', '--encoding', 'binary');
  t.throws(() => read('b.stl', readFileSync(at('a.stl')).with(80, 3)), /count is 3, but the file holds 4/);
  t.equal(read('b.stl', readFileSync(at('a.stl')).with(80, 0)).faceNodes.length, 12);
});
