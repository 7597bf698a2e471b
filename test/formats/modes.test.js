// Normal modes from Nastran's files and from JSON.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { readJsonModes } from '../../dist/formats/modes/json.js';
import { readNastranModes } from '../../dist/formats/modes/nastran.js';
import { unlessRefused } from '../../dist/support/errors.js';
import { dataPath, needsData, scratch } from '../helpers/environment.js';
import { fixed, lamaTable, op2File, shapeTable } from '../helpers/nastranFiles.js';

const top = scratch(t);
let folderCount = 0;

function folderWith(files) {
  const folder = join(top, String(folderCount++));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function near(t, found, expected, name, tolerance = 1e-6) {
  const size = Math.max(...expected.map(Math.abs));
  const isNear = (value, k) => Math.abs(value - found[k]) <= tolerance * size;
  t.ok(found.length === expected.length && expected.every(isNear), name, { found: [...found], expected });
}

const refused = (t, action, message) => t.throws(action, { name: 'InputError', message }, String(message));
const at = (values, place) => [...values.subarray(3 * place, 3 * place + 3)];

function sample(op2, deck, included) {
  const folder = folderWith({ 'model.op2': readFileSync(dataPath(`formats/nastran/${op2}`)) });
  copyFileSync(dataPath(`formats/nastran/${deck}`), join(folder, `model${deck.slice(-4)}`));
  copyFileSync(dataPath(`formats/nastran/${included}`), join(folder, included));
  return readNastranModes(join(folder, 'model'));
}

t.test('Frequencies read from the Nastran sample match its README', needsData, async (t) => {
  const beam = sample('beam_modes_m2.op2', 'beam_modes.dat', 'cbar_cbeam.blk');
  const rows = [0, 0, 1, 1, 2, 3, 4, 4, 5, 5];
  const hertz = [456.6603, 2674.588, 3554.923, 4507.487, 6626.104, 11111.59];
  const masses = [8.719168e-3, 1.714052e-2, 3.668128e-3, 1.334596e-2, 1.242784e-2, 2.216693e-2];
  t.equal(beam.modes.length, 10);
  beam.modes.forEach(({ frequency, shape, rotations }, k) => {
    near(t, [frequency], [hertz[rows[k]]], `frequency ${k + 1}`);
    // Nastran scaled the largest component to 1.
    const peak = Math.max(...[...shape, ...rotations].map(Math.abs));
    near(t, [peak ** -2], [masses[rows[k]]], `mass ${k + 1}`);
  });
  const scaled = (values) => values.map((value) => value / Math.sqrt(masses[0]));
  near(t, at(beam.modes[0].shape, 10), scaled([0, 0.1491852, 1]), 'the tip moves');
  near(t, at(beam.modes[0].rotations, 10), scaled([0, -0.1388265, 0.02071086]), 'and turns');
  t.same([...beam.points], Array.from({ length: 11 }, (_, x) => [x, 0, 0]).flat(), 'the clamped grid stays');
  t.match(beam.warnings.join('\n'), /^[^\n]*grid 12\. Left out\.$/);

  const solid = sample('mode_solid_shell_bar.op2', 'mode_solid_shell_bar.bdf', 'geom.inc');
  t.same([solid.points.length / 3, solid.modes.length, solid.warnings], [25, 3, []]);
  [71.26832, 75.95746, 125.7872].forEach((f, k) => near(t, [solid.modes[k].frequency], [f], `frequency ${k + 1}`));
  t.same(at(solid.points, 12), [0.5, 0.5, 3]);
  near(t, at(solid.modes[0].shape, 12), [-0.3634747, -1.347988, 0.00766503], 'the apex moves');
  t.same(at(solid.modes[0].rotations, 12), [0, 0, 0]);
});

const rest = [0, 0, 0, 0, 0, 0];
const mode = (frequency, mass, tip) => ({
  eigenvalue: (2 * Math.PI * frequency) ** 2,
  mass,
  rows: [
    [1, rest],
    [7, [9, 0, 0, 0, 0, 0], 2],
    [2, tip],
  ],
});
const modes = [mode(3, 4, [1, 2, 3, 4, 5, 6]), mode(8, 0.25, [0, -1, 0, 0, 0, 0.5])];
const tables = [lamaTable(modes), shapeTable(modes)];
const rod = 'GRID,1,,0.,0.,0.\nCROD,5,6,1,2\n';
const deck = `${rod}GRID,2,,1.5,-.025,300.\n`;

function read({ bdf = deck, op2 = tables, form, files }) {
  return readNastranModes(join(folderWith({ 'm.bdf': bdf, 'm.op2': op2File(op2, form).bytes, ...files }), 'm'));
}

function isTheRod(t, { points, modes, warnings }, name) {
  const values = modes.flatMap(({ frequency, shape, rotations }) => [frequency, ...shape, ...rotations]);
  const expected = [3, 0, 0, 0, 0.5, 1, 1.5, 0, 0, 0, 2, 2.5, 3, 8, 0, 0, 0, 0, -2, 0, 0, 0, 0, 0, 0, 1];
  near(t, values, expected, name);
  t.same([[...points], warnings], [[0, 0, 0, 1.5, -0.025, 300], []], name);
}

t.test('every framing of an OP2 file gives the same modes', async (t) => {
  const other = [mode(1, 1, [7, 7, 7, 7, 7, 7])];
  const op2 = [
    { name: 'KELM', isMatrix: true, records: [[1, 2, 3], [], [4]] },
    shapeTable(other, { analysis: 1, content: 1, subcase: 9 }),
    shapeTable(other, { name: 'OQG1', content: 3 }),
    shapeTable(modes.slice(0, 1)),
    shapeTable([{ ...modes[1], number: 2 }]),
    shapeTable(other, { analysis: 8, subcase: 8 }),
    lamaTable(modes),
  ];
  for (const wordSize of [4, 8])
    for (const order of ['LE', 'BE'])
      for (const header of [false, true])
        for (const blockWords of [Infinity, 11]) {
          const form = { wordSize, order, header, blockWords };
          isTheRod(t, read({ op2, form }), JSON.stringify(form));
        }
});

t.test('masses, subcases and eigenvalues', async (t) => {
  const op2 = [shapeTable(modes)];
  t.same(at(read({ op2 }).modes[0].shape, 1), [1, 2, 3], 'unit mass without LAMA');
  refused(t, () => read({ op2, bdf: `${deck}EIGRL,1,,,2,,,,MAX` }), /line 4: EIGRL: .*not of unit mass/);
  t.match(read({ op2: [shapeTable([{ ...modes[1], number: 2 }])] }).warnings, [/only 1 of 2 modes/, /peaks at 1/]);
  t.notOk('rotations' in read({ op2: [shapeTable([mode(1, 1, [2, 0, 0, 0, 0, 0])])] }).modes[0]);

  const later = [mode(5, 9, [1, 1, 1, 1, 1, 1])];
  const both = read({ op2: [lamaTable(later), ...tables, shapeTable(later, { subcase: 2 })] });
  t.match(both.warnings, [/subcases 1, 2 have modes/]);
  isTheRod(t, { ...both, warnings: [] }, 'the first subcase, with its own masses');
  refused(t, () => read({ op2: [lamaTable(later), shapeTable(modes)] }), /table LAMA, mode 1: no entry/);
  refused(t, () => read({ op2: [...tables, shapeTable(later)] }), /mode 1: .*another eigenvalue/);
  refused(t, () => read({ op2: [lamaTable([mode(3, 0)]), shapeTable(modes)] }), /mass is 0/);
  refused(t, () => read({ op2: [lamaTable(modes)] }), /no normal modes.*has LAMA\)\n.*SOL 103/);

  const lowest = (eigenvalue) => read({ op2: [shapeTable([{ ...modes[0], eigenvalue }, modes[1]])] });
  t.equal(lowest(-1e-3).modes[0].frequency, 0);
  refused(t, () => lowest(-50), /table OUGV1, mode 1: the eigenvalue is -50/);
});

