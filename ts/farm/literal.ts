/** Writes a dictionary as source code. */
import { isDictionary, ProgramFunction } from '../config/data.js';

export type Language = 'python' | 'json';

/** JSON serves JavaScript too. `nameOf` gives the expression that stands for a function. */
export function literal(
  value: unknown,
  language: Language,
  nameOf?: (func: ProgramFunction) => string,
  indent = '',
): string {
  const inner = `${indent}    `;
  const write = (item: unknown): string => literal(item, language, nameOf, inner);
  if (value instanceof ProgramFunction) return nameOf!(value);
  if (Array.isArray(value) || value instanceof Float64Array) return `[${Array.from(value, write).join(', ')}]`;
  if (isDictionary(value)) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    const lines = entries.map(([key, item]) => `${inner}${JSON.stringify(key)}: ${write(item)}`);
    return lines.length > 0 ? `{\n${lines.join(',\n')}\n${indent}}` : '{}';
  }
  const text = JSON.stringify(value) ?? 'null';
  return (language === 'python' && { true: 'True', false: 'False', null: 'None' }[text]) || text;
}

/** As Python prints a float, which is how zCFD names its files. */
export const pythonFloat = (value: number): string => (Number.isInteger(value) ? value.toFixed(1) : String(value));
