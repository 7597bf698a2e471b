/** A `modal model`: it is iterated with the flow inside each real time step, and relaxes to its static shape in a steady run. */
import type { ModalModel, Stepping } from '../../config/case.js';
import type { Note } from '../../config/findings.js';
import { type PartReader, type PartWriter, restoreNumbers, saveNumbers } from '../../discretisation/stateful.js';
import type { Patch } from '../../mesh/localMesh.js';
import { brief } from '../../support/vector.js';
import { Deformer, type DeformerContext } from '../deformation/deformer.js';
import { Aitken } from './aitken.js';
import { type ChosenModes, modalColumns } from './chosenModes.js';
import { type ModalState, Newmark } from './newmark.js';
import { type Beat, patchesOf, type Structure } from './structure.js';
import { WettedModes } from './wettedModes.js';

/** A structure that ends a step or a run further than this share from agreeing with the flow is warned of. */
const notableMiss = 0.02;
/** Of the surface's size. */
const roundOff = 1e-13;

export class ModalStructure implements Structure {
  readonly isPrescribed = false;
  readonly tiedToFlow = true;
  readonly partName: string;
  readonly deformer: Deformer;
  readonly patches: readonly Patch[];
  readonly columns: readonly string[];
  readonly modes: WettedModes;
  readonly #chosen: ChosenModes;
  readonly #newmark: Newmark;
  /** At the end of the last whole step or steady cycle, with the flow's forces then. */
  #settled: ModalState & { readonly f: readonly number[] };
  /** What the mesh is given, and the best estimate, which may be too little different to be worth a new mesh. */
  #trial: ModalState;
  #best: ModalState;
  #form: Float64Array;
  #forces: readonly number[];
  /** `peak` is that of the density residual while a steady run holds the structure back. */
  readonly #memory = { inMotion: 0, released: 0, peak: 0, opening: 1 };
  #step?: { readonly from: ModalState; readonly length: number; readonly aitken: Aitken };
  readonly #tally = { steps: 0, loose: 0, miss: 0 };

