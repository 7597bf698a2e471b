import { closeSync, openSync, readSync } from 'node:fs';

/** A piece at a time, since a file may outgrow any string. What follows the last newline is left out, as unfinished. */
export function* wholeLines(path: string): Generator<string, void> {
  const [descriptor, piece, decoder] = [openSync(path, 'r'), Buffer.alloc(2 ** 16), new TextDecoder()];
  try {
    let rest = '';
    for (let count = readSync(descriptor, piece); count > 0; count = readSync(descriptor, piece)) {
      const lines = (rest + decoder.decode(piece.subarray(0, count), { stream: true })).split('\n');
      rest = lines.pop()!;
      yield* lines;
    }
  } finally {
    closeSync(descriptor);
  }
}
