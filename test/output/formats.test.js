// Every format, written by three ranks and opened by ParaView.
import t from 'tap';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { difference, finalCells, largest } from '../helpers/cases.js';
import { honeycomb } from '../helpers/polyhedra.js';
import { writePoints } from '../helpers/surfaces.js';
import { flow, viscous, workspace } from '../run/support.js';
import { listEndings, readSeries, triples } from './support.js';

async function mixed(t) {
  return workspace(t, { cells: [3, 3, 2], shape: 'mixed', sides: 'ffwfff' });
}

async function polyhedral(t) {
  const [w, mesh] = [await workspace(t), honeycomb(4, 3)];
  const isFloor = (face) =>
    mesh.faceNodes
      .subarray(mesh.faceStart[face], mesh.faceStart[face + 1])
      .every((node) => mesh.nodes[3 * node + 2] === 0);
  const faceCode = new Int32Array(mesh.faceCount).map((_, face) =>
    mesh.faceCells[2 * face + 1] >= 0 ? 0 : isFloor(face) ? 3 : 9,
  );
  await writeZcfdMesh(w.path('box.h5'), { ...mesh, faceCode, faceZone: faceCode, zoneNames: new Map() });
  return w;
}

const close = (found, wanted, tolerance) =>
  difference(found.flat(), wanted.flat()) <= tolerance * largest(wanted.flat());

/** The rows of some arrays, in the order of the nearest of `places`. */
function atPlaces(series, key, places, name) {
  const [keys, rows] = [series.rows(key), series.rows(name)];
  return places.map((place) => rows[keys.findIndex((found) => difference(found, place) < 1e-5)] ?? [NaN]);
}

for (const [kind, prepare] of Object.entries({ mixed, polyhedral })) {
  t.test(`${kind} cells`, async (t) => {
    const w = await prepare(t);
    writePoints(
      w.path('sheet.vtp'),
      [
        [0.2, 0.3, 0.4],
        [0.8, 0.3, 0.5],
        [0.5, 0.9, 0.6],
        [0.5, 0.5, 7],
      ],
      {},
      [
        [0, 1, 2],
        [0, 2, 3],
      ],
    );
    const output = {
      frequency: 2,
      'volume variables': ['p', 'V', 'centre', 'cellvolume', 'velocitygradient', 'cellzone'],
      'surface variables': ['p', 'facecentre', 'pressureforce', 'frictionforce'],
      'volume interpolate': ['sheet.vtp'],
    };
    const report = { forces: { FR_1: { name: 'w', zone: [3], 'reference pressure': 1e5 } } };
    const formats = Object.keys(listEndings);
    let row;
    for (const format of formats) {
      const parameters = flow(3, {
        ...viscous,
        direction: [1, -0.2, -0.1],
        report,
        'write output': { ...output, format },
      });
      row = (await w.solve(parameters, { ranks: 3, name: format })).report.at(-1);
    }
    const list = (format, part) =>
      w.path(`${format}_P3_OUTPUT`, format + part + listEndings[format === 'ply' && !part ? 'vtk' : format]);
    const parts = ['', '_wall', '_interpolate_sheet'];
    const all = readSeries(formats.flatMap((format) => parts.map((part) => list(format, part))));
    const cells = await finalCells(w.path('box.h5'), w.directory, 'vtk');
    const centres = cells.map(({ centre }) => centre);
    const [vtkVolume, vtkWall, vtkSheet] = all;

    formats.forEach((format, k) => {
      const [volume, wall, sheet] = all.slice(3 * k);
      const tolerance = ['ensight', 'tecplot', 'ply'].includes(format) ? 1e-6 : 1e-12;
      const same = (found, wanted, what) =>
        t.ok(close(found, wanted, tolerance), `${format}: ${what}`, {
          found: found.slice(0, 3),
          wanted: wanted.slice(0, 3),
        });
      const inCells = (series, name) => atPlaces(series, 'centre', centres, name);
      t.same(
        [volume.times, wall.times, sheet.times],
        [
          [2, 3],
          [2, 3],
          [2, 3],
        ],
        `${format}: steps`,
      );
      t.equal(volume.arrays.p.length, cells.length);
      same(
        inCells(volume, 'p'),
        cells.map(({ pressure }) => pressure),
        "the checkpoint's pressure",
      );
      same(
        inCells(volume, 'V'),
        cells.map(({ velocity }) => velocity),
        'its velocity',
      );
      same(inCells(volume, 'velocitygradient'), inCells(vtkVolume, 'velocitygradient'), 'tensors');
      if (format === 'native') same(volume.rows('centre'), centres, "the mesh file's order");
      else {
        same(volume.sizes, volume.arrays.cellvolume, 'each cell has the shape that its values belong to');
        t.ok(difference(volume.middles, volume.rows('centre').flat()) < 0.03, `${format}: and the place`);
        t.ok(
          Math.abs(wall.sizes.reduce((a, b) => a + b) - (kind === 'mixed' ? 1 : 72)) < 1e-5,
          `${format}: the wall's area`,
        );
      }
      const faces = vtkWall.rows('facecentre');
      same(atPlaces(wall, 'facecentre', faces, 'p'), vtkWall.rows('p'), 'the wall');
      const forces = [...wall.rows('pressureforce'), ...wall.rows('frictionforce')];
      same(
        [0, 1, 2].map((axis) => forces.reduce((sum, force) => sum + force[axis], 0)),
        [row.w_Fx, row.w_Fy, row.w_Fz],
        "its forces sum to the report's",
      );
      same(triples(sheet.points), triples(vtkSheet.points), "the sheet's points");
      t.same(sheet.arrays.inside, [1, 1, 1, 0]);
      same(sheet.rows('V').slice(0, 3), vtkSheet.rows('V').slice(0, 3), 'its values');
    });
  });
}
