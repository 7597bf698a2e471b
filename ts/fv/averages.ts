/** The mean and variance over time of each cell's velocity, pressure and temperature. */
import { type Field, upTo } from '../device/device.js';
import { addSample, records } from '../device/generated/kernels.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import { columnsOf, inverse, type Motion, standstill, turn } from '../support/motion.js';
import { unitAxes } from '../support/vector.js';
import type { FiniteVolume } from './finiteVolume.js';

export class Averages implements Stateful {
  readonly partName = 'averages';
  readonly tiedToProblem = true;
  readonly statistics: Field<typeof records.Statistics.width>;
  /** The time that they cover. */
  #span = 0;
  readonly #spans?: Field<1>;

  constructor(
    private readonly scheme: FiniteVolume,
    private readonly firstStep: number,
  ) {
    this.statistics = scheme.place.device.allocate(scheme.place.mesh.cellCount, records.Statistics.width);
    if (scheme.problem.isOverset) this.#spans = scheme.place.device.allocate(scheme.place.mesh.cellCount, 1);
  }

  get span(): number {
    return this.#span;
  }

  /**
   * Adds the state of the last residual, which ended a step of this length. Until they start, they show just that state.
   * A moving mesh also gives its placements before the step and after it.
   */
  sample(realTimeStep: number, length: number, [before, now]: readonly Motion[] = [standstill, standstill]): void {
    const { place, flow } = this.scheme;
    if (realTimeStep >= Math.max(this.firstStep, 1)) this.#span += length;
    const values = {
      share: this.#span > 0 ? length / this.#span : 1,
      rotation: columnsOf(now),
      turn: unitAxes.flatMap((axis) => turn(now, turn(inverse(before), axis))),
      roles: flow.shared.roles,
      spans: this.#spans,
      length: this.#span > 0 ? length : 0,
      primitive: flow.shared.primitive,
      statistics: this.statistics,
    };
    place.device.launch(addSample, values, upTo(place.mesh.cellCount));
  }

  save(part: PartWriter): void {
    part.number('firstStep', this.firstStep);
    part.number('span', this.#span);
    part.array('cells', 'cells', this.statistics.width, this.scheme.place.device.download(this.statistics));
    if (this.#spans) part.array('spans', 'cells', 1, this.scheme.place.device.download(this.#spans));
  }

  /** With another first step they start afresh. */
  restore(part: PartReader): void {
    if (part.number('firstStep') !== this.firstStep) return;
    this.#span = part.number('span');
    this.scheme.place.device.upload(this.statistics, part.array('cells', 'cells', this.statistics.width));
    if (!this.#spans) return;
    const spans = part.has('spans')
      ? part.array('spans', 'cells', 1)
      : new Float64Array(this.#spans.rows).fill(this.#span);
    this.scheme.place.device.upload(this.#spans, spans);
  }
}
