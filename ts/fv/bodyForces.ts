/** Forces that the host works out from weighted means of the flow. Only those means and the loads cross to it. */
import { type Device, type Field, type Indices, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';
import { indicesWhere, pickRows } from '../support/arrays.js';
import { sortByKey } from '../support/sorting.js';
import type { FlowFields } from './flowFields.js';
import type { Place } from './place.js';

export const { FlowSample } = kernels.records;
/** A load is three vectors. */
export const loadWidth = kernels.records.Matrix.width;

/** Joins some of this rank's cells to samples or to loads, of which every rank knows all `count`. */
export interface Terms {
  readonly count: number;
  readonly items: Int32Array;
  readonly cells: Int32Array;
  /** One for each term of a sample; for a load, the cell's share of each of its vectors. */
  readonly weights: Float64Array;
}

export class BodyForces {
  readonly #device: Device;
  readonly #communicator: Communicator;
  readonly #fields: FlowFields;
  readonly #sampling: Omit<kernels.SampleFlow, 'state'>;
  readonly #spreading: kernels.SpreadLoads;
  readonly #cells: Indices;
  readonly #samples: Field<typeof FlowSample.width>;
  readonly #loads: Field<typeof loadWidth>;

  /** `answer` gives the loads within each residual, so that Newton's method sees how they follow the flow. */
  constructor(
    { device, communicator, mesh }: Place,
    fields: FlowFields,
    { samples, loads }: Record<'samples' | 'loads', Terms>,
    private readonly answer?: (samples: Float64Array) => Float64Array,
  ) {
    const uploaded = <Width extends number>(values: Float64Array, width: Width): Field<Width> => {
      const field = device.allocate(values.length / width, width);
      device.upload(field, values);
      return field;
    };
    const [bySample, byCell] = [sortByKey(samples.items, samples.count), sortByKey(loads.cells, mesh.cellCount)];
    const cells = indicesWhere(mesh.cellCount, (cell) => byCell.starts[cell + 1] > byCell.starts[cell]);
    this.#device = device;
    this.#communicator = communicator;
    this.#fields = fields;
    this.#cells = device.uploadIndices(cells);
    this.#samples = device.allocate(samples.count, FlowSample.width);
    this.#loads = device.allocate(loads.count, loadWidth);
    this.#sampling = {
      firstTerm: device.uploadIndices(bySample.starts),
      cells: device.uploadIndices(pickRows(samples.cells, bySample.order)),
      weights: uploaded(pickRows(samples.weights, bySample.order), 1),
      roles: fields.roles,
      samples: this.#samples,
    };
    this.#spreading = {
      firstTerm: device.uploadIndices(
        Int32Array.from({ length: cells.length + 1 }, (_, item) => byCell.starts[cells[item] ?? mesh.cellCount]),
      ),
      sources: device.uploadIndices(pickRows(loads.items, byCell.order)),
      shares: uploaded(pickRows(loads.weights, byCell.order, 3), 3),
      loads: this.#loads,
      forces: device.allocate(cells.length, 3),
    };
  }

  /** Collective. A `FlowSample` for each. */
  sample(state: Field): Float64Array {
    this.#sumSamples(state);
    return this.#totalSamples();
  }

  /** Collective, at the start of each residual. */
  follow(state: Field): void {
    const { answer } = this;
    if (!answer) return;
    this.#sumSamples(state);
    this.#device.between(() => this.#device.upload(this.#loads, answer(this.#totalSamples())));
    this.#spread();
  }

  addTo(residual: Field, sign = 1): void {
    const values = { cells: this.#cells, forces: this.#spreading.forces, primitive: this.#fields.primitive };
    this.#device.launch(kernels.addBodyForces, { ...values, sign, residual }, upTo(this.#cells.count));
  }

  /** `residual`, which must be the last one found, is put right for the new loads. That saves finding it again. */
  change(loads: Float64Array, residual: Field): void {
    this.addTo(residual, -1);
    this.set(loads);
    this.addTo(residual);
  }

  set(loads: Float64Array): void {
    this.#device.upload(this.#loads, loads);
    this.#spread();
  }

  #spread(): void {
    this.#device.launch(kernels.spreadLoads, this.#spreading, upTo(this.#cells.count));
  }

  #sumSamples(state: Field): void {
    this.#device.launch(kernels.sampleFlow, { ...this.#sampling, state }, upTo(this.#samples.rows));
  }

  #totalSamples(): Float64Array {
    return allReduce(this.#communicator, 'sum', this.#device.download(this.#samples));
  }
}
