/** The finite-volume discretisation of a run: one mesh, or several that give each other values. */
import type { Discretisation, Fault, Stage, StepSize } from '../discretisation/discretisation.js';
import type { Donations } from './donations.js';
import type { FiniteVolume, FlowState } from './finiteVolume.js';
import { Replays } from './replays.js';

/** One for each mesh. */
export type FlowStates = readonly FlowState[];

export class JoinedMeshes implements Discretisation<FlowStates> {
  /** Where meshes move within an explicit step: puts them where they are when that share of it has passed. */
  reach?: (passed: number) => void;
  readonly #replays: Replays;

  constructor(
    readonly schemes: readonly FiniteVolume[],
    readonly donations?: Donations,
  ) {
    this.#replays = new Replays(schemes);
  }

  createState(): FlowStates {
    return this.schemes.map((scheme) => scheme.createState());
  }

  beginCycle(cycle: number): boolean {
    return this.schemes.map(({ flow }) => flow.plan.beginCycle(cycle)).includes(true);
  }

  residual(states: FlowStates, _time: number, results: FlowStates, isStage = false): void {
    this.donations?.fill(states, true);
    this.schemes.forEach((scheme, k) => scheme.residual(states[k], results[k], isStage));
  }

  leastUnitStep(): number {
    return Math.min(...this.schemes.map((scheme) => scheme.leastUnitStep()));
  }

  setStep(size: StepSize): void {
    for (const scheme of this.schemes) scheme.setStep(size);
  }

  takeStage(stage: Stage, start: FlowStates, latest: FlowStates, residual: FlowStates, result: FlowStates): void {
    this.schemes.forEach((scheme, k) => scheme.takeStage(stage, start[k], latest[k], residual[k], result[k]));
    this.reach?.(stage.to);
  }

  repeat(key: readonly unknown[], work: () => void): void {
    // No two steps of a moving mesh launch the same kernels.
    if (this.reach) work();
    else this.#replays.repeat(key, work);
  }

  freezeLimiter(): boolean {
    return this.schemes.map(({ flow }) => flow.plan.freeze()).includes(true);
  }

  thawLimiter(): void {
    for (const { flow } of this.schemes) flow.plan.thaw();
  }

  findFault(states: FlowStates): Fault | undefined {
    for (const [mesh, scheme] of this.schemes.entries()) {
      const fault = scheme.findFault(states[mesh]);
      if (fault) return { ...fault, mesh };
    }
    return undefined;
  }
}
