/** What passes to and from a process that runs a user's file. python/zcfd/host/channel.py has the same format. */
import type { Readable } from 'node:stream';

/** On the pipe: the byte lengths of the two parts, the header as JSON, then the numbers as they lie in memory. */
export interface Message<Header> {
  readonly header: Header;
  readonly numbers: Float64Array;
}

const prefixBytes = 8;

export function encodeMessage({ header, numbers }: Message<object>): Buffer {
  const text = Buffer.from(JSON.stringify(header));
  const prefix = Buffer.alloc(prefixBytes);
  prefix.writeUInt32LE(text.length, 0);
  prefix.writeUInt32LE(numbers.byteLength, 4);
  return Buffer.concat([prefix, text, Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength)]);
}

export function readMessages(stream: Readable, onMessage: (message: Message<unknown>) => void): void {
  let prefix: Buffer | null = null;
  stream.on('readable', () => {
    for (;;) {
      prefix ??= stream.read(prefixBytes) as Buffer | null;
      if (prefix?.length !== prefixBytes) return;
      const [textBytes, numberBytes] = [prefix.readUInt32LE(0), prefix.readUInt32LE(4)];
      const body = stream.read(textBytes + numberBytes) as Buffer | null;
      if (body?.length !== textBytes + numberBytes) return;
      prefix = null;
      const numbers = new Float64Array(numberBytes / Float64Array.BYTES_PER_ELEMENT);
      body.copy(new Uint8Array(numbers.buffer), 0, textBytes);
      onMessage({ header: JSON.parse(body.toString('utf8', 0, textBytes)), numbers });
    }
  });
}
