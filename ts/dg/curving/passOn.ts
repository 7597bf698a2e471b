/**
 * Passes the walls' bends on through the stacks. The edges within their reach take the bends that strain the
 * quadrilaterals least: the sum of the squares of (difference between opposite bends / gap) is smallest. So thin
 * layers move as one and thick ones take up the difference, also in a corner or a slot between two walls.
 */
import { indicesWhere } from '../../support/arrays.js';
import { add, norm, scale, subtract, unit, type Vector, vectorAt } from '../../support/vector.js';
import { endsAt, reachOf, setEnds } from './bends.js';
import { squareTo } from './directions.js';
import type { MeshEdges } from './sharedEdges.js';
import type { Stacks } from './stacks.js';
import { leastStrain, type StrainProblem } from './strain.js';
import type { WallEdges } from './wallEdges.js';

const chordOf = ({ mesh, edges }: MeshEdges, edge: number): Vector =>
  subtract(vectorAt(mesh.nodes, edges.to[edge]), vectorAt(mesh.nodes, edges.from[edge]));

/** Collective. A smooth wall's own edge may give way within the wall, where a neighbour in the wall reaches it. */
function findFreeEdges(
  all: MeshEdges,
  stacks: Stacks,
  { onWall, bends, normals }: WallEdges,
  barred: Float64Array,
): (edge: number) => boolean {
  const { mesh, edges, periodic, shared } = all;
  const reach = onWall.map((_, edge) => reachOf(bends, edge));
  stacks.spread(reach);
  const crowded = new Float64Array(edges.count);
  stacks.pairs.forEach((edge, place) => {
    const other = stacks.pairs[place ^ 1];
    if (onWall[other] > 0 && reach[other] > stacks.gaps[place >> 1]) crowded[edge] = 1;
  });
  shared.keepLargest(crowded);
  const has = (rows: Float64Array, edge: number): boolean => norm(vectorAt(rows, 2 * edge)) > 0;
  return (edge) => {
    if (reach[edge] === 0 || periodic.isOnAxis(mesh.nodeIds[edges.from[edge]], mesh.nodeIds[edges.to[edge]]))
      return false;
    return onWall[edge] === 0 || (crowded[edge] > 0 && has(normals, edge) && !has(barred, edge));
  };
}

/** Collective. Completes `wall.bends`. `barred` is from `barredDirections`. */
export function passOnBends(all: MeshEdges, stacks: Stacks, wall: WallEdges, barred: Float64Array): void {
  const { onWall, bends, normals } = wall;
  onWall.forEach((count, edge) => {
    if (count > 0)
      setEnds(
        bends,
        edge,
        endsAt(bends, edge).map((end) => endsAt(barred, edge).reduce(squareTo, end)),
      );
  });
  const isFree = findFreeEdges(all, stacks, wall, barred);
  const free = indicesWhere(all.edges.count, isFree);

  const bars: StrainProblem['bars'] = [];
  for (const edge of free) {
    for (let end = 2 * edge; end < 2 * edge + 2; end++) {
      const directions = onWall[edge] > 0 ? [unit(vectorAt(normals, end))] : endsAt(barred, edge);
      for (const direction of directions) if (norm(direction) > 0) bars.push({ end, direction });
    }
  }
  const lengths = Float64Array.from(free, (edge) => norm(chordOf(all, edge)));
  leastStrain({ stacks, free, lengths, bars, copies: all.copies, shared: all.shared.among(isFree) }, bends);

  // The two planes of a 2D case were solved apart, and so agree only as closely as the solution converged.
  const { twins } = stacks;
  for (let at = 0; at < twins.length; at += 3) {
    const aligned = (ends: readonly Vector[]): readonly Vector[] => (twins[at + 2] ? ends.toReversed() : ends);
    const theirs = aligned(endsAt(bends, twins[at + 1]));
    const mean = endsAt(bends, twins[at]).map((end, k) => scale(add(end, theirs[k]), 0.5));
    setEnds(bends, twins[at], mean);
    setEnds(bends, twins[at + 1], aligned(mean));
  }
}
