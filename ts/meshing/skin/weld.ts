/** Joins a model's facets into a skin. */
import { welded } from '../../mesh/welded.js';
import { triangulatePolygon } from '../../mesh/triangles.js';
import { countingFrom } from '../../support/arrays.js';
import { diagonalOf } from '../../support/box.js';
import { InputError } from '../../support/errors.js';
import { cross, describePoint, dot, subtract, unit, type Vector } from '../../support/vector.js';
import type { Facet, Model } from '../model.js';
import { nearness } from '../outline.js';
import { areaOf, edgesOf, type Face, facesAt, middleOf, runsAlong, Skin, type Vertex } from './skin.js';

function trianglesOf(corners: readonly Vector[]): Vector[] {
  if (corners.length !== 4) return corners.length < 3 ? [] : triangulatePolygon([...corners]);
  const normal = (a: Vector, b: Vector, c: Vector): Vector => unit(cross(subtract(b, a), subtract(c, a)));
  const [a, b, c, d] = corners;
  const cutsFromFirst = dot(normal(a, b, c), normal(a, c, d)) >= dot(normal(b, c, d), normal(b, d, a));
  return cutsFromFirst ? [a, b, c, a, c, d] : [b, c, d, b, d, a];
}

export function weld({ file, isSurface, bounds }: Model, facets: readonly Facet[]): Skin {
  const pieces = facets.map(({ corners }) => trianglesOf(corners).reverse());
  const [points, zones] = [pieces.flat(), pieces.flatMap((own, k) => own.map(() => facets[k].zone))];
  const coordinates = new Float64Array(3 * points.length).map((_, k) => points[Math.floor(k / 3)][k % 3]);
  const nodes = welded(coordinates, countingFrom(0, points.length), isSurface ? nearness * diagonalOf(bounds) : 0);
  const [skin, vertices] = [new Skin(), new Map<number, Vertex>()];
  const vertexOf = (node: number): Vertex =>
    vertices.get(node) ?? vertices.set(node, skin.addVertex(points[node])).get(node)!;
  for (let first = 0; first < nodes.length; first += 3) {
    const corners = Array.from(nodes.subarray(first, first + 3), vertexOf);
    if (new Set(corners).size === 3) skin.replace([], [{ corners, zone: zones[first] }]);
  }
  const fault = skin.edges().find((edge) => {
    const faces = facesAt(edge);
    return (
      faces.length > 2 || (faces.length === 2 && faces[0].corners.every((each) => faces[1].corners.includes(each)))
    );
  });
  if (fault)
    throw new InputError({
      file,
      message: `walls touch, branch or have no thickness at ${describePoint(middleOf(fault))}`,
      remedy: 'In 3D, give each body one skin with a volume inside it, or leave some out with --zones.',
    });
  return skin;
}

/** The skin's separate bodies. The faces of each are turned to agree with its first. */
export function findBodies(skin: Skin): Face[][] {
  const unseen = new Set(skin.faces);
  const bodies: Face[][] = [];
  for (const first of unseen) {
    const body = [first];
    unseen.delete(first);
    for (const face of body)
      for (const edge of edgesOf(face))
        for (const other of facesAt(edge).filter((each) => unseen.delete(each))) {
          if (runsAlong(other, edge)) other.corners.reverse();
          body.push(other);
        }
    bodies.push(body);
  }
  return bodies;
}

/** Positive with the fluid outside. An open body is closed by planes through `origin`. */
export const volumeOf = (body: readonly Face[], origin: Vector): number =>
  body.reduce((sum, face) => sum + dot(areaOf(face), subtract(face.corners[0].point, origin)), 0) / 6;
