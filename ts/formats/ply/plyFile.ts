/** All that a PLY file holds, so that one can be written again with nothing lost. */
import type { BinaryType } from '../numberTypes.js';

export const plyEncodings = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

const oldNames = {
  char: 'int8',
  uchar: 'uint8',
  short: 'int16',
  ushort: 'uint16',
  int: 'int32',
  uint: 'uint32',
  float: 'float32',
  double: 'float64',
} as const;

/** Each under both its names. */
export const plyTypes: ReadonlyMap<string, BinaryType> = new Map(
  Object.entries(oldNames).flatMap(([name, type]) => [
    [name, type],
    [type, type],
  ]),
);

export interface PlyProperty {
  readonly name: string;
  /** As the file spells it. */
  readonly type: string;
  readonly values: Float64Array;
  /** For a list: the type of its lengths, and where each one's values start. */
  readonly list?: { readonly type: string; readonly start: Uint32Array };
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: readonly PlyProperty[];
}

export interface PlyFile {
  readonly encoding: (typeof plyEncodings)[number];
  /** Whole `comment` and `obj_info` lines. */
  readonly notes: readonly string[];
  readonly elements: readonly PlyElement[];
}

export const stripElement = 'tristrips';

export const isCornerList = (element: string, property: string): boolean =>
  (element === 'face' || element === stripElement) && /^vertex_ind(ex|ices)$/.test(property);
