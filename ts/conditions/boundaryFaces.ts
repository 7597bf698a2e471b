/** This rank's faces under one boundary condition, and what is given on them. */
import type { Patch } from '../device/generated/kernels.js';
import type { Exit } from '../fv/problem.js';
import type { Geometry } from '../mesh/geometry.js';
import { facesOf } from '../mesh/localMesh.js';
import { allReduce } from '../parallel/communicator.js';
import { pickRows } from '../support/arrays.js';
import { norm, scale, type Vector, vectorAt } from '../support/vector.js';
import type { LocalState, Places } from './localStates.js';
import type { Site } from './site.js';

/** One row of `Given`, in SI units. */
export interface FaceValues {
  readonly state: LocalState;
  /** Of an inflow, whose state is then its reservoir's. Zero is along the normal. */
  readonly direction?: Vector;
  readonly massFlux?: number;
  readonly spin?: Vector;
  readonly wallTemperature?: number;
  readonly roughness?: number;
}

export interface PosedBoundary {
  readonly kind: Patch['kind'];
  /** One for each face if it `varies`, and otherwise one for all. */
  readonly values: readonly FaceValues[];
  readonly varies: boolean;
  readonly sheared?: boolean;
  readonly hasWallLaw?: boolean;
  readonly exit?: Exit;
  /** The mass that should leave, in kg/s, where that is given. */
  readonly rate?: number;
  /** The speed that it gives the flow, where its states do not show that. */
  readonly speed?: number;
}

/** It keeps its own copy of their geometry, since a driven condition is posed again and again. */
export class BoundaryFaces implements Places {
  readonly faces: Int32Array;
  readonly points: Float64Array;
  readonly #site: Site;
  readonly #areaVectors: Float64Array;
  readonly #sweeps?: Float64Array;
  #wallDistances?: Float64Array;

  constructor(
    site: Site,
    { faceCentre, faceArea, faceSweep }: Geometry,
    readonly patches: readonly number[],
  ) {
    this.faces = facesOf(patches.map((k) => site.mesh.patches[k]));
    this.points = pickRows(faceCentre, this.faces, 3);
    this.#site = site;
    this.#areaVectors = pickRows(faceArea, this.faces, 3);
    this.#sweeps = faceSweep && pickRows(faceSweep, this.faces, 1);
  }

  wallDistances(): Float64Array {
    return (this.#wallDistances ??= this.#site.walls.distances(this.points));
  }

  /** Itself, or a single place that stands for all. */
  places(varies: boolean): Places {
    return varies ? this : { points: new Float64Array(3), wallDistances: () => new Float64Array(1) };
  }

  centre(item: number): Vector {
    return vectorAt(this.points, item);
  }

  area(item: number): number {
    return norm(vectorAt(this.#areaVectors, item));
  }

  /** Out of the fluid. */
  normal(item: number): Vector {
    return scale(vectorAt(this.#areaVectors, item), 1 / (this.area(item) || 1));
  }

  /** In m/s. */
  normalSpeed(item: number): number {
    return ((this.#sweeps?.[item] ?? 0) * this.#site.units.speed) / (this.area(item) || 1);
  }

  /** Collective. Over the faces of all ranks. */
  integral(value: (item: number) => number): number {
    const own = this.faces.reduce((sum, _, item) => sum + this.area(item) * value(item), 0);
    return allReduce(this.#site.communicator, 'sum', [own])[0];
  }
}
