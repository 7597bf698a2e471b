/** Says whether points are inside a closed surface, by the parity of the triangles above them. */
import { concatenated, countingFrom } from '../support/arrays.js';
import { boundsOf, diagonalOf } from '../support/box.js';
import { type Vector, vectorAt } from '../support/vector.js';
import { ShadowTree } from './shadowTree.js';
import { type Surface, topologyOf } from './surface.js';
import { triangulateFaces } from './triangles.js';
import { welded } from './welded.js';

/** Points this near, as a fraction of the surface's size, are one. Single precision errs by a tenth of it. */
const weldTolerance = 1e-6;

export class Enclosure {
  /** The edges that have an odd number of faces. Unless there are none, `contains` means nothing. */
  readonly openEdges: number;
  /** Coordinates are kept from here, since those of a map would cost six digits. */
  readonly #origin: Vector;
  readonly #triangles: Float64Array;
  readonly #tree: ShadowTree;

  /** With `capped`, a fan of triangles closes each opening. */
  constructor(surface: Surface, capped = false) {
    const bounds = boundsOf(surface.points, surface.faceNodes);
    const [low, size]: [Vector, number] =
      surface.faceNodes.length > 0 ? [bounds[0], diagonalOf(bounds)] : [[0, 0, 0], 0];
    this.#origin = low;
    const nodes = surface.points.map((coordinate, k) => coordinate - low[k % 3]);
    const faceNodes = welded(nodes, surface.faceNodes, weldTolerance * size);
    const { faceStart } = surface;
    const open = findOpenEdges(faceStart, faceNodes, nodes.length / 3);
    this.openEdges = capped ? 0 : open.length;
    const mesh = { ...topologyOf(surface), nodes, faceNodes };
    const caps = capped ? [capsOver(nodes, open)] : [];
    this.#triangles = concatenated([triangulateFaces(mesh, countingFrom(0, mesh.faceCount)), ...caps]);
    this.#tree = new ShadowTree(this.#triangles);
  }

  /** A point on the surface may fall on either side. A box along the axes holds its three lower sides. */
  contains(x: number, y: number, z: number): boolean {
    const origin = this.#origin;
    const [px, py, pz] = [x - origin[0], y - origin[1], z - origin[2]];
    return this.#tree.count(px, py, (triangle) => passesOver(this.#triangles, triangle, px, py, pz)) % 2 === 1;
  }
}

/**
 * The plane through the point at constant y cuts the triangle in a segment. Each edge is cut from its lower end, so
 * the triangles that share it get the same bits, and the segments join into closed loops whatever the round-off.
 * A corner that is level with the point counts as lower, so no ray meets an edge or a corner.
 */
function passesOver(triangles: Float64Array, triangle: number, x: number, y: number, z: number): boolean {
  let [firstX, firstZ] = [NaN, NaN];
  for (let to = 9 * triangle, from = to + 6; to < 9 * triangle + 9; from = to, to += 3) {
    const rises = triangles[to + 1] > y;
    if (rises === triangles[from + 1] > y) continue;
    const lower = rises ? from : to;
    const upper = rises ? to : from;
    const share = (y - triangles[lower + 1]) / (triangles[upper + 1] - triangles[lower + 1]);
    const cutX = triangles[lower] + share * (triangles[upper] - triangles[lower]);
    const cutZ = triangles[lower + 2] + share * (triangles[upper + 2] - triangles[lower + 2]);
    if (!Number.isNaN(firstX)) {
      return firstX > x !== cutX > x && firstZ + ((x - firstX) / (cutX - firstX)) * (cutZ - firstZ) > z;
    }
    firstX = cutX;
    firstZ = cutZ;
  }
  return false;
}

type Edge = readonly [number, number];

/** Each edge is joined to one node of its own opening. */
function capsOver(nodes: Float64Array, edges: readonly Edge[]): Float64Array {
  const leaders = countingFrom(0, nodes.length / 3);
  const leaderOf = (node: number): number => {
    for (; leaders[node] !== node; node = leaders[node]) leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const [a, b] of edges) leaders[leaderOf(a)] = leaderOf(b);
  return Float64Array.from(edges.flatMap(([a, b]) => [a, b, leaderOf(a)].flatMap((node) => vectorAt(nodes, node))));
}

function findOpenEdges(faceStart: Uint32Array, faceNodes: Int32Array, nodeCount: number): Edge[] {
  const keys = new Float64Array(faceNodes.length);
  let edgeCount = 0;
  for (let face = 0; face + 1 < faceStart.length; face++) {
    for (let to = faceStart[face], from = faceStart[face + 1] - 1; to < faceStart[face + 1]; from = to++) {
      const [a, b] = [faceNodes[from], faceNodes[to]];
      if (a !== b) keys[edgeCount++] = Math.min(a, b) * nodeCount + Math.max(a, b);
    }
  }
  const edges = keys.subarray(0, edgeCount).sort();
  const open: Edge[] = [];
  for (let k = 0; k < edgeCount; k++) {
    if (edges[k] === edges[k + 1]) k++;
    else open.push([Math.floor(edges[k] / nodeCount), edges[k] % nodeCount]);
  }
  return open;
}
