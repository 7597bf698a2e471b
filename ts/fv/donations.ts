/** Carries interpolated values from donor cells to their receivers, which may be on any mesh and rank. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { type Communicator, exchange, stretches } from '../parallel/communicator.js';
import { flowVariables } from './contents.js';
import type { FiniteVolume } from './finiteVolume.js';

/**
 * One rank's part in the exchange. Values pass through a buffer whose rows are those that it sends, by rank, then those
 * that arrive, by rank, and then those that it gives to itself.
 */
export interface Deliveries {
  /** For each mesh, its `Donation` records and its `Receipt` records. */
  readonly donations: readonly Float64Array[];
  readonly receipts: readonly Float64Array[];
  /** The rows for each rank and from each; none for this one. */
  readonly sent: Float64Array;
  readonly arriving: Float64Array;
  readonly kept: number;
}

const { Donation, Receipt } = kernels.records;

const total = (counts: Float64Array): number => counts.reduce((a, b) => a + b, 0);

/** A field that is replaced when a longer one is needed. Memory is never given back, so it leaves room. */
class List<Width extends number> {
  field?: Field<Width>;
  rows: Range = upTo(0);

  constructor(
    private readonly device: Device,
    private readonly width: Width,
  ) {}

  resize(rows: number): void {
    if (!this.field || this.field.rows < rows) this.field = this.device.allocate(Math.ceil(1.5 * rows), this.width);
    this.rows = upTo(rows);
  }

  set(values: Float64Array): void {
    this.resize(values.length / this.width);
    this.device.upload(this.field!, values);
  }
}

export class Donations {
  /** How much of the step has passed. */
  passed = 1;
  readonly #schemes: readonly FiniteVolume[];
  readonly #device: Device;
  readonly #communicator: Communicator;
  readonly #lists: readonly { donations: List<typeof Donation.width>; receipts: List<typeof Receipt.width> }[];
  readonly #packed: List<1>;
  #lengths: Pick<Deliveries, 'sent' | 'arriving'> = { sent: new Float64Array(), arriving: new Float64Array() };

  constructor(schemes: readonly FiniteVolume[]) {
    const { device, communicator } = schemes[0].place;
    this.#schemes = schemes;
    this.#device = device;
    this.#communicator = communicator;
    this.#lists = schemes.map(() => ({
      donations: new List(device, Donation.width),
      receipts: new List(device, Receipt.width),
    }));
    this.#packed = new List(device, 1);
  }

  connect({ donations, receipts, sent, arriving, kept }: Deliveries): void {
    const width = this.#schemes[0].residualNames.length;
    this.#lists.forEach((lists, k) => {
      lists.donations.set(donations[k]);
      lists.receipts.set(receipts[k]);
    });
    this.#packed.resize(width * (total(sent) + total(arriving) + kept));
    this.#lengths = { sent: sent.map((rows) => width * rows), arriving: arriving.map((rows) => width * rows) };
  }

  /** Collective. Sets the receivers of a field for each mesh, which is a state or a change of one. */
  fill(fields: readonly Field[], isState: boolean): void {
    // The lists change from step to step, so they cannot be part of a recording.
    this.#device.between(() => {
      const [device, packed] = [this.#device, this.#packed.field];
      this.#schemes.forEach(({ place: { halo, mesh }, flow: { shared }, problem }, k) => {
        const { field: donations, rows } = this.#lists[k].donations;
        halo.fill(fields[k], flowVariables);
        // A ghost that has no donor is not read by any active cell, but must be sound.
        halo.mirror(fields[k]);
        const values = {
          grid: shared.grid,
          gas: shared.gas,
          roles: shared.roles,
          planeNormal: problem.plane?.normal ?? [0, 0, 0],
          ownedCells: mesh.cellCount,
          firstMirrorRow: halo.firstMirrorRow,
          donations,
          passed: this.passed,
          isState: Number(isState),
          values: fields[k],
          packed,
        };
        device.launch(kernels.interpolateDonors, values, rows);
      });
      if (this.#communicator.size > 1) this.#travel(packed!);
      this.#lists.forEach(({ receipts: { field: receipts, rows } }, k) =>
        device.launch(kernels.receiveDonations, { receipts, packed, values: fields[k] }, rows),
      );
    });
  }

  #travel(packed: Field<1>): void {
    const { sent, arriving } = this.#lengths;
    const [outgoing, incoming] = [this.#device.download(packed, upTo(total(sent))), new Float64Array(total(arriving))];
    exchange(this.#communicator, stretches(outgoing, sent), stretches(incoming, arriving));
    this.#device.upload(packed, incoming, outgoing.length);
  }
}
