/** Reads PLY, as text or in either byte order. */
import { GrowingArray } from '../../support/growingArray.js';
import { beginningOf, type Bytes } from '../bytes.js';
import { placeOf } from '../numbers.js';
import { bytesOf, isReal } from '../numberTypes.js';
import { printable, Scanner } from '../scanner.js';
import { isCornerList, type PlyElement, plyEncodings, type PlyFile, plyTypes, stripElement } from './plyFile.js';

interface Declared {
  readonly name: string;
  readonly count: number;
  readonly properties: { name: string; type: string; countType?: string }[];
}

export function readPly(bytes: Bytes): PlyFile {
  const scanner = new Scanner(bytes);
  // In binary data after a header of bare returns, a first byte may look like a line feed.
  const { declared, ...header } = readHeader(scanner, /^ply[ \t]*\r(?!\n)/i.test(beginningOf(bytes)));
  const vertexCount = declared.find(({ name }) => name === 'vertex')?.count ?? 0;
  const elements = declared.map((element) => readElement(scanner, element, header.encoding, vertexCount));
  if (header.encoding === 'ascii' ? scanner.hasField() : hasMoreThanPadding(scanner))
    throw scanner.fault(
      'this follows the last element',
      'A count in the header is too small, or a line has a value too many.',
    );
  return { ...header, elements };
}

function hasMoreThanPadding(scanner: Scanner): boolean {
  for (let byte = scanner.byte(); byte >= 0; byte = scanner.byte()) if (![0, 10, 13, 32].includes(byte)) return true;
  return false;
}

function readHeader(scanner: Scanner, endsInReturn: boolean): Omit<PlyFile, 'elements'> & { declared: Declared[] } {
  const [notes, declared] = [[] as string[], [] as Declared[]];
  let encoding: PlyFile['encoding'] | undefined;
  const correct = 'Correct this line of the header.';
  const typeOf = (word: string): string => {
    if (plyTypes.has(word)) return word;
    throw scanner.fault(`'${word}' is not a type of PLY`, `The types are ${[...plyTypes.keys()].join(', ')}.`);
  };
  for (scanner.skipLine(); ; scanner.skipLine()) {
    if (!scanner.hasField()) throw scanner.fault("the file ends before 'end_header'");
    const line = scanner.textUntil();
    const [keyword, ...words] = line.trim().split(/\s+/);
    if (keyword === 'end_header') break;
    if (keyword === 'comment' || keyword === 'obj_info') notes.push(line);
    else if (keyword === 'format') {
      encoding = plyEncodings.find((name) => name === words[0] && Number(words[1]) === 1);
      if (!encoding)
        throw scanner.fault(`the format '${words.join(' ')}' is unknown`, `It is 1.0 in ${plyEncodings.join(', ')}.`);
    } else if (keyword === 'element' && words.length === 2 && /^\d+$/.test(words[1])) {
      if (declared.some(({ name }) => name === words[0]))
        throw scanner.fault(`the element '${words[0]}' comes twice`, correct);
      declared.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property' && declared.length > 0 && words.length === (words[0] === 'list' ? 4 : 2)) {
      const { properties } = declared[declared.length - 1];
      // The format's own description has some names before their types.
      if (words.length === 2 && !plyTypes.has(words[0]) && plyTypes.has(words[1])) words.reverse();
      const [name, type, countType] = words.toReversed();
      if (properties.some((other) => other.name === name))
        throw scanner.fault(`the property '${name}' comes twice`, correct);
      properties.push({ name, type: typeOf(type), countType: countType && typeOf(countType) });
    } else throw scanner.fault(`'${printable(line.slice(0, 60))}' is no line of a PLY header`, correct);
  }
  if (!encoding)
    throw scanner.fault("the header has no 'format'", "Add one, such as 'format ascii 1.0', as the second line.");
  scanner.skipLine(endsInReturn);
  return { encoding, notes, declared };
}

function readElement(
  scanner: Scanner,
  { name, count, properties }: Declared,
  encoding: PlyFile['encoding'],
  vertexCount: number,
): PlyElement {
  const reader = (spelt: string, what: string): (() => number) => {
    const type = plyTypes.get(spelt)!;
    if (encoding !== 'ascii') return () => scanner.binary(type, encoding === 'binary_little_endian', what);
    if (isReal(type)) return () => scanner.anyNumber(what);
    return () => {
      const value = scanner.number(what);
      if (!Number.isInteger(value))
        throw scanner.fault(
          `${value} stands where ${what}, a whole number, should be`,
          'Correct it, or the line before it.',
        );
      return value;
    };
  };
  const leastBytes = properties.reduce(
    (sum, { type, countType }) => sum + (encoding === 'ascii' ? 2 : bytesOf[plyTypes.get(countType ?? type)!]),
    0,
  );
  scanner.room(count, leastBytes, `of the element '${name}'`);
  const columns = properties.map((property) => {
    const what = `a ${name}'s ${property.name}`;
    const [read, readCount] = [
      reader(property.type, what),
      property.countType && reader(property.countType, `the length of ${what}`),
    ];
    const [values, start] = [new GrowingArray(Float64Array, count), new Uint32Array(readCount ? count + 1 : 0)];
    const [isCorner, isCoordinate] = [
      isCornerList(name, property.name),
      name === 'vertex' && /^[xyz]$/.test(property.name),
    ];
    const readRow = (row: number): void => {
      for (let left = readCount ? scanner.room(readCount(), 1, `values in ${what}`) : 1; left > 0; left--) {
        const value = read();
        if (isCoordinate && !Number.isFinite(value)) throw scanner.fault(`${what} is ${value}`);
        values.push(
          isCorner && !(name === stripElement && value === -1)
            ? placeOf(scanner, value, 0, vertexCount, 'vertex')
            : value,
        );
      }
      if (readCount) start[row + 1] = values.length;
    };
    return { ...property, values, start, readRow };
  });
  let [firstLine, lastLine, stray] = [0, 0, 0];
  for (let row = 0; row < count && columns.length > 0; row++) {
    for (const { readRow } of columns) readRow(row);
    if (encoding !== 'ascii') continue;
    lastLine = scanner.place;
    firstLine ||= lastLine;
    if (scanner.hasField() && scanner.place === lastLine) stray ||= lastLine;
  }
  // Rows may share lines, but not where there is a line for each.
  if (stray > 0 && count > 1 && lastLine - firstLine >= count - 1)
    throw scanner.fault(
      `a ${name} ends in the middle of this line`,
      'It or the line before has too many or too few values.',
      stray,
    );
  return {
    name,
    count,
    properties: columns.map(({ name, type, countType, values, start }) => ({
      name,
      type,
      values: values.finish(),
      ...(countType && { list: { type: countType, start } }),
    })),
  };
}
