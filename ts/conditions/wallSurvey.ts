/** Where points lie relative to the walls, which are spread over ranks. All of it is collective. */
import type { BoundaryCondition, Case } from '../config/case.js';
import { type Height, heightAbove, levelTriangles } from '../mesh/ground.js';
import { facesOf, type LocalMesh, type Patch } from '../mesh/localMesh.js';
import { flatten, type MidPlane } from '../mesh/midPlane.js';
import { PeriodicImages } from '../mesh/periodicImages.js';
import { triangulateFaces } from '../mesh/triangles.js';
import { TriangleTree } from '../mesh/triangleTree.js';
import { allGather, allReduce, type Communicator } from '../parallel/communicator.js';
import { middleOf } from '../parallel/extent.js';
import { distancesToWalls } from '../parallel/wallDistance.js';
import { concatenated } from '../support/arrays.js';
import { distinctPeriods, type Motion, seenFrom } from '../support/motion.js';
import { type Vector, vectorAt } from '../support/vector.js';

export const holdsFluid = (condition: BoundaryCondition): boolean =>
  condition.type === 'wall' && condition.kind !== 'slip';

export class WallSurvey {
  /** Those of an overset run's other meshes. */
  others: readonly WallSurvey[] = [];
  readonly #grounds = new Map<string, Height | undefined>();

  constructor(
    private readonly communicator: Communicator,
    private readonly loaded: {
      readonly mesh: LocalMesh;
      readonly settings: Case;
      readonly conditions: readonly BoundaryCondition[];
    },
    private readonly origin: Vector,
    private readonly plane?: MidPlane,
  ) {}

  /** Whether this mesh has any from which distances count. */
  get exist(): boolean {
    return this.#patches(false).length > 0;
  }

  /** By which the mesh repeats. */
  get periods(): Motion[] {
    return distinctPeriods(
      this.loaded.conditions.flatMap((each) => (each.type === 'periodic' ? seenFrom(this.origin, each.motion) : [])),
    );
  }

  /** Towards where the mesh is now, if it repeats. */
  images(): PeriodicImages | undefined {
    const { periods } = this;
    return periods.length > 0
      ? new PeriodicImages(periods, middleOf(this.communicator, this.loaded.mesh.nodes))
      : undefined;
  }

  /** To the walls of all meshes that hold the fluid, or in inviscid flow to all walls. `own` may be known already. */
  distances(points: Float64Array, own = this.ownDistances(points)): Float64Array {
    return this.others.reduce((least, other) => {
      const near = other.images()?.nearest(points) ?? points.slice();
      const theirs = other.ownDistances(other.plane ? flatten(near, other.plane) : near);
      return theirs.map((distance, point) => Math.min(distance, least[point]));
    }, own);
  }

  /** To those of this mesh. */
  ownDistances(points: Float64Array): Float64Array {
    return distancesToWalls(
      this.communicator,
      triangulateFaces(this.loaded.mesh, this.#faces(false)),
      points,
      this.periods,
    );
  }

  /** What `valueOn` gives for the face of those walls that is nearest to each point. */
  nearestValues(points: Float64Array, valueOn: (face: number) => number): Float64Array {
    const { communicator } = this;
    const faces = this.#faces(false);
    const values = Float64Array.from(faces, valueOn);
    const extremes = [1, -1].map((sign) => values.reduce((most, value) => Math.max(most, sign * value), -Infinity));
    const [most, negated] = allReduce(communicator, 'maximum', extremes);
    const found = new Float64Array(points.length / 3);
    if (most <= -negated) return found.fill(Math.max(most, 0));

    const spread: number[] = [];
    const triangles = triangulateFaces(this.loaded.mesh, faces, (item) => spread.push(values[item]));
    const [tree, all] = [
      new TriangleTree(allGather(communicator, triangles)),
      allGather(communicator, Float64Array.from(spread)),
    ];
    return found.map((_, point) => {
      tree.distanceTo(...vectorAt(points, point));
      return all[tree.nearest];
    });
  }

  /** Gives the height of a point above the wall straight below it, unless no wall faces up. */
  ground(up: Vector): Height | undefined {
    if (!this.#grounds.has(String(up))) this.#grounds.set(String(up), this.#findGround(up));
    return this.#grounds.get(String(up));
  }

  #findGround(up: Vector): Height | undefined {
    const own = [this, ...this.others].map((each) =>
      levelTriangles(triangulateFaces(each.loaded.mesh, each.#faces(true)), up),
    );
    const triangles = allGather(this.communicator, concatenated(own));
    return triangles.length > 0 ? heightAbove(triangles, up) : undefined;
  }

  #faces(withSlip: boolean): Int32Array {
    return facesOf(this.#patches(withSlip));
  }

  #patches(withSlip: boolean): Patch[] {
    const { mesh, settings, conditions } = this.loaded;
    const counts = (condition: BoundaryCondition): boolean =>
      withSlip || settings.equations.set === 'euler' ? condition.type === 'wall' : holdsFluid(condition);
    return mesh.patches.filter((_, k) => counts(conditions[k]));
  }
}
