/** The kinds of number that binary files hold. */

export const bytesOf = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
} as const;

export type BinaryType = keyof typeof bytesOf;

export const isReal = (type: BinaryType): boolean => type.startsWith('float');

export function numberAt(view: DataView, at: number, type: BinaryType, littleEndian: boolean): number {
  switch (type) {
    case 'int32':
      return view.getInt32(at, littleEndian);
    case 'float64':
      return view.getFloat64(at, littleEndian);
    case 'float32':
      return view.getFloat32(at, littleEndian);
    case 'uint8':
      return view.getUint8(at);
    case 'int8':
      return view.getInt8(at);
    case 'int16':
      return view.getInt16(at, littleEndian);
    case 'uint16':
      return view.getUint16(at, littleEndian);
    case 'uint32':
      return view.getUint32(at, littleEndian);
    default: {
      const high = numberAt(view, littleEndian ? at + 4 : at, type === 'int64' ? 'int32' : 'uint32', littleEndian);
      return high * 2 ** 32 + view.getUint32(littleEndian ? at : at + 4, littleEndian);
    }
  }
}
