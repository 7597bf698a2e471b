/** The packed rows of one halo exchange, and their way from device to device. */
import { type Device, type Field, upTo } from '../device/device.js';
import { copyPacked } from '../device/generated/kernels.js';
import type { Border, Span } from '../mesh/localMesh.js';
import type { Communicator, Message } from './communicator.js';

export class Parcel {
  readonly outgoing: Field<1>;
  readonly incoming: Field<1>;
  /** Whether any of it is for another rank. */
  readonly travels: boolean;
  readonly #device: Device;
  readonly #communicator: Communicator;
  readonly #own?: { readonly sent: Span; readonly ghosts: Span };
  /** Absent where MPI reaches the device's memory. */
  readonly #onHost?: Record<'outgoing' | 'incoming', Float64Array>;
  readonly #sends: readonly Message[];
  readonly #receives: readonly Message[];

  constructor(device: Device, communicator: Communicator, { links, sentCells, ghostCount }: Border, width: number) {
    this.#device = device;
    this.#communicator = communicator;
    this.outgoing = device.allocate(width * sentCells.length, 1);
    this.incoming = device.allocate(width * ghostCount, 1);
    // All the links with one rank share a message.
    const span = (rank: number, side: 'sent' | 'ghosts'): Span => {
      const spans = links.filter((link) => link.rank === rank).map((link) => link[side]);
      return { begin: width * spans[0].begin, end: width * spans.at(-1)!.end };
    };
    const ranks = new Set(links.map(({ rank }) => rank));
    const { rank: self } = communicator;
    if (ranks.delete(self)) this.#own = { sent: span(self, 'sent'), ghosts: span(self, 'ghosts') };
    this.travels = ranks.size > 0;
    if (this.travels && !device.sharesWithMpi)
      this.#onHost = { outgoing: new Float64Array(this.outgoing.rows), incoming: new Float64Array(this.incoming.rows) };

    const messages = (way: 'outgoing' | 'incoming', side: 'sent' | 'ghosts'): Message[] =>
      [...ranks].flatMap((rank) => {
        const { begin, end } = span(rank, side);
        const onDevice = { address: this[way].address + 8 * begin, byteLength: 8 * (end - begin) };
        return end > begin ? { rank, data: this.#onHost?.[way].subarray(begin, end) ?? onDevice } : [];
      });
    this.#sends = messages('outgoing', 'sent');
    this.#receives = messages('incoming', 'ghosts');
  }

  /** MPI knows nothing of the device's queue, so packing must be over, and so must the last unpacking. */
  post(): void {
    if (this.#onHost) this.#device.download(this.outgoing, upTo(this.outgoing.rows), this.#onHost.outgoing);
    else this.#device.synchronise();
    this.#communicator.post(this.#sends, this.#receives);
  }

  /** Once the communicator has finished. */
  takeIn(): void {
    if (this.#onHost) this.#device.upload(this.incoming, this.#onHost.incoming);
  }

  /** The rank's own periodic images. */
  copyOwn(): void {
    if (!this.#own) return;
    const { sent, ghosts } = this.#own;
    const values = { from: this.outgoing, to: this.incoming, firstFrom: sent.begin, firstTo: ghosts.begin };
    this.#device.launch(copyPacked, values, upTo(sent.end - sent.begin));
  }
}
