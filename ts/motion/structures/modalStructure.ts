/** A `modal model`: it is iterated with the flow inside each real time step, and relaxes to its static shape in a steady run. */
import type { Case, ModalModel } from '../../config/case.js';
import type { Note } from '../../config/findings.js';
import { soundSpeed } from '../../config/schema/motions.js';
import { densityOf } from '../../config/units.js';
import { type PartReader, type PartWriter, restoreNumbers, saveNumbers } from '../../discretisation/stateful.js';
import type { Patch } from '../../mesh/localMesh.js';
import { brief } from '../../support/vector.js';
import { Deformer, type DeformerContext } from '../deformation/deformer.js';
import { type ChosenModes, modalColumns } from './chosenModes.js';
import { accelerations, extentOf, type ModalState, ModalStep, type Oscillators } from './modalStep.js';
import { type Beat, patchesOf, type Structure } from './structure.js';
import { WettedModes } from './wettedModes.js';

/** Shares by which a structure may miss agreeing with the flow: at the end of a run or of many steps, and of any one. */
const [notableMiss, grossMiss] = [0.02, 0.3];
/** Of the surface's size. */
const roundOff = 1e-13;

/** With the flow's forces that were assumed in finding it. */
type Estimate = ModalState & { readonly g: readonly number[] };

export class ModalStructure implements Structure {
  readonly isPrescribed = false;
  readonly tiedToFlow = true;
  readonly partName: string;
  readonly deformer: Deformer;
  readonly patches: readonly Patch[];
  readonly columns: readonly string[];
  readonly modes: WettedModes;
  readonly #oscillators: Oscillators;
  /** At the end of the last whole step or steady cycle. */
  #settled: Estimate;
  /** What the mesh is given, and the best estimate, which may be too little different to be worth a new mesh. */
  #trial: Estimate;
  #best: Estimate;
  /** In a steady run, what the mesh had in the last cycle. */
  #proven?: Estimate;
  #form: Float64Array;
  #forces: readonly number[];
  /** `peak` is that of the density residual while a steady run holds the structure back, and `gasShare` corrects the added masses. */
  readonly #memory = { isStatic: 0, inMotion: 0, released: 0, peak: 0, gasShare: 1 };
  #step?: ModalStep;
  readonly #tally = { steps: 0, loose: 0, worst: 0, miss: 0, reach: 0 };

  constructor(
    private readonly context: DeformerContext,
    readonly deformation: ModalModel,
    private readonly chosen: ChosenModes,
    private readonly settings: Case,
  ) {
    const none = chosen.modes.map(() => 0);
    this.partName = deformation.key;
    this.deformer = new Deformer(context, deformation);
    this.patches = patchesOf(context, deformation);
    this.columns = modalColumns(deformation, chosen);
    this.modes = new WettedModes(context, deformation, chosen, this.deformer, this.patches);
    const frequencies = chosen.modes.map(({ frequency }) => 2 * Math.PI * frequency);
    this.#oscillators = { frequencies, damping: chosen.damping, reaches: this.modes.reaches, ...deformation.newmark };
    this.#settled = this.#trial = this.#best = { q: chosen.displacement, v: none, a: none, g: none };
    this.#forces = none;
    this.#form = this.modes.formOf(chosen.displacement);
  }

