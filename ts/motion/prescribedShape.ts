/** A mesh that follows `TR_n` functions of time. Each acts on the unmoved surface, and their effects add up. */
import type { Transform } from '../config/case.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import { zoneIds } from '../config/zones.js';
import { computeGeometry } from '../mesh/geometry.js';
import { onFirstRank } from '../parallel/communicator.js';
import { InputError, problemsOf } from '../support/errors.js';
import { add, brief, type Vector, vectorAt } from '../support/vector.js';
import { checkCells } from './deformation/applyTransforms.js';
import { Deformer, type DeformerContext } from './deformation/deformer.js';
import { differences, longest } from './deformation/points.js';
import type { Shape } from './meshMotion.js';

/** How many of a run's steps are searched for its largest deformation. Golden strides fall on every phase of a period. */
const [rehearsedSteps, goldenShare] = [24, (Math.sqrt(5) - 1) / 2];

export class PrescribedShape implements Shape {
  readonly #context: DeformerContext;
  readonly #functions: FunctionCaller;
  readonly #movers: readonly { transform: Transform; deformer: Deformer }[];
  readonly #unmoved: Float64Array;
  readonly #first: Float64Array;

  /** Collective. Leaves the mesh, whose nodes are in metres, in its shape at time 0. */
  constructor(context: DeformerContext, transforms: readonly Transform[], functions: FunctionCaller) {
    const { nodes } = context.mesh;
    this.#context = context;
    this.#functions = functions;
    this.#movers = transforms.map((transform) => ({ transform, deformer: new Deformer(context, transform) }));
    this.#unmoved = nodes.slice();
    this.#first = this.#spread(0);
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
    return differences(this.#spread(time), this.#first);
  }

  moveOf(point: Vector, zones: readonly number[], time: number): Vector {
    const points = Float64Array.from(point);
    return this.#movers
      .filter(({ transform }) => zoneIds(transform.zones, this.#context.zones).some((zone) => zones.includes(zone)))
      .map(({ transform: { func } }) =>
        [time, 0].map((at) => this.#functions.call(func, 'motion', { points, time: at })),
      )
      .reduce<Vector>((sum, [now, first]) => add(sum, vectorAt(differences(now, first), 0)), [0, 0, 0]);
  }

  check(time: number): void {
    const { mesh } = this.#context;
    const nodes = this.#spread(time).map((shift, k) => this.#unmoved[k] + shift);
    const reaches = this.#asked(time).map(longest);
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

  #spread(time: number): Float64Array {
    return this.#asked(time)
      .map((asked, k) => this.#movers[k].deformer.spread(asked))
      .reduce((sum, each) => sum.map((shift, k) => shift + each[k]));
  }
}
