// Writes, from the kernel declarations, one translation unit for each family and the TypeScript side's table.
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
      columns: 'Field',
      field: `Field<${widthOf(record)}> | undefined`,
      numbers: 'readonly number[]',
      choice: values?.map((value) => `'${value}'`).join(' | '),
      struct: name,
    })[kind];
  /** @type {(type: Type) => object[] | undefined} */
  const layoutOf = ({ members }) =>
    members?.map(({ name, offset, type }) => {
      return {
        name,
        offset,
        kind: type.kind,
        width: widthOf(type.record),
        values: type.values,
        members: layoutOf(type),
      };
    });

  const lines = ["import type { Field, Indices, Kernel, Reduction } from '../device.js';"];
  for (const [name, { members = [] }] of structs) {
    lines.push(`export interface ${name} {`, ...members.map((m) => `  readonly ${m.name}: ${typeOf(m.type)};`), '}');
  }
  for (const { name, type, shape, record } of kernels) {
    const common = { name, size: type.size, members: layoutOf(type) };
    const entry = record ? { ...common, operation: shape, width: widthOf(record) } : { ...common, shape };
    const constant = name[0].toLowerCase() + name.slice(1);
    lines.push(`export const ${constant}: ${record ? 'Reduction' : 'Kernel'}<${name}> = ${JSON.stringify(entry)};`);
  }
  const table = Object.fromEntries([...records].map(([name, { width, offsets }]) => [name, { width, ...offsets }]));
  return [...lines, `export const records = ${JSON.stringify(table, null, 2)} as const;`];
}

/** @param {string} root */
export function generateKernels(root) {
  const declarations = new Declarations(join(root, 'native/core'));
  const folder = join(root, 'build/generated');
  const units = new Map(
    declarations.kernels.map(({ header }) => [header.replace('/', '_').replace('.hpp', '.cpp'), header]),
  );
  for (const [unit, header] of units) writeIfChanged(join(folder, unit), translationUnit(declarations, header));
  for (const file of readdirSync(folder)) if (!units.has(file)) rmSync(join(folder, file));
  writeIfChanged(join(root, 'ts/device/generated/kernels.ts'), typeScript(declarations));
}
