/** All that `mesh_info` says about a surface. The keys are those of its JSON. */
import { countingFrom } from '../support/arrays.js';
import { boundsOf } from '../support/box.js';
import { cross, norm, subtract, type Vector, vectorAt } from '../support/vector.js';
import { Enclosure } from './enclosure.js';
import { type Surface, topologyOf, zoneArray } from './surface.js';
import { triangulateFaces } from './triangles.js';

interface ArraySummary {
  readonly name: string;
  readonly components: number;
}

export interface SurfaceReport {
  readonly points: number;
  readonly faces: number;
  readonly cells?: number;
  readonly area: number;
  readonly bounds: { readonly min: Vector; readonly max: Vector };
  /** After points that coincide are welded. */
  readonly openEdges: number;
  readonly pointArrays: readonly ArraySummary[];
  readonly faceArrays: readonly ArraySummary[];
  readonly zones: readonly { readonly id: number; readonly name: string; readonly faces: number }[];
}

export function reportOnSurface(surface: Surface): SurfaceReport {
  const { points, cellCount, zoneNames = [] } = surface;
  const mesh = topologyOf(surface);
  const triangles = triangulateFaces(mesh, countingFrom(0, mesh.faceCount));
  let area = 0;
  for (let corner = 0; 3 * corner < triangles.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => vectorAt(triangles, corner + k));
    area += norm(cross(subtract(b, a), subtract(c, a))) / 2;
  }
  const [min, max] = boundsOf(points.length > 0 ? points : new Float64Array(3));
  const summaries = (arrays: Surface['pointArrays']): ArraySummary[] =>
    [...arrays].map(([name, { components }]) => ({ name, components }));
  const counts = new Map<number, number>();
  for (const id of surface.zoneNames ? (surface.faceArrays.get(zoneArray)?.values ?? []) : [])
    counts.set(id, (counts.get(id) ?? 0) + 1);
  return {
    points: points.length / 3,
    faces: mesh.faceCount,
    cells: cellCount,
    area,
    bounds: { min, max },
    openEdges: mesh.faceCount > 0 ? new Enclosure(surface).openEdges : 0,
    pointArrays: summaries(surface.pointArrays),
    faceArrays: summaries(surface.faceArrays),
    zones: [...zoneNames].map(([id, name]) => ({ id, name, faces: counts.get(id) ?? 0 })),
  };
}
