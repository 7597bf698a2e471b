/** Has Gmsh fill plane outlines. Each of their segments becomes one edge of the mesh. */
import type { ElementMesh } from '../mesh/elementMesh.js';
import { add, describePoint, scale, type Vector } from '../support/vector.js';
import type { Zone } from './brief.js';
import { areaOf, type Axes, directionOf, encloses, findLoops, groupBy, keyOf, type Segment } from './outline.js';
import { MeshingFailure, runGmsh } from './runGmsh.js';
import type { SizeField } from './sizeField.js';

export interface Outline {
  readonly segments: readonly Segment[];
  readonly axes: Axes;
}

export const fillings = {
  triangles: 'Mesh.Algorithm = 6;',
  quadrilaterals: 'Mesh.Algorithm = 6; Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 1;',
  mostlyQuadrilaterals: 'Mesh.Algorithm = 6; Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 0;',
} as const;

const middleOf = ({ from, to }: Segment): Vector => scale(add(from, to), 0.5);

/** Each cell's zone is the place of its outline, from 1. */
export function fillOutlines(outlines: readonly Outline[], sizes: SizeField, filling: string): ElementMesh {
  outlines.forEach(refuseCrossings);
  const script = ['Geometry.AutoCoherence = 0;'];
  const [points, lines] = [new Map<string, number>(), new Map<string, { tag: number; zone: Zone }>()];
  const pointTag = (point: Vector): number => {
    const key = keyOf(point);
    if (!points.has(key)) script.push(`Point(${points.set(key, points.size + 1).size}) = {${point.join(', ')}};`);
    return points.get(key)!;
  };
  const lineTag = ({ from, to, zone }: Segment): number => {
    const [a, b] = [pointTag(from), pointTag(to)];
    const ends = `${Math.min(a, b)}, ${Math.max(a, b)}`;
    if (!lines.has(ends)) script.push(`Line(${lines.set(ends, { tag: lines.size + 1, zone }).size}) = {${ends}};`);
    return Math.sign(b - a) * lines.get(ends)!.tag;
  };

  let count = 0;
  const loopTag = (loop: readonly Segment[]): number => {
    script.push(`Curve Loop(${++count}) = {${loop.map(lineTag).join(', ')}};`);
    return count;
  };
  outlines.forEach(({ segments, axes }, place) => {
    const tags = new Set(segments.map(lineTag));
    const isThin = (segment: Segment): boolean => tags.has(-lineTag(segment));
    const loops = findLoops(
      segments.filter((segment) => !isThin(segment)),
      axes,
    );
    const surfaces = loops
      .filter((loop) => areaOf(loop, axes) > 0)
      .map((outer) => {
        const holds = (segment: Segment): boolean => encloses(outer, middleOf(segment), axes);
        const holes = loops.filter((loop) => areaOf(loop, axes) < 0 && holds(loop[0]));
        const bounds = [outer, ...holes].map(loopTag);
        script.push(`Plane Surface(${count}) = {${bounds.join(', ')}};`);
        const thin = segments.filter((segment) => lineTag(segment) > 0 && isThin(segment) && holds(segment));
        if (thin.length > 0) script.push(`Curve{${thin.map(lineTag).join(', ')}} In Surface{${count}};`);
        return count;
      });
    if (surfaces.length > 0) script.push(`Physical Surface(${place + 1}) = {${surfaces.join(', ')}};`);
  });
  const zones = [...groupBy(lines.values(), ({ zone }) => zone)];
  zones.forEach(([, own], k) =>
    script.push(`Physical Curve("${k}", ${k + 1}) = {${own.map(({ tag }) => tag).join(', ')}};`),
  );
  script.push(`Transfinite Curve{1 : ${lines.size}} = 2;`, 'Mesh.Smoothing = 5;', filling);

  const { boundaries, dimensions, nodes, cells, cellZone } = runGmsh(2, [...script, ...sizes.script()]);
  return {
    dimensions,
    nodes,
    cells,
    cellZone,
    boundaries: boundaries.map(({ name, faces }) => ({ ...zones[Number(name)][0], faces })),
  };
}

/** Gmsh would try for a long time, and not say where. */
function refuseCrossings({ segments, axes: [u, v] }: Outline): void {
  const straddles = (a: Segment, b: Segment): boolean => {
    const along = directionOf(a);
    const side = (point: Vector): number => along[u] * (point[v] - a.from[v]) - along[v] * (point[u] - a.from[u]);
    return side(b.from) * side(b.to) < -1e-20 * (along[u] ** 2 + along[v] ** 2) ** 2;
  };
  const left = ({ from, to }: Segment): number => Math.min(from[u], to[u]);
  const sorted = [...segments].sort((a, b) => left(a) - left(b));
  sorted.forEach((a, k) => {
    for (let next = k + 1; next < sorted.length && left(sorted[next]) <= Math.max(a.from[u], a.to[u]); next++)
      if (straddles(a, sorted[next]) && straddles(sorted[next], a))
        throw new MeshingFailure(`boundaries cross near ${describePoint(middleOf(a))}`);
  });
}
