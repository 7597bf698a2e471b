/** The pieces of some boundary faces. Their state and friction are the polynomials through the face points' own. */
import { records } from '../../device/generated/kernels.js';
import type { FaceSelection } from '../../fv/flowReader.js';
import { facesOf, type LocalMesh, type Patch } from '../../mesh/localMesh.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { add, cross, dot, norm, scale, subtract, unit, type Vector, vectorAt } from '../../support/vector.js';
import { type Blend, blend, surfaceBounds, unbounded } from './blend.js';
import type { Facet, PieceSpots } from './pieceSpots.js';
import type { SpotReader } from './spots.js';

const { FaceShape, SurfaceState, Primitive } = records;

/** Of the mesh itself, and the same ones in the mesh of pieces. */
export interface PatchPair {
  readonly whole: readonly Patch[];
  readonly cut: readonly Patch[];
}

export function selectPieceFaces(
  reader: SpotReader,
  pieces: LocalMesh,
  spotsOf: (cell: number) => PieceSpots,
  patches: PatchPair,
): FaceSelection {
  const { mesh, cells, mapping, firstPoint } = reader.elements.subcells;
  const [wholeFaces, faces] = [facesOf(patches.whole), facesOf(patches.cut)];
  const points = reader.elements.nodes.selectFaces(reader.elements.pointsOf(patches.whole));
  const [facets, elements, starts] = [[] as Facet[], new Int32Array(faces.length), new Int32Array(faces.length)];
  let start = 0;
  for (const face of wholeFaces) {
    const cell = mesh.faceCells[2 * face];
    for (const facet of spotsOf(cell).facets[cells.sideNumbers[2 * face]]) {
      [elements[facets.length], starts[facets.length]] = [cell, start];
      facets.push(facet);
    }
    start += firstPoint[face + 1] - firstPoint[face];
  }
  const [nodes, bounds] = [reader.nodesOf(elements), reader.elements.isPerturbation ? unbounded : surfaceBounds];

  const select = (items: Int32Array, chosen: readonly Facet[]): FaceSelection => {
    const own = pickRows(faces, items);
    const beside = reader.select(
      pickRows(elements, items),
      chosen.map(({ spot }) => spot),
      own.map((face) => pieces.faceCells[2 * face]),
      nodes,
    );
    const recipe: Blend = {
      rows: points.faces.length,
      starts: pickRows(starts, items),
      weights: chosen.map(({ weights }) => weights),
    };
    let measured: Float64Array | undefined;
    const shapes = (): Float64Array => (measured ??= shapesOf(pieces, own, beside.read('centre')));
    /** As far from the face as its nearest nodes are, so that y+ is theirs. */
    const centres = (): Float64Array => {
      const heights = blend(recipe, nodeHeights(points), () => 'positive');
      return new Float64Array(3 * own.length).map((_, k) => {
        const [item, at] = [Math.floor(k / 3), FaceShape.width * Math.floor(k / 3) + (k % 3)];
        return shapes()[at + FaceShape.centre] - heights[item] * shapes()[at + FaceShape.unitNormal];
      });
    };
    return {
      faces: own,
      beside: { ...beside, read: (quantity) => (quantity === 'centre' ? centres() : beside.read(quantity)) },
      read: (quantity) => (quantity === 'shape' ? shapes() : blend(recipe, points.read('surface'), bounds)),
    };
  };

  const all = select(countingFrom(0, faces.length), facets);
  return {
    ...all,
    shortfalls: (basePressure) => shortfallsOf(loadsOf(all, basePressure), loadsOf(points, basePressure), starts),
    within: (items, positions) =>
      select(
        items,
        Array.from(items, (item, k) => {
          const [{ side, piece }, spots] = [facets[item], spotsOf(elements[item])];
          return spots.facetAt(side, piece, spots.within(mapping, elements[item], piece, vectorAt(positions, k)));
        }),
      ),
  };
}

const vectorFrom = (values: Float64Array, at: number): Vector => [values[at], values[at + 1], values[at + 2]];

function shapesOf({ nodes, faceStart, faceNodes }: LocalMesh, faces: Int32Array, centres: Float64Array): Float64Array {
  const shapes = new Float64Array(FaceShape.width * faces.length);
  faces.forEach((face, item) => {
    const corners = faceNodes.subarray(faceStart[face], faceStart[face + 1]);
    const [a, b, c, d = c] = Array.from(corners, (node) => vectorAt(nodes, node));
    const [twice, at] = [cross(subtract(c, a), subtract(d, b)), FaceShape.width * item];
    shapes.set(unit(twice), at + FaceShape.unitNormal);
    shapes[at + FaceShape.area] = norm(twice) / 2;
    shapes.set(vectorAt(centres, item), at + FaceShape.centre);
  });
  return shapes;
}

function nodeHeights(points: FaceSelection): Float64Array {
  const [shapes, centres] = [points.read('shape'), points.beside.read('centre')];
  return Float64Array.from(points.faces, (_, k) => {
    const offset = subtract(vectorFrom(shapes, FaceShape.width * k + FaceShape.centre), vectorAt(centres, k));
    return Math.abs(dot(offset, vectorFrom(shapes, FaceShape.width * k + FaceShape.unitNormal)));
  });
}

interface FaceLoads {
  readonly areas: Float64Array;
  /** The pressure's and then the friction's, for each face. */
  readonly forces: Float64Array;
}

function loadsOf(selection: FaceSelection, basePressure: number): FaceLoads {
  const [shapes, surface] = [selection.read('shape'), selection.read('surface')];
  const areas = Float64Array.from(selection.faces, (_, k) => shapes[FaceShape.width * k + FaceShape.area]);
  const forces = new Float64Array(6 * areas.length);
  areas.forEach((area, k) => {
    const gauge = surface[SurfaceState.width * k + SurfaceState.state + Primitive.pressure] - basePressure;
    forces.set(scale(vectorFrom(shapes, FaceShape.width * k + FaceShape.unitNormal), gauge * area), 6 * k);
    forces.set(scale(vectorFrom(surface, SurfaceState.width * k + SurfaceState.friction), area), 6 * k + 3);
  });
  return { areas, forces };
}

/** What the pieces of each face miss of its points' loads, shared among them by area. `starts` has each one's first point. */
function shortfallsOf(pieces: FaceLoads, points: FaceLoads, starts: Int32Array): Float64Array {
  const found = new Float64Array(pieces.forces.length);
  const total = ({ forces }: FaceLoads, begin: number, end: number, part: number): Vector => {
    let sum: Vector = [0, 0, 0];
    for (let k = begin; k < end; k++) sum = add(sum, vectorAt(forces, 2 * k + part));
    return sum;
  };
  for (let begin = 0, end = 0; begin < starts.length; begin = end) {
    let area = 0;
    for (; starts[end] === starts[begin]; end++) area += pieces.areas[end];
    for (const part of [0, 1]) {
      const whole = total(points, starts[begin], starts[end] ?? points.areas.length, part);
      const missed = subtract(whole, total(pieces, begin, end, part));
      for (let k = begin; k < end; k++) found.set(scale(missed, pieces.areas[k] / area), 6 * k + 3 * part);
    }
  }
  return found;
}
