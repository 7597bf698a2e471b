// Small files in the formats that no program at hand can write.

/** A cube, with a prism beside it, a pyramid on it and a tetrahedron on that. Triangles come first, as in the files. */
// prettier-ignore
export const fourShapes = {
  points: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1], [2, 0, 0], [2, 0, 1], [0.5, 0.5, 2], [0.5, -0.5, 2]],
  cells: [[4, 5, 10, 11], [4, 5, 6, 7, 10], [1, 8, 2, 5, 9, 6], [0, 1, 2, 3, 4, 5, 6, 7]],
  faces: [
    [4, 5, 11], [5, 10, 11], [10, 4, 11], [5, 6, 10], [6, 7, 10], [7, 4, 10], [1, 8, 2], [5, 9, 6],
    [0, 1, 2, 3], [0, 1, 5, 4], [2, 3, 7, 6], [3, 0, 4, 7], [1, 8, 9, 5], [8, 2, 6, 9],
  ],
  markers: [5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 1, 5, 2],
};
export const fourShapesVolume = 1 + 1 / 2 + 1 / 3 + 1 / 6;

/** `records` holds runs such as `{ integers }` or `{ reals }`. Without `real`, which is a width in bytes, it gives text. */
export function encode(records, { real, integer = 4, little, marked }) {
  if (!real)
    return records
      .flat()
      .map(({ integers, reals }) => `${(integers ?? reals).join(' ')}\n`)
      .join('');
  const pack = (Type, values) => {
    const bytes = Buffer.from(Type.from(values, Type === BigInt64Array ? BigInt : Number).buffer);
    return little ? bytes : bytes[`swap${8 * Type.BYTES_PER_ELEMENT}`]();
  };
  const run = ({ integers, reals }) =>
    integers
      ? pack(integer === 8 ? BigInt64Array : Int32Array, integers)
      : pack(real === 8 ? Float64Array : Float32Array, reals);
  return Buffer.concat(
    records.flatMap((runs) => {
      const body = Buffer.concat(runs.map(run));
      const mark = pack(Int32Array, marked ? [body.length] : []);
      return [mark, body, mark];
    }),
  );
}

export function ugrid(encoding) {
  const { points, cells, faces, markers } = fourShapes;
  const apexThird = cells.with(1, [4, 7, 10, 5, 6]);
  const fromOne = (lists) => ({ integers: lists.flat().map((node) => node + 1) });
  const body = [{ reals: points.flat() }, fromOne(faces), { integers: markers }, fromOne(apexThird)];
  return encode([[{ integers: [points.length, 8, 6, 1, 1, 1, 1] }], body], encoding);
}

/** Blocks of 3 by 2 (by 2) nodes, in a row along x. */
export function plot3d({ blocks, counted, axes, blanked, ...encoding }) {
  const sizes = [3, 2, 2].slice(0, axes);
  const nodes = [...Array(axes === 3 ? 12 : 6).keys()];
  const block = (k) => [
    {
      reals: sizes.flatMap((_, axis) =>
        nodes.map((n) => [2 * k + (n % 3), Math.floor(n / 3) % 2, Math.floor(n / 6)][axis]),
      ),
    },
    ...(blanked ? [{ integers: nodes.map(() => 1) }] : []),
  ];
  const header = [...(counted ? [[{ integers: [blocks] }]] : []), [{ integers: Array(blocks).fill(sizes).flat() }]];
  return encode([...header, ...Array.from({ length: blocks }, (_, k) => block(k))], encoding);
}

export const cba = `1 1 1.0
3 2 1
${[0, 1].flatMap((z) => [0, 1, 2].map((x) => `${x} 0 ${z}`)).join('\n')}
1 0 0\n1 0 0\n-1 0 0\n0 0 0\n-2 0 0\n-2 0 0
`;

export const oddName = `côté "a" <b&'>`;