t.test('a damaged OP2 file is never read wrongly in silence', async (t) => {
  for (const op2 of [tables, [shapeTable(modes)]]) {
    const { bytes, reals } = op2File(op2, { header: true, blockWords: 100 });
    const stem = join(folderWith({ 'm.bdf': deck }), 'm');
    const attempt = (content) => {
      writeFileSync(`${stem}.op2`, content);
      return unlessRefused(() => readNastranModes(stem));
    };
    const whole = attempt(bytes);
    t.equal(whole.modes.length, 2);
    const [cuts, changes, unguarded] = [[], [], new Set(reals)];
    for (let offset = 0; offset < bytes.length; offset += 4) {
      if (attempt(bytes.subarray(0, offset))) cuts.push(offset);
      if (unguarded.has(offset)) continue;
      const changed = Buffer.from(bytes);
      changed[offset] ^= 1 << ((offset / 4) % 7);
      const found = attempt(changed);
      if (found?.warnings.length === 0 && JSON.stringify(found) !== JSON.stringify(whole)) changes.push(offset);
    }
    t.same({ cuts, changes }, { cuts: [], changes: [] });
  }
  refused(t, () => read({ op2: [shapeTable([mode(1, 1, [NaN, 0, 0, 0, 0, 0])])] }), /mode 1: grid 2 moves by NaN/);
  refused(t, () => read({ files: { 'm.op2': deck } }), /m\.op2: offset 0: this is not a binary OP2/);
  const cut = op2File(tables).bytes.subarray(0, -200);
  refused(t, () => read({ files: { 'm.op2': cut } }), /table OUGV1, offset \d+: the file ends too soon/);
});

