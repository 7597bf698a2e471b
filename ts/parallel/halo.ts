/** Fills ghosts from the cells that they stand for: on other ranks, or across periodic boundaries. */
import { type Device, type Field, type Indices, type Singles, upTo } from '../device/device.js';
import { type Cargo, movePackedRows, packRows, unpackRows } from '../device/generated/kernels.js';
import type { Border, Link, Span } from '../mesh/localMesh.js';
import { columnsOf } from '../support/motion.js';
import { type Communicator, postAll, type Transfer } from './communicator.js';

/** What in a row a periodic boundary must turn. */
export interface Contents {
  /** Each vector's first column, and the step to its next. */
  readonly vectors: readonly (readonly [first: number, step: number])[];
  /** Whether they are positions, which are shifted too. */
  readonly positions?: true;
}

export const scalars: Contents = { vectors: [] };
export const positions: Contents = { vectors: [[0, 1]], positions: true };

export function vectorFrom(first: number): Contents {
  return { vectors: [[first, 1]] };
}

/** Three rows of `width` numbers each, which are the derivatives of `contents` along x, y and z. */
export function gradientOf({ vectors }: Contents, width: number): Contents {
  const within = [0, 1, 2].flatMap((axis) => vectors.map(([first, step]) => [axis * width + first, step] as const));
  return { vectors: [...within, ...Array.from({ length: width }, (_, column) => [column, width] as const)] };
}

const widest = 16;

/** The host's side of an exchange. */
interface Parcel {
  readonly outgoing: Float64Array;
  readonly incoming: Float64Array;
  readonly sends: readonly Transfer[];
  readonly receives: readonly Transfer[];
}

interface Delivery {
  readonly parcel: Parcel;
  readonly cargo: Cargo;
  readonly firstRow: number;
  readonly contents: Contents;
}

export class Halo {
  readonly #device: Device;
  readonly #communicator: Communicator;
  readonly #border: Border;
  readonly #firstGhost: number;
  readonly #sent: Indices;
  readonly #packed: Field<1>;
  /** By width and by place among the deliveries. */
  readonly #parcels = new Map<number, Parcel>();
  readonly #vectorLists = new Map<Contents, Indices>();
  readonly #underWay: Delivery[] = [];

  constructor(device: Device, communicator: Communicator, border: Border & { readonly cellCount: number }) {
    const { links, sentCells, ghostCount } = border;
    this.#device = device;
    this.#communicator = communicator;
    this.#border = { links, sentCells, ghostCount };
    this.#firstGhost = border.cellCount;
    this.#sent = device.uploadIndices(sentCells);
    this.#packed = device.allocate(widest * Math.max(sentCells.length, ghostCount), 1);
  }

  fill(field: Field, contents: Contents): void {
    this.begin(field, contents);
    this.end();
  }

  /** The field's ghost rows are filled by `end`, and work that does not read them can go on meanwhile. */
  begin(field: Field, contents: Contents): void {
    const cargo = { field, vector: undefined, width: field.width };
    this.#send(cargo, cargo, this.#firstGhost, contents);
  }

  /** For a Krylov vector, whose ghosts stand apart. */
  fillSingles(vector: Singles, ghosts: Singles, width: number, contents: Contents): void {
    this.#send({ field: undefined, vector, width }, { field: undefined, vector: ghosts, width }, 0, contents);
    this.end();
  }

  end(): void {
    if (this.#underWay.length === 0) return;
    this.#communicator.finish();
    const packed = this.#packed;
    for (const { parcel, cargo, firstRow, contents } of this.#underWay.splice(0)) {
      this.#device.upload(packed, parcel.incoming);
      for (const link of this.#border.links) this.#carryAcross(link, cargo.width, contents);
      this.#device.launch(unpackRows, { packed, cargo, firstRow }, upTo(this.#border.ghostCount));
    }
  }

  #send(from: Cargo, cargo: Cargo, firstRow: number, contents: Contents): void {
    if (this.#border.links.length === 0) return;
    const parcel = this.#parcel(cargo.width);
    this.#device.launch(packRows, { rows: this.#sent, cargo: from, packed: this.#packed }, upTo(this.#sent.count));
    this.#device.download(this.#packed, upTo(parcel.outgoing.length), parcel.outgoing);
    postAll(this.#communicator, parcel.sends, parcel.receives);
    this.#underWay.push({ parcel, cargo, firstRow, contents });
  }

  #parcel(width: number): Parcel {
    if (width > widest) throw new RangeError(`a halo's rows hold at most ${widest} numbers`);
    const key = this.#underWay.length * widest + width;
    let parcel = this.#parcels.get(key);
    if (parcel) return parcel;
    const { links, sentCells, ghostCount } = this.#border;
    const [outgoing, incoming] = [sentCells.length, ghostCount].map((rows) => new Float64Array(rows * width));
    // All the links with one rank share a message.
    const messages = (data: Float64Array, spanOf: (link: Link) => Span): Transfer[] =>
      [...new Set(links.map(({ rank }) => rank))].map((rank) => {
        const spans = links.filter((link) => link.rank === rank).map(spanOf);
        return { rank, data: data.subarray(spans[0].begin * width, spans.at(-1)!.end * width) };
      });
    parcel = {
      outgoing,
      incoming,
      sends: messages(outgoing, ({ sent }) => sent),
      receives: messages(incoming, ({ ghosts }) => ghosts),
    };
    this.#parcels.set(key, parcel);
    return parcel;
  }

  #carryAcross({ motion, ghosts }: Link, width: number, contents: Contents): void {
    if (!motion || contents.vectors.length === 0 || !(motion.rotation ?? contents.positions)) return;
    let vectors = this.#vectorLists.get(contents);
    if (!vectors)
      this.#vectorLists.set(contents, (vectors = this.#device.uploadIndices(Int32Array.from(contents.vectors.flat()))));
    const shift = contents.positions ? motion.shift : [0, 0, 0];
    const values = {
      packed: this.#packed,
      width,
      vectors,
      count: contents.vectors.length,
      rotation: columnsOf(motion),
      shift,
    };
    this.#device.launch(movePackedRows, values, ghosts);
  }
}
