import t from 'tap';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { difference } from '../helpers/cases.js';
import { notchedBlock } from '../helpers/polyhedra.js';
import { flow, workspace } from '../run/support.js';

const output = { 'write output': { 'volume variables': ['V', 'cellvolume'], variable_name_alias: { V: 'U' } } };

for (const ranks of [1, 2]) {
  t.test(`VTK opens a mixed mesh's output from -n ${ranks}`, async (t) => {
    const w = await workspace(t, { cells: [3, 3, 2], shape: 'mixed', sides: 'ffwfsf', origin: [1e6, 0, 0] });
    await w.solve(flow(2, { ...output, scale: ([x, y, z]) => ({ coord: [x, 2 * y, z] }) }), { ranks });
    const volume = w.vtk(`case_P${ranks}_OUTPUT/case.pvd`);
    t.match(volume, { cells: Number(/(\d+) cells/.exec(w.text('case.log'))[1]), arrays: { U: { components: 3 } } });
    t.equal(Object.keys(volume.cellTypes).length, 4);
    t.ok(volume.minVolume > 0 && Math.abs(volume.totalVolume - 2) < 1e-8);
    t.ok(difference(volume.bounds, [1e6, 1e6 + 1, 0, 2, 0, 1]) < 1e-8);
    for (const [type, area, zones] of [
      ['wall', 1, [3, 3]],
      ['symmetry', 2, [5, 5]],
      ['farfield', 7, [1, 6]],
    ]) {
      const surface = w.vtk(`case_P${ranks}_OUTPUT/case_${type}.pvd`);
      t.ok(Math.abs(surface.totalArea - area) < 1e-8, type);
      t.same(surface.arrays.zone.range, zones);
    }
  });

  t.test(`VTK opens a polyhedral mesh's output from -n ${ranks}`, async (t) => {
    const w = await workspace(t);
    const block = notchedBlock();
    const faceCode = new Int32Array(block.faceCount).map((_, face) => (block.faceCells[2 * face + 1] < 0 ? 9 : 0));
    await writeZcfdMesh(w.path('box.h5'), { ...block, faceCode, faceZone: faceCode, zoneNames: new Map() });
    await w.solve(flow(1, { ...output, scheme: { order: 'first' } }), { ranks });
    const volume = w.vtk(`case_P${ranks}_OUTPUT/case.pvd`);
    t.ok(difference([volume.cells, volume.minVolume, volume.totalVolume], [2, 2, 9]) < 1e-12);
    t.equal(w.vtk(`case_P${ranks}_OUTPUT/case_farfield.pvd`).cells, 10);
  });
}
