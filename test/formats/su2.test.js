import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { readForeignMesh } from '../../dist/formats/meshFormats.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { reportOnMesh } from '../../dist/mesh/meshReport.js';
import { largestGap, totalVolume } from '../helpers/elements.js';
import { command, dataPath, inspect, needsData, scratch } from '../helpers/environment.js';

const cells = 'NELEM= 2\n9 0 1 2 3 0\n5 1 4 2 1\n';
const points = 'NPOIN= 5\n0 0 0\n1.5e+00 0 1\n1.5 1 2\n0 1 3\n2.5 0 4\n';
const markers = `NMARK= 2
MARKER_TAG= inlet
MARKER_ELEMS= 1
3 0 3
MARKER_TAG= côté "a" <b&\\'> 5%
MARKER_ELEMS= 4
3 0 1
3 1 4
3 4 2
3 2 3
`;
const sample = `NDIME= 2\n${cells}${points}${markers}`;
const oddName = `côté "a" <b&\\'> 5%`;

const readSu2 = async (file) => (await readForeignMesh(file, { format: 'su2' })).source;
const folder = scratch(t);
function read(content) {
  writeFileSync(join(folder, 'mesh.su2'), content);
  return readSu2(join(folder, 'mesh.su2'));
}

t.test('the same mesh, however it is saved', async (t) => {
  const plain = await read(sample);
  t.equal(totalVolume(buildFaceMesh(plain).mesh), 2);
  t.equal(plain.boundaries[1].name, oddName);
  const forms = {
    gzip: gzipSync(sample),
    crlf: sample.replaceAll('\n', '\r\n'),
    cr: sample.replaceAll('\n', '\r'),
    'byte-order mark': `\ufeff${sample}`,
    'UTF-16': Buffer.from(`\ufeff${sample}`, 'utf16le'),
    'Latin-1': Buffer.from(sample, 'latin1'),
    tabs: sample.replace(/ (?=\d+\s)/g, '\t'),
    'blank lines and comments': sample.replaceAll('\n', ' % note\n\n \t\n% NELEM= 9\n'),
    'Fortran exponents': sample.replace('1.5e+00', '0.15D+01').replace('2.5 0', '.25+001 0'),
    'no last newline': sample.trimEnd(),
    'loose keywords': sample.replace('NDIME= ', ' ndime =').replace('NPOIN= 5', 'NPOIN=5 5'),
    'other order': `NDIME= 2\n${markers}${points}${cells}`,
    'one declared zone': `NZONE= 1\nIZONE= 1\n${sample}`,
    'other sections': `${sample}NPERIODIC= 1\nPERIODIC_INDEX= 0\n0 0 0\nFFD_NBOX= 1\nFFD_TAG= box\n1 2 3\n`,
    'lines that cross blocks': sample.replaceAll('\n', `${' '.repeat(100_003)}\r\n`),
  };
  for (const [name, content] of Object.entries(forms)) t.same(await read(content), plain, name);
});

t.test('zones become cell zones, and keep their markers apart', async (t) => {
  const { mesh } = buildFaceMesh(await read(`NZONE= 2\nIZONE= 1\n${sample}IZONE= 2\n${sample}`));
  t.same([[...mesh.cellZone], totalVolume(mesh), mesh.zoneNames.get(3)], [[1, 1, 2, 2], 4, 'inlet_2']);
});

t.test('faults are refused with their line', async (t) => {
  const cases = [
    [sample.replace('5 1 4 2', '5 1 5 2'), /line 4: there is no node 5/],
    [sample.replace('5 1 4 2', '5 1 -4 2'), /line 4: '-4' stands where a node number/],
    [sample.replace('5 1 4 2', '10 1 4 2'), /line 4: a cell of a 2D mesh cannot have type 10/],
    [sample.replace('NELEM= 2', 'NELEM= 99999999999'), /line 5: 'NPOIN=' stands/],
    [sample.replace('NELEM= 2', 'NELEM= 1'), /line 4: this line belongs to no section/],
    [sample.replace('NMARK= 2', 'NMARK= 1'), /line 15: MARKER_TAG is outside/],
    [sample.replace('NMARK= 2', 'NMARK= 3'), /MARKER_TAG of marker 3 of 3 is missing/],
    [sample.replace('1.5 1 2', '1.5 2'), /line 8: this point has one number fewer/],
    ...['nan', '1e999', '0x10', '2,5'].map((word) => [sample.replace('2.5', word), new RegExp(`line 10: '${word}'`)]),
    [sample.replace('inlet', 'SEND_RECEIVE'), /SEND_RECEIVE markers are not supported/],
    [sample.slice(0, -6), /ends after 3 of the 4 boundary faces that line 16 announces/],
    [sample.replace(markers, ''), /ends without NMARK/],
    [`NZONE= 2\n${sample}`, /NZONE is 2, but the file holds 1/],
    [sample + sample, /NDIME comes twice/],
    [gzipSync(sample).subarray(0, -4), /truncated or damaged/],
    ['a cube\n', /line 1: this is not an SU2 mesh/],
    [`%${' '.repeat(2 ** 18 - 2)}\r\nNDIME= 4\r\n`, /line 2: NDIME is 4/],
  ];
  for (const [content, message] of cases) await t.rejects(read(content), { name: 'InputError', message });
});

