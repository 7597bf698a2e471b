/** A mesh that follows `TR_n` functions of time. Each acts on the unmoved surface, and their effects add up. */
import type { Transform } from '../config/case.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import { zoneIds } from '../config/zones.js';
import { computeGeometry } from '../mesh/geometry.js';
import { onFirstRank } from '../parallel/communicator.js';
import { InputError, problemsOf } from '../support/errors.js';
import { move, standstill } from '../support/motion.js';
import { add, brief, subtract, type Vector } from '../support/vector.js';
import { checkCells } from './deformation/applyTransforms.js';
import { Deformer, type DeformerContext } from './deformation/deformer.js';
import { differences, longest } from './deformation/points.js';
import type { Shape } from './meshMotion.js';
import { rigidMotionBetween } from './rigidFit.js';

/** How many of a run's steps are searched for its largest deformation. Golden strides fall on every phase of a period. */
const [rehearsedSteps, goldenShare] = [24, (Math.sqrt(5) - 1) / 2];

export class PrescribedShape implements Shape {
  readonly #context: DeformerContext;
  readonly #functions: FunctionCaller;
  readonly #movers: readonly { transform: Transform; deformer: Deformer }[];
  readonly #unmoved: Float64Array;
  /** The nodes' displacements at time 0, and the surfaces' then and now. */
  readonly #first: Float64Array;
  readonly #firstAsked: readonly Float64Array[];
  #latestAsked: readonly Float64Array[];

  /** Collective. Leaves the mesh, whose nodes are in metres, in its shape at time 0. */
  constructor(context: DeformerContext, transforms: readonly Transform[], functions: FunctionCaller) {
    const { nodes } = context.mesh;
    this.#context = context;
    this.#functions = functions;
    this.#movers = transforms.map((transform) => ({ transform, deformer: new Deformer(context, transform) }));
    this.#unmoved = nodes.slice();
    this.#latestAsked = this.#firstAsked = this.#asked(0);
    this.#first = this.#spread(this.#firstAsked);
    this.check(0);
    this.#first.forEach((shift, k) => (nodes[k] += shift));
  }

  /** Collective. Refuses the run now if the surface's farthest reach would invert cells. */
  rehearse({ steps, timeStep }: { readonly steps: number; readonly timeStep: number }): void {
    const chosen = Array.from({ length: rehearsedSteps }, (_, k) =>
      Math.ceil(Math.floor(steps) * (1 - ((k * goldenShare) % 1))),
    );
    const reaches = [...new Set(chosen)].map((step) => {
      const time = step * timeStep;
      return { time, reach: Math.max(...this.#asked(time).map(longest)) };
    });
    const { time, reach } = reaches.reduce((a, b) => (b.reach > a.reach ? b : a));
    this.check(time);
    const keys = this.#movers.map(({ transform }) => transform.key).join(', ');
    this.#context.note(
      'info',
      `${keys}: the surface moves in time, by about ${brief(Number(reach.toPrecision(2)))} m at most`,
    );
  }

  movesAt(time: number): Float64Array {
    return differences(this.#spread((this.#latestAsked = this.#asked(time))), this.#first);
  }

  /** Only a block that moves all of those zones, and as a rigid body, takes the point along. */
  moveOf(point: Vector, zones: readonly number[]): Vector {
    return this.#movers.reduce<Vector>(
      (sum, { transform, deformer }, k) => {
        const moved = zoneIds(transform.zones, this.#context.zones);
        if (!zones.every((zone) => moved.includes(zone))) return sum;
        const [before, after] = [this.#firstAsked, this.#latestAsked].map((asked) =>
          asked[k].map((shift, at) => deformer.surface.points[at] + shift),
        );
        return add(sum, subtract(move(rigidMotionBetween(before, after) ?? standstill, point), point));
      },
      [0, 0, 0],
    );
  }

  check(time: number): void {
    const { mesh } = this.#context;
    const asked = this.#asked(time);
    const nodes = this.#spread(asked).map((shift, k) => this.#unmoved[k] + shift);
    const reaches = asked.map(longest);
    const { transform } = this.#movers[reaches.indexOf(Math.max(...reaches))];
    const before = computeGeometry({ ...mesh, nodes: this.#unmoved });
    const problems = problemsOf(() => checkCells({ ...this.#context, mesh: { ...mesh, nodes } }, transform, before));
    if (problems.length > 0)
      throw new InputError(problems.map((each) => ({ ...each, message: `at ${brief(time)} s, ${each.message}` })));
  }

  /** The displacements of each block's surface. */
  #asked(time: number): Float64Array[] {
    return onFirstRank(this.#context.communicator, () =>
      this.#movers.map(
        ({
          transform: { func },
          deformer: {
            surface: { points },
          },
        }) => differences(this.#functions.call(func, 'motion', { points, time }), points),
      ),
    );
  }

  #spread(asked: readonly Float64Array[]): Float64Array {
    return asked
      .map((own, k) => this.#movers[k].deformer.spread(own))
      .reduce((sum, each) => sum.map((shift, k) => shift + each[k]));
  }
}