t.test('every way to write a deck gives the same grids', async (t) => {
  const large = fixed('GRID*', 2, '', '1.5D+00', '-2.5E-02');
  const grids = {
    small: fixed('GRID', 2, '', 1.5, '-2.5-2', '3.+2'),
    touching: 'GRID    2       0       1.500000-.025000300.00000',
    numbered: `${fixed('GRID', 2, '', 1.5, -0.025, 300).padEnd(72)}00000010`,
    large: `${large}\n$ between\n\n${fixed('*', '300.')}`,
    marked: `${large}*G2\n${fixed('*G2', '300.', 0)}`,
    tabs: 'GRID\t2\t\t1.5\t-.025\t3.e2',
    free: 'grid , 2 , , +1.5 , -25.-3 , 300 $ the tip, é',
    freeLarge: 'GRID*,2,,1.5,-.025,+1\n*1,300.',
    longLarge: 'GRID*,2,,1.5,-.025,300.,0',
    twice: 'GRID,2,,1.5,-.025,300.\nGRID,2,,1.5,-.025,3.+2',
  };
  for (const [name, lines] of Object.entries(grids)) isTheRod(t, read({ bdf: rod + lines }), name);
  const whole = `SOL 103\nINCLUDE 'absent.alt'\nCEND\nSET 1 = 1,\n 2\nBEGIN BULK\n${deck}ENDDATA\nGRID,2,,9.`;
  isTheRod(t, read({ bdf: whole.replaceAll('\n', '\r\n') }), 'with case control');
  isTheRod(t, read({ bdf: Buffer.from(`\ufeff${deck}`, 'utf16le') }), 'UTF-16');
  t.match(read({ bdf: `BEGIN BULK\n${deck}` }).warnings, [/no ENDDATA/]);

  const files = {
    'parts/a$.inc': "include 'b.inc' $ beside this file\nINCLUDE parts/empty.inc",
    'parts/b.inc': grids.small,
    'parts/empty.inc': '',
  };
  isTheRod(t, read({ bdf: `INCLUDE 'Parts\\\n    a$.inc'\n${rod}`, files }), 'included');

  const folder = folderWith({ 'm.v2.NAS': deck, 'm.v2.OP2': op2File(tables).bytes });
  for (const name of ['m.v2', 'm.v2.op2', 'm.v2.bdf']) isTheRod(t, readNastranModes(join(folder, name)), name);
  refused(t, () => readNastranModes(join(folder, 'n')), /n\.op2: there is no such file/);
});

