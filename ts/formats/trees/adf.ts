/** ADF, the container of older CGNS files and of all `.ccm` files. */
import { InputError } from '../../support/errors.js';
import { bulk } from '../../support/memory.js';
import { type Bytes, bytesAt, copyAgain, faultAt, joinedBytes } from '../bytes.js';
import { type BinaryType, bytesOf, numberAt } from '../numberTypes.js';
import { Scanner } from '../scanner.js';
import { outsideLink, type TreeNode, trimmed } from './treeNode.js';

const types: Readonly<Record<string, BinaryType | undefined>> = {
  C1: 'uint8',
  B1: 'uint8',
  I4: 'int32',
  I8: 'int64',
  U4: 'uint32',
  U8: 'uint64',
  R4: 'float32',
  R8: 'float64',
};
/** Where the fields of a node's record start. */
const at = {
  name: 4,
  label: 36,
  childCount: 68,
  children: 84,
  type: 96,
  rank: 128,
  extents: 130,
  chunkCount: 226,
  data: 230,
  tail: 242,
};
const [recordBytes, tagBytes, childBytes, chunkBytes, blockBytes] = [246, 16, 44, 24, 4096];
const mostLinks = 16;

export const isAdf = (beginning: string): boolean => beginning.startsWith('ADF Database', 4);

class AdfFile {
  readonly littleEndian: boolean;
  /** Revision A writes pointers and extents in hexadecimal, and B in binary. */
  readonly #isBinary: boolean;
  readonly root: AdfNode;

  constructor(readonly bytes: Bytes) {
    const header = bytesAt(bytes, 0, 146, "the end of ADF's header");
    const [revision, order] = [25, 100].map((offset) => String.fromCharCode(header[offset]));
    if (!/^[AB][LB]$/.test(revision + order))
      throw faultAt(
        bytes,
        25,
        `this variant of ADF (revision ${revision}, byte order ${order}) is unknown`,
        'Write the file again on a current machine.',
      );
    this.littleEndian = order === 'L';
    this.#isBinary = revision === 'B';
    this.root = new AdfNode(this, this.pointer(header, 134), undefined);
  }

  size(buffer: Buffer, offset: number, length: 4 | 8): number {
    if (!this.#isBinary) return hexadecimal(buffer, offset, length);
    return numberAt(
      new DataView(buffer.buffer, buffer.byteOffset),
      offset,
      length === 8 ? 'uint64' : 'uint32',
      this.littleEndian,
    );
  }

  pointer(buffer: Buffer, offset: number): number {
    return blockBytes * this.size(buffer, offset, 8) + this.size(buffer, offset + 8, 4);
  }

  /** The `length` bytes of a part that starts with `tag`. */
  part(position: number, tag: string, length: number): Buffer {
    const found = bytesAt(this.bytes, position, length, `the end of a '${tag}' part`);
    if (found.toString('latin1', 0, 4) !== tag) throw faultAt(this.bytes, position, `no '${tag}' part starts here`);
    return found;
  }
}

class AdfNode implements TreeNode {
  readonly name: string;
  readonly label: string;
  readonly extents: number[];
  readonly #record: Buffer;
  readonly #type: string;
  readonly #path: string;
  #children?: TreeNode[];

