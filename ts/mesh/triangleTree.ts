/**
 * A tree of oriented boxes over triangles, for nearest-triangle searches. A box along the coordinate axes stands
 * off a tilted patch by about the patch's size, so from afar hundreds of them look nearer than the surface. A box
 * that lies along the patch stands off only by its curvature, and a search opens a few on each level.
 */
import { add, cross, dot, norm, scale, subtract, type Vector } from '../support/vector.js';
import { splitAt } from './medianSplit.js';
import { squaredDistanceToTriangle } from './triangles.js';

const leafSize = 2;
/** A box is three slabs, each a unit vector, the slab's middle along it and its half width. */
const slabLength = 5;
const boxLength = 3 * slabLength;
/** Boxes are widened by this fraction of their coordinates, so that round-off never hides a triangle. */
const padding = 1e-14;
const deepest = 64;

export class TriangleTree {
  /** The triangle that the last search found, from which the next one starts. */
  nearest = 0;
  private readonly order: Int32Array;
  /** Node n has the children 2n + 1 and 2n + 2, or is a leaf with `order[leafStart[n]]` up to `order[leafEnd[n]]`. */
  private readonly boxes: Float64Array;
  private readonly leafStart: Int32Array;
  private readonly leafEnd: Int32Array;
  private readonly waitingNodes = new Int32Array(deepest);
  private readonly waitingBounds = new Float64Array(deepest);

  /** Needs at least one triangle. */
  constructor(private readonly triangles: Float64Array) {
    const count = triangles.length / 9;
    let nodeCount = 1;
    for (let size = count; size > leafSize; size = Math.ceil(size / 2)) nodeCount = 2 * nodeCount + 1;
    this.order = new Int32Array(count).map((_, triangle) => triangle);
    this.boxes = new Float64Array(boxLength * nodeCount);
    this.leafStart = new Int32Array(nodeCount);
    this.leafEnd = new Int32Array(nodeCount);
    const positions = [0, 1, 2].map(() => new Float64Array(count));
    this.build(0, 0, count, positions);
  }

  /** Or `bound`, if that is less. */
  distanceTo(x: number, y: number, z: number, bound = Infinity): number {
    const { triangles, order, leafStart, leafEnd, waitingNodes, waitingBounds } = this;
    if (this.squaredDistanceToBox(0, x, y, z) >= bound * bound) return bound;
    let best = Math.min(bound * bound, squaredDistanceToTriangle(triangles, this.nearest, x, y, z));
    waitingNodes[0] = 0;
    waitingBounds[0] = 0;
    for (let waiting = 1; waiting > 0;) {
      if (!(waitingBounds[--waiting] < best)) continue;
      const node = waitingNodes[waiting];
      if (leafEnd[node] === 0) {
        const left = this.squaredDistanceToBox(2 * node + 1, x, y, z);
        const right = this.squaredDistanceToBox(2 * node + 2, x, y, z);
        // The nearer child goes on top.
        const leftOnTop = left < right ? 1 : 0;
        waitingNodes[waiting + leftOnTop] = 2 * node + 1;
        waitingBounds[waiting + leftOnTop] = left;
        waitingNodes[waiting + 1 - leftOnTop] = 2 * node + 2;
        waitingBounds[waiting + 1 - leftOnTop] = right;
        waiting += 2;
      }
      for (let at = leafStart[node]; at < leafEnd[node]; at++) {
        const squared = squaredDistanceToTriangle(triangles, order[at], x, y, z);
        if (squared < best) {
          best = squared;
          this.nearest = order[at];
        }
      }
    }
    return Math.min(bound, Math.sqrt(best));
  }

  private squaredDistanceToBox(node: number, x: number, y: number, z: number): number {
    const { boxes } = this;
    let sum = 0;
    for (let slab = boxLength * node, end = slab + boxLength; slab < end; slab += slabLength) {
      const gap =
        Math.abs(boxes[slab] * x + boxes[slab + 1] * y + boxes[slab + 2] * z - boxes[slab + 3]) - boxes[slab + 4];
      // Twice the positive part, without a branch that could not be predicted.
      const doubled = gap + Math.abs(gap);
      sum += doubled * doubled;
    }
    return sum * (0.25 * (1 - padding));
  }

