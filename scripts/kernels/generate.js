// Writes, from the kernel declarations, one translation unit for each family and the TypeScript side's table.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Declarations } from './declarations.js';

/** @typedef {import('./declarations.js').Type} Type */

const notice = '// Generated from native/core by scripts/kernels/generate.js.';

/**
 * Unchanged files keep their times, so that nothing is compiled again.
 * @type {(path: string, lines: string[]) => void}
 */
function writeIfChanged(path, lines) {
  const text = `${[notice, ...lines].join('\n')}\n`;
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** @type {(type: Type) => string[]} */
function layoutChecks({ name, size, members }) {
  if (!members) return [];
  return [
    `static_assert(sizeof(${name}) == ${size});`,
    ...members.flatMap((member) => [
      `static_assert(__builtin_offsetof(${name}, ${member.name}) == ${member.offset});`,
      ...layoutChecks(member.type),
    ]),
  ];
}

/** @type {(declarations: Declarations, header: string) => string[]} */
function translationUnit({ kernels, records }, header) {
  const family = kernels.filter((kernel) => kernel.header === header);
  const used = family.flatMap(({ type, record }) => [
    record,
    ...(type.members ?? []).map((member) => member.type.record),
  ]);
  const widthChecks = [...records]
    .filter(([name]) => used.includes(name))
    .map(([name, { width }]) => `static_assert(widthOf<${name}> == ${width});`);
  return [
    '#include "target.hpp"',
    `#include "${header}"`,
    'namespace zcfd {',
    ...new Set(family.flatMap(({ type }) => layoutChecks(type))),
    ...widthChecks,
    ...family.map(({ name, shape, record }) =>
      record ? `EXPORT_REDUCTION(${name}, ${shape}, ${record})` : `EXPORT_KERNEL(${name}, ${shape})`,
    ),
    '}',
  ];
}

/**
 * The statement that writes one argument as the bytes of its C++ type, whose layout is the same on every device.
 * @type {(type: Type, at: string, value: string) => string | undefined}
 */
function writer({ kind, name, size, values }, at, value) {
  const address = `writeAddress(view, ${at}, ${value});`;
  return {
    double: `view.setFloat64(${at}, ${value}, true);`,
    int: `view.setInt32(${at}, ${value}, true);`,
    choice: `view.setInt32(${at}, ${values?.map((each, k) => `${value} === '${each}' ? ${k} : `).join('')}-1, true);`,
    numbers: `for (let k = 0; k < ${size / 8}; k++) view.setFloat64(${at} + 8 * k, ${value}[k], true);`,
    indices: address,
    singles: address,
    field: address,
    columns: `${address} view.setInt32(${at} + 8, ${value}?.width ?? 0, true);`,
    struct: `write${name}(view, ${at}, ${value});`,
  }[kind];
}

/** @type {(declarations: Declarations) => string[]} */
function typeScript({ kernels, records, structs }) {
  /** @type {(record: string | undefined) => number | undefined} */
  const widthOf = (record) => records.get(record ?? '')?.width;
  /** @type {(type: Type) => string | undefined} */
  const typeOf = ({ kind, name, record, values }) =>
    ({
      double: 'number',
      int: 'number',
      indices: 'Indices | undefined',
      singles: 'Singles | undefined',
      columns: 'Field | undefined',
      field: `Field<${widthOf(record)}> | undefined`,
      numbers: 'readonly number[]',
      choice: values?.map((value) => `'${value}'`).join(' | '),
      struct: name,
    })[kind];
  const lines = [
    "import { type Field, type Indices, type Kernel, type Reduction, type Singles, writeAddress } from '../device.js';",
  ];
  for (const [name, { members = [] }] of structs) {
    lines.push(
      `export interface ${name} {`,
      ...members.map((m) => `  readonly ${m.name}: ${typeOf(m.type)};`),
      '}',
      `function write${name}(view: DataView, at: number, values: ${name}): void {`,
      ...members.map((m) => `  ${writer(m.type, `at + ${m.offset}`, `values.${m.name}`)}`),
      '}',
    );
  }
  for (const { name, type, shape, record } of kernels) {
    const entry = { name, size: type.size, ...(record ? { operation: shape, width: widthOf(record) } : { shape }) };
    const constant = `${name[0].toLowerCase()}${name.slice(1)}: ${record ? 'Reduction' : 'Kernel'}<${name}>`;
    lines.push(`export const ${constant} = { ...(${JSON.stringify(entry)} as const), write: write${name} };`);
  }
  const table = Object.fromEntries([...records].map(([name, { width, offsets }]) => [name, { width, ...offsets }]));
  return [...lines, `export const records = ${JSON.stringify(table, null, 2)} as const;`];
}

/**
 * An addon carries this, so that one built from other kernels is never used.
 * @type {(root: string) => string}
 */
function digestOf(root) {
  const hash = createHash('sha256');
  for (const folder of ['native/core', 'native/gpu'].map((name) => join(root, name))) {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => /\.[ch]pp$/.test(path));
    for (const path of paths.sort()) hash.update(readFileSync(join(folder, path)));
  }
  return hash.digest('hex').slice(0, 16);
}

/** @param {string} root */
export function generateKernels(root) {
  const declarations = new Declarations(join(root, 'native/core'));
  const folder = join(root, 'build/generated');
  const units = new Map(
    declarations.kernels.map(({ header }) => [header.replace('/', '_').replace('.hpp', '.cpp'), header]),
  );
  for (const [unit, header] of units) writeIfChanged(join(folder, unit), translationUnit(declarations, header));
  for (const file of readdirSync(folder)) if (file.endsWith('.cpp') && !units.has(file)) rmSync(join(folder, file));
  const digest = digestOf(root);
  writeIfChanged(join(folder, 'digest.hpp'), [`constexpr const char* sourceDigest = "${digest}";`]);
  writeIfChanged(join(root, 'ts/device/generated/kernels.ts'), [
    ...typeScript(declarations),
    `export const sourceDigest = '${digest}';`,
  ]);
}
