// Checkpoints in zCFD's plain layout with a flow that is known, and a run that only passes its start on.
import { loadHdf5, writeHdf5 } from '../../dist/formats/hdf5.js';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { vectorAt } from '../../dist/support/vector.js';

/** One step too short to change the flow. */
export const standstill = (cycles = 1) => ({ 'time marching': { scheme: { name: 'euler' }, cfl: 1e-30, cycles } });

/** In the solver's units. `eddies` are for unit mass. */
export const conserved = ({ density = 1, velocity = [0.5, 0, 0], pressure = 1, eddies = [] }) => [
  density,
  ...velocity.map((speed) => density * speed),
  pressure / 0.4 + 0.5 * density * Math.hypot(...velocity) ** 2,
  ...eddies.map((value) => density * value),
];

export async function centresOf(mesh) {
  const { cellCentre, cellVolume } = computeGeometry(await readZcfdMesh(mesh));
  return Array.from(cellVolume, (_, cell) => vectorAt(cellCentre, cell));
}

/** `rows` are the cells', which are stored in another order unless `index` is given. */
export async function writePlain(path, rows, attributes = {}, index = undefined) {
  await loadHdf5();
  const places = rows.map((_, cell) => (cell + 1) % rows.length);
  const stored = [];
  rows.forEach((row, cell) => (stored[places[cell]] = row));
  writeHdf5(path, (file) => {
    const run = file.createGroup('run');
    for (const [name, value] of Object.entries({ Cycle: 0, TimeCycle: 0, NumProcessors: 4, ...attributes }))
      run.setNumber(name, [value], 'int32');
    run.writeDataset('globalToLocalIndex', Int32Array.from(index ?? places));
    run.writeDataset('solution', Float64Array.from(stored.flat()), [rows.length, rows[0].length]);
  });
}
