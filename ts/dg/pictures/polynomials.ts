/** What observers can see of a high-order solution beside its means. */
import type { Field } from '../../device/device.js';
import type { CellSelection, Solution } from '../../fv/flowReader.js';
import { indicesWhere, pickRows } from '../../support/arrays.js';
import type { Vector } from '../../support/vector.js';
import { ElementReader } from '../elementReader.js';
import type { NodalScheme } from '../nodalScheme.js';
import { type Located, locateSpots } from './locateSpots.js';
import { PieceReader } from './pieceReader.js';
import { spotAt, SpotReader } from './spots.js';

export class Polynomials {
  readonly means: ElementReader;
  readonly #reader: SpotReader;
  #pieces?: PieceReader;

  /** `wallDistance` has a row for each node. */
  constructor(
    private readonly scheme: NodalScheme,
    private readonly solution: Solution,
    wallDistance: Float64Array,
    private readonly statistics?: Field,
  ) {
    this.means = new ElementReader(scheme, solution, statistics);
    this.#reader = new SpotReader(this.means, wallDistance);
  }

  /** Collective. The elements are cut when it is first called. */
  pieces(): PieceReader {
    return (this.#pieces ??= new PieceReader(this.#reader, this.scheme, this.solution, this.statistics));
  }

  /** Collective, for positions that every rank knows. The `selection` is of those that this rank holds. */
  at(positions: readonly Vector[]): Omit<Located, 'points'> & { readonly selection: CellSelection } {
    const { cells, points, inside } = locateSpots(this.scheme.place.communicator, this.scheme.subcells, positions);
    const held = indicesWhere(cells.length, (k) => cells[k] >= 0);
    const spots = Array.from(held, (k) => spotAt(this.#reader.elementAt(cells[k]), points[k]));
    return { cells, inside, selection: this.#reader.select(pickRows(cells, held), spots) };
  }
}
