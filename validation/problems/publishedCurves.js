// Other people's results, read from their text files.
import { readFileSync } from 'node:fs';
import { dataPath } from '../../test/helpers/environment.js';

/** The rows of two numbers or more in a file under the data folder; with `zone`, those of that Tecplot zone. */
export function publishedRows(path, zone) {
  const text = readFileSync(dataPath(`validation/${path}`), 'utf8');
  const part =
    zone === undefined ? text : text.split(/^zone/im).find((each) => each.split('\n')[0].includes(`"${zone}"`));
  return part
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter((row) => row.length > 1 && row.every(Number.isFinite));
}

/** Linear interpolation among `[x, y]` points that rise in x. */
export function valueAt(points, x) {
  const after = points.findIndex(([each]) => each >= x);
  const [[x0, y0], [x1, y1]] = [points[after - 1], points[after]];
  return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0);
}

/** The last x at which such points rise through `level`. */
export function lastRise(points, level) {
  const after = points.findLastIndex(([, y], k) => k > 0 && y >= level && points[k - 1][1] < level);
  const [[x0, y0], [x1, y1]] = [points[after - 1], points[after]];
  return x0 + ((level - y0) / (y1 - y0)) * (x1 - x0);
}

/** `[t, kinetic energy]` of the High-Order Workshop's Taylor-Green vortex, every tenth of a unit up to 10. */
export const taylorGreenDns = () =>
  publishedRows('taylor_green/spectral_Re1600_512.dat')
    .map((row) => row.slice(0, 2))
    .filter(([time], k) => k % 10 === 0 && time <= 10.001);