t.test('faults in a deck are named', async (t) => {
  const faults = [
    ['', /table OUGV1, mode 1: .*m\.bdf lacks grid 2/],
    ['GRID,2,,1.x', /line 3: GRID: '1.X' stands where a coordinate/],
    ['GRID    2               1.23456789      2.', /line 3: GRID: '89' stands/],
    [fixed('GRID', 2, '', '1,5'), /line 3: GRID: '1,5' stands/],
    ['GRID 2 0 1. 2. 3.', /line 3: .*the name alone/],
    [`${fixed('GRID*', 2, '', 1.5, 1.5)}*A`, /line 3: .*continuation/],
    [`${fixed('GRID*', 2, '', 1.5, 1.5)}*A\n${fixed('*B', 1.5)}`, /line 3: .*continuation/],
    [`${fixed('GRID*', 2, '', 1.5, 1.5)}\n+       1.5             4`, /line 3: .*continuation/],
    ['GRID,2\nGRID,2,,1.', /line 4: GRID: grid 2 is given differently on line 3/],
    ['GRID,3\n=,*1,=,*1.', /line 4: this line repeats/],
    ['GRID,2,4', /line 3: there is no frame 4/],
    ['GRID,2,4\nCORD1R,4,1,2,1', /line 4: CORD1R: frame 4 is defined through itself/],
    ['GRID,2,4\nCORD1R,4,1,8,9', /line 4: CORD1R: there is no grid 8/],
    ['GRID,2,4\nCORD2R,4,,0.,0.,0.,0.,0.,1.\n,0.,0.,2.', /line 4: .*lie on a line/],
    ['GRID,2,4\nCORD2R,4,,0.,0.,0.,0.,0.,1.', /line 4: .*third point is missing/],
    ["INCLUDE 'absent.inc'", /line 3: the included file 'absent.inc' is not there/],
    ["INCLUDE 'open\nGRID,2", /line 3: .*no closing quote/],
    ["INCLUDE 'loop.inc'", /loop\.inc: line 1: the files include each other/],
    ['BEGIN SUPER=1', /line 3: 'BEGIN SUPER=1' starts a part/],
  ];
  const files = { 'loop.inc': "INCLUDE './m.bdf'" };
  for (const [lines, message] of faults) refused(t, () => read({ bdf: rod + lines, files }), message);
});

t.test('frames place a grid and turn its components', async (t) => {
  // Frame 1 has its origin at (1, 2, 3) and its axes along y, z and x. Frame 2 lies on it, and so does frame 3.
  const frames = (kind) =>
    [
      `CORD2${kind},2,1,0.,0.,0.,0.,0.,5.,+A\n+A,2.,0.,7.`,
      `${fixed('CORD2R', 1, '', '1.', '2.', '3.', '2.', '2.', '3.')}\n${fixed('', '1.', '3.', '3.')}`,
      `CORD1${kind},9,13,12,11,3,11,12,13\nGRID,11,1\nGRID,12,1,0.,0.,1.\nGRID,13,0,1.,4.,3.`,
      'GRID,1,0,0.,0.,0.,0\nCROD,5,6,1,2\n',
    ].join('\n');
  const s = Math.sqrt(3) / 2;
  // The coordinates, and then in frame 1 the point and the vector of components (1, 2, 3).
  const cases = {
    R: ['2.,4.,6.', [2, 4, 6], [1, 2, 3]],
    C: ['2.,30.,6.', [2 * s, 1, 6], [s - 1, 0.5 + 2 * s, 3]],
    S: ['2.,30.,90.', [0, 1, 2 * s], [-3, 0.5 + 2 * s, s - 1]],
  };
  const moving = [mode(1, 1, [1, 2, 3, 2, 4, 6])];
  for (const [kind, [coordinates, [x, y, z], [u, v, w]]] of Object.entries(cases)) {
    const grids = [2, 3].map((frame) => `GRID,2,${frame},${coordinates},${frame}`);
    for (const grid of [...grids, `GRID,2,,${coordinates}\nGRDSET,,2,,,,3`]) {
      const bdf = frames(kind) + grid;
      const {
        points,
        modes: [{ shape, rotations }],
      } = read({ bdf, op2: [shapeTable(moving)] });
      near(t, points, [0, 0, 0, 1 + z, 2 + x, 3 + y], `${kind} position`, 1e-14);
      near(t, [...at(shape, 1), ...at(rotations, 1)], [w, u, v, 2 * w, 2 * u, 2 * v], `${kind} motion`, 1e-14);
    }
    for (const name of ['BOUGV1', 'BOPHIG']) {
      const { modes } = read({ bdf: frames(kind) + grids[0], op2: [shapeTable(moving, { name })] });
      t.same(at(modes[0].shape, 1), [1, 2, 3], `${name} is basic already`);
    }
  }
  const chained = read({ bdf: `${frames('C')}CORD2R,4,2,1.,90.,0.,1.,90.,1.,2.,90.,0.\nGRID,2,4,1.,0.,0.` });
  near(t, at(chained.points, 1), [1, 2, 5], 'a frame given in a cylindrical one', 1e-14);
  const onAxis = read({ bdf: `${frames('C')}GRID,2,2,0.,40.,1.,2`, op2: [shapeTable(moving)] });
  near(t, at(onAxis.modes[0].shape, 1), [3, 1, 2], 'on the axis', 1e-14);
  t.match(onAxis.warnings.join(), /polar axis .* grid 2/);
});

