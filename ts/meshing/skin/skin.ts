/** A surface of triangles that can be edited. Their right-hand normals point into the fluid. */
import { add, cross, dot, norm, scale, subtract, type Vector } from '../../support/vector.js';
import type { Zone } from '../brief.js';

/** A sharp edge, a rim or a border between zones, from one corner to the next. */
export interface Crease {
  readonly points: readonly Vector[];
  /** How far along it each point is. */
  readonly distances: readonly number[];
}

export interface Vertex {
  readonly id: number;
  point: Vector;
  /** The model's, unless the vertex is on a crease. */
  normal?: Vector;
  readonly faces: Face[];
  /** Its neighbours along creases, each with how far along that crease this vertex is. */
  readonly links: Map<Vertex, { crease: Crease; distance: number }>;
  isCorner: boolean;
}

export interface Face {
  readonly corners: Vertex[];
  readonly zone: Zone;
}

export type Edge = readonly [Vertex, Vertex];

export class Skin {
  readonly faces = new Set<Face>();
  readonly #vertices = new Set<Vertex>();
  #count = 0;

  addVertex(point: Vector): Vertex {
    const vertex = { id: this.#count++, point, faces: [], links: new Map(), isCorner: false };
    this.#vertices.add(vertex);
    return vertex;
  }

  replace(old: readonly Face[], fresh: readonly Face[]): void {
    for (const face of [...old]) {
      this.faces.delete(face);
      for (const { faces } of face.corners) faces.splice(faces.indexOf(face), 1);
    }
    for (const face of fresh) {
      this.faces.add(face);
      for (const { faces } of face.corners) faces.push(face);
    }
  }

  vertices(): Vertex[] {
    for (const vertex of this.#vertices) if (vertex.faces.length === 0) this.#vertices.delete(vertex);
    return [...this.#vertices];
  }

  edges(): Edge[] {
    return this.vertices().flatMap((a) => neighboursOf(a).flatMap((b): Edge[] => (a.id < b.id ? [[a, b]] : [])));
  }

  /** Nine coordinates for each face. */
  triangles(): Float64Array {
    const triangles = new Float64Array(9 * this.faces.size);
    [...this.faces].forEach((face, k) => face.corners.forEach(({ point }, j) => triangles.set(point, 9 * k + 3 * j)));
    return triangles;
  }
}

export function neighboursOf(vertex: Vertex): Vertex[] {
  const found: Vertex[] = [];
  for (const { corners } of vertex.faces)
    for (const corner of corners) if (corner !== vertex && !found.includes(corner)) found.push(corner);
  return found;
}

export const facesAt = ([a, b]: Edge): Face[] => a.faces.filter(({ corners }) => corners.includes(b));
export const runsAlong = ({ corners }: Face, [a, b]: Edge): boolean => corners[(corners.indexOf(a) + 1) % 3] === b;
export const apexOf = ({ corners }: Face, edge: Edge): Vertex => corners.find((corner) => !edge.includes(corner))!;
export const edgesOf = ({ corners }: Face): Edge[] => corners.map((a, k) => [a, corners[(k + 1) % 3]]);
export const alongOf = ([a, b]: Edge): Vector => subtract(b.point, a.point);
export const lengthOf = (edge: Edge): number => norm(alongOf(edge));
export const middleOf = ([a, b]: Edge): Vector => scale(add(a.point, b.point), 0.5);
export const angleBetween = (a: Vector, b: Vector): number => Math.atan2(norm(cross(a, b)), dot(a, b));

/** Twice the area vector. */
export const areaOf = ({ corners: [a, b, c] }: Face): Vector => cross(alongOf([a, b]), alongOf([a, c]));

/** 1 if it is equilateral, and 0 if it has no area. */
export function shapeOf(face: Face): number {
  const [a, b, c] = face.corners;
  return (Math.sqrt(12) * norm(areaOf(face))) / (lengthOf([a, b]) ** 2 + lengthOf([b, c]) ** 2 + lengthOf([c, a]) ** 2);
}

export function pointAlong({ points, distances }: Crease, distance: number): Vector {
  let at = 1;
  while (at < points.length - 1 && distances[at] < distance) at++;
  const share = (distance - distances[at - 1]) / (distances[at] - distances[at - 1]);
  return add(points[at - 1], scale(subtract(points[at], points[at - 1]), share));
}

export function link([a, b]: Edge, crease: Crease, distances: readonly [number, number]): void {
  a.links.set(b, { crease, distance: distances[0] });
  b.links.set(a, { crease, distance: distances[1] });
}
