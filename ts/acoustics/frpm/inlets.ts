/** Where particles start again: on the sides of the grid, in proportion to the flow in, so that they stay evenly spread. */
import { indicesWhere } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { FrpmGrid } from './grid.js';

export class Inlets {
  readonly fluidCells: Int32Array;
  /** The share of the flow into the grid that comes through sides where no particle may. */
  readonly barredShare: number;
  readonly #cells: number[] = [];
  readonly #sides: number[] = [];
  /** The flow in through all the faces up to each. */
  readonly #totals: number[] = [];
  readonly #velocity: Float64Array;

  /** `velocity` is in cells for each update, and `inflows` has a flag for xmin, xmax, ymin and so on. */
  constructor(
    private readonly grid: FrpmGrid,
    { velocity, isFluid, inflows }: { velocity: Float64Array; isFluid: Uint8Array; inflows: readonly boolean[] },
    private readonly random: Random,
  ) {
    this.#velocity = velocity;
    this.fluidCells = indicesWhere(grid.cellCount, (cell) => isFluid[cell] === 1);
    let [allowed, barred] = [0, 0];
    for (const side of grid.liveAxes.flatMap((axis) => [2 * axis, 2 * axis + 1])) {
      const [axis, outwards] = [side >> 1, side % 2 === 0 ? -1 : 1];
      for (const cell of this.fluidCells) {
        const inwards = -outwards * velocity[3 * cell + axis];
        if (inwards <= 0 || grid.neighbour(cell, axis, outwards) !== undefined) continue;
        if (!inflows[side]) {
          barred += inwards;
          continue;
        }
        this.#cells.push(cell);
        this.#sides.push(side);
        this.#totals.push((allowed += inwards));
      }
    }
    this.barredShare = barred / (allowed + barred) || 0;
  }

  get exist(): boolean {
    return this.#cells.length > 0;
  }

  placeWithin(cell: number, places: Float64Array, at: number): void {
    const { counts, strides } = this.grid;
    for (let axis = 0; axis < 3; axis++) {
      const centre = Math.floor(cell / strides[axis]) % counts[axis];
      places[at + axis] = counts[axis] > 1 ? centre + this.random.uniform() - 0.5 : 0;
    }
  }

  /** Somewhere that the flow has reached since the last update. Where none comes in, anywhere. */
  seed(places: Float64Array, at: number): void {
    const [{ random, fluidCells }, totals] = [this, this.#totals];
    if (!this.exist) return this.placeWithin(fluidCells[Math.floor(random.uniform() * fluidCells.length)], places, at);
    const wanted = random.uniform() * totals.at(-1)!;
    let low = 0;
    for (let high = totals.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (totals[middle] < wanted) low = middle + 1;
      else high = middle;
    }
    const [cell, side] = [this.#cells[low], this.#sides[low]];
    const axis = side >> 1;
    this.placeWithin(cell, places, at);
    places[at + axis] = (side % 2) * this.grid.counts[axis] - 0.5 + random.uniform() * this.#velocity[3 * cell + axis];
  }
}
