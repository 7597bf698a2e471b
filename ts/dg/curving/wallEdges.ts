/** The bends of the walls' own edges. */
import { turn } from '../../support/motion.js';
import { dot, norm, scale, subtract, unit, type Vector } from '../../support/vector.js';
import { bendWidth, type Ends, setEnds } from './bends.js';
import { reflected, squareTo, zero } from './directions.js';
import { findSectors, type Sector, trust } from './sectors.js';
import type { MeshEdges } from './sharedEdges.js';
import type { Corner, WallSurface } from './wallSurface.js';

/** A smaller bend, as a share of its edge, is round-off. */
const negligible = 1e-9;

export interface WallEdges {
  /** Above zero for an edge of a curved wall. */
  readonly onWall: Float64Array;
  readonly bends: Float64Array;
  /** The wall's normal at each end, except along sharp edges and borders. */
  readonly normals: Float64Array;
}

interface Estimate {
  readonly direction: Vector;
  readonly trust: number;
}

/** The worse end mirrors the better, as on an arc of a circle. */
function reconciled(start: Estimate, end: Estimate, along: Vector): Ends {
  return [
    start.trust < end.trust ? reflected(end.direction, along) : start.direction,
    end.trust < start.trust ? reflected(start.direction, along) : end.direction,
  ];
}

/** With tangents of the length that puts the middle of a circular arc on its circle. They have either sense. */
function bendOf(chord: Vector, tangents: readonly Vector[]): Vector[] {
  const length = norm(chord);
  return tangents.map((tangent, end) => {
    const cosine = dot(tangent, chord) / length;
    if (!cosine) return zero;
    const speed = (2 * length * Math.sign(cosine)) / (1 + Math.abs(cosine));
    return scale(subtract(scale(tangent, speed), chord), end === 0 ? 1 : -1);
  });
}

function shapeSide(side: Corner, sectors: ReadonlyMap<Corner, Sector>): { bend: Vector[]; normals: Ends } {
  const { next, beyond, facet } = side;
  const chord = subtract(next.point, side.point);
  const along = unit(chord);
  const planes = facet.flat ? [facet.normal] : [];
  if (beyond?.side.facet.flat) planes.push(turn(beyond.motion, beyond.side.facet.normal));

  if (side.smooth) {
    if (planes.length > 0) return { bend: [zero, zero], normals: [planes[0], planes[0]] };
    const [start, end] = [sectors.get(side)!, sectors.get(next)!].map(({ normal, trusts }) => ({
      direction: trusts.normal === trust.none ? unit(squareTo(normal, along)) : normal,
      trust: trusts.normal,
    }));
    const normals = reconciled(start, end, along);
    return {
      bend: bendOf(
        chord,
        normals.map((normal) => unit(squareTo(along, normal))),
      ),
      normals,
    };
  }

  // Where a third sharp edge ends on a line, only the sector on the other side sees the line run on.
  const tangentAt = (own: Corner, facing?: Corner): Estimate => {
    const [here, there] = [sectors.get(own)!, facing && sectors.get(facing)];
    if (beyond && there && there.trusts.tangent > here.trusts.tangent) {
      return { direction: turn(beyond.motion, there.tangent), trust: there.trusts.tangent };
    }
    return { direction: here.trusts.tangent === trust.none ? along : here.tangent, trust: here.trusts.tangent };
  };
  const other = beyond?.side === side ? undefined : beyond?.side;
  const tangents = reconciled(tangentAt(side, other?.next), tangentAt(next, other), along);
  return { bend: bendOf(chord, tangents).map((end) => planes.reduce(squareTo, end)), normals: [zero, zero] };
}

/** Collective. */
export function bendWallEdges({ mesh, edges, shared }: MeshEdges, surface: WallSurface): WallEdges {
  const sectors = findSectors(surface);
  const ownNodes = new Map<number, number>();
  mesh.nodeIds.forEach((id, node) => surface.cornersAt.has(id) && ownNodes.set(id, node));
  const onWall = new Float64Array(edges.count);
  const [bends, normals] = [new Float64Array(bendWidth * edges.count), new Float64Array(bendWidth * edges.count)];
  for (const side of surface.corners) {
    const [from, to] = [ownNodes.get(side.node), ownNodes.get(side.next.node)];
    if (from === undefined || to === undefined) continue;
    const edge = edges.find(from, to);
    if (edge < 0 || onWall[edge] > 0) continue;
    onWall[edge] = 1;
    const shape = shapeSide(side, sectors);
    const least = negligible * norm(subtract(side.next.point, side.point));
    if (shape.bend.some((end) => norm(end) > least))
      setEnds(bends, edge, from < to ? shape.bend : shape.bend.toReversed());
    setEnds(normals, edge, from < to ? shape.normals : shape.normals.toReversed());
  }
  // Periodic partners may match only roughly, or only one of them may touch the wall.
  shared.sum(onWall);
  shared.joinEnds(bends);
  shared.joinEnds(normals);
  for (const edge of shared.members) {
    for (let k = 0; k < bendWidth; k++) bends[bendWidth * edge + k] /= onWall[edge] || 1;
  }
  return { onWall, bends, normals };
}
