/** The spots at the centres of an element's pieces and of their outer faces, and at any place within a piece. */
import { usualNodes } from '../../config/case.js';
import { add, cross, dot, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { locateOn, type Mapping, placesOn, placeWidth, straightOutlineOf } from '../mapping.js';
import type { Element } from '../reference/element.js';
import { gaussRule } from '../reference/jacobi.js';
import { interpolationOn } from '../reference/nodes.js';
import { cornerShares, cornersOf } from '../shapes.js';
import { type Cutting, cuttingOf, meanOf } from './cutting.js';
import { pulledInside } from './locateSpots.js';
import { type Spot, spotAt } from './spots.js';

/** A spot on one of an element's sides. */
export interface Facet {
  readonly side: number;
  readonly piece: number;
  readonly spot: Spot;
  /** Of each of the side's face points. */
  readonly weights: Float64Array;
}

export class PieceSpots {
  readonly centres: readonly Spot[];
  /** For each side, in the order of the cutting. */
  readonly facets: readonly (readonly Facet[])[];
  readonly #cutting: Cutting;

  constructor(private readonly element: Element) {
    const { pieces, points } = (this.#cutting = cuttingOf(element.space));
    this.centres = pieces.map(({ centre, volume }) => spotAt(element, centre, volume));
    this.facets = element.sides.map((_, side) =>
      pieces.flatMap(({ faces }, piece) =>
        faces
          .filter((face) => face.side === side)
          .map(({ corners }) => {
            const spot = spotAt(element, meanOf(corners.map((corner) => points[corner])), pieces[piece].volume);
            return this.facetAt(side, piece, spot);
          }),
      ),
    );
  }

  facetAt(side: number, piece: number, spot: Spot): Facet {
    const { space, sides } = this.element;
    const { corners, normal, points } = sides[side];
    // The points on a 2D case's planes are the nodes.
    if (points.length === 0) return { side, piece, spot, weights: spot.weights };
    const [origin, next, last] = [0, 1, -1].map((k) => cornersOf[space.shape][corners.at(k)!]);
    const offset = subtract(spot.points[0], origin);
    const [x, y] = [cross(offset, subtract(last, origin)), cross(subtract(next, origin), offset)].map(
      (area) => dot(area, normal) / dot(normal, normal),
    );
    if (space.flat) return { side, piece, spot, weights: lagrangeWeights(gaussRule(space.order + 1, 0).points, x) };
    const shape = corners.length === 3 ? 'prism' : 'hexahedron';
    const [weights] = interpolationOn({ shape, order: space.order, flat: true }, usualNodes).values([[x, y, 0.5]]);
    return { side, piece, spot, weights };
  }

  /** What a position in the straight piece stands for. A thin bent element may not hold the position itself. */
  within(mapping: Mapping, cell: number, piece: number, position: Vector): Spot {
    const { points, pieces } = this.#cutting;
    const [{ shape, corners, volume }, places] = [pieces[piece], placesOn(mapping.outline(cell), points)];
    const outline = straightOutlineOf(
      shape,
      corners.map((corner) => vectorAt(places, (placeWidth / 3) * corner)),
    );
    const shares = cornerShares(shape, pulledInside(shape, locateOn(outline, position)));
    return spotAt(this.element, corners.map((corner, k) => scale(points[corner], shares[k])).reduce(add), volume);
  }
}

function lagrangeWeights(nodes: readonly number[], x: number): Float64Array {
  return Float64Array.from(nodes, (own) =>
    nodes.reduce((weight, other) => (other === own ? weight : (weight * (x - other)) / (own - other)), 1),
  );
}
