/** A structure's modes on the boundaries that it wets: displacements go one way, and loads come back by the transpose. */
import type { ModalModel } from '../../config/case.js';
import type { ModeSet } from '../../formats/modes/modeSet.js';
import { facesOf, type Patch } from '../../mesh/localMesh.js';
import { allReduce, singleRank } from '../../parallel/communicator.js';
import { extent } from '../../parallel/extent.js';
import { InputError } from '../../support/errors.js';
import {
  add,
  brief,
  cross,
  describePoint,
  dot,
  norm,
  scale,
  subtract,
  unitAxes,
  type Vector,
  vectorAt,
} from '../../support/vector.js';
import { placesAmong } from '../deformation/boundary.js';
import type { Deformer, DeformerContext } from '../deformation/deformer.js';
import { flatten, longest, weightedSum } from '../deformation/points.js';
import { ModeCarrier } from './carryModes.js';

/** Each takes 24 bytes for every node of the mesh. */
const mostSuperposed = 40;

const diagonalOf = (points: Float64Array): number =>
  Math.hypot(...unitAxes.map((axis) => extent(singleRank, points, axis).reduce((low, high) => high - low)));

/** Each corner's share of a face. They make its centroid, so that a force there has the same moment at the corners. */
function cornerShares(corners: readonly Vector[]): number[] {
  const hub = scale(corners.reduce(add), 1 / corners.length);
  const fan = corners.map((corner, k) => cross(subtract(corner, hub), subtract(corners.at(k - 1)!, hub)));
  const whole = fan.reduce(add);
  const parts = fan.map((area) => dot(area, whole) / dot(whole, whole));
  return parts.map((part, k) => (part + parts[(k + 1) % parts.length] + 1 / parts.length) / 3 || 0);
}

export class WettedModes {
  /** Each mode's greatest displacement on the surface. */
  readonly reaches: readonly number[];
  /** Of the surface. */
  readonly size: number;
  /** What `forcing` gives each mode at its peak. */
  readonly forcing: readonly number[];
  /** Collective. */
  readonly spread: (coordinates: Float64Array) => Float64Array;
  readonly #context: DeformerContext;
  /** For each mode: on the whole surface's points, and on this rank's faces. */
  readonly #onPoints: readonly Float64Array[];
  readonly #onFaces: readonly Float64Array[];

  constructor(
    context: DeformerContext,
    model: ModalModel,
    { points, modes }: ModeSet,
    deformer: Deformer,
    patches: readonly Patch[],
  ) {
    const { surface, normal } = deformer;
    const [places, grids] = [surface.points, points].map((each) => flatten(each.slice(), normal));
    const carrier = new ModeCarrier(grids, modes, normal !== undefined);
    const shapes = modes.map(() => new Float64Array(places.length));
    const distances = Float64Array.from(surface.nodeIds, (_, point) => {
      const found = carrier.at(vectorAt(places, point));
      if (found.distance <= model.farthest)
        shapes.forEach((shape, k) => shape.set(vectorAt(found.shapes, k), 3 * point));
      return found.distance;
    });
    this.#context = context;
    this.#onPoints = shapes.map((shape) => deformer.granted(shape));
    this.#onFaces = this.#averageOnFaces(deformer, patches);
    this.reaches = this.#onPoints.map(longest);
    this.size = diagonalOf(places);
    this.spread =
      model.method.type !== 'rbf' && modes.length <= mostSuperposed
        ? deformer.superposition(this.#onPoints, 1e-5 * this.size)
        : (coordinates) => deformer.spread(this.surfaceOf(coordinates));
    const pushed = model.forcing && carrier.at(vectorAt(flatten(Float64Array.from(model.forcing.location), normal), 0));
    this.forcing = modes.map((_, k) => (pushed ? dot(vectorAt(pushed.shapes, k), model.forcing!.force) : 0));
    this.#review(model, distances, diagonalOf(grids), carrier.untwisted);
  }

  surfaceOf(coordinates: Float64Array): Float64Array {
    return weightedSum(this.#onPoints, coordinates);
  }

  /** Collective. From the forces on this rank's faces. */
  modalForces(forces: Float64Array): number[] {
    const own = this.#onFaces.map((shape) => shape.reduce((work, part, at) => work + part * forces[at], 0));
    return [...allReduce(this.#context.communicator, 'sum', own)];
  }

  #averageOnFaces({ surface }: Deformer, patches: readonly Patch[]): Float64Array[] {
    const { mesh } = this.#context;
    const [faces, pointOf] = [facesOf(patches), placesAmong(surface.nodeIds, mesh.nodeIds)];
    const means = this.#onPoints.map(() => new Float64Array(3 * faces.length));
    faces.forEach((face, item) => {
      const corners = Array.from(
        mesh.faceNodes.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]),
        (node) => pointOf[node],
      );
      const shares = cornerShares(corners.map((point) => vectorAt(surface.points, point)));
      this.#onPoints.forEach((shape, k) =>
        means[k].set(corners.map((point, at) => scale(vectorAt(shape, point), shares[at])).reduce(add), 3 * item),
      );
    });
    return means;
  }

  #review({ key, farthest }: ModalModel, distances: Float64Array, structureSize: number, untwisted?: Vector): void {
    const { note, source } = this.#context;
    const [least, most] = [Math.min, Math.max].map((pick) => distances.reduce((a, b) => pick(a, b)));
    const check = "Check 'scale', and that the structure lies where the mesh does.";
    if (least > farthest)
      throw new InputError({
        file: source,
        where: `${key} > mode mapping max distance`,
        message: `no node of the surface is that near the structure; the nearest is ${brief(least)} m away`,
        remedy: check,
      });
    note(
      'info',
      `${key}: the surface's ${distances.length} nodes lie up to ${brief(most)} m from the structure's points`,
    );
    const left = distances.filter((distance) => distance > farthest).length;
    const doubts = [
      left > 0 && `${left} nodes are beyond 'mode mapping max distance'. They stay still, and their loads are lost.`,
      structureSize > 0 &&
        (least > this.size || structureSize > 30 * this.size || most > 30 * structureSize) &&
        `the structure is ${brief(structureSize)} m across, and the surface ${brief(this.size)} m; they are ${brief(least)} m apart. ${check}`,
      untwisted &&
        `the structure is a line of points along ${describePoint(untwisted)} without rotations, so the surface cannot twist about it.`,
      this.reaches.every((reach) => reach === 0) && 'no mode moves the surface.',
    ];
    for (const doubt of doubts) if (doubt) note('warning', `${key}: ${doubt}`);
  }
}