  get #isSteady(): boolean {
    return this.settings.marching.stepping.kind === 'steady';
  }

  formAt(): Float64Array {
    return this.#form;
  }

  values(): number[] {
    return this.#best.q.flatMap((q, k) => [q, this.#forces[k]]);
  }

  begin(beat: Beat, isRestart: boolean): void {
    const [memory, { displacement, velocity }] = [this.#memory, this.chosen];
    if (this.#isSteady) memory.inMotion = 0;
    if (isRestart && memory.peak === 0) memory.released = 1;
    if (memory.isStatic && !this.#isSteady) {
      this.#settled = { ...this.#settled, q: this.#settled.q.map((q, k) => q + displacement[k]) };
      this.#take(this.#settled);
    }
    memory.isStatic = Number(this.#isSteady);
    if (memory.inMotion && [...displacement, ...velocity].some(Boolean))
      this.context.note(
        'info',
        `${this.partName}: it is already in motion, so its initial displacement and velocity are not used`,
      );
    if (!memory.inMotion) this.#readForces(beat);
  }

  beginStep({ time, timeStep: length }: Beat): void {
    const [{ reference, material }, { size, exposures }] = [this.settings, this.modes];
    // The surface carries along about as much gas as sound reaches in a step, or as lies within its own radius.
    const depth = this.#memory.gasShare * Math.min(soundSpeed(material, reference.temperature) * length, size / 2);
    const addedMasses = exposures.map(
      (area) => Math.abs(this.deformation.fluidScale) * densityOf(reference, material) * depth * area,
    );
    const from = this.#memory.inMotion ? this.#settled : this.#release(time - length, addedMasses);
    this.#step = new ModalStep(this.#oscillators, from, length, this.#applied(time), addedMasses);
    const g = this.#step.predict(from.g);
    this.#take({ ...this.#step.end(g), g });
  }

  afterCycle(beat: Beat): boolean {
    const isDue = beat.inner % this.deformation.updateFrequency === 0 || beat.isLastInner || beat.flowConverged;
    this.#readForces(beat);
    if (this.#isSteady) return this.#relax(beat, isDue) <= beat.tolerance;
    // The steady cycles before an unsteady run hold the structure still.
    return !this.#step || (isDue && this.#iterate(this.#step, beat) <= beat.tolerance);
  }

  settle(): void {
    const tally = this.#tally;
    this.#settled = this.#best;
    tally.reach = Math.max(this.#isSteady ? 0 : tally.reach, extentOf(this.#oscillators, this.#best.q));
    if (!this.#step) return;
    Object.assign(this.#memory, {
      inMotion: 1,
      gasShare: Math.min(Math.max(this.#memory.gasShare * this.#step.correction, 0.1), 10),
    });
    // The last answer has mended all of the miss that does not come back as force.
    const left = tally.miss * this.#step.feedback;
    Object.assign(tally, {
      steps: tally.steps + 1,
      loose: tally.loose + Number(left > notableMiss),
      worst: Math.max(tally.worst, left),
    });
  }

  retract(): void {
    this.#settled = this.#proven ?? this.#settled;
  }

  finish(): Note[] {
    const { steps, loose, worst, miss, reach } = this.#tally;
    const remedy =
      this.settings.marching.stepping.kind === 'dual'
        ? "Raise 'cycles', lower 'update frequency' or shorten 'time step'"
        : "Shorten 'time step', or use dual time stepping";
    const doubts = [
      this.#isSteady &&
        miss > notableMiss &&
        `it is still ${brief(Math.round(100 * miss))} % from its static shape. Run more cycles, or change 'relaxation factor' or 'update frequency'.`,
      (loose > 0.1 * steps || worst > grossMiss) &&
        `in ${loose} of ${steps} time steps it had not come to agree with the flow. ${remedy}.`,
      reach > this.modes.size &&
        `its modes have moved the surface by ${brief(reach)} m, which is more than its size. Check their frequencies and masses.`,
    ];
    return doubts.flatMap((doubt) => (doubt ? { level: 'warning', text: `${this.partName}: ${doubt}` } : []));
  }

  /** By the modes' numbers in their file, so that a restart may change the list. */
  save(part: PartWriter): void {
    saveNumbers(part, this.#memory);
    for (const name of ['q', 'v', 'a', 'g'] as const) part.list(name, this.modes.formOf(this.#settled[name]));
  }

  restore(part: PartReader): void {
    restoreNumbers(part, this.#memory);
    const [q, v, a, g] = ['q', 'v', 'a', 'g'].map((name) => this.modes.coordinatesOf(part.list(name)));
    this.#take((this.#settled = { q, v, a, g }));
  }

  /** The gas resists at once, on the scale of a step. Its added masses vanish with the step, so the order is kept. */
  #release(time: number, addedMasses: readonly number[]): Estimate {
    const start = { q: this.#settled.q, v: this.chosen.velocity };
    const forces = this.#applied(time).map((force, k) => force + this.#forces[k]);
    const a = accelerations(this.#oscillators, start, forces).map((dry, k) => dry / (1 + addedMasses[k]));
    return { ...start, a, g: this.#forces.map((force, k) => force - addedMasses[k] * a[k]) };
  }

  /** Gives the share by which it missed. */
  #iterate(step: ModalStep, { tolerance }: Beat): number {
    const miss = (this.#tally.miss = step.miss(this.#trial.g, this.#forces, tolerance, roundOff * this.modes.size));
    const g = step.improve(this.#trial.g, this.#forces);
    this.#best = { ...step.end(g), g };
    if (miss > tolerance) this.#take(this.#best);
    else step.forget();
    return miss;
  }

  #relax(beat: Beat, isDue: boolean): number {
    const [memory, { q }, { stepping }] = [this.#memory, (this.#proven = this.#trial), this.settings.marching];
    const residual = this.#applied(0).map(
      (force, k) => (force + this.#forces[k]) / this.#oscillators.frequencies[k] ** 2 - q[k],
    );
    const [off, reach] = [residual, q].map((amplitudes) => extentOf(this.#oscillators, amplitudes));
    const miss = (this.#tally.miss = off / (reach + off + (roundOff * this.modes.size) / beat.tolerance));
    // The loads of a flow that has just been started are many times the true ones.
    if (!memory.released) {
      const now = beat.densityResidual();
      memory.peak = Math.max(memory.peak, now);
      const isLate = stepping.kind === 'steady' && beat.cycle >= stepping.cycles / 4;
      memory.released = Number(beat.flowConverged || isLate || now <= 0.01 * memory.peak);
    }
    if (isDue && memory.released && miss > 0.1 * beat.tolerance)
      this.#take({ ...this.#trial, q: q.map((value, k) => value + this.deformation.relaxation * residual[k]) });
    return miss;
  }

  #readForces(beat: Beat): void {
    this.#forces = this.modes.modalForces(beat.loads().forces).map((force) => this.deformation.fluidScale * force);
  }

  #take(estimate: Estimate): void {
    this.#trial = this.#best = estimate;
    this.#form = this.modes.formOf(estimate.q);
  }

  /** The forces of `forcing`. */
  #applied(time: number): number[] {
    const frequency = this.deformation.forcing?.frequency;
    return this.modes.forcing.map((force) => (frequency ? Math.sin(2 * Math.PI * frequency * time) : 1) * force);
  }
}
