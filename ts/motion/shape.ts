/** A mesh that follows some of its surfaces. Each acts on the unmoved mesh, and their effects add up. */
import type { Deformation } from '../config/case.js';
import { zoneIds } from '../config/zones.js';
import { computeGeometry } from '../mesh/geometry.js';
import { InputError, problemsOf } from '../support/errors.js';
import { move, standstill } from '../support/motion.js';
import { add, brief, subtract, type Vector } from '../support/vector.js';
import { checkCells } from './deformation/applyTransforms.js';
import type { Deformer, DeformerContext } from './deformation/deformer.js';
import { differences, longest } from './deformation/points.js';
import { rigidMotionBetween } from './rigidFit.js';

/** A function of time, or a structure. */
export interface Mover {
  readonly deformation: Deformation;
  readonly deformer: Deformer;
  readonly isPrescribed: boolean;
  /**
   * Collective. Its form is the displacements of the deformer's surface, unless it has `modes`. A structure gives its latest,
   * and the same array until that changes.
   */
  formAt(time: number): Float64Array;
  /** From modal coordinates to the displacements of the surface, and of this rank's nodes. */
  readonly modes?: Readonly<Record<'surfaceOf' | 'spread', (form: Float64Array) => Float64Array>>;
}

/** One for each mover. */
export type Forms = readonly Float64Array[];

const divergenceHint =
  ' If the structure should not go so far, its coupling has diverged: let it answer the flow more often, or more gently.';

export class Shape {
  /** At time 0. */
  readonly firstForms: Forms;
  readonly #context: DeformerContext;
  readonly #unmoved: Float64Array;
  readonly #firstShifts: Float64Array;
  /** What each mover's form last made of the nodes. */
  readonly #spreads: { readonly form: Float64Array; readonly shifts: Float64Array }[] = [];

  /** Collective. Leaves the mesh, whose nodes are in metres, in its shape at time 0. */
  constructor(
    context: DeformerContext,
    readonly movers: readonly Mover[],
  ) {
    const { nodes } = context.mesh;
    this.#context = context;
    this.#unmoved = nodes.slice();
    // A structure's first displacement comes later, so that a checkpoint knows the mesh without it.
    this.firstForms = this.formsAt(0).map((form, k) => (movers[k].isPrescribed ? form : new Float64Array(form.length)));
    this.#firstShifts = this.#spread(this.firstForms);
    this.check(this.firstForms, 0);
    this.#firstShifts.forEach((shift, k) => (nodes[k] += shift));
  }

  /** Collective. */
  formsAt(time: number): Forms {
    return this.movers.map((mover) => mover.formAt(time));
  }

  /** Collective. Of each node, from the shape at time 0. */
  movesFor(forms: Forms): Float64Array {
    return differences(this.#spread(forms), this.#firstShifts);
  }

  /** Of a point, in metres. Only a function that moves all of those zones, and as a rigid body, takes it along. */
  moveOf(point: Vector, zones: readonly number[], forms: Forms): Vector {
    let sum: Vector = [0, 0, 0];
    for (const [k, { deformation, deformer, isPrescribed }] of this.movers.entries()) {
      const moved = zoneIds(deformation.zones, this.#context.zones);
      if (!isPrescribed || !zones.every((zone) => moved.includes(zone))) continue;
      const [before, after] = [this.firstForms, forms].map((each) =>
        each[k].map((shift, at) => deformer.surface.points[at] + shift),
      );
      sum = add(sum, subtract(move(rigidMotionBetween(before, after) ?? standstill, point), point));
    }
    return sum;
  }

  /** Collective, and slow. Refuses a shape that turns cells inside out. */
  check(forms: Forms, time: number): void {
    const { mesh } = this.#context;
    const nodes = this.#spread(forms).map((shift, k) => this.#unmoved[k] + shift);
    const reaches = forms.map((form, k) => longest(this.movers[k].modes?.surfaceOf(form) ?? form));
    const reach = Math.max(...reaches);
    const { deformation, isPrescribed } = this.movers[Math.max(reaches.indexOf(reach), 0)];
    const before = computeGeometry({ ...mesh, nodes: this.#unmoved });
    const problems = problemsOf(() => checkCells({ ...this.#context, mesh: { ...mesh, nodes } }, deformation, before));
    const lead = `${time > 0 ? `at ${brief(time)} s, ` : ''}with the surface ${brief(reach)} m from its place`;
    if (problems.length > 0)
      throw new InputError(
        problems.map((each) => ({
          ...each,
          message: `${lead}, ${each.message}`,
          remedy: `${each.remedy}${isPrescribed ? '' : divergenceHint}`,
        })),
      );
  }

  #spread(forms: Forms): Float64Array {
    forms.forEach((form, k) => {
      if (this.#spreads[k]?.form !== form)
        this.#spreads[k] = { form, shifts: (this.movers[k].modes ?? this.movers[k].deformer).spread(form) };
    });
    return this.#spreads.map(({ shifts }) => shifts).reduce((sum, each) => sum.map((shift, k) => shift + each[k]));
  }
}
