/** Writes a whole surface for VTK: as XML in one of its encodings, or in the legacy format. */
import { deflateSync } from 'node:zlib';
import { isWhole, type NamedValues, type Surface, type TypedCells } from '../../mesh/surface.js';
import { bytesIn, concatenated } from '../../support/arrays.js';
import { escapeName, type FileWriter, numberText, writeFile } from '../fileWriter.js';
import { type Piece, writePiece } from './appendedFile.js';
import { cellType } from './cellFaces.js';
import { ghostTypes } from './dataArray.js';
import { element, fileEnd, fileStart } from './xml.js';

export type XmlEncoding = 'binary' | 'text' | 'base64' | 'zlib';

interface Stored {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array | Int32Array | Uint8Array;
}

const typeOf = ({ values }: Stored): 'Float64' | 'Int32' | 'UInt8' =>
  values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';

function stored(arrays: ReadonlyMap<string, NamedValues>): Stored[] {
  return [...arrays].map(([name, array]) => ({
    name,
    components: array.components,
    values: isWhole(array)
      ? name === ghostTypes
        ? Uint8Array.from(array.values)
        : Int32Array.from(array.values)
      : array.values,
  }));
}

/** `others` follow the faces, in an unstructured grid that has no face arrays. */
export function writeXmlSurface(
  path: string,
  surface: Surface,
  type: Piece['type'],
  encoding: XmlEncoding,
  others?: TypedCells,
): void {
  const { points, faceStart, faceNodes } = surface;
  const [list, faceCount] = [type === 'PolyData' ? 'Polys' : 'Cells', faceStart.length - 1];
  const count = faceCount + (others?.types.length ?? 0);
  const otherEnds = Int32Array.from(others?.start.subarray(1) ?? [], (end) => faceNodes.length + end);
  const plain = (name: string, values: Stored['values']): Stored => ({ name, components: 1, values });
  const shapes = new Uint8Array(count).map(
    (_, face) =>
      others?.types[face - faceCount] ??
      { 3: cellType.triangle, 4: cellType.quadrilateral }[faceStart[face + 1] - faceStart[face]] ??
      cellType.polygon,
  );
  const sections: Record<string, Stored[]> = {
    PointData: stored(surface.pointArrays),
    CellData: stored(surface.faceArrays),
    Points: [{ name: 'Points', components: 3, values: points }],
    [list]: [
      plain('connectivity', others ? concatenated([faceNodes, others.nodes]) : faceNodes),
      plain('offsets', concatenated([Int32Array.from(faceStart.subarray(1)), otherEnds])),
      ...(list === 'Cells' ? [plain('types', shapes)] : []),
    ],
  };
  const counts = { NumberOfPoints: points.length / 3, [`NumberOf${list}`]: count };
  if (encoding === 'binary') {
    const streamed = Object.entries(sections).map(([tag, arrays]) => [
      tag,
      arrays.map((array) => ({
        ...array,
        stream: (write: (chunk: Stored['values']) => void) => (write(array.values), typeOf(array)),
      })),
    ]);
    return writePiece(path, { type, counts, sections: Object.fromEntries(streamed) as Piece['sections'] });
  }

  const describe = (array: Stored): string[] => {
    const attributes = {
      type: typeOf(array),
      Name: array.name,
      NumberOfComponents: array.components,
      format: encoding === 'text' ? 'ascii' : 'binary',
    };
    return element('DataArray', attributes, [hole]);
  };
  const content = Object.entries(sections).flatMap(([tag, arrays]) => element(tag, {}, arrays.flatMap(describe)));
  const root = encoding === 'zlib' ? { compressor: 'vtkZLibDataCompressor' } : undefined;
  const [arrays, texts] = [
    Object.values(sections).flat(),
    fileStart(type, element('Piece', counts, content), {}, root).split(hole),
  ];
  writeFile(path, (file) => {
    arrays.forEach((array, k) => {
      file.text(texts[k]);
      if (encoding === 'text') writeText(file, array);
      else writeBase64(file, bytesIn(array.values), encoding === 'zlib');
    });
    file.text(texts[arrays.length] + fileEnd);
  });
}

/** Stands for an array's values in the text. No escaped name can hold it. */
const hole = '<values>';
/** A multiple of 3, so that base64 needs no padding between blocks. */
const blockBytes = 3 * 2 ** 18;

function writeText(file: FileWriter, { values, components }: Stored): void {
  const each = components === 1 ? 9 : components;
  values.forEach((value, k) =>
    file.text(numberText(value) + ((k + 1) % each === 0 || k + 1 === values.length ? '\n' : ' ')),
  );
}

function writeBase64(file: FileWriter, bytes: Uint8Array, compresses: boolean): void {
  const blocksOf = (all: Uint8Array): Uint8Array[] =>
    Array.from({ length: Math.ceil(all.length / blockBytes) }, (_, k) =>
      all.subarray(k * blockBytes, (k + 1) * blockBytes),
    );
  const header = (sizes: readonly number[]): Uint8Array => new Uint8Array(BigUint64Array.from(sizes, BigInt).buffer);
  const packed = compresses ? blocksOf(bytes).map((block) => deflateSync(block)) : [];
  const runs = compresses
    ? [[header([packed.length, blockBytes, bytes.length % blockBytes, ...packed.map(({ length }) => length)])], packed]
    : [[header([bytes.length]), bytes]];
  for (const run of runs)
    for (const block of blocksOf(Buffer.concat(run))) file.text(Buffer.from(block).toString('base64'));
}

/** Version 4.2, which every VTK reads. */
export function writeLegacyVtk(
  path: string,
  { points, faceStart, faceNodes, pointArrays, faceArrays }: Surface,
  isBinary: boolean,
): void {
  const count = faceStart.length - 1;
  const polygons = new Int32Array(count + faceNodes.length);
  for (let face = 0; face < count; face++) {
    const corners = faceNodes.subarray(faceStart[face], faceStart[face + 1]);
    polygons[faceStart[face] + face] = corners.length;
    polygons.set(corners, faceStart[face] + face + 1);
  }
  writeFile(path, (file) => {
    const write = (heading: string, values: Stored['values'], components = 1): void => {
      file.text(`${heading}\n`);
      if (!isBinary) return writeText(file, { name: '', components, values });
      for (const value of values) file.binary(value, values instanceof Float64Array ? 'float64' : 'int32', false);
      file.text('\n');
    };
    file.text(
      `# vtk DataFile Version 4.2\nA surface from zcfd-ts\n${isBinary ? 'BINARY' : 'ASCII'}\nDATASET POLYDATA\n`,
    );
    write(`POINTS ${points.length / 3} double`, points, 3);
    if (count > 0) write(`POLYGONS ${count} ${polygons.length}`, polygons);
    for (const [keyword, rows, arrays] of [
      ['CELL_DATA', count, faceArrays],
      ['POINT_DATA', points.length / 3, pointArrays],
    ] as const) {
      if (arrays.size > 0) file.text(`${keyword} ${rows}\nFIELD FieldData ${arrays.size}\n`);
      for (const { name, components, values } of stored(arrays))
        write(
          `${escapeName(name)} ${components} ${rows} ${values instanceof Float64Array ? 'double' : 'int'}`,
          values,
          components,
        );
    }
  });
}
