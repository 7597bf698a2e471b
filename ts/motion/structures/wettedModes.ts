/** A structure's modes on the boundaries that it wets: displacements go one way, and loads come back by the transpose. */
import type { ModalModel } from '../../config/case.js';
import { facesOf, type Patch } from '../../mesh/localMesh.js';
import { allReduce } from '../../parallel/communicator.js';
import { add, cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { areaVectors, forEachEdge, placesAmong, type Polygons } from '../deformation/boundary.js';
import type { Deformer, DeformerContext } from '../deformation/deformer.js';
import { differences, flatten, longest, sizeOf, weightedSum } from '../deformation/points.js';
import { ModeCarrier } from './carryModes.js';
import type { ChosenModes } from './chosenModes.js';
import { reviewMapping } from './reviewMapping.js';

/** Each takes 24 bytes for every node of the mesh. */
const mostSuperposed = 40;

/** Each corner's share of a face. They make its centroid, so that a force there has the same moment at the corners. */
function cornerShares(corners: readonly Vector[]): number[] {
  const hub = scale(corners.reduce(add), 1 / corners.length);
  const fan = corners.map((corner, k) => cross(subtract(corner, hub), subtract(corners.at(k - 1)!, hub)));
  const whole = fan.reduce(add);
  const parts = fan.map((area) => dot(area, whole) / dot(whole, whole));
  return parts.map((part, k) => (part + parts[(k + 1) % parts.length] + 1 / parts.length) / 3 || 0);
}

function exposureOf(surface: Polygons, shape: Float64Array): number {
  const [areas, { faceStart }] = [areaVectors(surface), surface];
  let sum = 0;
  forEachEdge(surface, (point, _, face) => {
    const area = vectorAt(areas, face);
    sum += dot(area, vectorAt(shape, point)) ** 2 / ((norm(area) || 1) * (faceStart[face + 1] - faceStart[face]));
  });
  return sum;
}

export class WettedModes {
  /** Each mode's greatest displacement on the surface. */
  readonly reaches: readonly number[];
  /** For each mode, the integral of the square of its displacement along the normal. */
  readonly exposures: readonly number[];
  /** Of the surface. */
  readonly size: number;
  /** What `forcing` gives each mode at its peak. */
  readonly forcing: readonly number[];
  /** Collective. */
  readonly spread: (form: Float64Array) => Float64Array;
  readonly #context: DeformerContext;
  readonly #numbers: readonly number[];
  /** For each mode: on the whole surface's points, and on this rank's faces. */
  readonly #onPoints: readonly Float64Array[];
  readonly #onFaces: readonly Float64Array[];

  constructor(
    context: DeformerContext,
    model: ModalModel,
    chosen: ChosenModes,
    deformer: Deformer,
    patches: readonly Patch[],
  ) {
    const [{ surface, normal }, { points, modes, numbers }] = [deformer, chosen];
    const [places, grids] = [surface.points, points].map((each) => flatten(each.slice(), normal));
    const carrier = new ModeCarrier(grids, modes, places, normal !== undefined);
    const shapes = modes.map(() => new Float64Array(places.length));
    carrier.distances.forEach((distance, point) => {
      if (distance <= model.farthest)
        carrier.at(vectorAt(places, point)).forEach((move, k) => shapes[k].set(move, 3 * point));
    });
    this.#context = context;
    this.#numbers = numbers;
    this.#onPoints = shapes.map((shape) => deformer.granted(shape));
    this.#onFaces = this.#averageOnFaces(deformer, patches);
    this.reaches = this.#onPoints.map(longest);
    this.exposures = this.#onPoints.map((shape) => exposureOf(surface, shape));
    this.size = sizeOf(places);
    const superposed =
      model.method.type !== 'rbf' &&
      modes.length <= mostSuperposed &&
      deformer.superposition(this.#onPoints, 1e-5 * this.size);
    this.spread = (form) => (superposed ? superposed(this.coordinatesOf(form)) : deformer.spread(this.surfaceOf(form)));
    const location = model.forcing && vectorAt(flatten(Float64Array.from(model.forcing.location), normal), 0);
    this.forcing = location ? carrier.at(location).map((move) => dot(move, model.forcing!.force)) : modes.map(() => 0);
    const sizes = { surface: this.size, structure: sizeOf(grids) };
    const held = shapes.map(
      (shape, k) => longest(differences(flatten(shape, normal), this.#onPoints[k])) / longest(shape),
    );
    reviewMapping(context, model, chosen, { carrier, sizes, location, held, reaches: this.reaches });
  }

  /** A form has the coordinates in the places that their modes have in the file, so that it outlasts a change of the list. */
  formOf(coordinates: readonly number[]): Float64Array {
    const form = new Float64Array(Math.max(...this.#numbers) + 1);
    this.#numbers.forEach((number, k) => (form[number] = coordinates[k]));
    return form;
  }

  coordinatesOf(form: Float64Array): number[] {
    return this.#numbers.map((number) => form.at(number) ?? 0);
  }

  surfaceOf(form: Float64Array): Float64Array {
    return weightedSum(this.#onPoints, this.coordinatesOf(form));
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
}
