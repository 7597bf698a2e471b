/** The curved walls as one surface on every rank, which carries on through symmetry planes and periodic boundaries. */
import { facesOf, type LocalMesh, type Patch } from '../../mesh/localMesh.js';
import { allGatherData, type Communicator } from '../../parallel/communicator.js';
import { type Motion, turn } from '../../support/motion.js';
import { dot, unitAxes, type Vector } from '../../support/vector.js';
import { meetSmoothly, reflected, zero } from './directions.js';
import { nodesOfFace } from './edgeTable.js';
import { addTo, faceNormal, gatherFacets, normalOf } from './facets.js';
import type { PeriodicEdges } from './periodicEdges.js';

/** A facet's corner, which also stands for the side that leads from it to the next. */
export class Corner {
  next: Corner = this;
  previous: Corner = this;
  /** The same side in the facet beyond, and what brings that facet here. Beyond a mirror lies this corner itself. */
  beyond?: { readonly side: Corner; readonly motion: Motion };
  /** Whether there is a facet beyond, at no sharp angle. */
  smooth = false;

  constructor(
    /** The file's number. */
    readonly node: number,
    readonly point: Vector,
    readonly facet: { readonly normal: Vector; flat: boolean },
  ) {}
}

export interface WallSurface {
  readonly corners: readonly Corner[];
  readonly cornersAt: ReadonlyMap<number, readonly Corner[]>;
}

function sidesBetween({ cornersAt }: WallSurface, from: number, to: number): Corner[] {
  return cornersAt.get(from)?.filter(({ next }) => next.node === to) ?? [];
}

/** Collective. */
export function gatherWalls(
  communicator: Communicator,
  mesh: LocalMesh,
  walls: readonly Patch[],
  mirrors: readonly Patch[],
  periodic: PeriodicEdges,
): WallSurface {
  const cornersAt = new Map<number, Corner[]>();
  const corners = gatherFacets(communicator, mesh, walls).flatMap(({ nodes, points }) => {
    const facet = { normal: normalOf(points), flat: false };
    const ring = nodes.map((node, k) => new Corner(node, cornersAt.get(node)?.[0].point ?? points[k], facet));
    ring.forEach((corner, k) => {
      corner.next = ring[(k + 1) % ring.length];
      corner.next.previous = corner;
      addTo(cornersAt, corner.node, corner);
    });
    return ring;
  });
  const surface = { corners, cornersAt };
  for (const corner of corners) corner.beyond = bestBeyond(surface, corner, periodic);
  for (const corner of corners.filter((each) => each.beyond?.side.beyond?.side !== each)) corner.beyond = undefined;
  joinMirrors(communicator, mesh, mirrors, surface);
  for (const corner of corners) {
    corner.smooth = corner.beyond !== undefined && meetSmoothly(corner.facet.normal, normalBeyond(corner.beyond));
  }
  return surface;
}

const normalBeyond = ({ side, motion }: NonNullable<Corner['beyond']>): Vector => turn(motion, side.facet.normal);

/** A wall without thickness has two facets beyond each side, and one of them faces away. */
function bestBeyond(surface: WallSurface, { node, next, facet }: Corner, periodic: PeriodicEdges): Corner['beyond'] {
  let best: Corner['beyond'];
  for (const { from, to, motion } of periodic.imagesOf(node, next.node)) {
    for (const side of sidesBetween(surface, to, from)) {
      const found = { side, motion };
      if (!best || dot(facet.normal, normalBeyond(found)) > dot(facet.normal, normalBeyond(best))) best = found;
    }
  }
  return best;
}

function joinMirrors(
  communicator: Communicator,
  mesh: LocalMesh,
  mirrors: readonly Patch[],
  surface: WallSurface,
): void {
  const own: { from: number; to: number; normal: Vector }[] = [];
  for (const face of facesOf(mirrors)) {
    nodesOfFace(mesh, face).forEach((node, k, nodes) => {
      const [from, to] = [mesh.nodeIds[nodes[(k + 1) % nodes.length]], mesh.nodeIds[node]];
      if (sidesBetween(surface, from, to).length > 0) own.push({ from, to, normal: faceNormal(mesh, face) });
    });
  }
  for (const { from, to, normal } of allGatherData(communicator, own).flat()) {
    const [x, y, z] = unitAxes.map((axis) => reflected(axis, normal));
    for (const side of sidesBetween(surface, from, to))
      side.beyond = { side, motion: { rotation: [x, y, z], shift: zero } };
  }
}

/** An edge that two facets share is counted once. */
export function countSharpEdges({ corners }: WallSurface): number {
  const share = (corner: Corner): number => (corner.beyond?.side === corner ? 1 : 0.5);
  return corners.reduce((count, corner) => count + (corner.beyond && !corner.smooth ? share(corner) : 0), 0);
}
