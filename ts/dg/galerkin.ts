/**
 * The discontinuous Galerkin scheme on one mesh. It is the finite-volume scheme of its subcells, with another residual:
 * so it has the same stages, time terms, boundary conditions and sources, and that scheme's matrix for implicit steps.
 */
import type { HighOrder } from '../config/case.js';
import * as kernels from '../device/generated/kernels.js';
import type { Stage, StepSize } from '../discretisation/discretisation.js';
import { FiniteVolume, type FlowState, flowWidth } from '../fv/finiteVolume.js';
import { uploadGrid } from '../fv/grid.js';
import type { Place } from '../fv/place.js';
import type { FlowProblem, WallProximity } from '../fv/problem.js';
import type { Grouping } from '../mesh/weightedGraph.js';
import { scalars } from '../parallel/halo.js';
import { pickRows } from '../support/arrays.js';
import { role } from '../support/roles.js';
import { FlowPasses } from './flowPasses.js';
import { evenSizes, meansOf } from './means.js';
import { Operators } from './operators.js';
import { keepPositive, Shocks } from './shocks.js';
import { diffusionFactor, shockWeight, stepShare } from './stability.js';
import type { Subcells, SubcellShapes } from './subcells.js';

export class Galerkin extends FiniteVolume {
  readonly settings: HighOrder;
  readonly #operators: Operators;
  readonly #passes: FlowPasses;
  readonly #shocks?: Shocks;
  readonly #shockWeight: number;
  #scratch?: FlowState;
  /** How far a ramp function or an edit has taken the CFL number past the one that frozen diffusion allows for. */
  #excess = 1;

  /** Collective. */
  constructor(
    place: Place,
    readonly subcells: Subcells,
    shapes: SubcellShapes,
    problem: FlowProblem,
    walls: WallProximity,
  ) {
    const settings = problem.equations.highOrder!;
    const viscousFactor = problem.viscousFactor * diffusionFactor(settings);
    super(place, uploadGrid(place, shapes.geometry, problem), { ...problem, viscousFactor, hasIdleCells: true }, walls);
    const { bias, shocks } = (this.settings = settings);
    this.#operators = new Operators(place, subcells, shapes, { bias, planeNormal: problem.plane?.normal });
    this.#shocks = shocks && new Shocks(this, this.#operators, subcells, shapes.areas, shocks);
    this.#shockWeight = shockWeight(settings) * problem.viscousFactor;
    this.#passes = new FlowPasses(this, this.#operators, subcells.firstPoint[0], settings, this.#shocks);
    const roles = new Float64Array(place.mesh.cellCount).fill(role.active);
    for (const row of subcells.idleRows) roles[row] = role.hole;
    this.setRoles(roles);
    const { sizes } = this.flow.shared;
    if (!sizes) return;
    place.device.upload(sizes, evenSizes(subcells, place.device.download(sizes)));
    place.halo.fill(sizes, scalars);
  }

  override centres(): Float64Array {
    return this.subcells.positions;
  }

  override cellOf(row: number): number {
    return this.subcells.cellOfRow[row];
  }

  override toCells(values: Float64Array, width: number): Float64Array {
    return meansOf(this.subcells, values, width);
  }

  override fromCells(values: Float64Array, width: number): Float64Array {
    return pickRows(values, this.subcells.cellOfRow, width);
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

  override blank(residual: FlowState): void {
    if (this.subcells.idleRows.length > 0) super.blank(residual);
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
    keepPositive(this, this.#operators, state);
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
    this.#operators.launchOnElements(kernels.shareSteps, ({ elements, nodes, element }) => ({
      elements,
      nodes,
      share: stepShare(element.space),
      shockWeight: this.#excess * this.#shockWeight,
      smearing: this.#shocks?.smearing.strength,
      unitStep: this.unitStep,
    }));
  }
}
