/** Saad's (1993) flexible GMRES, from a zero guess and without restarts. */
import type { LinearSystem } from '../discretisation/linearisation.js';

export interface LinearOutcome {
  readonly iterations: number;
  /** The norm of the residual left, over that of the right side. NaN if the system broke down. */
  readonly reduction: number;
}

export class Fgmres<Vector> {
  readonly #system: LinearSystem<Vector>;
  readonly #basis: Vector[];
  readonly #directions: Vector[];

  constructor(system: LinearSystem<Vector>, mostIterations: number) {
    this.#system = system;
    this.#basis = system.space.create(mostIterations + 1);
    this.#directions = system.space.create(mostIterations);
  }

  /** To be filled before `solve`, which overwrites it. */
  get rightSide(): Vector {
    return this.#basis[0];
  }

  /** `size` is the norm of the right side. */
  solve(size: number, tolerance: number, solution: Vector, mostIterations = this.#directions.length): LinearOutcome {
    const { space } = this.#system;
    const [basis, directions] = [this.#basis, this.#directions];
    /** The Hessenberg matrix, turned upper triangular, and the right side turned with it. */
    const columns: number[][] = [];
    const target = [1];
    const rotations: (readonly [cos: number, sin: number])[] = [];
    let length = size;
    for (let k = 0; k < mostIterations && Math.abs(target[k]) > tolerance && length > 0; k++) {
      space.combine(basis[k], 1 / length);
      this.#system.precondition(basis[k], directions[k]);
      const [earlier, next] = [basis.slice(0, k + 1), basis[k + 1]];
      this.#system.multiply(directions[k], next);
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
    space.combine(
      solution,
      0,
      directions.slice(0, iterations),
      weights.map((weight) => weight * size),
    );
    return { iterations, reduction: size === 0 ? 0 : Math.abs(target[iterations]) };
  }
}
