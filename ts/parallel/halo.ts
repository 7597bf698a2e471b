/** Fills the ghost rows of a cell field from the ranks that own those cells. */
import { type Device, type Field, type Indices, upTo } from '../device/device.js';
import { gatherRows } from '../device/generated/kernels.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { Communicator } from './communicator.js';

export class Halo {
  readonly #device: Device;
  readonly #communicator: Communicator;
  readonly #mesh: MeshGraph;
  readonly #sent: Indices;
  readonly #staging = new Map<number, Field>();

  constructor(device: Device, communicator: Communicator, mesh: MeshGraph) {
    this.#device = device;
    this.#communicator = communicator;
    this.#mesh = mesh;
    this.#sent = device.uploadIndices(mesh.sentCells);
  }

  fill(field: Field): void {
    const { links, ghostCount, cellCount } = this.#mesh;
    if (links.length === 0) return;
    const { width } = field;
    let staging = this.#staging.get(width);
    if (!staging) this.#staging.set(width, (staging = this.#device.allocate(this.#sent.count, width)));
    this.#device.launch(gatherRows, { rows: this.#sent, from: field, to: staging }, upTo(staging.rows));

    const outgoing = this.#device.download(staging);
    const incoming = new Float64Array(ghostCount * width);
    this.#communicator.exchange(
      links.map(({ rank, sent }) => ({ rank, data: outgoing.subarray(sent.begin * width, sent.end * width) })),
      links.map(({ rank, ghosts }) => ({ rank, data: incoming.subarray(ghosts.begin * width, ghosts.end * width) })),
    );
    this.#device.upload(field, incoming, cellCount);
  }
}
