import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: ((options?: { type: 'minor' }) => void) | undefined;

/**
 * Gives dead arrays back to the system now. A rank's set-up allocates few objects and large ones, so the collector
 * would otherwise keep them until after the solver's own memory is in use, and the peak would be their sum.
 * On a small mesh that is not worth the time.
 */
export function releaseGarbage({ cellCount }: { readonly cellCount: number }): void {
  if (cellCount < 100_000) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as NonNullable<typeof collect>;
  }
  // The second pass waits for the first one's arrays, which are freed in the background.
  collect();
  collect();
}

const mostShortLivedBytes = 2 ** 22;
let shortLivedBytes = 0;

/**
 * Counts a small array that will soon be dead. V8 lets 32 MB of them gather, and glibc then keeps their pages, so a
 * thread that has had cause to `releaseGarbage` collects them sooner.
 */
export function countShortLived(bytes: number): void {
  if (!collect || (shortLivedBytes += bytes) < mostShortLivedBytes) return;
  shortLivedBytes = 0;
  collect({ type: 'minor' });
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
  const isSmall = bytes < 2 ** 20;
  if (isSmall) countShortLived(bytes);
  return new Kind(new ArrayBuffer(isSmall ? bytes : Math.max(bytes, ownMappingBytes)), 0, length);
}

export function describeBytes(count: number): string {
  return `${Number((count / 2 ** 30).toPrecision(3))} GiB`;
}
