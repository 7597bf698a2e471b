/** Where a plane cuts faces and cells. */
import { countingFrom, pickLists, pickRows } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { sortByKey } from '../support/sorting.js';
import { add, cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { FaceTopology } from './faceMesh.js';
import { Cursor, pickFrom } from './shelf.js';

export interface CutPlane {
  readonly point: Vector;
  /** Of unit length. A node in the plane counts as behind it. */
  readonly normal: Vector;
  /** Of each node above the cut, where that is to be a curved sheet. */
  readonly heights?: Float64Array;
}

export interface Segments {
  /** The place of each one's face, among those that were given. */
  readonly faces: Int32Array;
  /** Its start and its end. Those of faces that point out of one cell run head to tail. */
  readonly ends: Float64Array;
}

export interface Polygons {
  readonly cells: Int32Array;
  /** Polygon k has the corners from `start[k]` up to `start[k + 1]`, each of three numbers. */
  readonly start: Int32Array;
  readonly corners: Float64Array;
}

export function pickPolygons({ cells, start, corners }: Polygons, kept: Int32Array): Polygons {
  const picked = pickLists(new Uint32Array(start), countingFrom(0, corners.length / 3), kept);
  return {
    cells: pickRows(cells, kept),
    start: new Int32Array(picked.start),
    corners: pickRows(corners, picked.items, 3),
  };
}

/** Two directions in a plane: the first as near to x as may be, or else to y, and the second upwards. */
export function axesOf({ normal }: Pick<CutPlane, 'normal'>): [Vector, Vector] {
  const wanted: Vector = Math.abs(normal[0]) > 0.9 ? [0, 1, 0] : [1, 0, 0];
  const along = subtract(wanted, scale(normal, dot(wanted, normal)));
  const across = scale(along, 1 / norm(along));
  return [across, pointingUp(cross(normal, across))];
}

/** That direction or its opposite, whichever has its largest component positive. */
export function pointingUp(direction: Vector): Vector {
  return scale(direction, Math.sign(direction.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))));
}

type Faces = Pick<FaceTopology, 'nodes' | 'faceStart' | 'faceNodes' | 'shelf'>;

export function cutFaces(
  mesh: Faces,
  faces: Int32Array | 'all',
  { point, normal, heights: given }: CutPlane,
): Segments {
  const heightOf = (node: number, x: number, y: number, z: number): number =>
    given?.[node] ?? (x - point[0]) * normal[0] + (y - point[1]) * normal[1] + (z - point[2]) * normal[2];
  const nodes = new Cursor(mesh, 'nodes');
  const isAhead = new Uint8Array(nodes.length / 3);
  for (let node = 0; node < isAhead.length; node++)
    isAhead[node] = Number(heightOf(node, nodes.at(3 * node), nodes.at(3 * node + 1), nodes.at(3 * node + 2)) > 0);

  const { places, edges } = findCrossedEdges(mesh, faces, isAhead);
  const corners = pickFrom(mesh, 'nodes', edges, 3);
  const heightAt = (k: number): number => heightOf(edges[k], corners[3 * k], corners[3 * k + 1], corners[3 * k + 2]);
  const [cut, ends] = [new GrowingArray<Int32Array>(Int32Array), new GrowingArray<Float64Array>(Float64Array)];
  // From the node behind, so that both faces on an edge find the same bits.
  const addCrossing = (behind: number, ahead: number): void => {
    const share = heightAt(behind) / (heightAt(behind) - heightAt(ahead));
    for (let axis = 0; axis < 3; axis++)
      ends.push(corners[3 * behind + axis] + share * (corners[3 * ahead + axis] - corners[3 * behind + axis]));
  };
  places.forEach((place, segment) => {
    addCrossing(4 * segment, 4 * segment + 1);
    addCrossing(4 * segment + 2, 4 * segment + 3);
    const added = ends.values.subarray(ends.length - 6, ends.length);
    if (added[0] === added[3] && added[1] === added[4] && added[2] === added[5]) ends.length -= 6;
    else cut.push(place);
  });
  return { faces: cut.finish(), ends: ends.finish() };
}

/** For each segment, the place of its face, and the edges on which it starts and ends: a node behind, and one ahead. */
function findCrossedEdges(
  mesh: Faces,
  faces: Int32Array | 'all',
  isAhead: Uint8Array,
): Record<'places' | 'edges', Int32Array> {
  const [starts, corners] = [new Cursor(mesh, 'faceStart'), new Cursor(mesh, 'faceNodes')];
  const [places, edges] = [0, 1].map(() => new GrowingArray<Int32Array>(Int32Array));
  const count = faces === 'all' ? starts.length - 1 : faces.length;
  let [first, size] = [0, 0];
  const node = (at: number): number => corners.at(first + (at < size ? at : at % size));
  for (let place = 0; place < count; place++) {
    const face = faces === 'all' ? place : faces[place];
    first = starts.at(face);
    size = starts.at(face + 1) - first;
    for (let k = 0; k < size; k++) {
      if (isAhead[node(k)] || !isAhead[node(k + 1)]) continue;
      let last = k + 1;
      while (isAhead[node(last + 1)]) last++;
      places.push(place);
      for (const at of [k, k + 1, last + 1, last]) edges.push(node(at));
    }
  }
  return { places: places.finish(), edges: edges.finish() };
}

