/** Reads the page's packed numbers, and writes numbers for people. */
import type { Packed } from './data.js';

const unpacked = new WeakMap<Packed, Float64Array>();

export function unpack(packed: Packed): Float64Array {
  const known = unpacked.get(packed);
  if (known) return known;
  const text = atob(packed.data);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const values = new Float64Array(new Float32Array(bytes.buffer));
  for (let k = 0; k < values.length; k++) values[k] += packed.base;
  unpacked.set(packed, values);
  return values;
}

/** Of the finite values. With none, the low end lies above the high one. */
export function rangeOf(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

export function figure(value: number | null | undefined, digits = 5): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const [size, rounded] = [Math.abs(value), Number(value.toPrecision(digits))];
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace('+', '') : String(rounded);
}

/** A map coordinate keeps its centimetres. */
export const coordinate = (value: number): string => (Math.abs(value) < 1e5 ? figure(value, 7) : value.toFixed(2));

/** With the digits that tell each from its neighbour. */
export function tickLabels(ticks: readonly number[]): string[] {
  const [low, high] = rangeOf(ticks);
  const step = (high - low) / (ticks.length - 1);
  const digits = step > 0 ? Math.ceil(Math.log10(Math.max(-low, high) / step)) + 2 : 5;
  return ticks.map((tick) => figure(Math.abs(tick) < 1e-6 * step ? 0 : tick, Math.min(Math.max(digits, 3), 15)));
}

export const count = (value: number): string => Math.round(value).toLocaleString('en');

export function duration(seconds: number): string {
  if (seconds < 59.5) return `${figure(seconds, 2)} s`;
  const [large, small, names] = seconds < 3599.5 ? [60, 1, ['min', 's']] : [3600, 60, ['h', 'min']];
  const whole = Math.round(seconds / small) * small;
  return `${Math.floor(whole / large)} ${names[0]} ${(whole % large) / small} ${names[1]}`;
}