t.test('a truncated file never passes, and a mutated one never crashes', async (t) => {
  const outcomeOf = (content) =>
    read(content)
      .then((elements) => reportOnMesh(buildFaceMesh(elements).mesh) && 'converted')
      .catch((error) => (error.name === 'InputError' ? 'refused' : error.stack));
  const outcomes = new Set();
  for (let end = 0; end < sample.length - 1; end++) outcomes.add(await outcomeOf(sample.slice(0, end)));
  t.same([...outcomes], ['refused']);

  const words = ['', '0', '1', '3', '9', '-', '\n', ' ', '=', '%', '\0', '4294967296', '1e308', 'IZONE= 2\n', cells];
  const edit = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.nat(2), fc.constantFrom(...words));
  for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), { seed: 3, numRuns: 600 })) {
    const mutated = edits.reduce((text, [at, cut, word]) => text.slice(0, at) + word + text.slice(at + cut), sample);
    outcomes.add(await outcomeOf(mutated));
  }
  t.same([...outcomes], ['refused', 'converted']);
});

t.test('su2convert writes what h5py and Python read', async (t) => {
  const cwd = scratch(t);
  writeFileSync(join(cwd, 'in.su2'), sample);
  const { status, stdout } = command('su2convert', ['in.su2', 'out.h5', '--plane', 'xz'], { cwd });
  t.equal(status, 0);
  t.match(stdout, /inlet +1 +4 +1 +inflow\ncôté.* 2 +3 +4 +wall \(guessed\)\nsymmetry_ymin +3 +7 +2/);
  const { faceCell, ...found } = inspect(join(import.meta.dirname, 'mesh_files.py'), ['describe', join(cwd, 'out')]);
  const names = ['inlet', oddName, 'symmetry_ymin', 'symmetry_ymax'];
  t.strictSame(found, {
    attributes: { numCells: [2], numFaces: [10] },
    layout: {
      nodeVertex: ['float64', 10, 3],
      faceType: ['int32', 10, 1],
      faceNodes: ['int32', 38, 1],
      faceCell: ['int32', 10, 2],
      faceBC: ['int32', 10, 1],
      faceInfo: ['int32', 10, 2],
    },
    storedNames: names,
    names,
    wall: [oddName],
  });
  t.same(
    faceCell.flat().filter((cell) => cell >= 2),
    [2, 3, 4, 5, 6, 7, 8, 9, 10],
    'halos count up in file order',
  );
});

t.test('su2convert leaves nothing after a refusal', async (t) => {
  const cwd = scratch(t);
  writeFileSync(join(cwd, 'in.su2'), sample.replace('2.5 0 4', '1.5 0.5 4'));
  t.match(command('su2convert', ['in.su2', 'out.h5'], { cwd }), { status: 2, stderr: /cell 1 at \(1.5, 0.5, / });
  t.same(readdirSync(cwd), ['in.su2']);
});

t.test('su2convert refuses an output that is its input, or only a folder', async (t) => {
  const cwd = scratch(t);
  writeFileSync(join(cwd, 'in.h5'), sample);
  t.match(command('su2convert', ['in.h5', './in'], { cwd }), { status: 2, stderr: /would replace the input/ });
  t.match(command('su2convert', ['in.h5', './'], { cwd }), { status: 2, stderr: /has no file name/ });
});

t.test('every validation mesh is closed and fully tagged', needsData, async (t) => {
  const files = readdirSync(dataPath('validation'), { recursive: true }).filter((name) => name.endsWith('.su2.gz'));
  t.ok(files.length > 0);
  for (const file of files) {
    const { mesh, warnings } = buildFaceMesh(await readSu2(dataPath(`validation/${file}`)));
    t.same([warnings, reportOnMesh(mesh).faults, largestGap(mesh) < 1e-13], [[], [], true], file);
  }
});
