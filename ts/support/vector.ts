/** Three-vectors for set-up and messages. Loops over a whole mesh work on flat arrays instead. */
export type Vector = readonly [number, number, number];

export const unitAxes: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const byAxis = (part: (axis: number) => number): Vector => [part(0), part(1), part(2)];

export function vectorAt(values: ArrayLike<number>, index: number): Vector {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** A vector of no length stays so. */
export const unit = (a: Vector): Vector => scale(a, 1 / (norm(a) || 1));

/** In a 2D case, whose planes have that `normal`, the depth does not count. */
export function isInBox(point: Vector, [low, high]: readonly [Vector, Vector], normal?: Vector): boolean {
  return point.every((part, axis) => (part >= low[axis] && part <= high[axis]) || isDepth(axis, normal));
}

export const isDepth = (axis: number, normal?: Vector): boolean => Math.abs(normal?.[axis] ?? 0) > 1 - 1e-9;

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
export const degrees = (angle: number): number => (angle * 180) / Math.PI;

/** A number for a message: six significant figures and no trailing zeros. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** As `brief`, but a map coordinate keeps its centimetres. */
export function briefCoordinate(value: number): string {
  return Math.abs(value) >= 1e4 && Math.abs(value) < 1e8 ? String(Number(value.toFixed(2))) : brief(value);
}

export function describePoint(point: Vector): string {
  return `(${point.map(briefCoordinate).join(', ')})`;
}
