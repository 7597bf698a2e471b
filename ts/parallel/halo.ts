/**
 * Fills ghosts from the cells that they stand for: on other ranks, or across periodic boundaries. One beyond an
 * overset boundary copies its own cell, unless other meshes fill it.
 */
import { type Device, type Field, type Indices, type Singles, upTo } from '../device/device.js';
import { type Cargo, copyMirrored, movePackedRows, packRows, unpackRows } from '../device/generated/kernels.js';
import { type Border, type Link, linkedGhosts } from '../mesh/localMesh.js';
import { columnsOf } from '../support/motion.js';
import type { Communicator } from './communicator.js';
import { Parcel } from './parcel.js';

/** What in a row a periodic boundary must turn. */
export interface Contents {
  /** Each vector's first column, and the step to its next. */
  readonly vectors: readonly (readonly [first: number, step: number])[];
  /** Whether they are positions, which are shifted too. */
  readonly positions?: true;
  /** Whether they come from other meshes at an overset boundary. */
  readonly interpolated?: true;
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
  readonly #mirrored?: Indices;

  /** By place among the deliveries, and by width. */
  readonly #parcels: Parcel[][] = [];
  readonly #vectorLists = new Map<Contents, Indices>();
  readonly #underWay: Delivery[] = [];

  constructor(device: Device, communicator: Communicator, border: Border & { readonly cellCount: number }) {
    const { links, sentCells, mirrored } = border;
    this.#device = device;
    this.#communicator = communicator;
    this.#border = { links, sentCells, ghostCount: linkedGhosts(border) };
    this.#firstGhost = border.cellCount;
    this.#sent = device.uploadIndices(sentCells);
    this.#mirrored = mirrored && device.uploadIndices(mirrored);
  }

  get firstMirrorRow(): number {
    return this.#firstGhost + this.#border.ghostCount;
  }

  /** Fills only the ghosts beyond an overset boundary. */
  mirror(from: Field, to = from): void {
    const cells = this.#mirrored;
    if (cells) this.#device.launch(copyMirrored, { cells, firstRow: this.firstMirrorRow, from, to }, upTo(cells.count));
  }

  fill(field: Field, contents: Contents): void {
    this.begin(field, contents);
    this.end();
  }

  /** The field's ghost rows are filled by `end`, and work that does not read them can go on meanwhile. */
  begin(field: Field, contents: Contents): void {
    const cargo = { field, vector: undefined, width: field.width };
    this.#send(cargo, cargo, this.#firstGhost, contents);
    if (!contents.interpolated) this.mirror(field);
  }

  /** For a Krylov vector, whose ghosts stand apart. */
  fillSingles(vector: Singles, ghosts: Singles, width: number, contents: Contents): void {
    this.#send({ field: undefined, vector, width }, { field: undefined, vector: ghosts, width }, 0, contents);
    this.end();
  }

  end(): void {
    if (this.#underWay.length === 0) return;
    const deliveries = this.#underWay.splice(0);
    if (deliveries[0].parcel.travels) {
      this.#device.between(() => {
        this.#communicator.finish();
        for (const { parcel } of deliveries) parcel.takeIn();
      });
    }
    for (const { parcel, cargo, firstRow, contents } of deliveries) {
      const packed = parcel.incoming;
      parcel.copyOwn();
      for (const link of this.#border.links) this.#carryAcross(link, packed, cargo.width, contents);
      this.#device.launch(unpackRows, { packed, cargo, firstRow }, upTo(this.#border.ghostCount));
    }
  }

  #send(from: Cargo, cargo: Cargo, firstRow: number, contents: Contents): void {
    if (this.#border.links.length === 0) return;
    const byWidth = (this.#parcels[this.#underWay.length] ??= []);
    const parcel = (byWidth[cargo.width] ??= new Parcel(this.#device, this.#communicator, this.#border, cargo.width));
    const values = { rows: this.#sent, cargo: from, packed: parcel.outgoing, firstRow: 0 };
    this.#device.launch(packRows, values, upTo(this.#sent.count));
    if (parcel.travels) this.#device.between(() => parcel.post());
    this.#underWay.push({ parcel, cargo, firstRow, contents });
  }

  #carryAcross({ motion, ghosts }: Link, packed: Field<1>, width: number, contents: Contents): void {
    if (!motion || contents.vectors.length === 0 || !(motion.rotation ?? contents.positions)) return;
    let vectors = this.#vectorLists.get(contents);
    if (!vectors)
      this.#vectorLists.set(contents, (vectors = this.#device.uploadIndices(Int32Array.from(contents.vectors.flat()))));
    const shift = contents.positions ? motion.shift : [0, 0, 0];
    const values = {
      packed,
      width,
      vectors,
      count: contents.vectors.length,
      rotation: columnsOf(motion),
      shift,
    };
    this.#device.launch(movePackedRows, values, ghosts);
  }
}
