// Reads the kernel declarations of native/core, and works out the layout of their arguments.
// The syntax is the plain subset that native/core/kernel/kernel.hpp describes; the compiler checks the result.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * @typedef {{ kind: string, size: number, align: number, name?: string, record?: string, values?: string[],
 *   members?: Member[], single?: boolean }} Type
 * @typedef {{ name: string, offset: number, type: Type }} Member
 * @typedef {{ name: string, header: string, type: Type, shape: string, record?: string }} Kernel
 * @typedef {{ width: number, offsets: Record<string, number> }} RecordLayout
 */

/** @type {Record<string, Type>} */
const simpleTypes = {
  double: { kind: 'double', size: 8, align: 8 },
  int: { kind: 'int', size: 4, align: 4 },
  Indices: { kind: 'indices', size: 8, align: 8 },
  SignedIndices: { kind: 'indices', size: 8, align: 8 },
  Singles: { kind: 'singles', size: 8, align: 8 },
  Setting: { kind: 'field', size: 8, align: 8, record: 'Scalar' },
  Columns: { kind: 'columns', size: 16, align: 8 },
};

/** @type {(value: number, multiple: number) => number} */
const roundUp = (value, multiple) => Math.ceil(value / multiple) * multiple;

/**
 * The members of a struct, up to its first blank line.
 * @param {string} body
 * @returns {{ type: string, name: string, count: number }[]}
 */
function membersOf(body) {
  const lines = body.split(/\n\n|\n};/)[0].split('\n');
  return lines
    .map((line) => line.replace(/\/\/.*/, '').trim())
    .filter(Boolean)
    .flatMap((line) => {
      const parts = /^(\w+(?:<\w+>)?) (\w+(?:\[\d+\])?(?:, \w+)*);$/.exec(line);
      if (!parts) throw new Error(`cannot read the member '${line}': put a blank line after a struct's data`);
      return parts[2].split(', ').map((declarator) => {
        const [name, count = '1'] = declarator.split(/[[\]]/);
        return { type: parts[1], name, count: Number(count) };
      });
    });
}

export class Declarations {
  /** @type {Map<string, RecordLayout>} */
  records = new Map([['Scalar', { width: 1, offsets: {} }]]);
  /** @type {Map<string, Type>} */
  structs = new Map();
  /** @type {Kernel[]} */
  kernels = [];
  #text;

  /** @param {string} folder */
  constructor(folder) {
    const headers = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('.hpp'))
      .sort()
      .map((header) => ({ header, text: readFileSync(join(folder, header), 'utf8').replaceAll('\r', '') }));
    this.#text = headers.map(({ text }) => text).join('\n');
    // Fields of any width hold records too, whose size the host needs.
    for (const [, name] of this.#text.matchAll(/widthOf<(\w+)> \* k/g)) this.#record(name);
    for (const { header, text } of headers) {
      for (const found of text.matchAll(/^(?:KERNEL|REDUCTION)\((\w+), (\w+)(?:, (\w+))?\) {\n/gm)) {
        const [opening, name, shape, record] = found;
        if (record) this.#record(record);
        this.kernels.push({
          name,
          header,
          shape,
          record,
          type: this.#struct(name, text.slice(found.index + opening.length)),
        });
      }
    }
  }

  /** @type {(opening: string) => string | undefined} */
  #after(opening) {
    const start = this.#text.indexOf(`\n${opening}`);
    return start < 0 ? undefined : this.#text.slice(start + opening.length + 1);
  }

  /** @type {(name: string) => RecordLayout} */
  #record(name) {
    const known = this.records.get(name);
    if (known) return known;
    const body = this.#after(`template <class Real>\nstruct ${name} {\n`);
    if (!body) throw new Error(`no record named ${name}`);
    /** @type {RecordLayout} */
    const layout = { width: 0, offsets: {} };
    for (const member of membersOf(body)) {
      layout.offsets[member.name] = layout.width;
      layout.width += member.count * (member.type === 'Real' ? 1 : this.#record(member.type.split('<')[0]).width);
    }
    this.records.set(name, layout);
    return layout;
  }

  /** @type {(name: string, body: string) => Type} */
  #struct(name, body) {
    let end = 0;
    const members = membersOf(body).map((member) => {
      const type = this.#type(member.type);
      const offset = roundUp(end, type.align);
      end = offset + type.size;
      return { name: member.name, offset, type };
    });
    const align = Math.max(...members.map(({ type }) => type.align));
    const struct = { kind: 'struct', name, members, align, size: roundUp(end, align) };
    this.structs.set(name, struct);
    return struct;
  }

  /** @type {(spelling: string) => Type} */
  #type(spelling) {
    const known = simpleTypes[spelling] ?? this.structs.get(spelling);
    if (known) return known;
    const [name, argument] = spelling.split(/[<>]/);
    if (argument === 'double') return { kind: 'numbers', record: name, size: 8 * this.#record(name).width, align: 8 };
    if (argument) {
      this.#record(argument);
      return { kind: 'field', record: argument, size: 8, align: 8 };
    }
    const values = this.#after(`enum class ${name} : int {`)?.split('}')[0].match(/\w+/g);
    if (values) return { kind: 'choice', values: [...values], size: 4, align: 4 };
    const body = this.#after(`struct ${name} {\n`);
    if (!body) throw new Error(`${spelling} cannot be a kernel argument`);
    return this.#struct(name, body);
  }
}
