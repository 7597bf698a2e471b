/** The planes at which the mesh ends and the air does not: mirrors, the ends of a span, and a 2D case's two. */
import { heightOver, type Plane, twiceAreaOf } from '../../../acoustics/panels.js';
import type { Site } from '../../../conditions/site.js';
import { triangulateFaces } from '../../../mesh/triangles.js';
import { describePatch, facesOf } from '../../../mesh/localMesh.js';
import { allGatherData } from '../../../parallel/communicator.js';
import { extent } from '../../../parallel/extent.js';
import { dot, norm, scale, unitAxes, type Vector, vectorAt } from '../../../support/vector.js';
import type { Scene } from '../../observer.js';

/** A surface's view of its run. */
export interface Surroundings {
  readonly scene: Scene;
  readonly site: Site;
  /** Both name the surface's block. */
  readonly refuse: (message: string, remedy: string) => never;
  readonly note: Site['note'];
}

export interface Bounds {
  /** Square to each other. */
  readonly mirrors: readonly Plane[];
  /** Two that face each other, periodic or symmetric, or none. */
  readonly ends: readonly Plane[];
  /** Midway through a 2D case. */
  readonly flat?: Plane & { readonly depth: number };
  /** The mesh's longest side. */
  readonly size: number;
}

/** Of the cosine between two normals, and of a distance over the mesh's size. */
const tolerance = 1e-4;

const areAlike = (a: Vector, b: Vector): boolean => dot(a, b) > 1 - tolerance;

/** Collective. */
export function findBounds({ scene, site, refuse }: Surroundings): Bounds {
  const { mesh, flow, units, communicator } = scene;
  const reach = (direction: Vector): number[] =>
    extent(communicator, mesh.nodes, direction).map((end) => end + dot(direction, units.origin));
  const size = Math.max(...unitAxes.map((axis) => reach(axis).reduce((low, high) => high - low)));

  const found: (Plane & { patch: number; area: number })[] = [];
  mesh.patches.forEach((patch, k) => {
    const condition = site.conditions[k];
    if (flow.isPlane(patch) || (condition.type !== 'symmetry' && condition.type !== 'periodic')) return;
    if (condition.type === 'periodic' && condition.motion.rotation)
      refuse(`${describePatch(patch)} is periodic by rotation, which it cannot allow for`, 'Mesh the whole circle.');
    const corners = units.worldPositions(triangulateFaces(mesh, facesOf([patch])));
    const own: typeof found = [];
    // A few that differ are enough to show that a boundary is not flat.
    for (let first = 0; 3 * first < corners.length && own.length < 8; first += 3) {
      const twice = twiceAreaOf([0, 1, 2].map((corner) => vectorAt(corners, first + corner)));
      if (norm(twice) === 0) continue;
      const [normal, corner] = [scale(twice, 1 / norm(twice)), vectorAt(corners, first)];
      const plane = { normal, offset: dot(normal, corner), patch: k, area: norm(twice) };
      const same = own.findIndex(
        (other) =>
          Math.abs(dot(other.normal, normal)) > 1 - tolerance && Math.abs(heightOver(other, corner)) < tolerance * size,
      );
      if (same < 0) own.push(plane);
      else if (plane.area > own[same].area) own[same] = plane;
    }
    found.push(...own);
  });

  const planes: Plane[] = [];
  for (const { normal, offset, patch } of allGatherData(communicator, found)
    .flat()
    .sort((a, b) => b.area - a.area)) {
    const [low, high] = reach(normal);
    const sign = high - offset < offset - low ? 1 : -1;
    const plane = { normal: scale(normal, sign), offset: sign * offset };
    const isOutermost = Math.min(high - offset, offset - low) < tolerance * size;
    if (isOutermost && planes.some((other) => areAlike(other.normal, plane.normal))) continue;
    const isOblique = planes.some(
      (other) =>
        Math.abs(dot(other.normal, plane.normal)) > Math.sqrt(tolerance) &&
        !areAlike(other.normal, scale(plane.normal, -1)),
    );
    if (!isOutermost || isOblique)
      refuse(
        `${describePatch(mesh.patches[patch])} is not a plane that bounds the whole mesh, square to its other symmetric and periodic ones`,
        'Only such planes can be allowed for. Mesh the whole body, or make the zone a wall or a far field.',
      );
    planes.push(plane);
  }
  const ends = planes.filter(({ normal }) => planes.some((other) => areAlike(scale(normal, -1), other.normal)));
  const normal = flow.planeNormal;
  if (ends.length > (normal ? 0 : 2))
    refuse(
      'the mesh lies between symmetric or periodic planes across its span, so its sound does not reach free air',
      'Make those boundaries far fields.',
    );
  const [low, high] = normal ? reach(normal) : [];
  const flat = normal && { normal, offset: (low + high) / 2, depth: high - low };
  return { mirrors: planes.filter((plane) => !ends.includes(plane)), ends, flat, size };
}