t.test('only grids of the structure are kept', async (t) => {
  const op2 = [shapeTable([{ ...modes[0], rows: [[3, rest], ...modes[0].rows] }])];
  const kept = (cards) => read({ bdf: `GRID,1\nGRID,2,,1.\nGRID,3,,2.\n${cards}`, op2 });
  const counts = {
    'CROD,3,3,1,2': 2,
    'CBAR,1,1,1,2,3': 2,
    'CROD,1,1,1,2\nRBE2,9,2,123,3': 3,
    'RBE2,9,1,123,2,THRU,4': 3,
    'CHEXA,9,9,1,2,4,5,6,7\n,8,3': 3,
    'CROD,1,1,1,2\nCELAS2,9,1.,2,1,3,1': 3,
    'CROD,1,1,1,4': 3,
    '': 3,
  };
  for (const [cards, count] of Object.entries(counts)) t.equal(kept(cards).points.length, 3 * count, cards);
  t.same([...kept('CROD,3,3,1,2').modes[0].shape], [0, 0, 0, 1, 2, 3]);
  t.match(read({ bdf: `${deck}GRID,8` }).warnings, [/only 2 of the 3 grids/]);
  isTheRod(t, { ...read({ bdf: `${deck}GRID,8` }), warnings: [] }, 'a grid without a shape');
  t.equal(read({ bdf: `${deck}GRID,3,,,,,-1\nCROD,6,6,2,3`, op2 }).points.length, 6, 'a grid of a fluid');
});

const json = (content) => {
  const text = typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content);
  return readJsonModes(join(folderWith({ 'm.json': text }), 'm.json'));
};
const triples = (...values) => [values.slice(0, 3), values.slice(3)];
const model = {
  points: triples(0, 0, 0, 1.5, -0.025, 300),
  modes: [
    { frequency: 3, shape: triples(0, 0, 0, 0.5, 1, 1.5), rotations: triples(0, 0, 0, 2, 2.5, 3) },
    { frequency: 8, shape: [0, 0, 0, 0, -2, 0], rotations: [0, 0, 0, 0, 0, 1], name: 'a "b" \\', notes: [null] },
  ],
};

t.test('JSON', async (t) => {
  isTheRod(t, json(model), 'lists of triples and flat lists');
  const text = `\ufeff${JSON.stringify({ ...model, model: { name: 'é', isTest: true } }, null, '\t')}`;
  for (const encoding of ['utf8', 'utf16le']) isTheRod(t, json(Buffer.from(text, encoding)), encoding);
  const shape = model.modes[0].shape;
  const one = (mode) => ({ ...model, modes: [{ frequency: 0, shape, ...mode }] });
  t.strictSame(Object.keys(json(one({})).modes[0]), ['frequency', 'shape']);
  t.match(json(one({ 'modal mass': 2 })).warnings, [/'modal mass' is not read/]);

  const faults = [
    [{ Points: model.points, modes: model.modes }, /'Points' is not known\n.*'points'/],
    [one({ frequency: undefined, freqeuncy: 1 }), /line 1, modes\[0\]: the key 'freqeuncy'.*\n.*'frequency'/],
    [one({ frequency: undefined, omega: 1 }), /'frequency' is missing \(there is "omega"\)/],
    [one({ rotation: shape }), /'rotation' is not known\n.*'rotations'/],
    [one({ frequency: -1 }), /'frequency' is -1/],
    [one({ frequency: '3' }), /'frequency' is "3"/],
    [one({ shape: [[1, 2, 3]] }), /'shape' has 1 vectors, but there are 2 points/],
    [one({ shape: triples(1, 2, 3, 4, 5) }), /shape\[1\] is a list of 2/],
    [one({ shape: triples(1, 2, 3, 4, 5, null) }), /shape\[1\] has null/],
    [{ ...model, points: [1, 2] }, /no multiple of 3/],
    [{ ...model, modes: [] }, /one or more modes/],
    [[], /a list of 0 stands where an object/],
    ['{"points":\n[NaN]}', /line 2: 'NaN\]}' stands where a value/],
    ['{"points":\n[1e999]}', /line 2: '1e999' stands where a finite number/],
    ['{"points": [],\n"points": []}', /line 2: the key 'points' comes twice/],
    [JSON.stringify(model).slice(0, -1), /the file ends where/],
  ];
  for (const [content, message] of faults) refused(t, () => json(content), message);
});
