/** How one mesh lies over another: which of its points the other's cells hold, and where the other is the better. */
import { noCell } from '../../mesh/faceMesh.js';
import { indicesWhere, pickRows } from '../../support/arrays.js';
import { move } from '../../support/motion.js';
import { vectorAt } from '../../support/vector.js';
import type { Component } from './component.js';
import { DonorList } from './donorList.js';

/** An earlier mesh wins where its wall is nearer by this factor, which no regular mesh's distances tie with. */
const clearlyNearer = 0.8989;
/** A mesh without walls leaves to another what lies within this many of its own cells of that one's walls. */
const wallCells = 2;

/** The levels of a cell that is inside another mesh's body, and of one that such a wall may pass through. */
export const [inBody, atBody] = [0, 1];

export interface Overlap {
  readonly list: DonorList;
  /** For each item, whether the donor's mesh should solve the flow there. */
  readonly yields: Uint8Array;
}

/** Collective. It also lowers the receiver's `clearance` where the donor's walls are. */
export function findOverlap(
  components: readonly Component[],
  receiver: number,
  donor: number,
  clearance: Float64Array,
): Overlap {
  const [own, other] = [components[receiver], components[donor]];
  const { sizes } = own.measures;
  const { finder, walls } = other.measures;
  const images = own.images && other.images;
  const [seen, bounds] = [other.see(images?.nearest(own.points) ?? own.points), finder.bounds];
  const isNear = (point: number): boolean => {
    // Two sides of one mesh may meet at an interface.
    if (own === other) return point >= own.cellCount;
    const margin = sizes[own.cellOf(point)];
    for (let axis = 0; axis < 3; axis++) {
      // What leaves the background through a wall is behind it, however far away.
      if (seen[3 * point + axis] < bounds[axis] - margin || seen[3 * point + axis] > bounds[axis + 3] + margin)
        return donor === 0;
    }
    return true;
  };
  const near = indicesWhere(seen.length / 3, isNear);
  const homes = finder.holding(pickRows(seen, near, 3));
  const detours = new Map<number, readonly number[]>();
  for (const detour of images?.detours ?? []) {
    const missing = indicesWhere(near.length, (item) => homes.cells[item] === noCell);
    const places = Array.from(missing, (item) => vectorAt(own.points, near[item]));
    const tried = other.see(Float64Array.from(places.flatMap((place) => move(images!.motionOf(place, detour), place))));
    const found = finder.holding(tried);
    missing.forEach((item, k) => {
      if (found.cells[k] === noCell) return;
      [homes.cells[item], homes.ranks[item]] = [found.cells[k], found.ranks[k]];
      seen.set(vectorAt(tried, k), 3 * near[item]);
      detours.set(near[item], detour);
    });
  }
  const imageOf = images && ((point: number) => images.motionOf(vectorAt(own.points, point), detours.get(point)));
  const list = new DonorList(own.communicator, receiver, donor, near, homes, imageOf);
  const toWalls = (cell: number, bound?: number): number =>
    walls!.distanceTo(seen[3 * cell], seen[3 * cell + 1], seen[3 * cell + 2], bound);

  near.forEach((cell, item) => {
    if (!walls || cell >= own.cellCount) return;
    if (homes.cells[item] === noCell && isBehindWall(other, seen.subarray(3 * cell, 3 * cell + 3)))
      clearance[cell] = inBody;
    const distance = toWalls(cell, 0.5 * sizes[cell]);
    // A wall that both meshes have is no obstacle.
    if (distance < 0.5 * sizes[cell] && distance < clearlyNearer * own.wallDistance(cell))
      clearance[cell] = Math.min(clearance[cell], atBody);
  });

  const [isLater, hasWalls] = [donor > receiver, Boolean(own.measures.walls)];
  const donorSizes = hasWalls && !walls && isLater ? list.read(other.measures.sizes) : undefined;
  const yieldsAt = (cell: number, item: number): boolean => {
    if (donorSizes) return own.wallDistance(cell) > wallCells * donorSizes[item];
    if (!walls || (!hasWalls && isLater)) return isLater;
    const reach = hasWalls ? own.wallDistance(cell) * clearlyNearer ** (isLater ? -1 : 1) : wallCells * sizes[cell];
    return toWalls(cell, reach) < reach;
  };
  const yields = new Uint8Array(list.points.length);
  list.points.forEach((point, item) => (yields[item] = Number(point < own.cellCount && yieldsAt(point, item))));
  return { list, yields };
}

/**
 * For a point outside a mesh. The way to the nearest boundary stays outside, so the point is behind that boundary. This
 * needs no closed surface, and no normal at an edge.
 */
function isBehindWall({ measures: { walls, openings } }: Component, [x, y, z]: Float64Array): boolean {
  const toOpening = openings?.distanceTo(x, y, z) ?? Infinity;
  // Beyond an edge that the two share, they are equally near.
  const bound = (1 - 1e-6) * toOpening;
  return walls!.distanceTo(x, y, z, bound) < bound;
}
