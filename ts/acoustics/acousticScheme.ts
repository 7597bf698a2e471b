/**
 * The acoustic equations on one mesh of elements. Its state is a `Wave`, and what observers read as the flow is that
 * perturbation. It takes only steps of physical time.
 */
import { type Field, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { NodalScheme } from '../dg/nodalScheme.js';
import type { Fault, Stage, StepSize } from '../discretisation/discretisation.js';
import { type FlowState, flowWidth } from '../fv/finiteVolume.js';
import { waveWidth } from './samples.js';
import { type WaveField, WavePasses } from './wavePasses.js';

const { Wave, Primitive, Conserved } = kernels.records;

export class AcousticScheme extends NodalScheme {
  readonly passes = new WavePasses(this, this.operators, this.subcells.firstPoint[0]);
  readonly #propagates = this.problem.equations.acoustics!.propagates;
  /** The shares of the step in hand that have passed at the state, and at the latest stage. */
  readonly #passed = { state: 0, stage: 0 };

  /** Collective. From primitive variables at each node. They set the time steps for good. */
  setMean(mean: Float64Array): void {
    const [{ device }, { primitive }] = [this.place, this.flow.shared];
    this.passes.setMean(mean);
    device.upload(primitive, mean);
    super.findUnitSteps();
    this.shareSteps();
    device.upload(primitive, new Float64Array(mean.length));
  }

  /** Brings the sources to the step that follows so many. Users' functions are called here. */
  beginStep(steps: number): void {
    for (const { samples } of this.passes.sources) samples.beginStep(steps);
    for (const { speeds } of this.passes.rims) speeds?.beginStep(steps);
    this.#passed.state = this.#passed.stage = 0;
  }

  override createState(): FlowState {
    return this.place.device.allocate(this.place.mesh.cellCount, waveWidth);
  }

  override setStep(size: StepSize): void {
    super.setStep(size);
    this.#passed.state = 1;
  }

  override takeStage(stage: Stage, start: FlowState, latest: FlowState, residual: FlowState, result: FlowState): void {
    this.#passed.stage = stage.to;
    if (this.#propagates) super.takeStage(stage, start, latest, residual, result);
  }

  override get replayKey(): unknown[] {
    return [this, this.#passed.state, this.#passed.stage];
  }

  /** Under the flow's names: that of density is pressure's over the squared speed of sound in the reference state. */
  override residualNorms(residual: FlowState, perVolume: boolean): number[] {
    const norms = super.residualNorms(residual, perVolume);
    return [norms[Wave.pressure] / this.problem.gas.gamma, ...norms];
  }

  /** The whole flow, with the mean, so that any program can read a checkpoint as a flow's. */
  override toCellStates(waves: Float64Array): Float64Array {
    const { gamma } = this.problem.gas;
    const flows = this.place.device.download(this.passes.mean, upTo(this.place.mesh.cellCount));
    for (let at = 0, own = 0; at < flows.length; at += flowWidth, own += waveWidth) {
      const [rise, pressure] = [waves[own + Wave.pressure], flows[at + Primitive.pressure]];
      const density = (flows[at + Primitive.density] *= 1 + rise / (gamma * pressure));
      flows[at + Conserved.energy] = (pressure + rise) / (gamma - 1);
      for (let axis = 0; axis < 3; axis++) {
        const speed = flows[at + Primitive.velocity + axis] + waves[own + Wave.velocity + axis];
        flows[at + Conserved.momentum + axis] = density * speed;
        flows[at + Conserved.energy] += 0.5 * density * speed ** 2;
      }
    }
    return this.toCells(flows, flowWidth);
  }

  override shown(quantity: 'mean' | 'sponge' | 'forcing'): Field {
    return quantity === 'forcing' ? this.passes.forcing(this.#passed.state) : this.passes[quantity];
  }

  override showIdleFaces(): void {
    this.passes.showFaces();
  }

  override findFault(state: FlowState, firstRow = 0, endRow = Infinity): Omit<Fault, 'mesh'> | undefined {
    const { device, mesh } = this.place;
    const rows = { begin: firstRow, end: this.#propagates ? Math.min(endRow, mesh.cellCount) : firstRow };
    const [row] = device.reduce(kernels.firstUnboundedWave, { state: state as WaveField }, rows);
    if (row === Infinity) return undefined;
    const value = device.download(state, { begin: row, end: row + 1 })[Wave.pressure];
    return { variable: 'pressure', value, cell: this.cellOf(row) };
  }

  protected override evaluate(state: FlowState, result: FlowState, isStage: boolean): void {
    if (!this.#propagates) return;
    this.passes.evaluate(state as WaveField, result as WaveField, this.#passed[isStage ? 'stage' : 'state']);
  }

  /** `setMean` has found them. */
  protected override findUnitSteps(): void {
    return;
  }
}