/** Two unit squares, of which the right one has been split in four. The left one then has a hanging node. */
export const refinedFluent = `(0 "a comment (with brackets) and a path C:\\")
(2 2)
(10 (0 1 b 0 2))
(12 (0 1 6 0))
(13 (0 1 13 0))
(10 (1 1 b 1 2)(
0 0
1.0e+00 0
2 0
0 1
1 1
2 1
1.5 0
2 0.5
1.5 1
1 0.5
1.5 0.5
))
(12 (2 1 5 1 3))
(12 (3 6 6 20 3))
(13 (4 1 6 2 2)(
2 a 1 2
a 5 1 5
7 b 2 3
b 9 5 4
a b 5 2
b 8 4 3
))
(13 (5 7 7 a 2)(4 1 1 0))
(13 (6 8 9 5 2)(3 8 3 0
8 6 4 0))
(13 (7 a c c 2)(1 2 1 0
2 7 2 0
7 3 3 0))
(13 (8 d f 8 2)(5 4 1 0
9 5 5 0
6 9 4 0))
(13 (9 10 13 1f 2)(
2 5 1 6
2 3 6 0
3 6 6 0
6 5 6 0))
(18 (1 3 7 8)(a d b e c f))
(58 (6 6 3 2)(4 2 3 4 5))
(59 (10 10 9 4)(2 1 2))
(45 (2 fluid air)())
(45 (4 interior inside)())
(45 (5 velocity-inlet ${oddName})())
(45 (6 pressure-outlet far end 1)())
(45 (7 periodic sides)())
`;

/** Every type under both its names, lists, and elements that are neither vertices nor faces, with the faces first. */
export const richPly = `ply
format ascii 1.0
comment made for a test: ${oddName}
obj_info one tetrahedron
element face 4
property list uchar int vertex_index
property list uint16 float32 weights
property int8 patch
element vertex 4
property float x
property float32 y
property double z
property char a
property uchar b
property uint8 c
property short d
property int16 e
property ushort f
property uint16 g
property int h
property int32 i
property uint j
property uint32 k
property float64 l
element edge 1
property int vertex1
property int vertex2
element material 2
property uchar ambient_red
property list int double spectrum
element nothing 0
property float unused
end_header
3 0 2 1 0 -128
3 0 1 3 2 0.5 -0.25 127
3 1 2 3 1 0.1 0
3 2 0 3 0 1
0 0 0 -128 255 0 -32768 32767 65535 0 -2147483648 2147483647 4294967295 0 0.1
1 0 0 127 0 1 1 2 3 4 5 6 7 8 1e-300
0 1 0 0 0 0 0 0 0 0 0 0 0 0 -1.7976931348623157e+308
0 0 1 0 0 0 0 0 0 0 0 0 0 0 0.30000000000000004
0 3
200 3 0.1 0.2 0.3
0 0
`;

/** Two cubes side by side, as the files of a polyMesh folder. */
export function foamFiles({ labelBytes, little = true }) {
  const binary = labelBytes !== undefined;
  const arch = binary ? `arch "${little ? 'LSB' : 'MSB'};label=${8 * labelBytes};scalar=64";` : '';
  const file = (kind, ...parts) =>
    Buffer.concat(
      [
        `/* a ( comment */\nFoamFile { version 2.0; format ${binary ? 'binary' : 'ascii'}; ${arch} class ${kind}; }\n// more\n`,
        ...parts.flat(),
      ].map((part) => Buffer.from(part)),
    );
  const list = (count, run, text) => [
    `${count}\n(`,
    binary ? encode([[run]], { real: 8, integer: labelBytes, little }) : text,
    ')\n',
  ];
  const labels = (integers) => list(integers.length, { integers }, integers.join(' '));
  const points = [...Array(12).keys()].map((n) => [n % 3, Math.floor(n / 3) % 2, Math.floor(n / 6)]);
  // prettier-ignore
  const faces = [[1, 4, 10, 7], [0, 6, 9, 3], [2, 5, 11, 8], [0, 1, 7, 6], [3, 9, 10, 4], [0, 3, 4, 1], [6, 7, 10, 9], [1, 2, 8, 7], [4, 10, 11, 5], [1, 4, 5, 2], [7, 8, 11, 10]];
  return {
    points: file(
      'vectorField',
      list(12, { reals: points.flat() }, points.map((point) => `(${point.join(' ')})`).join('\n')),
    ),
    faces: binary
      ? file('faceCompactList', labels([...Array(12).keys()].map((k) => 4 * k)), labels(faces.flat()))
      : file('faceList', `11 (${faces.map((face) => `4(${face.join(' ')})`).join('\n')})`),
    owner: file('labelList', labels([0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1])),
    neighbour: file('labelList', binary ? labels([1]) : '1{1}'),
    boundary: file(
      'polyBoundaryMesh',
      `3 (inlet { type patch; nFaces 1; startFace 1; } right { type wall; inGroups 1(wall); nFaces 1; startFace 2; }
      "all sides" { type symmetry; nFaces 8; startFace 3; })`,
    ),
    cellZones: file('regIOobject', '1 (rotor { type cellZone; cellLabels List<label> ', labels([1]), '; })'),
  };
}
