import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { writeStl } from '../../dist/formats/stl.js';
import { readTerrain } from '../../dist/formats/terrain.js';
import { randomAt } from '../../dist/mesh/generate/boxNodes.js';
import { scatteredHeights } from '../../dist/mesh/terrain/scattered.js';
import { largest } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { esriGrid, rasterRows } from '../helpers/terrains.js';

const folder = scratch(t);
const place = [500000.25, 9900000.125];
const raster = { place, cells: [5, 4], size: 10 };
const plane = (x, y) => 50 + x / 4 - y / 8;
const twisted = (x, y) => plane(x, y) + (x * y) / 100;
const points = rasterRows(twisted, raster).flat();
const grid = esriGrid(twisted, raster);

function read(content) {
  writeFileSync(join(folder, 'ground'), content);
  return readTerrain(join(folder, 'ground'), 'ground');
}
const heightAt = (terrain, x, y) => terrain.heightAt(place[0] + x, place[1] + y);
const spots = [
  [-20, -15],
  [20, 15],
  [-20, 15],
  [3.25, -7.5],
  [-12.5, 11],
];
const errorOf = (terrain, exact) => largest(spots.map(([x, y]) => heightAt(terrain, x, y) - exact(x, y)));
const table = (separator, rows = points) => rows.map((row) => row.join(separator)).join('\n');
const withCommas = (text) => text.replaceAll('.', ',');

t.test('a bilinear ground is exact, however its raster is saved', async (t) => {
  const [west, south] = [place[0] - 20, place[1] - 15];
  const heights = grid.split('\n').slice(5).join(' ');
  const forms = {
    esri: grid,
    'capitals and CRLF': `\ufeff${grid.toUpperCase().replaceAll('\n', '\r\n')}`,
    'decimal commas in a grid': withCommas(grid),
    'centre, dx and dy': `nrows 4\nncols 5\nxllcenter ${west}\nyllcenter ${south}\ndx 10\ndy 10\n${heights}`,
    gzipped: gzipSync(grid),
    spaces: table(' '),
    'by height': table(
      '\t',
      points.toSorted((a, b) => a[2] - b[2]),
    ),
    'title and header': `Survey of 2020\n\nX,Y,Z\r\n${table(', ')}\n,,\n`,
    semicolons: withCommas(table(';')),
    'tabs and decimal commas': withCommas(table('\t')),
    quoted: table(
      ',',
      points.map((point) => point.map((part) => `"${withCommas(String(part))}"`)),
    ),
    'northing first': `Northing (m);Easting (m);Höhe\n${table(
      ';',
      points.map(([x, y, z]) => [y, x, z]),
    )}`,
    'numbered rows': `,x,y,z\n${table(
      ',',
      points.map((point, k) => [k, ...point]),
    )}`,
    'UTF-16': Buffer.from(`\ufeff${table(' ')}`, 'utf16le'),
  };
  for (const [name, content] of Object.entries(forms)) {
    const terrain = read(content);
    t.ok(errorOf(terrain, twisted) < 1e-9, name);
    t.same([heightAt(terrain, 26, 0), heightAt(terrain, 0, -21), terrain.warnings], [undefined, undefined, []]);
  }
});

t.test('no data gives no height, and missing points are bridged with a warning', async (t) => {
  const holed = (mark) => (x, y) => (x === 0 && y === 5 ? mark : plane(x, y));
  const texts = [
    esriGrid(holed(-1), raster).replace('cellsize', 'NODATA_value -1\ncellsize'),
    ...[-9999, 'nan', '-3.4028235e+38'].map((mark) => esriGrid(holed(mark), raster)),
    ...[-32768, '', '#N/A'].map((mark) => table(',', rasterRows(holed(mark), raster).flat())),
  ];
  for (const terrain of texts.map(read))
    t.same(
      [heightAt(terrain, 1, 4), heightAt(terrain, 10, 5), terrain.bounds[0][2]],
      [undefined, plane(10, 5), plane(-20, 15)],
    );
  const gapped = read(table(' ', rasterRows(plane, raster).flat().toSpliced(6, 2)));
  t.ok(errorOf(gapped, plane) < 1e-9);
  t.match(gapped.warnings, [{ message: /lacks 2 of its points/ }]);
});

