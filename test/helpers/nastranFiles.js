// Writes the OP2 files and deck lines that no sample has.

/** A word that is a real number. Plain numbers are integers, and strings have four letters. */
const real = (value) => ({ value });

const description = ({ analysis = 2, content, subcase = 1, number = 0, eigenvalue = 0, width }) => [
  ...[10 * analysis + 1, content, 0, subcase, number, real(eigenvalue), 0, 0, 1, width],
  ...Array(136).fill(0),
];

/** Modes are `{ eigenvalue, mass, rows }`, and a row is `[id, six components, point type]`. */
export function lamaTable(modes, subcase = 0) {
  const entry = ({ eigenvalue, mass = 1 }, k) => {
    const omega = Math.sqrt(Math.abs(eigenvalue));
    return [k + 1, k + 1, ...[eigenvalue, omega, omega / (2 * Math.PI), mass, mass * eigenvalue].map(real)];
  };
  return { name: 'LAMA', records: [description({ content: 6, subcase, width: 7 }), modes.flatMap(entry)] };
}

export function shapeTable(modes, { name = 'OUGV1', ...options } = {}) {
  const records = modes.flatMap(({ eigenvalue, rows, number }, k) => [
    description({ content: 7, number: number ?? k + 1, eigenvalue, width: 8, ...options }),
    rows.flatMap(([id, components, type = 1]) => [10 * id + 1, type, ...components.map(real)]),
  ]);
  return { name, records };
}

/** Also gives the offsets of the bytes of real numbers, which nothing in the format guards. */
export function op2File(tables, { wordSize = 4, order = 'LE', header = false, blockWords = Infinity } = {}) {
  const [parts, reals] = [[], []];
  let size = 0;
  const record = (words) => {
    const buffer = Buffer.alloc(words.length * wordSize + 8);
    for (const at of [0, buffer.length - 4]) buffer[`writeInt32${order}`](buffer.length - 8, at);
    words.forEach((word, k) => {
      const at = 4 + k * wordSize;
      if (typeof word === 'string') buffer.write(word.padEnd(wordSize), at);
      else if (typeof word === 'object') {
        buffer[`write${wordSize === 4 ? 'Float' : 'Double'}${order}`](word.value, at);
        for (let byte = 0; byte < wordSize; byte++) reals.push(size + at + byte);
      } else if (wordSize === 4) buffer[`writeInt32${order}`](word, at);
      else buffer[`writeBigInt64${order}`](BigInt(word), at);
    });
    parts.push(buffer);
    size += buffer.length;
  };
  const marks = (...values) => values.forEach((value) => record([value]));
  const blocks = (words, extra = []) => {
    for (let at = 0; at < words.length; at += blockWords) {
      const block = words.slice(at, at + blockWords);
      marks(block.length);
      record([...extra, ...block]);
    }
  };
  if (header) {
    for (const words of [[1, 2, 26], 'NASTRAN FORT TAPE ID CODE - '.match(/.{4}/g), ['XXXX', 'XXXX']]) blocks(words);
    marks(-1, 0);
  }
  for (const { name, records, isMatrix } of tables) {
    const title = name.padEnd(8).match(/.{4}/g);
    blocks(title);
    marks(-1);
    blocks([101, 0, 0, 0, 0, 0, 0]);
    [title, ...records].forEach((words, k) => {
      const isColumn = isMatrix && k > 0;
      marks(-2 - k, 1, isColumn ? 1 : 0);
      blocks(words, isColumn ? [1] : []);
    });
    marks(-3 - records.length, 1, 0, 0);
  }
  marks(0);
  return { bytes: Buffer.concat(parts), reals };
}

/** A line of fixed fields, each set to the right of its columns. */
export const fixed = (head, ...fields) =>
  head.padEnd(8) + fields.map((field) => String(field).padStart(head.includes('*') ? 16 : 8)).join('');
