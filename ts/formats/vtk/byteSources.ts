/** The bytes of a binary array, as they stand in a VTK XML file or from base64. */
import type { Refusal } from '../xmlElements.js';

/** Gives the next `count` bytes. */
export type ByteSource = (count: number) => Buffer;

const endsEarly = 'the data ends early';

export function rawSource(bytes: Buffer, refuse: Refusal): ByteSource {
  let at = 0;
  return (count) => {
    if (at + count > bytes.length) throw refuse(endsEarly);
    return bytes.subarray(at, (at += count));
  };
}

/** Writers encode an array's header and its values either together or apart, so any request may end in padding. */
export function base64Source(text: Buffer, refuse: Refusal): ByteSource {
  const nextText = rawSource(text, refuse);
  const longestRun = 2 ** 20;
  let spare = Buffer.alloc(0);
  return (count) => {
    const parts = [spare];
    for (let missing = count - spare.length; missing > 0;) {
      const run = nextText(4 * Math.min(Math.ceil(missing / 3), longestRun)).toString('latin1');
      // Node's decoder skips what it does not know, and stops at the first padding.
      for (const segment of run.split(/(?<==)(?!=)/)) {
        const part = Buffer.from(segment, 'base64');
        if (part.toString('base64') !== segment) throw refuse('the data is not base64');
        parts.push(part);
        missing -= part.length;
      }
    }
    const bytes = Buffer.concat(parts);
    spare = bytes.subarray(count);
    return bytes.subarray(0, count);
  };
}