  private build(node: number, from: number, to: number, positions: Float64Array[]): void {
    const members = this.order.subarray(from, to);
    const spreads = patchAxes(this.triangles, members).map((axis, k) =>
      this.fitSlab(boxLength * node + slabLength * k, axis, members, positions[k]),
    );
    if (to - from <= leafSize) {
      this.leafStart[node] = from;
      this.leafEnd[node] = to;
      return;
    }
    const middle = (from + to) >>> 1;
    splitAt(this.order, positions[spreads.indexOf(Math.max(...spreads))], from, middle, to);
    this.build(2 * node + 1, from, middle, positions);
    this.build(2 * node + 2, middle, to, positions);
  }

  /** Also notes the middle of each triangle along the axis, and returns how widely those spread. */
  private fitSlab(slab: number, axis: Vector, members: Int32Array, positions: Float64Array): number {
    const { triangles } = this;
    const [x, y, z] = axis;
    let [low, high, lowestMiddle, highestMiddle, magnitude] = [Infinity, -Infinity, Infinity, -Infinity, 0];
    for (let k = 0; k < members.length; k++) {
      let least = Infinity;
      let most = -Infinity;
      for (let at = 9 * members[k], end = at + 9; at < end; at += 3) {
        const along = x * triangles[at] + y * triangles[at + 1] + z * triangles[at + 2];
        least = Math.min(least, along);
        most = Math.max(most, along);
        magnitude = Math.max(
          magnitude,
          Math.abs(triangles[at]) + Math.abs(triangles[at + 1]) + Math.abs(triangles[at + 2]),
        );
      }
      const middle = (positions[members[k]] = (least + most) / 2);
      low = Math.min(low, least);
      high = Math.max(high, most);
      lowestMiddle = Math.min(lowestMiddle, middle);
      highestMiddle = Math.max(highestMiddle, middle);
    }
    this.boxes.set([x, y, z, (low + high) / 2, (high - low) / 2 + padding * magnitude], slab);
    return highestMiddle - lowestMiddle;
  }
}

/** The mean normal of some triangles, and two directions across it that follow their edges. */
function patchAxes(triangles: Float64Array, members: Int32Array): Vector[] {
  let [nx, ny, nz] = [0, 0, 0];
  let [edgeX, edgeY, edgeZ, largest] = [0, 0, 0, -1];
  for (let k = 0; k < members.length; k++) {
    const at = 9 * members[k];
    const ux = triangles[at + 3] - triangles[at];
    const uy = triangles[at + 4] - triangles[at + 1];
    const uz = triangles[at + 5] - triangles[at + 2];
    const vx = triangles[at + 6] - triangles[at];
    const vy = triangles[at + 7] - triangles[at + 1];
    const vz = triangles[at + 8] - triangles[at + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    // The two sides of a thin body must not cancel.
    const sign = x * nx + y * ny + z * nz < 0 ? -1 : 1;
    nx += sign * x;
    ny += sign * y;
    nz += sign * z;
    const size = x * x + y * y + z * z;
    if (size > largest) {
      largest = size;
      [edgeX, edgeY, edgeZ] = middleEdge([ux, uy, uz], [vx, vy, vz]);
    }
  }
  const normal = unitOr([nx, ny, nz], [0, 0, 1]);
  const anyTangent = unitOr(cross(normal, Math.abs(normal[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]), [1, 0, 0]);
  const otherTangent = cross(normal, anyTangent);
  // Turning a known frame keeps the axes square whatever the edge is.
  const edge: Vector = [edgeX, edgeY, edgeZ];
  const angle = Math.atan2(dot(edge, otherTangent), dot(edge, anyTangent));
  const along = add(scale(anyTangent, Math.cos(angle)), scale(otherTangent, Math.sin(angle)));
  return [normal, along, cross(normal, along)];
}

/** The edge of middle length: in half of a stretched quadrilateral, the one that runs with the grid. */
function middleEdge(u: Vector, v: Vector): Vector {
  return [u, v, subtract(u, v)].sort((a, b) => dot(a, a) - dot(b, b))[1];
}

function unitOr(vector: Vector, fallback: Vector): Vector {
  const length = norm(vector);
  return length > 0 ? scale(vector, 1 / length) : fallback;
}
