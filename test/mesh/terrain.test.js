import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { findMeshFaults } from '../../dist/mesh/faults.js';
import { terrainMesh } from '../../dist/mesh/generate/terrain.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { vectorAt } from '../../dist/support/vector.js';
import { largest } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { esriGrid } from '../helpers/terrains.js';

const place = [500000.3, 9900000.7];
const rolling = (x, y) => 300 + x / 20 + 40 * Math.sin(x / 300) * Math.cos(y / 400);
const terrainOf = (half) => ({
  file: 'site',
  bounds: [-half, half].map((offset) => [place[0] + offset, place[1] + offset, 0]),
  heightAt(easting, northing) {
    const [x, y] = [easting - place[0], northing - place[1]];
    return Math.max(Math.abs(x), Math.abs(y)) <= half ? rolling(x, y) : undefined;
  },
});
const rowAt = (angle) =>
  [0, 560, 1120].map((along, k) => ({
    name: `T${k}`,
    easting: place[0] + along * Math.cos(angle),
    northing: place[1] + along * Math.sin(angle),
  }));
const rotors = { diameter: 80, hubHeight: 70, cellsAcross: 4 };
const nodesOf = ({ nodes, boundaries }, zone) =>
  [...new Set(boundaries[zone].faces.nodes)].map((node) => vectorAt(nodes, node));

t.test('the mesh follows the terrain, is level at its rim, and has cubes at the rotors', async (t) => {
  const layout = rowAt(0.5);
  const made = terrainMesh({ ...rotors, layout, terrain: terrainOf(9000), reach: 80 });
  const { mesh } = buildFaceMesh(made);
  const geometry = computeGeometry(mesh);
  t.same([findMeshFaults(mesh, geometry, {}), made.doubts], [[], []]);

  const [ground, sides, top] = [0, 1, 2].map((zone) => nodesOf(made, zone));
  const inner = ground.filter(([x, y]) => Math.hypot(x - layout[1].easting, y - layout[1].northing) < 800);
  t.ok(inner.length > 500 && largest(inner.map(([x, y, z]) => z - rolling(x - place[0], y - place[1]))) < 1e-9);
  const onRim = new Set(sides.map(String));
  const rim = ground.filter((node) => onRim.has(String(node)));
  for (const flat of [rim, top]) t.ok(largest(flat.map(([, , z]) => z - flat[0][2])) < 1e-9);

  const volumes = geometry.cellVolume.filter((_, cell) => {
    const [x, y, z] = vectorAt(geometry.cellCentre, cell);
    const above = z - rolling(x - place[0], y - place[1]);
    return layout.some(({ easting, northing }) => Math.hypot(x - easting, y - northing, above - 70) < 40);
  });
  t.ok(volumes.length > 80 && volumes.every((volume) => volume > 0.4 * 20 ** 3 && volume < 1.000001 * 20 ** 3));
  const ratios = Array.from({ length: mesh.faceCount }, (_, face) => {
    const [a, b] = mesh.faceCells.subarray(2 * face, 2 * face + 2);
    return b < 0 ? 0 : Math.log(geometry.cellVolume[a] / geometry.cellVolume[b]);
  });
  t.ok(Math.exp(largest(ratios)) < 1.4, 'cells grow smoothly');
});

t.test('a row costs the same at any bearing', async (t) => {
  const counts = [0, 0.3, Math.PI / 4, Math.PI / 2, 2.5].map(
    (angle) => terrainMesh({ ...rotors, layout: rowAt(angle) }).cells.start.length,
  );
  t.equal(new Set(counts).size, 1);
});

t.test('beyond a small terrain the ground goes on within its heights, with a warning', async (t) => {
  const made = terrainMesh({ ...rotors, layout: rowAt(0).slice(0, 1), terrain: terrainOf(300) });
  t.match(made.doubts, [{ file: 'site', message: /has no height for \d+ of/ }]);
  t.ok(largest(nodesOf(made, 0).map(([, , z]) => z - 300)) < 300 / 20 + 40 * Math.sin(1));
});

t.test('options that cannot be met are refused', async (t) => {
  const [layout, terrain] = [rowAt(0), terrainOf(1000)];
  const swapped = [{ name: 'A', easting: place[1], northing: place[0] }];
  const cases = [
    [{ layout }, /--layout: does not say how large/],
    [{ ...rotors, layout, terrain }, /no ground at T2 \(501120.3, 9900000.7\)/],
    [{ ...rotors, layout: swapped, terrain }, /swapped/],
    [{ layout, cellSize: 1e-4 }, /would have [\d,]{11,} cells/],
    [{ ...rotors, layout, hubHeight: 30 }, /into the ground/],
    [{ terrain, height: 50 }, /--height: leaves too little room/],
    [{ terrain, blend: 1e5 }, /--blend: reaches the fine cells/],
    [{ cellSize: 50, cellsAcross: 4 }, /--cells-across: needs --diameter/],
    [{ wallSpacing: -1 }, /--wall-spacing: -1 is not/],
  ];
  for (const [options, cause] of cases) t.throws(() => terrainMesh(options), cause);
});

t.test('the command reads a layout and a raster', async (t) => {
  const cwd = scratch(t);
  writeFileSync(join(cwd, 'site.asc'), esriGrid(rolling, { place, cells: [41, 41], size: 100 }));
  writeFileSync(join(cwd, 'farm.csv'), `name,easting,northing\nA,${place}\n`);
  const flags = '--terrain site.asc --layout farm.csv --diameter 80 --cells-across 2 --margin 900 --level 290';
  const { status, stdout, stderr } = command('make_mesh', ['terrain', 'site.h5', ...flags.split(' ')], { cwd });
  t.same([status, stderr], [0, '']);
  t.match(stdout, /about \(500000.3, 9900000.7, 290\)[^]*ground +1 +3 [^]*sides +2 +9 [^]*top +3 +9 /);
});
