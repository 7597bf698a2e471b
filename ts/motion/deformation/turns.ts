/** How a surface has turned at each of its sites. */
import { lengthAt } from '../../mesh/geometry.js';
import { cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { areaVectors, forEachEdge, type Polygons } from './boundary.js';

/** Each site's share of the faces around it. `siteOf` has the site of each point. */
export function siteAreas(surface: Polygons, siteOf: Int32Array, count: number): Float64Array {
  const { faceStart } = surface;
  const [vectors, areas] = [areaVectors(surface), new Float64Array(count)];
  forEachEdge(surface, (from, _, face) => {
    areas[siteOf[from]] += lengthAt(vectors, face) / (faceStart[face + 1] - faceStart[face]);
  });
  return areas;
}

/** For each site, by columns: the mean of the rotations of its edges with their faces, less the identity. */
export function siteTurns(surface: Polygons, moved: Float64Array, siteOf: Int32Array, count: number): Float64Array {
  const [before, after] = [surface, { ...surface, points: moved }].map((polygons) => {
    const [{ points }, areas] = [polygons, areaVectors(polygons)];
    return (from: number, to: number, face: number): Vector[] | undefined =>
      frameOf(subtract(vectorAt(points, to), vectorAt(points, from)), vectorAt(areas, face));
  });
  const [turns, edges] = [new Float64Array(9 * count), new Float64Array(count)];
  forEachEdge(surface, (from, to, face) => {
    const [was, is] = [before(from, to, face), after(from, to, face)];
    if (!was || !is) return;
    for (const site of [siteOf[from], siteOf[to]]) {
      edges[site]++;
      for (let column = 0, at = 9 * site; column < 3; column++) {
        for (let row = 0; row < 3; row++, at++)
          for (let k = 0; k < 3; k++) turns[at] += (is[k][row] - was[k][row]) * was[k][column];
      }
    }
  });
  return turns.map((sum, at) => sum / Math.max(edges[Math.floor(at / 9)], 1));
}

/** Three unit vectors at right angles, unless the edge or its face has collapsed. */
export function frameOf(edge: Vector, area: Vector): Vector[] | undefined {
  const across = cross(area, edge);
  if (!(dot(across, across) > 0)) return undefined;
  return [edge, across, cross(edge, across)].map((vector) => scale(vector, 1 / norm(vector)));
}
