import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: (() => void) | undefined;

/**
 * Gives dead arrays back to the system now. A rank's set-up allocates few objects and large ones, so the collector
 * would otherwise keep them until after the solver's own memory is in use, and the peak would be their sum.
 * On a small mesh that is not worth the time.
 */
export function releaseGarbage({ cellCount }: { readonly cellCount: number }): void {
  if (cellCount < 100_000) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  // The second pass waits for the first one's arrays, which are freed in the background.
  collect();
  collect();
}

/** glibc may serve a smaller block from its own heap, which keeps the pages after the block is freed. */
const ownMappingBytes = 2 ** 25 + 1;

export interface ArrayKind<Values> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Values;
}

/** An array the size of a mesh, whose pages go back to the system when it dies. The padding is never touched. */
export function bulk<Values>(Kind: ArrayKind<Values>, length: number): Values {
  const bytes = length * Kind.BYTES_PER_ELEMENT;
  return new Kind(new ArrayBuffer(bytes < 2 ** 20 ? bytes : Math.max(bytes, ownMappingBytes)), 0, length);
}

export function describeBytes(count: number): string {
  return `${Number((count / 2 ** 30).toPrecision(3))} GiB`;
}
