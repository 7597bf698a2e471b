/**
 * Covers the two blind spots of HDF5's checksums: a chunk that the index has lost reads as zeros, and Fletcher's sum cannot
 * tell a word of zeros from one of ones. Other changes have passed that sum, so they are another program's edits.
 */
export const sumsName = 'chunkSums';

const wordOfOnes = 0xffff;

/** Of each chunk's 16-bit words. */
export class ChunkSums {
  readonly values: number[] = [];

  constructor(private readonly valuesEach: number) {}

  add(first: number, values: Float64Array): void {
    const { valuesEach } = this;
    for (let chunk = Math.floor(first / valuesEach); chunk * valuesEach < first + values.length; chunk++) {
      const part = values.subarray(Math.max(chunk * valuesEach - first, 0), (chunk + 1) * valuesEach - first);
      this.values[chunk] = (this.values[chunk] ?? 0) + sumOfWords(part);
    }
  }
}

export function isDamaged(chunk: Float64Array, storedSum: number): boolean {
  const sum = sumOfWords(chunk);
  return sum !== storedSum && (sum === 0 || (sum - storedSum) % wordOfOnes === 0);
}

function sumOfWords({ buffer, byteOffset, length }: Float64Array): number {
  const words = new Uint16Array(buffer, byteOffset, 4 * length);
  let sum = 0;
  for (let k = 0; k < words.length; k += 4) sum += words[k] + words[k + 1] + words[k + 2] + words[k + 3];
  return sum;
}
