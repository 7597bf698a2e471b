/** The shared WASM memory. Only addresses are kept elsewhere, because views go stale when it grows. */
import { ShortOfMemory } from '../../support/errors.js';

const pageBytes = 65536;
const maximumPages = 65536;
export const mostBytes = pageBytes * maximumPages;
const cacheLineBytes = 64;

export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 64, maximum: maximumPages, shared: true });
  view = new DataView(this.memory.buffer);
  doubles = new Float64Array(this.memory.buffer);
  /** The first free address. */
  top = 0;

  allocate(bytes: number): number {
    const address = Math.ceil(this.top / cacheLineBytes) * cacheLineBytes;
    // Kernels read a little beyond a field's last row.
    const pages = Math.ceil((address + bytes + cacheLineBytes) / pageBytes);
    if (pages >= maximumPages) {
      throw new ShortOfMemory({
        message: "this case needs more than the 4 GiB that one rank's memory holds",
        remedy: 'Split it over more ranks with -n.',
      });
    }
    const missing = pages - this.view.byteLength / pageBytes;
    if (missing > 0) {
      this.memory.grow(missing);
      this.view = new DataView(this.memory.buffer);
      this.doubles = new Float64Array(this.memory.buffer);
    }
    this.top = address + bytes;
    return address;
  }
}
