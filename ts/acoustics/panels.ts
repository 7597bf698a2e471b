/** Points and weights for integrals over a closed surface, or over the line in which a 2D case's plane cuts it. */
import type { Box } from '../support/box.js';
import { add, cross, dot, norm, scale, subtract, unit, type Vector } from '../support/vector.js';

/** Flat and convex, and anticlockwise from outside. */
export type Polygon = readonly Vector[];

/** The places whose product with the unit `normal` is `offset`. The mesh lies where it is less. */
export interface Plane {
  readonly normal: Vector;
  readonly offset: number;
}

export interface Panel {
  readonly position: Vector;
  /** Outward. */
  readonly normal: Vector;
  /** In 2D, of a unit span. */
  readonly area: number;
}

export const heightOver = ({ normal, offset }: Plane, point: Vector): number => dot(normal, point) - offset;

export const mirrored = (plane: Plane, point: Vector): Vector =>
  subtract(point, scale(plane.normal, 2 * heightOver(plane, point)));

const between = (a: Vector, b: Vector, share: number): Vector => add(a, scale(subtract(b, a), share));
const distance = (a: Vector, b: Vector): number => norm(subtract(a, b));

export const twiceAreaOf = ([first, ...rest]: Polygon): Vector =>
  rest
    .slice(1)
    .reduce((sum, corner, k) => add(sum, cross(subtract(rest[k], first), subtract(corner, first))), [0, 0, 0]);

export function sidesOf(box: Box): Polygon[] {
  return [0, 1, 2].flatMap((axis) =>
    [0, 1].map((end) => {
      const corners = [0b00, 0b01, 0b11, 0b10].map((bits): Vector => {
        const part = (k: number): number => box[[end, bits & 1, bits >> 1][(k + 3 - axis) % 3]][k];
        return [part(0), part(1), part(2)];
      });
      return end ? corners : corners.reverse();
    }),
  );
}

/** The corners below a plane with the places where edges cross it, in order, and those places alone. */
function cut(corners: Polygon, plane: Plane): Record<'below' | 'crossings', Vector[]> {
  const [below, crossings]: Vector[][] = [[], []];
  corners.forEach((corner, k) => {
    const next = corners[(k + 1) % corners.length];
    const [here, there] = [heightOver(plane, corner), heightOver(plane, next)];
    if (here <= 0) below.push(corner);
    if (here <= 0 === there <= 0) return;
    crossings.push(between(corner, next, here / (here - there)));
    below.push(crossings.at(-1)!);
  });
  return { below, crossings };
}

/** What is on the mesh's side of every plane, and not within `slack` of lying in one. */
export function clipped(polygons: readonly Polygon[], planes: readonly Plane[], slack: number): Polygon[] {
  return polygons
    .map((polygon) => planes.reduce((corners, plane) => cut(corners, plane).below, polygon))
    .filter((corners) => corners.length > 2 && norm(twiceAreaOf(corners)) > slack ** 2)
    .filter((corners) => planes.every((plane) => corners.some((corner) => heightOver(plane, corner) < -slack)));
}

/** Gauss's two points, on a line from 0 to 1. They weigh alike. */
export const gaussPair = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

function sharesAlong(length: number, spacing: number): number[] {
  const pairs = Math.max(Math.ceil(length / (2 * spacing) - 1e-6), 1);
  return Array.from({ length: 2 * pairs }, (_, k) => ((k >> 1) + gaussPair[k & 1]) / pairs);
}

/** About `spacing` apart. With a `plane`, they lie along its cut. */
export function panelsOn(polygons: readonly Polygon[], spacing: number, plane?: Plane): Panel[] {
  return polygons.flatMap((corners) => {
    const normal = unit(twiceAreaOf(corners));
    if (!plane) return quadsOf(corners).flatMap((quad) => panelsOnQuad(quad, normal, spacing));
    const [from, to] = cut(corners, plane).crossings;
    if (!to || distance(from, to) === 0) return [];
    const shares = sharesAlong(distance(from, to), spacing);
    const inPlane = unit(subtract(normal, scale(plane.normal, dot(normal, plane.normal))));
    const area = distance(from, to) / shares.length;
    return shares.map((share) => ({ position: between(from, to, share), normal: inPlane, area }));
  });
}

/** A triangle has twice the corner that faces its shortest edge, so that a sliver takes few points. */
function quadsOf(corners: Polygon): Polygon[] {
  if (corners.length === 4) return [corners];
  if (corners.length > 4) return [corners.slice(0, 4), ...quadsOf([corners[0], ...corners.slice(3)])];
  const edges = corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]));
  const first = edges.indexOf(Math.min(...edges));
  return [[0, 1, 2, 2].map((k) => corners[(first + k) % 3])];
}

function panelsOnQuad([a, b, c, d]: Polygon, normal: Vector, spacing: number): Panel[] {
  const along = sharesAlong(Math.max(distance(a, b), distance(d, c)), spacing);
  const across = sharesAlong(Math.max(distance(a, d), distance(b, c)), spacing);
  return along.flatMap((u) => {
    const [from, to] = [between(a, b, u), between(d, c, u)];
    return across.map((v) => {
      const area = norm(cross(between(subtract(b, a), subtract(c, d), v), subtract(to, from)));
      return { position: between(from, to, v), normal, area: area / (along.length * across.length) };
    });
  });
}
