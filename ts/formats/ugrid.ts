/** UGRID, in any of its encodings. */
import { ElementCollector, type ElementMesh, groupElements } from '../mesh/elementMesh.js';
import { beginningOf, type Bytes, bytesAt, isText, recordContents, startsWithRecord } from './bytes.js';
import { type BoundaryMap, mapBoundaries } from './boundaryMaps.js';
import { binaryNumbers, freeFormat, type Numbers, placeOf, readPoints } from './numbers.js';
import { Scanner } from './scanner.js';

const countNames = ['nodes', 'triangles', 'quadrilaterals', 'tetrahedra', 'pyramids', 'prisms', 'hexahedra'];
/** Where each of VTK's corners stands in the file. A pyramid has its apex third. */
const cornerOrders = [
  [],
  [0, 1, 2],
  [0, 1, 2, 3],
  [0, 1, 2, 3],
  [0, 3, 4, 1, 2],
  [0, 1, 2, 3, 4, 5],
  [0, 1, 2, 3, 4, 5, 6, 7],
];

export function readUgrid(bytes: Bytes, map?: BoundaryMap): ElementMesh {
  const numbers = isText(beginningOf(bytes)) ? freeFormat(bytes) : (openBinary(bytes) ?? openBinary(bytes, true)!);
  const { scanner } = numbers;
  const counts = countNames.map((things) => numbers.integer(`the number of ${things}`));
  counts.forEach((count, k) => scanner.room(count, 3 * numbers.integerBytes, countNames[k]));
  if (counts.slice(3).every((count) => count === 0))
    throw scanner.fault('the file has no volume cells: it is a surface or a 2D grid', 'Export the volume mesh.');
  const nodes = readPoints(numbers, counts[0]);
  const readElements = (...kinds: number[]): ElementCollector => {
    const sum = (each: (kind: number) => number): number =>
      kinds.reduce((total, kind) => total + counts[kind] * each(kind), 0);
    const [elements, corners] = [
      new ElementCollector(
        sum(() => 1),
        sum((kind) => cornerOrders[kind].length),
      ),
      new Int32Array(8),
    ];
    for (const kind of kinds) {
      const order = cornerOrders[kind];
      for (let left = counts[kind]; left > 0; left--) {
        for (let k = 0; k < order.length; k++)
          corners[k] = placeOf(scanner, numbers.integer('a node number'), 1, counts[0], 'node');
        for (const corner of order) elements.nodes.push(corners[corner]);
        elements.close();
      }
    }
    return elements;
  };
  const faces = readElements(1, 2);
  const ids = new Int32Array(faces.count).map(() => numbers.integer("a face's surface id"));
  const cells = readElements(3, 4, 5, 6).finish();
  return { dimensions: 3, nodes, cells, ...mapBoundaries(groupElements(faces.finish(), ids), 'surface', map) };
}

/** Whether it starts with seven counts that add up to its size, or to a little less. */
export function isBinaryUgrid(bytes: Bytes): boolean {
  return bytes.size >= 64 && openBinary(bytes) !== undefined;
}

/** The content shows the byte order and any records. Only the name can overrule the widest reals that fit. */
function openBinary(file: Bytes, anyway = false): Numbers | undefined {
  const [, named, wide] = /\.l?[br]([48])(l?)\.ugrid(\.gz)?$/i.exec(file.file) ?? [];
  for (const littleEndian of /\.l[br][48]l?\.ugrid/i.test(file.file) ? [true, false] : [false, true]) {
    const header = bytesAt(file, 0, 28, 'the end of its seven counts');
    const hasRecords =
      (littleEndian ? header.readInt32LE() : header.readInt32BE()) === (wide ? 56 : 28) &&
      startsWithRecord(file, littleEndian);
    const bytes = hasRecords ? recordContents(file, littleEndian) : file;
    for (const real of named ? ([named === '8' ? 'float64' : 'float32'] as const) : (['float64', 'float32'] as const)) {
      const open = (): Numbers =>
        binaryNumbers(new Scanner(bytes, { isBinary: true }), {
          littleEndian,
          real,
          integer: wide ? 'int64' : 'int32',
        });
      const trial = open();
      const counts = countNames.map((things) => trial.integer(`the number of ${things}`));
      const integers = counts.reduce(
        (sum, count, k) => sum + count * cornerOrders[k].length,
        7 + counts[1] + counts[2],
      );
      const size = 3 * counts[0] * trial.realBytes + integers * trial.integerBytes;
      if (
        anyway ||
        (counts.every((count) => count >= 0) && counts[0] > 2 && size <= bytes.size && 2 * size >= bytes.size)
      )
        return open();
    }
  }
  return undefined;
}
