/** HDF5, a file for each step. A volume's rows follow the mesh file, of which a copy lies beside it. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { countingFrom } from '../../support/arrays.js';
import { bulk } from '../../support/memory.js';
import { writeFile } from '../fileWriter.js';
import { type Hdf5Group, writeHdf5 } from '../hdf5.js';
import { allValues } from '../vtk/dataArray.js';
import { listedAsSeries } from './fileSeries.js';
import { type ArrayDescription, type Frame, type SeriesFormat, stepFile, surfaceArrays } from './frame.js';

export const meshCopy = 'mesh.h5';

type Values = Float64Array | Int32Array;

const rawPath = (frame: Frame, rank: number, item: string | number): string =>
  join(frame.folder, stepFile(frame, `.h5.${rank}.${item}.part`));

/** Reads and removes. */
function takeRaw(frame: Frame, rank: number, item: string | number): ArrayBuffer {
  const path = rawPath(frame, rank, item);
  const { buffer } = new Uint8Array(readFileSync(path));
  rmSync(path);
  return buffer;
}

function writeStep(
  frame: Frame,
  geometry: (file: Hdf5Group) => void,
  valuesOf: (array: ArrayDescription, k: number) => Values,
): void {
  writeHdf5(join(frame.folder, stepFile(frame, '.h5')), (file) => {
    file.setNumber('step', frame.step);
    file.setNumber('time', frame.time);
    geometry(file);
    const fields = file.createGroup(frame.shape === 'probe' ? 'pointFields' : 'fields');
    frame.arrays.forEach((array, k) => {
      const [{ name, components, type }, values] = [array, valuesOf(array, k)];
      const shape = components === 1 ? [values.length] : [values.length / components, components];
      fields.writeDataset(
        name.replace(/[%/]|^\.$/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`),
        type === 'Int32' ? Int32Array.from(values) : values,
        shape,
      );
    });
  });
}

export const nativeSeries: SeriesFormat = {
  ...listedAsSeries('.h5'),
  writeVolume(frame, rank, { cellIds, nodeIds, nodes, origin }, arrays) {
    const write = (item: string | number, values: Values): void =>
      writeFile(rawPath(frame, rank, item), (file) => file.bytes(values));
    write('cells', cellIds);
    write('nodes', nodeIds);
    write(
      'points',
      nodes.map((value, k) => value + origin[k % 3]),
    );
    arrays.forEach((array, k) => write(k, new Float64Array(allValues(array))));
  },
  writeSurface(frame, _rank, surface) {
    const { points, faceStart, faceNodes } = surface;
    const arrays = surfaceArrays(frame, surface);
    const geometry = (file: Hdf5Group): void => {
      file.writeDataset('nodeVertex', points, [points.length / 3, 3]);
      file.writeDataset(
        'faceType',
        countingFrom(0, faceStart.length - 1).map((face) => faceStart[face + 1] - faceStart[face]),
      );
      file.writeDataset('faceNodes', faceNodes);
    };
    writeStep(frame, geometry, (_, k) => allValues(arrays[k]));
  },
  /** It holds one whole field at a time. */
  complete(frame) {
    if (frame.shape !== 'volume') return stepFile(frame, '.h5');
    const ranks = frame.ranks ?? [0];
    const [cells, nodes] = ['cells', 'nodes'].map((item) =>
      ranks.map((rank) => new Int32Array(takeRaw(frame, rank, item))),
    );
    const inFileOrder = (ids: readonly Int32Array[], item: string | number, width: number): Float64Array => {
      const rows = 1 + ids.reduce((most, own) => own.reduce((a, b) => Math.max(a, b), most), 0);
      const whole = bulk(Float64Array, rows * width);
      ranks.forEach((rank, part) =>
        new Float64Array(takeRaw(frame, rank, item)).forEach(
          (value, k) => (whole[width * ids[part][Math.floor(k / width)] + (k % width)] = value),
        ),
      );
      return whole;
    };
    const geometry = (file: Hdf5Group): void => {
      const points = inFileOrder(nodes, 'points', 3);
      file.setString('mesh', meshCopy);
      file.writeDataset('nodeVertex', points, [points.length / 3, 3]);
    };
    writeStep(frame, geometry, ({ components }, k) => inFileOrder(cells, k, components));
    return stepFile(frame, '.h5');
  },
};
