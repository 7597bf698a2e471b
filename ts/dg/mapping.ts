/** Where each cell's reference cell lies in space. */
import type { LocalMesh } from '../mesh/localMesh.js';
import { solveOne } from '../support/dense.js';
import { remembered } from '../support/remembered.js';
import { add, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import { Interpolation } from './reference/basis.js';
import { evenNodes, interpolationOn } from './reference/nodes.js';
import { type Bending, cornerShares, cornersOf, mostCorners, type Shape, type ShapedCells, shapes } from './shapes.js';

/** The points through which a cell's polynomial map goes, counted from its first corner to keep their digits. */
export interface Outline {
  readonly basis: Interpolation;
  readonly origin: Vector;
  readonly offsets: Float64Array;
  readonly isBent: boolean;
}

/** For each point: its position, and then that position's derivative along each reference axis. */
export const placeWidth = 12;

const straightBasis = remembered(
  (shape: Shape) => new Interpolation({ shape, order: 1, flat: false }, cornersOf[shape]),
);

/** By list of points and by basis: the four weights that each control point has in each place. */
const tables = new WeakMap<readonly Vector[], Map<Interpolation, Float64Array>>();

function tableOf(basis: Interpolation, points: readonly Vector[]): Float64Array {
  if (!tables.has(points)) tables.set(points, new Map());
  const known = tables.get(points)!;
  if (!known.has(basis)) {
    const { values, slopes } = basis.at(points);
    const rows = points.flatMap((_, point) => [values, ...slopes].flatMap((part) => [...part[point]]));
    known.set(basis, Float64Array.from(rows));
  }
  return known.get(basis)!;
}

/** It is quickest for a list of `points` that it has seen before. */
export function placesOn({ basis, origin, offsets }: Outline, points: readonly Vector[]): Float64Array {
  const [table, places] = [tableOf(basis, points), new Float64Array(placeWidth * points.length)];
  for (let at = 0, entry = 0; at < places.length; at += 3) {
    let [x, y, z] = [0, 0, 0];
    for (let control = 0; control < offsets.length; control += 3) {
      const weight = table[entry++];
      x += weight * offsets[control];
      y += weight * offsets[control + 1];
      z += weight * offsets[control + 2];
    }
    const isPosition = at % placeWidth === 0;
    places[at] = isPosition ? origin[0] + x : x;
    places[at + 1] = isPosition ? origin[1] + y : y;
    places[at + 2] = isPosition ? origin[2] + z : z;
  }
  return places;
}

export function straightOutlineOf(shape: Shape, corners: readonly Vector[]): Outline {
  const offsets = new Float64Array(3 * corners.length);
  for (let corner = 1; corner < corners.length; corner++)
    offsets.set(subtract(corners[corner], corners[0]), 3 * corner);
  return { basis: straightBasis(shape), origin: corners[0], offsets, isBent: false };
}

/** The point of the reference cell that lies at a position in the cell or near it, by Newton's method. */
export function locateOn(outline: Outline, position: Vector): Vector {
  const corners = cornersOf[outline.basis.space.shape];
  // Counted from the cell's own origin, round-off stays below the step at which the search ends.
  const [local, offset] = [{ ...outline, origin: [0, 0, 0] as const }, subtract(position, outline.origin)];
  let point = scale(corners.reduce(add), 1 / corners.length);
  for (let round = 0; round < 20; round++) {
    const place = placesOn(local, [point]);
    const slopes = [0, 1, 2].map((row) => Float64Array.of(place[3 + row], place[6 + row], place[9 + row]));
    const step = vectorAt(solveOne(slopes, subtract(offset, vectorAt(place, 0))), 0);
    if (!(norm(step) > 1e-13 && norm(step) < Infinity)) break;
    point = add(point, scale(step, Math.min(1, 0.5 / norm(step))));
  }
  return point;
}

export class Mapping {
  /** Of bent cells. Face points integrate their area vectors exactly up to one above the solution's. */
  readonly #degree: number;

  constructor(
    private readonly mesh: Pick<LocalMesh, 'nodes'>,
    readonly cells: ShapedCells,
    order: number,
    private readonly bending?: Bending,
  ) {
    this.#degree = Math.min(order + 1, 3);
  }

  shapeOf(cell: number): Shape {
    return shapes[this.cells.kinds[cell]];
  }

  cornerOf(cell: number, corner: number): Vector {
    return vectorAt(this.mesh.nodes, this.cells.corners[mostCorners * cell + corner]);
  }

  /** As the mesh file has the cell. */
  straightOutline(cell: number): Outline {
    const shape = this.shapeOf(cell);
    return straightOutlineOf(
      shape,
      cornersOf[shape].map((_, corner) => this.cornerOf(cell, corner)),
    );
  }

  outline(cell: number): Outline {
    const [straight, shape] = [this.straightOutline(cell), this.shapeOf(cell)];
    if (!this.bending) return straight;
    const basis = interpolationOn({ shape, order: this.#degree, flat: false }, evenNodes);
    const moves = this.bending(cell, basis.nodes);
    if (!moves) return straight;
    const offsets = basis.nodes.flatMap((node, k) =>
      cornerShares(shape, node).reduce(
        (sum, share, corner) => add(sum, scale(vectorAt(straight.offsets, corner), share)),
        moves[k],
      ),
    );
    return { basis, origin: straight.origin, offsets: Float64Array.from(offsets), isBent: true };
  }

  locate(cell: number, position: Vector): Vector {
    return locateOn(this.outline(cell), position);
  }
}
