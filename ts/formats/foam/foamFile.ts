/** One file of an OpenFOAM case: its header, and the lists and dictionaries that follow. */
import { GrowingArray } from '../../support/growingArray.js';
import type { Bytes } from '../bytes.js';
import { binaryNumbers, type Numbers, textNumbers } from '../numbers.js';
import { Scanner } from '../scanner.js';

export class FoamFile {
  readonly scanner: Scanner;
  readonly header: ReadonlyMap<string, string>;
  /** For lists of numbers, which alone may be binary. */
  readonly numbers: Numbers;
  readonly isBinary: boolean;

  constructor(bytes: Bytes) {
    const scanner = (this.scanner = new Scanner(bytes, { punctuation: '(){};', slashComments: true }));
    if (scanner.word('the header') !== 'FoamFile')
      throw scanner.fault("it does not start with OpenFOAM's header, FoamFile", 'Write the mesh again.');
    this.header = this.dictionary();
    const [format = 'ascii', arch = ''] = [this.header.get('format'), this.header.get('arch')];
    const [label, scalar] = [/label=(\d+)/.exec(arch)?.[1] ?? '32', /scalar=(\d+)/.exec(arch)?.[1] ?? '64'];
    this.isBinary = format === 'binary';
    if (this.isBinary ? ![label, scalar].every((bits) => bits === '32' || bits === '64') : format !== 'ascii')
      throw scanner.fault(
        `the format '${format} ${arch}' is unknown`,
        "Set 'writeFormat ascii', and run foamFormatConvert.",
      );
    this.numbers = this.isBinary
      ? binaryNumbers(scanner, {
          littleEndian: !arch.includes('MSB'),
          integer: label === '64' ? 'int64' : 'int32',
          real: scalar === '32' ? 'float32' : 'float64',
        })
      : textNumbers(scanner);
  }

  /** Each key's first word. `special` may read a key's value itself, and then says so. */
  dictionary(special?: (key: string) => boolean): Map<string, string> {
    const { scanner } = this;
    const entries = new Map<string, string>();
    for (scanner.expect('{'); !scanner.takes('}');) {
      const key = scanner.word("a key, or '}'", '"');
      if (key === ';' || special?.(key)) continue;
      for (let depth = 0, word = ''; depth > 0 || (word !== ';' && word !== '}');) {
        word = scanner.word(`the value of '${key}'`, '"');
        if (!entries.has(key)) entries.set(key, word);
        depth += Number(word === '(' || word === '{') - Number(word === ')' || word === '}');
      }
    }
    return entries;
  }

  /** Calls `read` for each item. `what` names them, in the plural. */
  list(what: string, read: () => void): void {
    const { scanner } = this;
    if (scanner.takes('(')) {
      while (!scanner.takes(')')) read();
      return;
    }
    this.#items(scanner.count(`the number of ${what}`), what, read);
  }

  /** `check` gives what to keep of each. A text list of up to `mostAlike` equal labels may be written as one. */
  labels(what: string, check: (label: number) => number, mostAlike = 0): Int32Array {
    const { scanner, numbers } = this;
    const count = scanner.peek() === '('.charCodeAt(0) ? undefined : scanner.count(`the number of ${what}`);
    if (count !== undefined && count <= mostAlike && scanner.takes('{')) {
      const alike = new Int32Array(count).fill(check(numbers.integer('a label')));
      scanner.expect('}');
      return alike;
    }
    const labels = new GrowingArray(Int32Array, scanner.room(count ?? 0, numbers.integerBytes, what));
    const read = (): void => labels.push(check(numbers.integer('a label')));
    if (count === undefined) this.list(what, read);
    else this.#items(count, what, read);
    return labels.finish();
  }

  #items(count: number, what: string, read: () => void): void {
    const { scanner } = this;
    if (count === 0 && scanner.peek() !== '('.charCodeAt(0)) return;
    scanner.expect('(');
    for (let left = scanner.room(count, 2, what); left > 0; left--) read();
    scanner.expect(')', "the ')' that ends the list");
  }
}