  constructor(
    context: DeformerContext,
    readonly deformation: ModalModel,
    chosen: ChosenModes,
    private readonly stepping: Stepping,
  ) {
    const none = chosen.modes.map(() => 0);
    this.partName = deformation.key;
    this.deformer = new Deformer(context, deformation);
    this.patches = patchesOf(context, deformation);
    this.columns = modalColumns(deformation, chosen);
    this.#chosen = chosen;
    this.modes = new WettedModes(context, deformation, chosen, this.deformer, this.patches);
    this.#newmark = new Newmark(
      chosen.modes.map(({ frequency }) => 2 * Math.PI * frequency),
      chosen.damping,
      deformation.newmark,
    );
    this.#trial = this.#best = { q: chosen.displacement, v: none, a: none };
    this.#settled = { ...this.#best, f: none };
    this.#forces = none;
    this.#form = Float64Array.from(chosen.displacement);
  }

  formAt(): Float64Array {
    return this.#form;
  }

  values(): number[] {
    return this.#best.q.flatMap((q, k) => [q, this.#forces[k]]);
  }

  begin(beat: Beat, isRestart: boolean): void {
    if (this.stepping.kind === 'steady') this.#memory.inMotion = 0;
    if (isRestart && this.#memory.peak === 0) this.#memory.released = 1;
    if (!this.#memory.inMotion) this.#readForces(beat);
  }

  beginStep({ time, timeStep: length }: Beat): void {
    let from: ModalState = this.#settled;
    if (!this.#memory.inMotion) {
      const start = { q: from.q, v: this.#chosen.velocity };
      from = { ...start, a: this.#newmark.balance(start, this.#forcesAt(time - length)) };
    }
    const { opening } = this.#memory;
    this.#step = { from, length, aitken: new Aitken(opening) };
    // The first guess has the flow's last forces.
    this.#trial = this.#newmark.after(from, length, from.a);
    this.#take(this.#corrected(this.#newmark.shortfall(this.#trial, length, this.#forcesAt(time)), opening));
  }

  afterCycle(beat: Beat): boolean {
    const { inner, isLastInner, flowConverged } = beat;
    this.#readForces(beat);
    // The steady cycles before an unsteady run hold the structure still.
    if (!this.#step && this.stepping.kind !== 'steady') return true;
    if (!(inner % this.deformation.updateFrequency === 0 || isLastInner || flowConverged)) return false;
    return (this.#step ? this.#iterate(beat) : this.#relax(beat)) <= beat.tolerance;
  }

  settle(): void {
    this.#settled = { ...this.#best, f: this.#forces };
    if (!this.#step) return;
    Object.assign(this.#memory, { inMotion: 1, opening: this.#step.aitken.opening });
    this.#tally.steps++;
    this.#tally.loose += Number(this.#tally.miss > notableMiss);
  }

  finish(): Note[] {
    const [{ key }, { steps, loose, miss }] = [this.deformation, this.#tally];
    const doubt = {
      steady:
        miss > notableMiss &&
        `it is still ${brief(Math.round(100 * miss))} % from its static shape. Run more cycles, or change 'relaxation factor'.`,
      dual:
        loose > 0.1 * steps &&
        `in ${loose} of ${steps} time steps it had not come to agree with the flow. Raise 'cycles', or shorten 'time step'.`,
      global: false,
    }[this.stepping.kind];
    return doubt ? [{ level: 'warning', text: `${key}: ${doubt}` }] : [];
  }

  /** By the modes' numbers in their file, so that a restart may change the list. */
  save(part: PartWriter): void {
    saveNumbers(part, this.#memory);
    for (const [name, values] of Object.entries(this.#settled))
      values.forEach((value, k) => part.number(`${name}${this.#chosen.numbers[k]}`, value));
  }

  restore(part: PartReader): void {
    restoreNumbers(part, this.#memory);
    const [q, v, a, f] = ['q', 'v', 'a', 'f'].map((name) =>
      this.#chosen.numbers.map((number) => (part.has(`${name}${number}`) ? part.number(`${name}${number}`) : 0)),
    );
    this.#settled = { q, v, a, f };
    this.#forces = f;
    this.#take({ q, v, a });
  }

  /** Gives the share by which it missed. */
  #iterate({ time, tolerance }: Beat): number {
    const [{ length, aitken }, { frequencies }, trial] = [this.#step!, this.#newmark, this.#trial];
    const forces = this.#forcesAt(time);
    const residual = this.#newmark.shortfall(trial, length, forces);
    // A small vibration about a large static shape is judged on its own size, but not to beyond the flow's accuracy.
    const motion = this.#extent(trial.a) + this.#extent(trial.v.map((v, k) => v * frequencies[k]));
    const floor = tolerance * this.#extent(forces) + (roundOff * this.modes.size) / (tolerance * length ** 2);
    const miss = (this.#tally.miss = this.#extent(residual) / (motion + floor));
    this.#best = this.#corrected(residual, aitken.next(residual));
    if (miss > tolerance) this.#take(this.#best);
    else aitken.forget();
    return miss;
  }

  #relax(beat: Beat): number {
    const [memory, { q }, { relaxation }] = [this.#memory, this.#trial, this.deformation];
    const residual = this.#forcesAt(0).map((force, k) => force / this.#newmark.frequencies[k] ** 2 - q[k]);
    const miss = (this.#tally.miss =
      this.#extent(residual) /
      (this.#extent(q) + this.#extent(residual) + (roundOff * this.modes.size) / beat.tolerance));
    // The loads of a flow that has just been started are many times the true ones.
    if (!memory.released) {
      const now = beat.densityResidual();
      memory.peak = Math.max(memory.peak, now);
      const isLate = this.stepping.kind === 'steady' && beat.cycle >= this.stepping.cycles / 4;
      memory.released = Number(beat.flowConverged || isLate || now <= 0.01 * memory.peak);
    }
    if (memory.released && miss > 0.1 * beat.tolerance)
      this.#take({ ...this.#trial, q: q.map((value, k) => value + relaxation * residual[k]) });
    return miss;
  }

  #readForces(beat: Beat): void {
    this.#forces = this.modes.modalForces(beat.loads().forces).map((force) => this.deformation.fluidScale * force);
  }

  #corrected(residual: readonly number[], share: number): ModalState {
    const { from, length } = this.#step!;
    return this.#newmark.after(
      from,
      length,
      this.#trial.a.map((a, k) => a + share * residual[k]),
    );
  }

  #take(state: ModalState): void {
    this.#trial = this.#best = state;
    this.#form = Float64Array.from(state.q);
  }

  /** The flow's latest, and those of `forcing`. */
  #forcesAt(time: number): number[] {
    const frequency = this.deformation.forcing?.frequency;
    const share = frequency ? Math.sin(2 * Math.PI * frequency * time) : 1;
    return this.#forces.map((force, k) => force + share * this.modes.forcing[k]);
  }

  /** How far modal amplitudes could move the surface. */
  #extent(amplitudes: readonly number[]): number {
    return amplitudes.reduce((sum, amplitude, k) => sum + Math.abs(amplitude) * this.modes.reaches[k], 0);
  }
}
