/** The distinct faces of a mesh (edges, in 2D), found by their nodes in any order. */
import { noCell } from './faceMesh.js';

/** A face's bucket lies this near its lowest node's, so that a well-numbered mesh stays in the cache. */
const bucketWindow = 4096;
const bucketsPerNode = 4;

export class FaceTable {
  count = 0;
  readonly start: Uint32Array;
  readonly nodes: Int32Array;
  /** Left and right. */
  readonly cells: Int32Array;
  private readonly firstInBucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  /** The face in hand, as `hold` left it. */
  private readonly held: number[] = [];
  private heldSize = 0;
  private bucket = 0;

  /** The limits may be generous: pages that are never written take no memory. */
  constructor(
    private readonly dimensions: 2 | 3,
    nodeCount: number,
    faceLimit: number,
    faceNodeLimit: number,
  ) {
    this.start = new Uint32Array(faceLimit + 1);
    this.nodes = new Int32Array(faceNodeLimit);
    this.cells = new Int32Array(2 * faceLimit);
    this.firstInBucket = new Int32Array(bucketsPerNode * nodeCount + bucketWindow).fill(-1);
    this.nextInBucket = new Int32Array(faceLimit);
  }

  /** Takes a face in hand, less its repeated nodes. Gives false if it has collapsed to nothing. */
  hold(corners: Int32Array, from: number, to: number): boolean {
    const { held } = this;
    let size = 0;
    for (let i = from; i < to; i++) if (size === 0 || corners[i] !== held[size - 1]) held[size++] = corners[i];
    if (size > 1 && held[0] === held[size - 1]) size--;
    if (size < this.dimensions || (size === 4 && (held[0] === held[2] || held[1] === held[3]))) return false;

    let lowest = held[0];
    let sum = 0;
    for (let i = 0; i < size; i++) {
      if (held[i] < lowest) lowest = held[i];
      sum = (sum + held[i]) | 0;
    }
    this.heldSize = size;
    this.bucket = bucketsPerNode * lowest + ((Math.imul(sum, 0x9e3779b1) >>> 16) & (bucketWindow - 1));
    return true;
  }

  /** The face with the nodes in hand, or -1. */
  find(): number {
    const { start, nodes, held, heldSize } = this;
    search: for (let face = this.firstInBucket[this.bucket]; face >= 0; face = this.nextInBucket[face]) {
      const from = start[face];
      if (start[face + 1] - from !== heldSize) continue;
      for (let i = 0; i < heldSize; i++) {
        let j = 0;
        while (j < heldSize && held[j] !== nodes[from + i]) j++;
        if (j === heldSize) continue search;
      }
      return face;
    }
    return -1;
  }

  /** Whether `face` has the nodes in hand in the opposite order, as a neighbour's face must. */
  opposes(face: number): boolean {
    const { nodes, held, heldSize } = this;
    const from = this.start[face];
    if (heldSize === 2) return nodes[from] === held[1];
    let j = held.indexOf(nodes[from]);
    for (let i = 1; i < heldSize; i++) {
      j = j === 0 ? heldSize - 1 : j - 1;
      if (held[j] !== nodes[from + i]) return false;
    }
    return true;
  }

  /** Adds the face in hand, with no cell yet on its right. */
  add(left: number): number {
    const face = this.count++;
    this.start[face + 1] = this.start[face] + this.heldSize;
    this.cells[2 * face] = left;
    this.cells[2 * face + 1] = noCell;
    for (let i = 0, at = this.start[face]; i < this.heldSize; i++) this.nodes[at + i] = this.held[i];
    this.nextInBucket[face] = this.firstInBucket[this.bucket];
    this.firstInBucket[this.bucket] = face;
    return face;
  }
}
