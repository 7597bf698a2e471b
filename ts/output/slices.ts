/** Plane cuts of a run's cells and walls, for the report page and for `zcfd_extract`. All of it is collective. */
import type { VariableName } from '../config/variables.js';
import type { FaceSelection } from '../fv/flowReader.js';
import {
  axesOf,
  chainSegments,
  cutCells,
  cutFaces,
  type CutPlane,
  pickPolygons,
  pointingUp,
  type Polygons,
  type Segments,
} from '../mesh/planeCut.js';
import { nodeBatches } from '../mesh/shelf.js';
import { allReduce, gather } from '../parallel/communicator.js';
import { extent } from '../parallel/extent.js';
import { countingFrom, indicesWhere, pickRows } from '../support/arrays.js';
import { role } from '../support/roles.js';
import { add, dot, norm, scale, unitAxes, type Vector, vectorAt } from '../support/vector.js';
import type { Scene } from './observer.js';
import { FaceSample } from './sample.js';
import { describeValues, evaluate } from './variableValues.js';

/**
 * In the solver's frame. A 2D case's own plane; otherwise one along the stream and through a wall near the middle of
 * the `walls`, across the axis along which they show least area, such as a wing's span.
 */
export function usualPlane(
  scene: Scene,
  walls: FaceSelection,
  given: { point?: Vector; normal?: Vector } = {},
): CutPlane {
  const { communicator, flow, mesh, settings, units } = scene;
  const faces = new FaceSample(scene, walls);
  const each = <Result>(look: () => Result): Result[] => Array.from(walls.faces, (_, k) => ((faces.index = k), look()));
  const total = (parts: number[]): number => allReduce(communicator, 'sum', [parts.reduce((a, b) => a + b, 0)])[0];
  const stream = settings.reference.velocity.map(Math.abs);
  const shown = unitAxes.map((axis) => total(each(() => faces.area * Math.abs(dot(faces.normal, axis)))));
  const across = [1, 2, 0].filter(
    (axis) => norm(settings.reference.velocity) === 0 || axis !== stream.indexOf(Math.max(...stream)),
  );
  const axis = across.reduce((a, b) => (shown[b] < 0.99 * shown[a] ? b : a));
  const direction = given.normal ?? flow.planeNormal ?? unitAxes[axis];
  const normal = pointingUp(scale(direction, 1 / norm(direction)));
  if (given.point) return { normal, point: units.solverPosition(given.point) };

  const area = total(each(() => faces.area));
  const [low, high] = extent(communicator, nodeBatches(mesh), normal);
  if (area === 0 || (flow.planeNormal && !given.normal)) return { normal, point: scale(normal, (low + high) / 2) };
  const heightOf = (): number => dot(units.solverPosition(faces.faceCentre), normal);
  const middle = total(each(() => faces.area * heightOf())) / area;
  const least = (values: number[]): number =>
    allReduce(communicator, 'minimum', [values.reduce((a, b) => Math.min(a, b), Infinity)])[0];
  // A wall that lies in the plane would not be cut.
  const heights = each(() => (Math.abs(dot(faces.normal, normal)) < 0.99 ? heightOf() : Infinity));
  const gap = least(heights.map((height) => Math.abs(height - middle)));
  const nearest = least(heights.filter((height) => Math.abs(height - middle) <= gap + 1e-9 * (high - low)));
  return { normal, point: scale(normal, nearest < Infinity ? nearest : (low + high) / 2) };
}

/** A plane that lies on the mesh's far side has nothing ahead of it, and is turned round. */
function cutEitherWay<Cut>(
  { communicator }: Scene,
  plane: CutPlane,
  cut: (plane: CutPlane) => Cut,
  size: (cut: Cut) => number,
): Cut {
  const first = cut(plane);
  return allReduce(communicator, 'sum', [size(first)])[0] > 0
    ? first
    : cut({ ...plane, normal: scale(plane.normal, -1) });
}

function withoutHoles({ roles }: Scene, polygons: Polygons): Polygons {
  return roles
    ? pickPolygons(
        polygons,
        indicesWhere(polygons.cells.length, (k) => roles[polygons.cells[k]] !== role.hole),
      )
    : polygons;
}

export function sliceCells(scene: Scene, plane: CutPlane): Polygons {
  return cutEitherWay(
    scene,
    plane,
    (way) => withoutHoles(scene, cutCells(scene.mesh, way)),
    ({ cells }) => cells.length,
  );
}

function ownedOnly({ owners }: Scene, { beside }: FaceSelection, segments: Segments): Segments {
  if (!owners) return segments;
  const kept = indicesWhere(segments.faces.length, (k) => owners[beside.cells[segments.faces[k]]] > 0);
  return { faces: pickRows(segments.faces, kept), ends: pickRows(segments.ends, kept, 6) };
}

const middleOf = (ends: Float64Array, segment: number): Vector =>
  scale(add(vectorAt(ends, 2 * segment), vectorAt(ends, 2 * segment + 1)), 0.5);

/** The curves in which a plane cuts some boundary faces. Rank 0 has them, with a point in the middle of each face's cut. */
export class Section {
  /** In metres. */
  readonly points: Float64Array;
  /** The curve of each point. */
  readonly curves: Int32Array;
  /** The least and greatest position along the plane's first axis, in metres. */
  readonly chord: readonly [number, number];
  /** This rank's, in the solver's frame. */
  readonly segments: Segments;
  readonly #scene: Scene;
  readonly #faces: FaceSelection;
  /** The place of each segment's values among those of the faces. */
  readonly #rows: Int32Array;
  readonly #order: Int32Array;

  constructor(scene: Scene, faces: FaceSelection, plane: CutPlane) {
    const { communicator, mesh, units } = scene;
    const [along] = axesOf(plane);
    this.segments = cutEitherWay(
      scene,
      plane,
      (way) => ownedOnly(scene, faces, cutFaces(mesh, faces.faces, way)),
      (cut) => cut.faces.length,
    );
    const ends = gather(communicator, this.segments.ends);
    const curves = chainSegments(ends, along);
    const [low, high] = extent(communicator, this.segments.ends, along);
    this.chord = [low + dot(units.origin, along), high + dot(units.origin, along)];
    this.curves = Int32Array.from(curves.flatMap((curve, k) => curve.map(() => k)));
    this.points = Float64Array.from(curves.flat().flatMap((segment) => units.worldPosition(middleOf(ends, segment))));
    this.#order = Int32Array.from(curves.flat());
    this.#scene = scene;
    const own = this.segments;
    const middles = Float64Array.from([...own.faces].flatMap((_, segment) => middleOf(own.ends, segment)));
    this.#faces = faces.within?.(own.faces, middles) ?? faces;
    this.#rows = faces.within ? countingFrom(0, own.faces.length) : own.faces;
  }

  at(name: VariableName): Float64Array {
    const { components } = describeValues(name);
    const all = new Float64Array(evaluate(name, new FaceSample(this.#scene, this.#faces)));
    return pickRows(gather(this.#scene.communicator, pickRows(all, this.#rows, components)), this.#order, components);
  }

  /** The size of `cf`, negative where the friction is against the reference stream. */
  signedFriction(): Float64Array {
    const [cf, stream] = [this.at('cf'), this.#scene.settings.reference.velocity];
    return Float64Array.from(
      this.curves,
      (_, k) => (dot(vectorAt(cf, k), stream) < 0 ? -1 : 1) * norm(vectorAt(cf, k)),
    );
  }
}
