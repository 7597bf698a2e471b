/** HDF5 keeps text in heaps that have no checksum, and loops for ever over one in which an object has no length. */
import { readSync } from 'node:fs';

/** Of emscripten's, through which the library makes every read. */
interface FileSystem {
  read(stream: { nfd?: number }, memory: Int8Array, offset: number, length: number, position?: number): number;
}

const signature = Buffer.from('GCOL\x01\0\0\0', 'latin1');
/** Of a heap, and of each object in it. Its second half is a length. */
const headerBytes = 16;

/** Reading such a heap then throws. */
export function screenHeaps(system: FileSystem): void {
  const read = system.read.bind(system);
  system.read = (stream, memory, offset, length, position) => {
    const count = read(stream, memory, offset, length, position);
    const isHeap = count >= headerBytes && signature.every((byte, k) => memory[offset + k] === byte);
    if (isHeap && position !== undefined && !isWhole(stream.nfd!, position))
      throw new Error('a heap of text is broken');
    return count;
  };
}

function isWhole(descriptor: number, start: number): boolean {
  const header = Buffer.alloc(headerBytes);
  const load = (at: number): boolean => readSync(descriptor, header, 0, headerBytes, start + at) === headerBytes;
  load(0);
  const size = header.readUInt32LE(8);
  for (let at = headerBytes; at + headerBytes <= size;) {
    if (!load(at)) return false;
    // The length of the free space, which has index 0, takes in its header.
    const [index, length] = [header.readUInt16LE(0), header.readUInt32LE(8)];
    const taken = index === 0 ? length : headerBytes + 8 * Math.ceil(length / 8);
    if (taken < headerBytes || at + taken > size) return false;
    at += taken;
  }
  return true;
}
