/** The places at which the displacement is given. In a 2D mesh, a node and its twin on the other plane share one. */
import { countingFrom, pickRows } from '../../support/arrays.js';
import { IdTable } from '../../support/idTable.js';
import { cross, norm, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { type Boundary, forEachEdge, placesAmong } from './boundary.js';
import { flatten } from './points.js';

/** In radians, between a 2D mesh's normal and an edge that joins twins. */
const upright = 1e-3;

export class Sites {
  /** Those of the moving surface come first. */
  readonly points: Float64Array;
  readonly movingCount: number;
  /** The site of each point of the moving surface. */
  readonly ofSurface: Int32Array;
  /** 1 for each site of a fixed boundary, which may be on the moving surface too. */
  readonly held: Uint8Array;
  readonly #nodeIds: Int32Array;
  readonly #ofNode: Int32Array;

  constructor(moving: Boundary, fixed: Boundary, normal?: Vector) {
    const nodes = new IdTable();
    const parts = [moving, fixed].map((boundary) => ({ boundary, places: nodes.placesOf(boundary.nodeIds) }));
    this.#nodeIds = nodes.ids;
    const positions = new Float64Array(3 * nodes.ids.length);
    const twins = countingFrom(0, nodes.ids.length);
    for (const { boundary, places } of parts) {
      places.forEach((node, point) => positions.set(vectorAt(boundary.points, point), 3 * node));
      if (!normal) continue;
      forEachEdge(boundary, (from, to) => {
        const edge = subtract(vectorAt(boundary.points, to), vectorAt(boundary.points, from));
        if (norm(cross(edge, normal)) < upright * norm(edge))
          twins[places[from]] = twins[places[to]] = Math.min(places[from], places[to]);
      });
    }
    const sites = new IdTable();
    this.#ofNode = sites.placesOf(twins);
    this.points = flatten(pickRows(positions, sites.ids, 3), normal);
    this.ofSurface = this.#ofNode.slice(0, moving.nodeIds.length);
    this.movingCount = this.ofSurface.reduce((count, site) => Math.max(count, site + 1), 0);
    this.held = new Uint8Array(sites.ids.length);
    for (const node of parts[1].places) this.held[this.#ofNode[node]] = 1;
  }

  get count(): number {
    return this.held.length;
  }

  get heldPoints(): Float64Array {
    const held = countingFrom(0, this.count).filter((site) => this.held[site]);
    return pickRows(this.points, held, 3);
  }

  /** The site of each node, or -1. */
  of(nodeIds: Int32Array): Int32Array {
    return placesAmong(this.#nodeIds, nodeIds).map((node) => (node < 0 ? -1 : this.#ofNode[node]));
  }

  /** From the displacements of the surface's points. */
  displacements(ofPoints: Float64Array): Float64Array {
    const values = new Float64Array(3 * this.count);
    const shares = new Float64Array(this.count);
    for (const site of this.ofSurface) shares[site]++;
    this.ofSurface.forEach((site, point) => {
      if (this.held[site]) return;
      for (let axis = 0; axis < 3; axis++) values[3 * site + axis] += ofPoints[3 * point + axis] / shares[site];
    });
    return values;
  }
}
