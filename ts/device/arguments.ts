/** Writes a kernel's arguments as the bytes of its C++ struct, whose layout is the same on every device. */
import type { Field, Indices, Member } from './device.js';

export function writeArguments(view: DataView, start: number, members: readonly Member[], values: unknown): void {
  for (const member of members) {
    const value = (values as Record<string, unknown>)[member.name];
    const at = start + member.offset;
    switch (member.kind) {
      case 'double':
        view.setFloat64(at, value as number, true);
        break;
      case 'int':
        view.setInt32(at, value as number, true);
        break;
      case 'choice':
        view.setInt32(at, member.values!.indexOf(value as string), true);
        break;
      case 'numbers':
        for (let k = 0; k < member.width!; k++) view.setFloat64(at + 8 * k, (value as number[])[k], true);
        break;
      case 'indices':
      case 'field':
        writeAddress(view, at, (value as Field | Indices | undefined)?.address ?? 0);
        break;
      case 'columns':
        writeAddress(view, at, (value as Field).address);
        view.setInt32(at + 8, (value as Field).width, true);
        break;
      case 'struct':
        writeArguments(view, at, member.members!, value);
    }
  }
}

function writeAddress(view: DataView, at: number, address: number): void {
  view.setUint32(at, address >>> 0, true);
  view.setUint32(at + 4, Math.floor(address / 2 ** 32), true);
}
