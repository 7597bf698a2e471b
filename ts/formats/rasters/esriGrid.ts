/** ESRI's ASCII raster: a header, and then the heights at the cells' centres, row by row from the north. */
import type { HeightField } from '../../mesh/terrain/heightField.js';
import { rasterHeights } from '../../mesh/terrain/raster.js';
import type { Bytes } from '../bytes.js';
import { Scanner } from '../scanner.js';
import { heightOrNaN } from './noData.js';

const keyAhead = /^(ncols|nrows|[xy]ll(corner|cent(er|re))|cellsize|d[xy]|nodata(_value)?)\b/i;
const [comma, point] = [...',.'].map((mark) => mark.charCodeAt(0));

export const isEsriGrid = (beginning: string): boolean => /^[ \t"]*n(cols|rows)[\s",;=:]+\d/im.test(beginning);

export function readEsriGrid(bytes: Bytes, beginning: string): HeightField {
  const hasDecimalCommas = !/^[ \t"]*n(cols|rows)"?\s*,/im.test(beginning);
  const scanner = new Scanner(hasDecimalCommas ? withDecimalPoints(bytes) : bytes, { comments: '#', blanks: ',;"=:' });
  const header = readHeader(scanner);
  const entry = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((each) => each !== undefined);
    if (value !== undefined && Number.isFinite(value)) return value;
    throw scanner.fault(`the header gives no ${keys.join(' or ')}`, 'Add it above the heights.');
  };
  const counts = [entry('ncols'), entry('nrows')];
  const sizes = [entry('dx', 'cellsize'), entry('dy', 'cellsize')];
  if (!counts.every((count) => Number.isInteger(count) && count > 1) || !sizes.every((size) => size > 0))
    throw scanner.fault(
      `the header has ${counts.join(' by ')} cells of ${sizes.join(' by ')}`,
      'A terrain needs at least 2 by 2, of a size above 0.',
    );
  const heights = new Float64Array(scanner.room(counts[0] * counts[1], 2, 'heights'));
  const [eastings, northings] = ['x', 'y'].map((name, axis) => {
    const first = entry(`${name}llcenter`, `${name}llcorner`);
    const offset = header.has(`${name}llcenter`) ? 0 : 0.5;
    return new Float64Array(counts[axis]).map((_, line) => first + (line + offset) * sizes[axis]);
  });

  // The header may give the mark in more digits than single precision kept of it.
  const noData = Math.fround(header.get('nodata') ?? NaN);
  for (let row = counts[1] - 1; row >= 0; row--) {
    for (let at = row * counts[0], end = at + counts[0]; at < end; at++) {
      const value = scanner.anyNumber('a height');
      heights[at] = Math.fround(value) === noData ? NaN : heightOrNaN(value);
    }
  }
  if (scanner.hasField())
    throw scanner.fault(`more follows the ${counts.join(' by ')} heights`, 'Check ncols and nrows.');
  return rasterHeights({ eastings, northings, heights }, [sizes[0] / 2, sizes[1] / 2]);
}

function readHeader(scanner: Scanner): Map<string, number> {
  const header = new Map<string, number>();
  while (scanner.hasField()) {
    const key = scanner.match(keyAhead)?.[0].toLowerCase().replace('centre', 'center').replace('_value', '');
    if (key === undefined && header.size > 0) break;
    if (key === undefined) scanner.skipLine();
    else if (header.has(key)) throw scanner.fault(`${key} is given twice`, 'Remove one.');
    else header.set(key, scanner.anyNumber(`the value of ${key}`));
  }
  return header;
}

/** ArcGIS writes numbers as its computer's language has them. */
function withDecimalPoints(bytes: Bytes): Bytes {
  return {
    ...bytes,
    read(into, position) {
      bytes.read(into, position);
      for (let at = into.indexOf(comma); at >= 0; at = into.indexOf(comma, at + 1)) into[at] = point;
    },
  };
}
