/** Finds the element that holds each of some points, as the elements are once bent. */
import { facesOfShape } from '../../mesh/elementShapes.js';
import { noCell } from '../../mesh/faceMesh.js';
import { PointTree } from '../../mesh/pointTree.js';
import { allReduce, type Communicator } from '../../parallel/communicator.js';
import { cross, dot, norm, scale, subtract, unitAxes, type Vector, vectorAt } from '../../support/vector.js';
import type { Elements } from '../elements.js';
import { locateOn, type Mapping, type Outline, placesOn, placeWidth } from '../mapping.js';
import { cornersOf, type Shape } from '../shapes.js';
import { depthsIn } from './cutting.js';

/**
 * How far outside an element a point may lie: shares of its thickness, of the size of its coordinates, and of its bend.
 * A bent wall only estimates the true one, on which a user may put a point.
 */
const tolerance = { thickness: 1e-6, coordinates: 1e-13, bend: 0.1 };

export interface Located {
  /** Each point's element on the one rank that holds it, and `noCell` on the others. */
  readonly cells: Int32Array;
  /** In that element's reference cell. */
  readonly points: readonly Vector[];
  readonly inside: Int32Array;
}

/** Collective, for positions that every rank knows. Of the elements that touch one, that with the lowest id has it. */
export function locateSpots(
  communicator: Communicator,
  { mesh, mapping }: Elements,
  positions: readonly Vector[],
): Located {
  const [cells, points] = [new Int32Array(positions.length).fill(noCell), positions.map((): Vector => [0, 0, 0])];
  const gaps = new Float64Array(positions.length).fill(Infinity);
  const tree = new PointTree(Float64Array.from(positions.flat()));
  for (let cell = 0; positions.length > 0 && cell < mesh.cellCount; cell++) {
    const hull = new Hull(mapping, cell);
    for (const k of hull.candidates(tree, positions)) {
      const winsTie = cells[k] === noCell || mesh.cellIds[cell] < mesh.cellIds[cells[k]];
      if (gaps[k] === 0 && !winsTie) continue;
      const { point, gap } = hull.nearest(positions[k]);
      if (gap < gaps[k] || (gap === gaps[k] && gap < Infinity && winsTie))
        [cells[k], points[k], gaps[k]] = [cell, point, gap];
    }
  }
  const least = allReduce(communicator, 'minimum', gaps);
  const ids = gaps.map((gap, k) => (gap === least[k] && gap < Infinity ? mesh.cellIds[cells[k]] : Infinity));
  const lowest = allReduce(communicator, 'minimum', ids);
  return {
    cells: cells.map((cell, k) => (ids[k] === lowest[k] ? cell : noCell)),
    points,
    inside: Int32Array.from(lowest, (id) => Number(id < Infinity)),
  };
}

/** A point of the reference cell that is near the one given. */
export function pulledInside(shape: Shape, [x, y, z]: Vector): Vector {
  const held = (part: number, most = 1): number => Math.min(Math.max(part, 0), most);
  const top = shape === 'pyramid' ? 1 - held(z) : 1;
  const point: Vector = [held(x, top), held(y, top), held(z)];
  const excess = 1 - Math.min(0, ...depthsIn(shape, point));
  return [point[0] / excess, point[1] / excess, shape === 'prism' ? point[2] : point[2] / excess];
}

/** An element, with the planes round it that spare most points the search within it. */
class Hull {
  readonly #shape: Shape;
  readonly #outline: Outline;
  /** The furthest that a control point is moved. */
  readonly #bend: number = 0;
  readonly #roundOff: number;

  constructor(
    private readonly mapping: Mapping,
    private readonly cell: number,
  ) {
    this.#shape = mapping.shapeOf(cell);
    const { isBent, basis, offsets, origin } = (this.#outline = mapping.outline(cell));
    this.#roundOff =
      tolerance.coordinates * (norm(origin) + offsets.reduce((most, part) => Math.max(most, part, -part)));
    if (!isBent) return;
    const straight = placesOn({ ...mapping.straightOutline(cell), origin: [0, 0, 0] }, basis.nodes);
    const moves = basis.nodes.map((_, k) => subtract(vectorAt(offsets, k), vectorAt(straight, (placeWidth / 3) * k)));
    this.#bend = Math.max(...moves.map(norm));
  }

  candidates(tree: PointTree, positions: readonly Vector[]): number[] {
    const found: number[] = [];
    const box = unitAxes.map((axis) => this.#extent(axis));
    const [low, high] = [0, 1].map((end) => Float64Array.from(box, (span) => span[end]));
    tree.collect(low, high, found);
    if (found.length === 0) return found;
    const corners = cornersOf[this.#shape].map((_, corner) => this.mapping.cornerOf(this.cell, corner));
    const planes = facesOfShape(3, corners.length)!.map((side) => {
      const [a, b, c, d = c] = side.map((corner) => corners[corner]);
      const area = cross(subtract(c, a), subtract(d, b));
      const normal = scale(area, 1 / norm(area));
      return { normal, reach: this.#extent(normal)[1] };
    });
    return found.filter((k) => planes.every(({ normal, reach }) => dot(positions[k], normal) <= reach));
  }

  /** The gap is 0 within the element, and infinite beyond the tolerance. */
  nearest(position: Vector): { point: Vector; gap: number } {
    const found = locateOn(this.#outline, position);
    const point = pulledInside(this.#shape, found);
    const place = placesOn(this.#outline, [point]);
    const gap = norm(subtract(vectorAt(place, 0), position));
    const thickness = Math.min(...[1, 2, 3].map((axis) => norm(vectorAt(place, axis))));
    if (gap <= tolerance.thickness * thickness + this.#roundOff) return { point, gap: 0 };
    return { point, gap: gap <= tolerance.bend * this.#bend ? gap : Infinity };
  }

  /** Along a unit vector. A bent element bulges between its control points, by less than its bend. */
  #extent(direction: Vector): [number, number] {
    const { origin, offsets } = this.#outline;
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < offsets.length; at += 3) {
      const height = offsets[at] * direction[0] + offsets[at + 1] * direction[1] + offsets[at + 2] * direction[2];
      [low, high] = [Math.min(low, height), Math.max(high, height)];
    }
    const [base, margin] = [dot(origin, direction), this.#bend + tolerance.thickness * (high - low) + this.#roundOff];
    return [base + low - margin, base + high + margin];
  }
}
