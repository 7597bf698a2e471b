/** A control dictionary as every language delivers it: JSON's kinds of value, and the two below. */

/** A function, which stays in the program that defined it. */
export class ProgramFunction {
  constructor(
    readonly id: number,
    /** Whether it asks for the time after a point's x, y and z. */
    readonly takesTime = false,
  ) {}
}

/** A value that no key takes, kept so that a message can name it. */
export class Foreign {
  constructor(readonly description: string) {}
}

export type Dictionary = Readonly<Record<string, unknown>>;

export function isDictionary(value: unknown): value is Dictionary {
  if (typeof value !== 'object' || value === null || value instanceof ProgramFunction || value instanceof Foreign) {
    return false;
  }
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function isSet(value: unknown): boolean {
  return value instanceof Set || (value instanceof Foreign && value.description === 'a set');
}

const longestShown = 80;

/** A value for a message, in Python's notation, since the guide and most control files use it. */
export function showValue(value: unknown): string {
  const text = show(value, 0);
  return text.length > longestShown ? `${text.slice(0, longestShown)}...` : text;
}

function show(value: unknown, depth: number): string {
  if (value === null || value === undefined) return 'None';
  if (typeof value === 'string') return `'${JSON.stringify(value).slice(1, -1)}'`;
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (value instanceof Foreign) return value.description;
  if (value instanceof ProgramFunction || typeof value === 'function') return 'a function';
  if (depth > 2) return '...';
  if (Array.isArray(value) || value instanceof Float64Array) {
    return `[${Array.from(value.slice(0, longestShown), (item) => show(item, depth + 1)).join(', ')}]`;
  }
  if (isDictionary(value)) {
    const entries = Object.entries(value).map(([key, item]) => `'${key}': ${show(item, depth + 1)}`);
    return `{${entries.join(', ')}}`;
  }
  return `a ${Object.prototype.toString.call(value).slice('[object '.length, -1).toLowerCase()}`;
}

export const decimal = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** A number written as a string becomes that number; anything else is left for the type to judge. */
export function toNumber(value: unknown): unknown {
  return typeof value === 'string' && decimal.test(value) ? Number(value) : value;
}
