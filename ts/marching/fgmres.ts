/** GMRES, preconditioned on the right and from a zero guess. It keeps its first directions, as Saad's (1993) flexible form does. */
import type { LinearSystem } from '../discretisation/linearisation.js';

export interface LinearOutcome {
  readonly iterations: number;
  /** The norm of the residual left, over that of the right side. NaN if the system broke down. */
  readonly reduction: number;
}

/** The solver's vectors are a third of an implicit run's memory. So it restarts, and finds later directions again from their sum. */
const [restartAfter, keptDirections] = [16, 6];

export class Fgmres<Vector> {
  readonly #system: LinearSystem<Vector>;
  readonly #basis: Vector[];
  readonly #directions: Vector[];

  constructor(system: LinearSystem<Vector>) {
    this.#system = system;
    this.#basis = system.space.create(restartAfter + 1);
    this.#directions = system.space.create(keptDirections + 1);
  }

  /** To be filled before `solve`, which overwrites it. */
  get rightSide(): Vector {
    return this.#basis[0];
  }

  /** `size` is the norm of the right side. */
  solve(size: number, tolerance: number, solution: Vector, mostIterations: number): LinearOutcome {
    let [iterations, reduction] = [0, 1];
    do {
      const allowed = Math.min(restartAfter, mostIterations - iterations);
      const pass = this.#pass(size * reduction, tolerance / reduction, solution, allowed, iterations > 0);
      iterations += pass.iterations;
      reduction *= pass.reduction;
      if (pass.iterations < restartAfter) break;
    } while (reduction > tolerance && iterations < mostIterations);
    return { iterations, reduction };
  }

  /** A whole pass leaves its residual as the next right side. */
  #pass(size: number, tolerance: number, solution: Vector, mostIterations: number, adds: boolean): LinearOutcome {
    const { space } = this.#system;
    const [basis, directions] = [this.#basis, this.#directions];
    /** The Hessenberg matrix, turned upper triangular, and the right side turned with it. */
    const columns: number[][] = [];
    const target = [1];
    const rotations: (readonly [cos: number, sin: number])[] = [];
    let length = size;
    for (let k = 0; k < mostIterations && Math.abs(target[k]) > tolerance && length > 0; k++) {
      space.combine(basis[k], 1 / length);
      const direction = directions[Math.min(k, keptDirections)];
      this.#system.precondition(basis[k], direction);
      const [earlier, next] = [basis.slice(0, k + 1), basis[k + 1]];
      this.#system.multiply(direction, next);
      const column = [...space.products(next, earlier)];
      space.combine(
        next,
        1,
        earlier,
        column.map((product) => -product),
      );
      length = Math.sqrt(space.products(next, [next])[0]);

      rotations.forEach(([cos, sin], row) => {
        [column[row], column[row + 1]] = [
          cos * column[row] + sin * column[row + 1],
          cos * column[row + 1] - sin * column[row],
        ];
      });
      const diagonal = Math.hypot(column[k], length);
      const [cos, sin] = [column[k] / diagonal, length / diagonal];
      rotations.push([cos, sin]);
      column[k] = diagonal;
      columns.push(column);
      [target[k], target[k + 1]] = [cos * target[k], -sin * target[k]];
    }

    const iterations = columns.length;
    const weights = target.slice(0, iterations);
    for (let k = iterations - 1; k >= 0; k--) {
      weights[k] /= columns[k][k];
      for (let row = 0; row < k; row++) weights[row] -= columns[k][row] * weights[k];
    }
    if (iterations === restartAfter && Math.abs(target[iterations]) > tolerance) {
      const left = [...weights.map(() => 0), size * target[iterations]];
      for (let row = iterations - 1; row >= 0; row--)
        [left[row], left[row + 1]] = [-rotations[row][1] * left[row + 1], rotations[row][0] * left[row + 1]];
      left[iterations] /= length;
      space.combine(basis[0], left[0], basis.slice(1), left.slice(1));
    }
    const shares = weights.map((weight) => weight * size);
    if (iterations > directions.length) {
      const sum = basis[iterations];
      space.combine(sum, 0, basis.slice(keptDirections, iterations), weights.slice(keptDirections));
      this.#system.precondition(sum, directions[keptDirections]);
      shares.splice(keptDirections, Infinity, size);
    }
    space.combine(solution, Number(adds), directions.slice(0, shares.length), shares);
    return { iterations, reduction: size === 0 ? 0 : Math.abs(target[iterations]) };
  }
}
