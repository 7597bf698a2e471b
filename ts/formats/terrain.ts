/** Reads a terrain from a surface, an ESRI ASCII raster or a table of points. Its content says which, not its name. */
import type { HeightField, Terrain } from '../mesh/terrain/heightField.js';
import { pointHeights } from '../mesh/terrain/pointHeights.js';
import { surfaceHeights } from '../mesh/terrain/surfaceHeights.js';
import { InputError, type Problem } from '../support/errors.js';
import { brief, subtract } from '../support/vector.js';
import { beginningOf, type Bytes, isText } from './bytes.js';
import { isEsriGrid, readEsriGrid } from './rasters/esriGrid.js';
import { readXyzPoints } from './rasters/xyzPoints.js';
import { fitSinglePrecision, noticedRounding, roundingStep } from './singlePrecision.js';
import { surfaceFormatOf, surfaceIn, withSurfaceFile } from './surfaceFile.js';

export type { Terrain };

/** No ground is this many times as high as it is wide. */
const steepestRelief = 5;

type Warn = (message: string, remedy: string) => void;

/** `shown` is the file as the user named it. The caller prints the terrain's `warnings`. */
export function readTerrain(path: string, shown = path): Terrain {
  const warnings: Problem[] = [];
  const warn: Warn = (message, remedy) => void warnings.push({ file: shown, message, remedy });
  const { bounds, heightAt } = withSurfaceFile(path, shown, (bytes) => heightsIn(bytes, warn));
  const [width, depth, relief] = subtract(bounds[1], bounds[0]);
  if (!(relief >= 0)) refuse(shown, 'it has no heights, only marks of no data', 'Export a region that has data.');
  if (!(width > 0 && depth > 0)) refuse(shown, 'it covers no area', 'Heights must be along z.');
  const mayBeDegrees = bounds.every(([x, y]) => Math.abs(x) <= 360 && Math.abs(y) <= 360);
  if (mayBeDegrees && relief > steepestRelief * Math.max(width, depth))
    refuse(
      shown,
      `it is ${brief(width)} by ${brief(depth)} across and ${brief(relief)} high, so its positions seem to be in degrees`,
      'Project it to a map grid in metres, such as UTM, with gdalwarp or QGIS.',
    );
  return { file: shown, bounds, heightAt, warnings };
}

function refuse(file: string, message: string, remedy: string): never {
  throw new InputError({ file, message, remedy });
}

function heightsIn(bytes: Bytes, warn: Warn): HeightField {
  const [beginning, format] = [beginningOf(bytes), surfaceFormatOf(bytes)];
  if (format) {
    const surface = surfaceIn(bytes);
    noteRounding(surface.points, format === 'stl' && !isText(beginning), warn);
    return surface.faceNodes.length > 0 ? surfaceHeights(surface) : heightsAmong(surface.points, bytes.file, warn);
  }
  if (!isText(beginning))
    refuse(
      bytes.file,
      'this is not an STL, VTK or PLY surface, nor a raster in text',
      "Convert a GeoTIFF or another raster with 'gdal_translate -of AAIGrid'.",
    );
  return isEsriGrid(beginning) ? readEsriGrid(bytes, beginning) : heightsAmong(readXyzPoints(bytes), bytes.file, warn);
}

function heightsAmong(points: Float64Array, file: string, warn: Warn): HeightField {
  const field = pointHeights(points) ?? refuse(file, 'its points cover no area', 'Give three or more, not in a line.');
  if (field.missing > 0)
    warn(
      `its raster lacks ${field.missing} of its points, so heights there are interpolated across the gaps`,
      'If the gaps are water, add points at its level.',
    );
  return field;
}

/** Round numbers fit single precision by chance, but long fractions do not. */
function noteRounding(points: Float64Array, isSingle: boolean, warn: Warn): void {
  const step = roundingStep(points);
  if (step < noticedRounding || !fitSinglePrecision(points)) return;
  if (isSingle || points.some((value) => !Number.isInteger(1024 * value)))
    warn(
      `it is in single precision, which has rounded its map coordinates to steps of ${brief(step)} m`,
      'If that matters, export it from its source as a raster, a text STL, or VTK or PLY in double precision.',
    );
}