/** A concave cell may give several. */
export function cutCells(mesh: FaceTopology, plane: CutPlane): Polygons {
  const { faces, ends } = cutFaces(mesh, 'all', plane);
  const faceCells = new Cursor(mesh, 'faceCells');
  // Side 2k is segment k as its left cell sees it, and starts at corner 2k of `ends`. The next side is its reverse.
  const owners = new Int32Array(2 * faces.length).map((_, side) => {
    const cell = faceCells.at(2 * faces[side >> 1] + (side & 1));
    return cell >= 0 && cell < mesh.cellCount ? cell : mesh.cellCount;
  });
  const { order, starts } = sortByKey(owners, mesh.cellCount + 1);
  const gap = (a: number, b: number): number =>
    (ends[3 * a] - ends[3 * b]) ** 2 +
    (ends[3 * a + 1] - ends[3 * b + 1]) ** 2 +
    (ends[3 * a + 2] - ends[3 * b + 2]) ** 2;
  const [cells, start, corners] = [0, 1, 2].map(() => new GrowingArray<Int32Array>(Int32Array));
  start.push(0);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let first = starts[cell], at = first, end = starts[cell + 1]; at < end; at++) {
      const head = order[at] ^ 1;
      let next = first;
      for (let k = at + 1; k < end; k++) if (gap(head, order[k]) < gap(head, order[next])) next = k;
      if (next !== first) {
        [order[at + 1], order[next]] = [order[next], order[at + 1]];
        continue;
      }
      if (at - first >= 2) {
        for (let k = first; k <= at; k++) corners.push(order[k]);
        start.push(corners.length);
        cells.push(cell);
      }
      first = at + 1;
    }
  }
  return { cells: cells.finish(), start: start.finish(), corners: pickRows(ends, corners.finish(), 3) };
}

export function measurePolygons({ cells, start, corners }: Polygons): { areas: Float64Array; centres: Float64Array } {
  const [areas, centres] = [new Float64Array(cells.length), new Float64Array(3 * cells.length)];
  for (let polygon = 0; polygon < cells.length; polygon++) {
    const apex = vectorAt(corners, start[polygon]);
    const spoke = (corner: number): Vector => subtract(vectorAt(corners, corner), apex);
    const fan = Array.from({ length: start[polygon + 1] - start[polygon] - 2 }, (_, k) => {
      const [a, b] = [spoke(start[polygon] + k + 1), spoke(start[polygon] + k + 2)];
      return { area: scale(cross(a, b), 0.5), centre: scale(add(a, b), 1 / 3) };
    });
    const total = fan.map(({ area }) => area).reduce(add);
    const weight = (area: Vector): number => dot(area, total) / dot(total, total) || 0;
    areas[polygon] = norm(total);
    centres.set(fan.map(({ area, centre }) => scale(centre, weight(area))).reduce(add, apex), 3 * polygon);
  }
  return { areas, centres };
}

/** The segments in order along each curve. Their order does not depend on the one given. */
export function chainSegments(ends: Float64Array, along: Vector): number[][] {
  const keyOf = (corner: number): string => ends.subarray(3 * corner, 3 * corner + 3).join();
  const place = (segment: number): number => dot(vectorAt(ends, 2 * segment), along);
  const all = [...countingFrom(0, ends.length / 6)].sort(
    (a, b) => place(b) - place(a) || (keyOf(2 * a) < keyOf(2 * b) ? -1 : 1),
  );
  const starting = new Map(all.map((segment) => [keyOf(2 * segment), segment]));
  const heads = new Set(all.map((segment) => keyOf(2 * segment + 1)));
  const left = new Set(all);
  // An open curve runs forwards, and a closed one begins furthest along: at an aerofoil's trailing edge.
  return [...all.filter((segment) => !heads.has(keyOf(2 * segment))), ...all].flatMap((first) => {
    const curve = [];
    for (let next = first; left.delete(next); next = starting.get(keyOf(2 * next + 1)) ?? -1) curve.push(next);
    if (curve.length === 0) return [];
    const runsBack = !heads.has(keyOf(2 * first)) && place(curve.at(-1)!) < place(first);
    return [runsBack ? curve.reverse() : curve];
  });
}
