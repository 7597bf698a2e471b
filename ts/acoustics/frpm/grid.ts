/**
 * The Cartesian grid of an FRPM domain. A margin round the user's cells lets particles come and go out of the filter's
 * reach. A place on it is counted in cells from the centre of the first.
 */
import type { Cartesian, GridAxis } from '../../device/generated/kernels.js';
import { inverse, type Motion, move, turn } from '../../support/motion.js';
import { add, byAxis, scale, subtract, type Vector } from '../../support/vector.js';

export interface GridPlan {
  /** The user's. */
  readonly cells: Vector;
  readonly margins: Vector;
  /** Whether each axis spans one period of the mesh. */
  readonly wraps: readonly boolean[];
  /** The axis of a 2D case's normal, which has one cell. */
  readonly flatAxis?: number;
  readonly spacing: number;
  /** From the grid's axes, and its first corner, to the solver's coordinates. */
  readonly placement: Motion;
}

export const axes = [0, 1, 2] as const;

export class FrpmGrid {
  /** With the margins. */
  readonly counts: Vector;
  readonly strides: Vector;
  readonly cellCount: number;
  readonly cartesian: Cartesian;
  /** Those along which anything varies. */
  readonly liveAxes: readonly number[];
  readonly #back: Motion;
  /** The place of the user's first corner. */
  readonly #corner: Vector;

  constructor(readonly plan: GridPlan) {
    const counts = (this.counts = byAxis((axis) => plan.cells[axis] + 2 * plan.margins[axis]));
    this.strides = [1, counts[0], counts[0] * counts[1]];
    this.cellCount = counts[0] * counts[1] * counts[2];
    this.cartesian = { x: this.axis(0), y: this.axis(1), z: this.axis(2) };
    this.liveAxes = axes.filter((axis) => axis !== plan.flatAxis);
    this.#back = inverse(plan.placement);
    this.#corner = byAxis((axis) => plan.margins[axis] - 0.5);
  }

  axis(axis: number): GridAxis {
    return { count: this.counts[axis], stride: this.strides[axis], wraps: Number(this.plan.wraps[axis]) };
  }

  placeOf(cell: number): Vector {
    return byAxis((axis) => Math.floor(cell / this.strides[axis]) % this.counts[axis]);
  }

  /** Undefined beyond an end that does not wrap. */
  neighbour(cell: number, axis: number, step: number): number | undefined {
    const [count, stride] = [this.counts[axis], this.strides[axis]];
    const place = Math.floor(cell / stride) % count;
    const next = this.plan.wraps[axis] ? (place + step + count) % count : place + step;
    return next >= 0 && next < count ? cell + (next - place) * stride : undefined;
  }

  /** The user's cell that is nearest. */
  nearestOwn(cell: number): number {
    const { margins, cells } = this.plan;
    const held = (place: number, axis: number): number =>
      Math.min(Math.max(place, margins[axis]), margins[axis] + cells[axis] - 1);
    return this.placeOf(cell).reduce((sum, place, axis) => sum + held(place, axis) * this.strides[axis], 0);
  }

  /** In the solver's coordinates. */
  positionOf(place: Vector): Vector {
    return move(this.plan.placement, scale(subtract(place, this.#corner), this.plan.spacing));
  }

  /** Undefined outside the user's cells. A 2D domain serves at any depth, and a periodic one in any period. */
  locate(position: Vector): Vector | undefined {
    const { spacing, cells, wraps, flatAxis } = this.plan;
    const given = scale(move(this.#back, position), 1 / spacing);
    const own = byAxis((axis) =>
      axis === flatAxis ? 0.5 : given[axis] - (wraps[axis] ? Math.floor(given[axis] / cells[axis]) * cells[axis] : 0),
    );
    return axes.every((axis) => own[axis] > -1e-9 && own[axis] < cells[axis] + 1e-9)
      ? add(own, this.#corner)
      : undefined;
  }

  /** How far, in m, a place is within each of the user's sides: xmin, xmax, ymin and so on. */
  depthsOf(place: Vector): number[] {
    const { cells, spacing } = this.plan;
    return subtract(place, this.#corner).flatMap((own, axis) => [own * spacing, (cells[axis] - own) * spacing]);
  }

  toGridAxes(vector: Vector): Vector {
    const turned = turn(this.#back, vector);
    return byAxis((axis) => (axis === this.plan.flatAxis ? 0 : turned[axis]));
  }
}
