/** Some points of one mesh, each with a cell of another. All of it is collective. */
import { noCell } from '../../mesh/faceMesh.js';
import type { Homes } from '../../parallel/cellFinder.js';
import type { Communicator } from '../../parallel/communicator.js';
import { Route } from '../../parallel/route.js';
import { indicesWhere, pickRows } from '../../support/arrays.js';
import type { Motion } from '../../support/motion.js';

export class DonorList implements Homes {
  /** For each item: its point, and its cell's rank and number there. */
  readonly points: Int32Array;
  readonly ranks: Int32Array;
  readonly cells: Int32Array;
  readonly route: Route;
  /** This rank's cells, one for each item that arrives. */
  readonly askedCells: Int32Array;

  /** `receiver` and `donor` are places in the run's list of meshes. Points that have no cell are left out. */
  constructor(
    private readonly communicator: Communicator,
    readonly receiver: number,
    readonly donor: number,
    points: Int32Array,
    { ranks, cells }: Homes,
    /** Between meshes that repeat: what carries a point to where its cell is. */
    readonly imageOf?: (point: number) => Motion,
  ) {
    const found = indicesWhere(cells.length, (item) => cells[item] !== noCell);
    [this.points, this.ranks, this.cells] = [points, ranks, cells].map((values) => pickRows(values, found));
    this.route = new Route(communicator, this.ranks);
    this.askedCells = this.route.forward(this.cells);
  }

  /** From a value for each of the donor mesh's cells to one for each item. */
  read(values: Float64Array): Float64Array {
    return this.route.back(pickRows(values, this.askedCells));
  }

  where(keeps: (item: number, point: number) => boolean): DonorList {
    const { points, ranks } = this;
    const cells = this.cells.map((cell, item) => (keeps(item, points[item]) ? cell : noCell));
    return new DonorList(this.communicator, this.receiver, this.donor, points, { ranks, cells }, this.imageOf);
  }
}
