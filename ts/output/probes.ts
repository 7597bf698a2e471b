/** The flow at points that every rank knows. All of it is collective. */
import type { VariableName } from '../config/variables.js';
import { noCell } from '../mesh/faceMesh.js';
import { allReduce, gather } from '../parallel/communicator.js';
import { locateAcross } from '../parallel/locateAcross.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { role } from '../support/roles.js';
import { vectorAt } from '../support/vector.js';
import { Interpolator } from './interpolator.js';
import type { Scene } from './observer.js';
import { CellSample } from './sample.js';
import { describeValues, evaluateEach } from './variableValues.js';

export class Probes {
  /** 1 for each point that is in the mesh, and not in a hole. */
  readonly inside: Int32Array;
  readonly #scene: Scene;
  readonly #interpolator: Pick<Interpolator, 'at'>;
  /** On rank 0, the point of each row that the ranks send. */
  readonly #order: Int32Array;

  constructor(scene: Scene, points: Float64Array) {
    const { communicator, mesh, units } = scene;
    const places = Array.from({ length: points.length / 3 }, (_, k) => units.solverPosition(vectorAt(points, k)));
    const spots = scene.polynomials?.at(places);
    const { cells, inside } = spots ?? locateAcross(communicator, mesh, places);
    const inHoles = Float64Array.from(cells, (cell) => Number(scene.roles?.[cell] === role.hole));
    allReduce(communicator, 'maximum', inHoles).forEach((inHole, point) => {
      if (inHole) [cells[point], inside[point]] = [noCell, 0];
    });
    const held = countingFrom(0, places.length).filter((point) => cells[point] >= 0);
    const positions = pickRows(points, held, 3).map((value, k) => value - units.origin[k % 3]);
    this.inside = inside;
    this.#scene = scene;
    this.#interpolator = spots
      ? { at: (names) => evaluateEach(names, new CellSample(scene, spots.selection)) }
      : new Interpolator(scene, pickRows(cells, held), positions);
    this.#order = gather(communicator, held);
  }

  get outside(): number {
    return this.inside.reduce((count, inside) => count - inside, this.inside.length);
  }

  /** For rank 0. Outside the mesh a value is NaN, or 0 if it is an id. */
  at(names: readonly VariableName[]): Float64Array[] {
    return this.#interpolator.at(names).map((own, k) => {
      const { components, type } = describeValues(names[k]);
      const rows = gather(this.#scene.communicator, own);
      const values = new Float64Array(components * this.inside.length).fill(type === 'Int32' ? 0 : NaN);
      this.#order.forEach((point, row) =>
        values.set(rows.subarray(components * row, components * (row + 1)), components * point),
      );
      return values;
    });
  }
}
