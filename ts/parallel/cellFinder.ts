/** Finds the cell that holds each point, or else the nearest, in a mesh that is spread over ranks. All is collective. */
import { boxLength, type Cells, CellTree, squaredDistanceToBox } from '../mesh/cellTree.js';
import { type FaceTopology, noCell } from '../mesh/faceMesh.js';
import { GrowingArray } from '../support/growingArray.js';
import { allGather, type Communicator } from './communicator.js';
import { Route } from './route.js';

/** For each point, the rank that owns its cell and the cell's number there. */
export interface Homes {
  readonly ranks: Int32Array;
  readonly cells: Int32Array;
}

export interface Progress extends Homes {
  /** The square of each point's distance from its cell, roughly. */
  readonly gaps: Float64Array;
  readonly ids: Float64Array;
}

/** Points are rounded to this share of the mesh's size, so that their round-off cannot decide between two cells. */
const grain = 2 ** -40;
/** Keeps the points of a regular mesh away from where the rounding changes. */
const offCentre = 1 / Math.PI;

export class CellFinder {
  readonly #communicator: Communicator;
  readonly #tree: CellTree;
  readonly #ids: Int32Array;
  /** Of every rank: the box round its cells, and the centre of one of them. */
  readonly #boxes: Float64Array;
  readonly #samples: Float64Array;
  readonly #step: number;

  constructor(communicator: Communicator, mesh: FaceTopology, cells: Cells) {
    this.#communicator = communicator;
    this.#tree = new CellTree(mesh, cells);
    this.#ids = cells.ids;
    this.#boxes = allGather(communicator, this.#tree.bounds);
    this.#samples = allGather(communicator, cells.geometry.cellCentre.slice(0, 3));
    this.#step =
      grain * this.#boxes.filter(Number.isFinite).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  }

  /** A point is the first three of each row's `width` numbers. */
  find(rows: Float64Array, width: number): Homes {
    const points = this.#rounded(rows, width);
    // Looking only inside cells is far quicker, and settles nearly all.
    const progress = this.#ask(points, unsettled(points, 0));
    for (let point = 0; point < progress.cells.length; point++)
      if (progress.cells[point] === noCell) progress.gaps[point] = this.#gapToSamples(points, point);
    return this.#ask(points, progress);
  }

  /** A point that is in no cell has `noCell`. */
  holding(points: Float64Array): Homes {
    return this.#ask(this.#rounded(points, 3), unsettled(points, 0));
  }

  /** Of the cells at which `among` is above zero, if there are any. */
  nearest(points: Float64Array, among: Float64Array): Progress {
    return this.#ask(this.#rounded(points, 3), unsettled(points, Number.MAX_VALUE), among);
  }

  /** Round the whole mesh. */
  get bounds(): number[] {
    return Array.from({ length: boxLength }, (_, side) =>
      this.#boxes
        .filter((_, k) => k % boxLength === side)
        .reduce((a, b) => (side < 3 ? Math.min(a, b) : Math.max(a, b))),
    );
  }

  #rounded(rows: Float64Array, width: number): Float64Array {
    const [step, points] = [this.#step, new Float64Array((3 * rows.length) / width)];
    for (let from = 0, to = 0; from < rows.length; from += width)
      for (let axis = 0; axis < 3; axis++) points[to++] = step * Math.round(rows[from + axis] / step + offCentre);
    return points;
  }

  /** Some cell is nearer than this. */
  #gapToSamples(points: Float64Array, point: number): number {
    const samples = this.#samples;
    const [x, y, z] = points.subarray(3 * point);
    let least = Infinity;
    for (let at = 0; at < samples.length; at += 3)
      least = Math.min(least, (x - samples[at]) ** 2 + (y - samples[at + 1]) ** 2 + (z - samples[at + 2]) ** 2);
    return 2 * least;
  }

  /** Sends each point that has no cell to the ranks that may have one within its gap. */
  #ask(points: Float64Array, progress: Progress, among?: Float64Array): Progress {
    const { ranks, cells, gaps, ids } = progress;
    const [asked, destinations] = [new GrowingArray(Int32Array), new GrowingArray(Int32Array)];
    for (let point = 0, at = 0; point < cells.length; point++, at += 3) {
      for (let rank = 0; cells[point] === noCell && rank < this.#boxes.length / boxLength; rank++) {
        if (squaredDistanceToBox(this.#boxes, rank, points[at], points[at + 1], points[at + 2]) > gaps[point]) continue;
        asked.push(point);
        destinations.push(rank);
      }
    }
    const questions = new Float64Array(4 * asked.length);
    asked.finish().forEach((point, k) => {
      for (let axis = 0; axis < 3; axis++) questions[4 * k + axis] = points[3 * point + axis];
      questions[4 * k + 3] = gaps[point];
    });
    const route = new Route(this.#communicator, destinations.finish());
    const answers = route.back(this.#answer(route.forward(questions, 4), among), 3);
    asked.finish().forEach((point, k) => {
      const [gap, id] = [answers[3 * k + 1], answers[3 * k + 2]];
      if (gap > gaps[point] || (gap === gaps[point] && id >= ids[point])) return;
      ranks[point] = destinations.values[k];
      cells[point] = answers[3 * k];
      gaps[point] = gap;
      ids[point] = id;
    });
    return progress;
  }

  /** From a point and the largest gap wanted, to a cell, its gap and its id. */
  #answer(questions: Float64Array, among?: Float64Array): Float64Array {
    const answers = new Float64Array((3 * questions.length) / 4);
    const best = { cell: noCell, gap: Infinity, among };
    for (let from = 0, to = 0; from < questions.length; from += 4) {
      best.cell = noCell;
      best.gap = questions[from + 3];
      this.#tree.search(questions[from], questions[from + 1], questions[from + 2], best);
      answers[to++] = best.cell;
      answers[to++] = best.gap;
      answers[to++] = best.cell === noCell ? Infinity : this.#ids[best.cell];
    }
    return answers;
  }
}

function unsettled(points: Float64Array, gap: number): Progress {
  const count = points.length / 3;
  return {
    ranks: new Int32Array(count),
    cells: new Int32Array(count).fill(noCell),
    gaps: new Float64Array(count).fill(gap),
    ids: new Float64Array(count).fill(Infinity),
  };
}
