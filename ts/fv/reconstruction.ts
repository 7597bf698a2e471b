/** How face states are reconstructed at each cycle: first order at the start if asked, and frozen limits late. */
import type { Equations } from '../config/case.js';
import { type Device, type Field, upTo } from '../device/device.js';
import { type Reconstruction, records } from '../device/generated/kernels.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import type { LocalMesh } from '../mesh/localMesh.js';

export class ReconstructionPlan implements Stateful {
  readonly partName = 'reconstruction';
  readonly #device: Device;
  readonly #equations: Equations;
  readonly #faceCount: number;
  readonly #cellLimits?: Field<5>;
  readonly #frozenLimits?: Field<10>;
  #secondOrder = false;
  #freezing: Reconstruction['freezing'] = 'off';

  constructor(device: Device, mesh: LocalMesh, equations: Equations) {
    this.#device = device;
    this.#equations = equations;
    this.#faceCount = mesh.faceCount;
    const limits = equations.order === 2 && equations.limiter !== 'none';
    if (limits && equations.limiter === 'barthJespersen') {
      this.#cellLimits = device.allocate(mesh.cellCount + mesh.ghostCount, records.Primitive.width);
    }
    if (limits && equations.freezeLimiterCycle !== undefined) {
      this.#frozenLimits = device.allocate(mesh.faceCount, records.FaceLimits.width);
    }
  }

  get current(): Reconstruction {
    return {
      secondOrder: Number(this.#secondOrder),
      limiter: this.#equations.limiter,
      freezing: this.#freezing,
      cellLimits: this.#cellLimits,
      frozenLimits: this.#frozenLimits,
    };
  }

  /** Says whether the next residual differs from the last, or must be run to record the limits. */
  beginCycle(cycle: number): boolean {
    const before = this.#secondOrder;
    this.#secondOrder = this.#isSecondOrder(cycle);
    if (this.#freezing === 'off' && this.#isFrozen(cycle)) this.#freezing = 'record';
    return this.#secondOrder !== before || this.#freezing === 'record';
  }

  endResidual(): void {
    if (this.#freezing === 'record') this.#freezing = 'replay';
  }

  save(part: PartWriter): void {
    if (!this.#frozenLimits || this.#freezing !== 'replay') return;
    const limits = this.#device.download(this.#frozenLimits, upTo(this.#faceCount));
    part.array(this.#equations.limiter, 'faces', this.#frozenLimits.width, limits);
  }

  /** Limits are dropped when the case no longer freezes them by now, or names another limiter. */
  restore(part: PartReader, cycle: number): void {
    if (!this.#frozenLimits || !this.#isFrozen(cycle) || !part.has(this.#equations.limiter)) return;
    this.#device.upload(this.#frozenLimits, part.array(this.#equations.limiter, 'faces', this.#frozenLimits.width));
    this.#freezing = 'replay';
  }

  #isSecondOrder(cycle: number): boolean {
    return this.#equations.order === 2 && cycle > this.#equations.firstOrderCycles;
  }

  #isFrozen(cycle: number): boolean {
    const from = this.#equations.freezeLimiterCycle ?? Infinity;
    return this.#frozenLimits !== undefined && this.#isSecondOrder(cycle) && cycle >= from;
  }
}
