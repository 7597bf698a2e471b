/** The discontinuous Galerkin scheme of the flow on one mesh. Implicit steps have its subcells' matrix. */
import type { HighOrder } from '../config/case.js';
import type { Stage, StepSize } from '../discretisation/discretisation.js';
import { type FlowState, flowWidth } from '../fv/finiteVolume.js';
import type { Place } from '../fv/place.js';
import type { FlowProblem, WallProximity } from '../fv/problem.js';
import type { Grouping } from '../mesh/weightedGraph.js';
import { scalars } from '../parallel/halo.js';
import { FlowPasses } from './flowPasses.js';
import { evenSizes } from './means.js';
import { NodalScheme } from './nodalScheme.js';
import { findNodePulls } from './pulls.js';
import { keepPositive, Shocks } from './shocks.js';
import { diffusionFactor, shockWeight } from './stability.js';
import type { Subcells, SubcellShapes } from './subcells.js';

export class Galerkin extends NodalScheme {
  readonly settings: HighOrder;
  readonly #passes: FlowPasses;
  readonly #shocks?: Shocks;
  readonly #shockWeight: number;
  #scratch?: FlowState;
  /** How far a ramp function or an edit has taken the CFL number past the one that frozen diffusion allows for. */
  #excess = 1;

  /** Collective. */
  constructor(place: Place, subcells: Subcells, shapes: SubcellShapes, problem: FlowProblem, walls: WallProximity) {
    const settings = problem.equations.highOrder!;
    const viscousFactor = problem.viscousFactor * diffusionFactor(settings);
    super(place, subcells, shapes, { ...problem, viscousFactor }, walls);
    const { shocks } = (this.settings = settings);
    this.#shocks = shocks && new Shocks(this, this.operators, subcells, shapes.areas, shocks);
    this.#shockWeight = shockWeight(settings) * problem.viscousFactor;
    const pulls = problem.gravity && findNodePulls(place.device, this.operators, shapes, problem.gravity);
    this.#passes = new FlowPasses(this, this.operators, subcells.firstPoint[0], settings, this.#shocks, pulls);
    const { sizes } = this.flow.shared;
    if (!sizes) return;
    place.device.upload(sizes, evenSizes(subcells, place.device.download(sizes)));
    place.halo.fill(sizes, scalars);
  }

  /** A polynomial's mean k may be negative, and so may omega's where some nodes have negative weights. */
  override toCellStates(values: Float64Array): Float64Array {
    const [width, { turbulence }] = [this.residualNames.length, this.problem];
    const means = this.toCells(values, width);
    if (turbulence?.model.name !== 'sst') return means;
    [turbulence.model.signedBelow, turbulence.initial[1]].forEach((least, k) => {
      for (let at = 0; at < means.length; at += width)
        if (means[at + flowWidth + k] <= 0) means[at + flowWidth + k] = least * means[at];
    });
    return means;
  }

  /** The elements, and one more group for the idle rows. */
  override get firstGrouping(): Grouping {
    const { cellOfRow, idleRows, mesh } = this.subcells;
    const groupOf = cellOfRow.slice();
    for (const row of idleRows) groupOf[row] = mesh.cellCount;
    return { groupOf, count: mesh.cellCount + Math.min(idleRows.length, 1) };
  }

  override setStep(size: StepSize): void {
    const { frozenCfl } = this.problem;
    if (size.kind === 'local' && frozenCfl) this.#excess = Math.max(size.cfl.flow / frozenCfl, 1);
    super.setStep(size);
  }

  override takeStage(stage: Stage, start: FlowState, latest: FlowState, residual: FlowState, result: FlowState): void {
    super.takeStage(stage, start, latest, residual, result);
    if (this.#shocks) this.keepPositive(result);
  }

  keepPositive(state: FlowState): void {
    keepPositive(this, this.operators, state);
  }

  /** Polynomials diffuse up to three times as fast as their subcells, so steps by that matrix alone would overshoot. */
  override get mostCaution(): number {
    return this.flow.plan.current.secondOrder ? 0.5 : 1;
  }

  override prepareMatrix(state: FlowState): void {
    const { current } = this.flow.plan;
    if (!current.secondOrder) return;
    current.secondOrder = 0;
    this.flow.evaluate(state, (this.#scratch ??= this.createState()));
    current.secondOrder = 1;
  }

  override showIdleFaces(): void {
    super.showIdleFaces();
    if (this.flow.plan.current.secondOrder) this.#passes.showJoinedFaces();
  }

  /** The `first order cycles` are the subcells' own. */
  protected override evaluate(state: FlowState, result: FlowState, isStage: boolean): void {
    if (!this.flow.plan.current.secondOrder) return super.evaluate(state, result, isStage);
    this.#passes.evaluate(state, result, isStage);
  }

  protected override findUnitSteps(): void {
    super.findUnitSteps(this.#excess * this.problem.viscousFactor);
    this.shareSteps(this.#excess * this.#shockWeight, this.#shocks?.smearing.strength);
  }
}