  constructor(
    private readonly file: AdfFile,
    private readonly position: number,
    parentPath: string | undefined,
    name?: string,
  ) {
    const record = (this.#record = file.part(position, 'NoDe', recordBytes));
    const field = (start: number): string => trimmed(record.subarray(start, start + 32));
    this.name = name ?? field(at.name);
    this.#path = parentPath === undefined ? '' : `${parentPath}/${this.name}`;
    this.#type = field(at.type);
    this.label = this.#type === 'LK' ? outsideLink : field(at.label);
    const rank = hexadecimal(record, at.rank, 2);
    if (!(rank <= 12) || record.toString('latin1', at.tail) !== 'TaiL') throw this.fault('its record is damaged');
    this.extents = Array.from({ length: rank }, (_, axis) => file.size(record, at.extents + 8 * axis, 8));
  }

  fault(message: string, remedy = copyAgain): InputError {
    return new InputError({
      file: this.file.bytes.file,
      where: `${this.#path || '/'} at offset ${this.position}`,
      message,
      remedy,
    });
  }

  children(): TreeNode[] {
    return (this.#children ??= this.#entries().map((child) => child.#followed()));
  }

  reals(): Float64Array {
    return this.#values(Float64Array);
  }

  integers(): Int32Array {
    return this.#values(Int32Array);
  }

  text(): string {
    const data = this.#data(1);
    return trimmed(bytesAt(data, 0, data.size, 'a text'));
  }

  #entries(): AdfNode[] {
    const { file } = this;
    const count = hexadecimal(this.#record, at.childCount, 8);
    if (count === 0) return [];
    const table = file.part(file.pointer(this.#record, at.children), 'SNTb', tagBytes + childBytes * count);
    return Array.from(
      { length: count },
      (_, k) => new AdfNode(file, file.pointer(table, tagBytes + childBytes * k + 32), this.#path),
    );
  }

  /** What a link within the file leads to, under the link's own name. */
  #followed(links = 0): AdfNode {
    const target = this.#type === 'LK' && links < mostLinks ? this.text().replace(/^>/, '') : '>';
    if (target.includes('>')) return this;
    const step = (node: AdfNode | undefined, name: string): AdfNode | undefined =>
      node && node.#entries().find((child) => child.name === name);
    const found = target.split('/').filter(Boolean).reduce(step, this.file.root);
    if (!found) throw this.fault(`it is a link to '${target}', which is missing`);
    return new AdfNode(this.file, found.position, this.#path.slice(0, -this.name.length - 1), this.name).#followed(
      links + 1,
    );
  }

  #values<Values extends Int32Array | Float64Array>(Kind: Parameters<typeof bulk<Values>>[0]): Values {
    const type = types[this.#type];
    if (!type) throw this.fault(`it holds '${this.#type}', and not numbers`);
    const data = this.#data(bytesOf[type]);
    const [values, scanner] = [bulk(Kind, data.size / bytesOf[type]), new Scanner(data, { isBinary: true })];
    const exact = values instanceof Int32Array && type !== 'int32';
    for (let k = 0; k < values.length; k++) {
      const value = (values[k] = scanner.binary(type, this.file.littleEndian, 'a value'));
      if (exact && values[k] !== value) throw this.fault(`it holds ${value}, which is not a 32-bit integer`);
    }
    return values;
  }

  #data(bytesEach: number): Bytes {
    const { file } = this;
    const [chunks, first] = [hexadecimal(this.#record, at.chunkCount, 4), file.pointer(this.#record, at.data)];
    let left =
      this.extents.length > 0 && chunks !== 0 ? this.extents.reduce((size, extent) => size * extent, bytesEach) : 0;
    if (!(left <= file.bytes.size)) throw this.fault(`the file cannot hold its ${this.extents.join(' by ')} values`);
    const table = chunks > 1 ? file.part(first, 'DCtb', tagBytes + chunkBytes * chunks) : undefined;
    const runs = [];
    for (let chunk = 0; chunk < chunks && left > 0; chunk++) {
      const start = table ? file.pointer(table, tagBytes + chunkBytes * chunk) : first;
      const end = file.pointer(file.part(start, 'DaTa', tagBytes), 4);
      const length = table ? Math.min(left, end - start - tagBytes) : left;
      if (!(length >= 0 && start + tagBytes + length <= file.bytes.size)) break;
      runs.push({ start: start + tagBytes, length });
      left -= length;
    }
    if (left > 0) throw this.fault('the file ends before its values do');
    return joinedBytes(file.bytes, runs);
  }
}

function hexadecimal(buffer: Buffer, offset: number, length: number): number {
  return Number(`0x${buffer.toString('latin1', offset, offset + length)}`);
}

export function readAdf(bytes: Bytes): TreeNode {
  return new AdfFile(bytes).root;
}
