/** The formats of results, by the names that a control file gives them. */
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { surfaceAsPly } from '../ply/plySurface.js';
import { writePly } from '../ply/writePly.js';
import { ensightSeries, plainName } from './ensight.js';
import { listedAsSeries } from './fileSeries.js';
import { type Series, type SeriesFormat, stepFile, stepFolder } from './frame.js';
import { meshCopy, nativeSeries } from './native.js';
import { tecplotSeries } from './tecplot.js';
import { vtkSeries } from './vtkSeries.js';

const plySeries: SeriesFormat = {
  ...listedAsSeries('.ply'),
  writeVolume() {
    throw new Error('PLY holds no volumes');
  },
  writeSurface: (frame, _rank, surface) =>
    writePly(join(frame.folder, stepFile(frame, '.ply')), surfaceAsPly(surface, 'binary_little_endian')),
  complete: (frame) => stepFile(frame, '.ply'),
};

const formats = {
  vtk: vtkSeries,
  ensight: ensightSeries,
  tecplot: tecplotSeries,
  native: nativeSeries,
  ply: plySeries,
};

export type FormatName = keyof typeof formats;

export function seriesFormat(name: FormatName, shape: Series['shape']): SeriesFormat {
  return formats[name === 'ply' && shape === 'volume' ? 'vtk' : name];
}

/** Removes what any format wrote for a case. Files that the user put there stay. */
export function removeSeries(folder: string, caseName: string): void {
  const remove = (from: string, ending: string): void => {
    const rest = new RegExp(`^(_(wall|symmetry|farfield|inflow|outflow|periodic|overset|interpolate_.+))?${ending}$`);
    for (const file of existsSync(from) ? readdirSync(from) : []) {
      if ([caseName, plainName(caseName)].some((stem) => file.startsWith(stem) && rest.test(file.slice(stem.length))))
        rmSync(join(from, file));
    }
  };
  remove(folder, String.raw`(_until_\d+)?\.(pvd|case|(dat|ply|h5)\.series)`);
  remove(
    join(folder, stepFolder),
    String.raw`(_\d+){1,2}\.(p?vt[up]|dat|ply|h5|geo|[\w-]+\.var)(\..+\.part)?(\.partial)?`,
  );
  rmSync(join(folder, stepFolder, meshCopy), { force: true });
}
