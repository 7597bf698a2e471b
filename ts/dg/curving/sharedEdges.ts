/** Makes the copies of an edge agree: those on other ranks, and its images across periodic boundaries. */
import type { LocalMesh } from '../../mesh/localMesh.js';
import { allReduce, type Communicator } from '../../parallel/communicator.js';
import { Route } from '../../parallel/route.js';
import { indicesWhere, pickRows } from '../../support/arrays.js';
import { IdTable } from '../../support/idTable.js';
import { inverse, type Motion, turn } from '../../support/motion.js';
import { bendWidth, endsAt, setEnds } from './bends.js';
import { EdgeTable } from './edgeTable.js';
import type { Image, PeriodicEdges } from './periodicEdges.js';

/** Takes row `row` of `rows` into row `total` of `totals`, which starts as zeros. */
export type Join = (totals: Float64Array, total: number, rows: Float64Array, row: number) => void;

const largest: Join = (totals, total, rows, row) => (totals[total] = Math.max(totals[total], rows[row]));
const sum: Join = (totals, total, rows, row) => (totals[total] += rows[row]);
const sumOfEnds: Join = (totals, total, rows, row) => {
  for (let k = 0; k < bendWidth; k++) totals[bendWidth * total + k] += rows[bendWidth * row + k];
};

const byNodes = (a: Image, b: Image): number =>
  Math.min(a.from, a.to) - Math.min(b.from, b.to) || Math.max(a.from, a.to) - Math.max(b.from, b.to);

/** All of it is collective. Copies meet on one rank, in the frame and the direction of the first image. */
export class SharedEdges {
  readonly #route: Route;
  readonly #reversed: Uint8Array;
  readonly #turns = new Map<number, { there: Motion; back: Motion }>();
  /** Which edge each arrival is. */
  readonly #totals: Int32Array;
  readonly #totalCount: number;

  /** All ranks that have a copy of one of `members` must list it. */
  constructor(
    readonly communicator: Communicator,
    private readonly mesh: LocalMesh,
    private readonly edges: EdgeTable,
    private readonly periodic: PeriodicEdges,
    readonly members: Int32Array,
  ) {
    const [lows, highs] = [new Int32Array(members.length), new Int32Array(members.length)];
    this.#reversed = new Uint8Array(members.length);
    members.forEach((edge, k) => {
      const images = periodic.imagesOf(mesh.nodeIds[edges.from[edge]], mesh.nodeIds[edges.to[edge]]);
      const { from, to, motion } = images.sort(byNodes)[0];
      [lows[k], highs[k], this.#reversed[k]] = [Math.min(from, to), Math.max(from, to), Number(from > to)];
      if (motion.rotation) this.#turns.set(k, { there: inverse(motion), back: motion });
    });
    this.#route = new Route(
      communicator,
      lows.map((low) => low % communicator.size),
    );
    const nodes = new IdTable();
    const [ones, others] = [lows, highs].map((ids) => nodes.placesOf(this.#route.forward(ids)));
    const arrived = new EdgeTable(nodes.ids.length, ones, others);
    this.#totals = ones.map((one, k) => arrived.find(one, others[k]));
    this.#totalCount = arrived.count;
  }

  /** The choice must be the same for all copies of an edge. */
  among(chosen: (edge: number) => boolean): SharedEdges {
    return new SharedEdges(this.communicator, this.mesh, this.edges, this.periodic, this.members.filter(chosen));
  }

  /** Of numbers that are not negative. */
  keepLargest(values: Float64Array): void {
    this.#join(values, 1, largest);
  }

  sum(values: Float64Array): void {
    this.#join(values, 1, sum);
  }

  /** Of a vector at each end. */
  joinEnds(rows: Float64Array, join = sumOfEnds): void {
    this.#join(rows, bendWidth, join);
  }

  total(value: number): number {
    return allReduce(this.communicator, 'sum', [value])[0];
  }

  #join(values: Float64Array, width: number, join: Join): void {
    const { members } = this;
    const own = pickRows(values, members, width);
    if (width === bendWidth) this.#reorient(own, 'there');
    const arrived = this.#route.forward(own, width);
    const totals = new Float64Array(width * this.#totalCount);
    this.#totals.forEach((total, row) => join(totals, total, arrived, row));
    const joined = this.#route.back(pickRows(totals, this.#totals, width), width);
    if (width === bendWidth) this.#reorient(joined, 'back');
    for (let k = 0; k < members.length; k++) {
      for (let column = 0; column < width; column++) values[width * members[k] + column] = joined[width * k + column];
    }
  }

  #reorient(rows: Float64Array, way: 'there' | 'back'): void {
    this.#reversed.forEach((reversed, k) => reversed && setEnds(rows, k, endsAt(rows, k).toReversed()));
    for (const [k, motions] of this.#turns)
      setEnds(
        rows,
        k,
        endsAt(rows, k).map((end) => turn(motions[way], end)),
      );
  }
}

/** A rank's edges, and their ties to others. */
export interface MeshEdges {
  readonly mesh: LocalMesh;
  readonly edges: EdgeTable;
  readonly periodic: PeriodicEdges;
  readonly shared: SharedEdges;
  /** How many copies each edge has in all. */
  readonly copies: Float64Array;
}

/** Collective. */
export function shareEdges(
  communicator: Communicator,
  mesh: LocalMesh,
  edges: EdgeTable,
  periodic: PeriodicEdges,
): MeshEdges {
  const isOuter = new Uint8Array(edges.count);
  for (let face = mesh.innerFaceCount; face < mesh.faceCount; face++) {
    for (const edge of edges.ofFace(mesh, face)) isOuter[edge] = 1;
  }
  const outer = new SharedEdges(
    communicator,
    mesh,
    edges,
    periodic,
    indicesWhere(edges.count, (edge) => isOuter[edge] > 0),
  );
  const copies = new Float64Array(edges.count).fill(1);
  outer.sum(copies);
  return { mesh, edges, periodic, copies, shared: outer.among((edge) => copies[edge] > 1) };
}
