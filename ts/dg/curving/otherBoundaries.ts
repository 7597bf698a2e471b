/** The directions in which an edge may not bend, because it would leave a boundary that is not curved. */
import { facesOf, type Patch } from '../../mesh/localMesh.js';
import { add, dot, norm, scale, unit, type Vector } from '../../support/vector.js';
import { bendWidth, endsAt, setEnds } from './bends.js';
import { meetSmoothly, squareTo } from './directions.js';
import { faceNormal } from './facets.js';
import type { MeshEdges } from './sharedEdges.js';

/** Faces that meet smoothly bar their mean normal, and those at a sharp angle bar both. */
function bar(barred: Float64Array, edge: number, normal: Vector): void {
  const [first, second] = endsAt(barred, edge);
  const alike = dot(first, normal) < 0 ? scale(normal, -1) : normal;
  const joins = norm(first) === 0 || meetSmoothly(unit(first), unit(alike));
  setEnds(barred, edge, joins ? [add(first, alike), second] : [first, normal]);
}

/** Collective. For each edge, two unit vectors that are square to each other. The second, or both, may be zero. */
export function barredDirections({ mesh, edges, shared }: MeshEdges, patches: readonly Patch[]): Float64Array {
  const barred = new Float64Array(bendWidth * edges.count);
  for (const face of facesOf(patches)) {
    const normal = faceNormal(mesh, face);
    for (const edge of edges.ofFace(mesh, face)) bar(barred, edge, normal);
  }
  shared.joinEnds(barred, (totals, total, rows, row) => {
    for (const normal of endsAt(rows, row)) if (norm(normal) > 0) bar(totals, total, normal);
  });
  for (let edge = 0; edge < edges.count; edge++) {
    const [first, second] = endsAt(barred, edge)
      .filter((normal) => norm(normal) > 0)
      .map(unit);
    if (first) setEnds(barred, edge, [first, unit(squareTo(second ?? [0, 0, 0], first))]);
  }
  return barred;
}
