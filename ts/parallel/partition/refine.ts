/** Moves vertices between parts: first until none is too full, then to cut less, by Fiduccia and Mattheyses's (1982) passes. */
import type { WeightedGraph } from '../../mesh/weightedGraph.js';
import { GrowingArray } from '../../support/growingArray.js';
import { bulk } from '../../support/memory.js';
import { GainQueue } from './gainQueue.js';

export interface SizedGraph extends WeightedGraph {
  /** How many cells each vertex stands for. */
  readonly sizes: Int32Array;
}

const mostPasses = 10;
const mostBalancingPasses = 40;
/** A pass that saves less than this for each vertex on a border is the last. */
const worthwhile = 0.001;

export function loadsOf({ sizes }: SizedGraph, partOf: Int32Array, parts: number): Float64Array {
  const loads = new Float64Array(parts);
  for (let vertex = 0; vertex < sizes.length; vertex++) loads[partOf[vertex]] += sizes[vertex];
  return loads;
}

export function cutOf({ start, neighbours, weights }: WeightedGraph, partOf: Int32Array): number {
  let cut = 0;
  for (let vertex = 0; vertex < partOf.length; vertex++) {
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++)
      if (partOf[neighbours[edge]] !== partOf[vertex]) cut += weights[edge];
  }
  return cut / 2;
}

/** Changes `partOf`, and gives it back. */
export function refine(graph: SizedGraph, partOf: Int32Array, limits: readonly number[]): Int32Array {
  const refiner = new Refiner(graph, partOf, limits);
  refiner.balance();
  for (let pass = 0; pass < mostPasses && refiner.improve();) pass++;
  return partOf;
}

type Aim = 'balance' | 'cut';

class Refiner {
  readonly #loads: Float64Array;
  readonly #queue: GainQueue;
  /** The weight of a vertex's edges into each part, while it is weighed up. */
  readonly #ties: Float64Array;
  readonly #movedInPass: Uint8Array;
  /** 1 where a vertex is known to touch no other part. */
  readonly #inland: Uint8Array;
  #pass = 0;
  /** Of the move that `#bestTarget` last found. */
  #gain = 0;

  constructor(
    private readonly graph: SizedGraph,
    private readonly partOf: Int32Array,
    private readonly limits: readonly number[],
  ) {
    this.#loads = loadsOf(graph, partOf, limits.length);
    this.#queue = new GainQueue(partOf.length);
    this.#ties = new Float64Array(limits.length);
    this.#inland = bulk(Uint8Array, partOf.length);
    this.#movedInPass = bulk(Uint8Array, partOf.length);
  }

  /** Load spreads from part to neighbouring part. What cannot get away so jumps to the emptiest. */
  balance(): void {
    const isFull = (part: number): boolean => this.#room(part) < 0;
    for (let pass = 0; pass < mostBalancingPasses && this.limits.some((_, part) => isFull(part)); pass++) {
      this.#beginPass('balance');
      let moves = 0;
      while (this.#moveNext('balance') >= 0) moves++;
      if (moves > 0) continue;
      const emptiest = this.limits.reduce((best, _, part) => (this.#room(part) > this.#room(best) ? part : best), 0);
      const fits = (vertex: number): boolean => this.graph.sizes[vertex] <= this.#room(emptiest);
      const seed = this.partOf.findIndex((part, vertex) => isFull(part) && fits(vertex));
      // On a coarse graph, finer levels will do better than a part in pieces.
      if (seed < 0 || this.graph.sizes[seed] > 1) return;
      this.#move(seed, emptiest);
    }
  }

  /** Takes the best moves even when they lose, and keeps them up to where the cut was least. Says if another pass may pay. */
  improve(): boolean {
    this.#beginPass('cut');
    const border = this.#queue.length;
    const patience = 2 * (25 + 0.25 * border);
    const history = new GrowingArray(Int32Array);
    let [saved, best, kept] = [0, 0, 0];
    while (history.length - kept < patience && this.#moveNext('cut', history) >= 0) {
      saved += this.#gain;
      if (saved < best) continue;
      best = saved;
      kept = history.length;
    }
    for (let at = history.length - 2; at >= kept; at -= 2) this.#move(history.values[at], history.values[at + 1]);
    return best > worthwhile * border;
  }

  #room(part: number): number {
    return this.limits[part] - this.#loads[part];
  }

  #beginPass(aim: Aim): void {
    const { start, neighbours } = this.graph;
    const { partOf } = this;
    const inland = this.#inland;
    this.#pass++;
    this.#queue.clear();
    for (let vertex = inland.indexOf(0); vertex >= 0; vertex = inland.indexOf(0, vertex + 1)) {
      let edge = start[vertex];
      while (edge < start[vertex + 1] && partOf[neighbours[edge]] === partOf[vertex]) edge++;
      if (edge < start[vertex + 1]) this.#offer(vertex, aim);
      else inland[vertex] = 1;
    }
  }

  #offer(vertex: number, aim: Aim): void {
    if (this.#movedInPass[vertex] !== this.#pass && this.#bestTarget(vertex, aim) >= 0)
      this.#queue.set(vertex, this.#gain);
  }

  /** Gives the vertex that it moved, or -1. `history` takes that and the part that it left. */
  #moveNext(aim: Aim, history?: GrowingArray<Int32Array>): number {
    const { start, neighbours } = this.graph;
    while (this.#queue.length > 0) {
      const vertex = this.#queue.pop();
      const target = this.#bestTarget(vertex, aim);
      if (target < 0) continue;
      const gain = this.#gain;
      history?.push(vertex);
      history?.push(this.partOf[vertex]);
      this.#move(vertex, target);
      this.#movedInPass[vertex] = this.#pass;
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) this.#offer(neighbours[edge], aim);
      this.#gain = gain;
      return vertex;
    }
    return -1;
  }

  /** The neighbouring part that may take a vertex and is most tied to it, or -1. */
  #bestTarget(vertex: number, aim: Aim): number {
    const { start, neighbours, weights, sizes } = this.graph;
    const { partOf } = this;
    const ties = this.#ties;
    const own = partOf[vertex];
    if (aim === 'balance' ? this.#room(own) >= 0 : this.#loads[own] - sizes[vertex] < 0.5 * this.limits[own]) return -1;
    const leastRoom = sizes[vertex] + (aim === 'balance' ? this.#room(own) + 1 : 0);
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) ties[partOf[neighbours[edge]]] += weights[edge];
    let target = -1;
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      const part = partOf[neighbours[edge]];
      if (part === own || this.#room(part) < leastRoom) continue;
      if (
        target < 0 ||
        ties[part] > ties[target] ||
        (ties[part] === ties[target] && this.#room(part) > this.#room(target))
      )
        target = part;
    }
    if (target >= 0) this.#gain = ties[target] - ties[own];
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) ties[partOf[neighbours[edge]]] = 0;
    return target;
  }

  #move(vertex: number, part: number): void {
    const { start, neighbours } = this.graph;
    this.#inland[vertex] = 0;
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) this.#inland[neighbours[edge]] = 0;
    this.#loads[this.partOf[vertex]] -= this.graph.sizes[vertex];
    this.#loads[(this.partOf[vertex] = part)] += this.graph.sizes[vertex];
  }
}
