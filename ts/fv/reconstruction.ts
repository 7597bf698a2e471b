/** How face states are reconstructed at each cycle: first order at the start if asked, and frozen limits late. */
import type { Equations } from '../config/case.js';
import { type Device, type Field, upTo } from '../device/device.js';
import { type Reconstruction, records } from '../device/generated/kernels.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { FlowProblem } from './problem.js';

export class ReconstructionPlan implements Stateful {
  readonly partName = 'reconstruction';
  readonly tiedToProblem = true;
  /** One object, changed in place, so that launches can be prepared once. */
  readonly current: { -readonly [Key in keyof Reconstruction]: Reconstruction[Key] };
  readonly #device: Device;
  readonly #equations: Equations;
  readonly #faceCount: number;
  readonly #mayFreeze: boolean;
  readonly #hasLimits: boolean;
  #cycle = 0;

  constructor(device: Device, mesh: MeshGraph, { equations, mayFreeze }: FlowProblem) {
    this.#device = device;
    this.#equations = equations;
    this.#mayFreeze = mayFreeze;
    this.#faceCount = mesh.faceCount;
    this.current = {
      secondOrder: 0,
      limiter: equations.limiter,
      freezing: 'off',
      cellLimits: undefined,
      frozenLimits: undefined,
    };
    const limits = equations.order === 2 && equations.limiter !== 'none';
    if (limits && equations.limiter === 'barthJespersen') {
      this.current.cellLimits = device.allocate(mesh.cellCount + mesh.ghostCount, records.Primitive.width);
    }
    this.#hasLimits = limits;
  }

  /** Says whether the next residual differs from the last, or must be run to record the limits. */
  beginCycle(cycle: number): boolean {
    const before = this.current.secondOrder;
    this.#cycle = cycle;
    this.current.secondOrder = Number(this.#isSecondOrder(cycle));
    if (this.current.freezing === 'off' && this.#isFrozen(cycle)) this.#enter('record');
    return this.current.secondOrder !== before || this.current.freezing === 'record';
  }

  /** Takes the limits afresh at the next residual, unless the case has frozen them itself. */
  freeze(): boolean {
    if (!this.#hasLimits || !this.#mayFreeze || !this.current.secondOrder || this.#isFrozen(this.#cycle)) return false;
    this.#enter('record');
    return true;
  }

  /** Lets limits that the solver froze move again. */
  thaw(): void {
    if (!this.#isFrozen(this.#cycle)) this.current.freezing = 'off';
  }

  endResidual(): void {
    if (this.current.freezing === 'record') this.current.freezing = 'replay';
  }

  save(part: PartWriter): void {
    if (!this.current.frozenLimits || this.current.freezing !== 'replay') return;
    const limits = this.#device.download(this.current.frozenLimits, upTo(this.#faceCount));
    part.array(this.#equations.limiter, 'faces', this.current.frozenLimits.width, limits);
  }

  /** Limits are dropped when the case no longer freezes them by now, or names another limiter. */
  restore(part: PartReader, cycle: number): void {
    if (!this.#hasLimits || !(this.#mayFreeze || this.#isFrozen(cycle)) || !part.has(this.#equations.limiter)) return;
    const limits = this.#enter('replay');
    this.#device.upload(limits, part.array(this.#equations.limiter, 'faces', limits.width));
  }

  /** Most runs never freeze, so the limits get their memory only now. */
  #enter(freezing: 'record' | 'replay'): Field {
    this.current.freezing = freezing;
    return (this.current.frozenLimits ??= this.#device.allocate(this.#faceCount, records.FaceLimits.width));
  }

  #isSecondOrder(cycle: number): boolean {
    return this.#equations.order === 2 && cycle > this.#equations.firstOrderCycles;
  }

  #isFrozen(cycle: number): boolean {
    const from = this.#equations.freezeLimiterCycle ?? Infinity;
    return this.#hasLimits && this.#isSecondOrder(cycle) && cycle >= from;
  }
}
