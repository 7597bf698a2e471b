/** The mean and variance over time of each cell's velocity, pressure and temperature. */
import { type Field, upTo } from '../device/device.js';
import { addSample, records } from '../device/generated/kernels.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import type { FiniteVolume } from './finiteVolume.js';

export class Averages implements Stateful {
  readonly partName = 'averages';
  readonly tiedToProblem = true;
  readonly statistics: Field<typeof records.Statistics.width>;
  /** The time that they cover. */
  #span = 0;

  constructor(
    private readonly scheme: FiniteVolume,
    private readonly firstStep: number,
  ) {
    this.statistics = scheme.place.device.allocate(scheme.place.mesh.cellCount, records.Statistics.width);
  }

  get span(): number {
    return this.#span;
  }

  /** Adds the state of the last residual, which ended a step of this length. Until they start, they show just that state. */
  sample(realTimeStep: number, length: number): void {
    const { place, flow } = this.scheme;
    if (realTimeStep >= Math.max(this.firstStep, 1)) this.#span += length;
    const values = {
      share: this.#span > 0 ? length / this.#span : 1,
      primitive: flow.shared.primitive,
      statistics: this.statistics,
    };
    place.device.launch(addSample, values, upTo(place.mesh.cellCount));
  }

  save(part: PartWriter): void {
    part.number('firstStep', this.firstStep);
    part.number('span', this.#span);
    part.array('cells', 'cells', this.statistics.width, this.scheme.place.device.download(this.statistics));
  }

  /** With another first step they start afresh. */
  restore(part: PartReader): void {
    if (part.number('firstStep') !== this.firstStep) return;
    this.#span = part.number('span');
    this.scheme.place.device.upload(this.statistics, part.array('cells', 'cells', this.statistics.width));
  }
}