t.test('scattered points are joined by their Delaunay triangles', async (t) => {
  // Of all the triangles over a place, Delaunay's is lowest on a paraboloid.
  const random = (k, draw) => 100 * randomAt(1, k, draw) - 50;
  const lattice = rasterRows(plane, { cells: [4, 4], size: 20 }).flat();
  for (const sites of [Array.from({ length: 20 }, (_, k) => [random(k, 0), random(k, 1)]), lattice]) {
    const found = scatteredHeights(
      Float64Array.from(sites.flatMap(([x, y]) => [x + place[0], y + place[1], x * x + y * y])),
    );
    const asked = [...sites, [0, 0], [10, 0], ...Array.from({ length: 30 }, (_, k) => [random(k, 2), random(k, 3)])];
    const errors = asked.map(([x, y]) => {
      const [height, lowest] = [found(x + place[0], y + place[1]) ?? Infinity, lowestOnParaboloid(sites, x, y)];
      return height === lowest ? 0 : height - lowest;
    });
    t.ok(largest(errors) < 1e-5);
  }
});

function lowestOnParaboloid(sites, x, y) {
  const area = (a, b) => (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
  let lowest = Infinity;
  for (const a of sites)
    for (const b of sites)
      for (const c of sites) {
        const weights = [area(b, c), area(c, a), area(a, b)];
        const whole = weights[0] + weights[1] + weights[2];
        if (whole < 1e-6 || Math.min(...weights) < 0) continue;
        lowest = Math.min(lowest, [a, b, c].reduce((sum, [u, v], k) => sum + weights[k] * (u * u + v * v), 0) / whole);
      }
  return lowest;
}

t.test('a surface gives its top, and single precision is warned of', async (t) => {
  const corners = [spots[0], [20, -15], spots[1], spots[2]];
  const slab = {
    points: Float64Array.from(
      [-30, 0].flatMap((lift) => corners.flatMap(([x, y]) => [place[0] + x, place[1] + y, plane(x, y) + lift])),
    ),
    faceStart: Uint32Array.of(0, 4, 8, 12),
    faceNodes: Int32Array.of(0, 1, 2, 3, 7, 6, 5, 4, 0, 1, 5, 4),
    faceArrays: new Map(),
  };
  const [text, binary] = ['text.stl', 'binary.stl'].map((name) => join(folder, name));
  writeStl(text, slab, false);
  const terrain = readTerrain(text);
  t.ok(errorOf(terrain, plane) < 1e-9);
  t.same([heightAt(terrain, 20.01, 0), terrain.warnings], [undefined, []]);
  t.match(command('surface_convert', [text, binary, '--encoding', 'binary']).stderr, /rounds .* steps of up to 1\./);
  t.match(readTerrain(binary).warnings, [{ message: /single precision.* steps of 1 m/ }]);

  const properties = [...'xyz'].map((axis) => `property double ${axis}\n`).join('');
  const cloud = read(`ply\nformat ascii 1.0\nelement vertex 20\n${properties}end_header\n${table(' ')}\n`);
  t.ok(errorOf(cloud, twisted) < 1e-9, 'points alone');
});

t.test('what cannot be read is refused with its cause', async (t) => {
  const cases = [
    [grid.replace('nrows 4', 'nrows 5'), /ends where a height should be/],
    [grid.replace('nrows 4', 'nrows 3'), /line 9: more follows the 5 by 3 heights/],
    [grid.replace('cellsize 10\n', ''), /gives no dx or cellsize/],
    [esriGrid(() => -9999, raster), /only marks of no data/],
    [esriGrid((x) => 1e4 * x, { place: [8, 55], cells: [3, 3], size: 0.001 }), /seem to be in degrees/],
    ['0 0 1\n1 0 x\n0 1 1', /line 2: '1 0 x' is not a point/],
    ['0,0,1\n#REF!,0,1\n0,1,1', /line 2: .* is not a point/],
    ['0 0 1\n1 0\n0 1 1', /line 2: .* is not a point/],
    ['1 0 0 1\n2 1 0 1', /line 1: .* has 4 columns/],
    ['0 0 1\n1 1 1\n2 2 1', /cover no area/],
    ['II*\0\0\0', /gdal_translate/],
  ];
  for (const [content, cause] of cases) t.throws(() => read(content), cause);
});
