import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { inspect } from '../helpers/environment.js';

export const listEndings = {
  vtk: '.pvd',
  ensight: '.case',
  tecplot: '.dat.series',
  native: '.h5.series',
  ply: '.ply.series',
};

/** ParaView's PLY reader takes the shape alone. */
function plyArrays(list) {
  const { pointArrays, faceArrays } = readSurface(
    join(dirname(list), JSON.parse(readFileSync(list)).files.at(-1).name),
  );
  return Object.fromEntries([...pointArrays, ...faceArrays].map(([name, { values }]) => [name, [...values]]));
}

/** Each with `rows(name)`: an array's rows, joined again where the format keeps components apart. */
export function readSeries(paths) {
  return inspect(join(import.meta.dirname, 'read_series.py'), paths).map((series, k) => {
    const arrays = paths[k].endsWith(listEndings.ply) ? plyArrays(paths[k]) : series.arrays;
    const count = (arrays.p ?? arrays.inside).length;
    const rows = (name) => {
      const parts = Object.keys(arrays)
        .filter((key) => key === name || new RegExp(`^${name}_([xyz]+|\\d)$`).test(key))
        .map((key) => arrays[key]);
      const width = parts[0].length / count;
      return Array.from({ length: count }, (_, row) =>
        parts.flatMap((part) => part.slice(width * row, width * (row + 1))),
      );
    };
    return { ...series, arrays, rows };
  });
}

export const triples = (values) => Array.from({ length: values.length / 3 }, (_, k) => values.slice(3 * k, 3 * k + 3));
