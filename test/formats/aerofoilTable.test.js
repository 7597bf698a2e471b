import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readAerofoilTable } from '../../dist/formats/aerofoilTable.js';
import { nacaSection } from '../../dist/mesh/generate/naca.js';
import { sectionFromPoints } from '../../dist/mesh/generate/tabulatedSection.js';
import { scratch } from '../helpers/environment.js';

const file = join(scratch(t), 'section.dat');
function read(text) {
  writeFileSync(file, text);
  return sectionFromPoints(readAerofoilTable(file), file);
}

const table = (points, separator = '  ') => points.map((point) => point.join(separator)).join('\n');
const sample = (edge) =>
  nacaSection('2412', edge)
    .filter((_, k) => k % 40 === 0)
    .map((point) => point.map((value) => Number(value.toFixed(5)) + 0));

for (const edge of ['open', 'closed']) {
  t.test(`every layout gives the same ${edge} section`, async (t) => {
    const section = sample(edge);
    const selig = section.toReversed();
    const [lower, upper] = [section.slice(0, 11).reverse(), section.slice(10)];
    const layouts = {
      selig: `NACA 2412\n${table(selig)}\n`,
      clockwise: table(section, '\t'),
      lednicer: `2412\n 11.  11.\n\n${table(upper)}\n\n${table(lower)}\n`,
      headings: `Upper\n${table(upper)}\nLower surface\nx y\n${table(lower)} # tail`,
      fromTail: table([...upper.toReversed(), ...lower.toReversed()]),
      fromNose: table([...upper, ...lower.toReversed()]),
      closedLoop: table([...selig, selig[0]]),
      spreadsheet: `\uFEFFx,y\r\n${table(selig, ',').replaceAll('\n', ',\r\n')}`,
      decimalCommas: table(selig, ';').replaceAll('.', ','),
      threeColumns: table(
        selig.map(([x, y]) => [x, 0, y]),
        ', ',
      ),
      fortran: table(selig.map((point) => point.map((value) => value.toExponential().replace('e', 'D')))),
      wide: Buffer.from(`\uFEFF${table(selig)}`, 'utf16le'),
    };
    for (const [name, text] of Object.entries(layouts)) t.same(read(text), { section }, name);
  });
}

t.test('other units are scaled to a chord of 1', async (t) => {
  const { section, originalChord } = read(table(sample('closed').map(([x, y]) => [100 * x + 5, 100 * y])));
  t.equal(originalChord, 100);
  t.ok(
    sample('closed')
      .flat()
      .every((value, k) => Math.abs(value - section.flat()[k]) < 1e-14),
  );
});

t.test('a damaged table is refused, with the place', async (t) => {
  const points = sample('closed');
  t.throws(() => read('a title\n'), /no line holds a point/);
  t.throws(() => read(table(points.with(4, ['O.6', 0.1]))), /line 5: 'O.6 {2}0.1' is not a point/);
  t.throws(() => read(table(points.with(4, [0.6]))), /line 5/);
  t.throws(() => read(`12 11\n${table(points)}`), /promises 23 points, but 21/);
  t.throws(() => read(table([...points, [999, 999], ...points])), /another element/);
  t.throws(() => read(table(points.slice(0, -2))), /surfaces end at/);
  t.throws(() => read(table(points.slice(10))), /right round/);
  t.throws(() => read(`1.0 NaN\n${table(points)}`), /line 1/);
  t.throws(() => read(table(points.with(4, [0.6, '(0.03)']))), /line 5/, 'brackets may or may not mean minus');
  t.throws(() => read(table(points.with(4, [points[4][0], 0.2]))), /cross/);
  t.throws(() => read(table(points.with(4, points[5]).with(5, points[4]))), /doubles back/);
  t.throws(() => read(table(points.map(([x, y]) => [y, x]))), /taller/);
  t.throws(() => read(table(points.map(([x]) => [x, 0]))), /no thickness/);
});
