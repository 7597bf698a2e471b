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

interface Progress extends Homes {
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
    const count = rows.length / width;
    const step = this.#step;
    const points = new Float64Array(3 * count).map(
      (_, k) => step * Math.round(rows[width * Math.floor(k / 3) + (k % 3)] / step + offCentre),
    );
    const progress = {
      ranks: new Int32Array(count),
      cells: new Int32Array(count).fill(noCell),
      gaps: new Float64Array(count),
      ids: new Float64Array(count).fill(Infinity),
    };
    // Looking only inside cells is far quicker, and settles nearly all.
    this.#ask(points, progress);
    for (let point = 0; point < count; point++)
      if (progress.cells[point] === noCell) progress.gaps[point] = this.#gapToSamples(points, point);
    this.#ask(points, progress);
    return progress;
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
  #ask(points: Float64Array, { ranks, cells, gaps, ids }: Progress): void {
    const [asked, destinations] = [new GrowingArray(Int32Array), new GrowingArray(Int32Array)];
    for (let point = 0, at = 0; point < cells.length; point++, at += 3) {
      for (let rank = 0; cells[point] === noCell && rank < this.#boxes.length / boxLength; rank++) {
        if (squaredDistanceToBox(this.#boxes, rank, points[at], points[at + 1], points[at + 2]) > gaps[point]) continue;
        asked.push(point);
        destinations.push(rank);
      }
    }
    const questions = new Float64Array(4 * asked.length).map((_, k) =>
      k % 4 === 3 ? gaps[asked.values[k >> 2]] : points[3 * asked.values[k >> 2] + (k % 4)],
    );
    const route = new Route(this.#communicator, destinations.finish());
    const answers = route.back(this.#answer(route.forward(questions, 4)), 3);
    asked.finish().forEach((point, k) => {
      const [gap, id] = [answers[3 * k + 1], answers[3 * k + 2]];
      if (gap > gaps[point] || (gap === gaps[point] && id >= ids[point])) return;
      ranks[point] = destinations.values[k];
      cells[point] = answers[3 * k];
      gaps[point] = gap;
      ids[point] = id;
    });
  }

  /** From a point and the largest gap wanted, to a cell, its gap and its id. */
  #answer(questions: Float64Array): Float64Array {
    const answers = new Float64Array((3 * questions.length) / 4);
    const best = { cell: noCell, gap: Infinity };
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
