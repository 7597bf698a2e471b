/** A rank's thread for writing files while it goes on solving. It does its jobs in order. */
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import type { VolumePart } from '../../formats/series/frame.js';
import { attachShelf, type ShelfFile } from '../../mesh/shelf.js';
import { SystemError } from '../../support/errors.js';
import { startWorker } from '../../support/workers.js';
import type { Job, LazyJob } from './jobs.js';

export interface ScribeData {
  /** Shared: how many jobs are over. */
  readonly done: Int32Array;
  /** Takes the message of each failure. */
  readonly failures: MessagePort;
  readonly needsHdf5: boolean;
}

export interface Assignment {
  readonly job: Job;
  /** Sent with a volume whose mesh moves, or is not that of the one before. */
  readonly mesh?: PackedPart;
}

type PackedPart = Partial<VolumePart> & { readonly file?: ShelfFile };

/** No more than a scribe needs to be sent. */
function pack(part: VolumePart): PackedPart {
  const { cellCount, faceCount, cellIds, origin, shelf } = part;
  if (shelf) return { cellCount, faceCount, cellIds, origin, file: shelf.file };
  const { nodes, nodeIds, faceStart, faceNodes, faceCells } = part;
  return { cellCount, faceCount, cellIds, origin, nodes, nodeIds, faceStart, faceNodes, faceCells };
}

export function unpack({ file, ...part }: PackedPart): VolumePart {
  if (file) attachShelf(part, file);
  return part as VolumePart;
}

export class Scribe {
  readonly #worker: Worker;
  readonly #done = new Int32Array(new SharedArrayBuffer(4));
  readonly #failures: MessagePort;
  #given = 0;
  /** Of the mesh that the thread has. */
  #sentCells?: Int32Array;

  constructor(
    needsHdf5: boolean,
    private readonly meshMoves: boolean,
  ) {
    const { port1, port2 } = new MessageChannel();
    const data: ScribeData = { done: this.#done, failures: port2, needsHdf5 };
    this.#failures = port1;
    this.#worker = startWorker('scribeThread', data, [port2]);
    this.#worker.unref();
  }

  /** The job's values are taken now, so the flow may move on. */
  assign(lazy: LazyJob, mesh: VolumePart): void {
    const job: Job = lazy.kind === 'volume' ? { ...lazy, values: lazy.values.map((values) => [...values()]) } : lazy;
    const sendsMesh = job.kind === 'volume' && (this.meshMoves || this.#sentCells !== mesh.cellIds);
    const buffers = job.kind === 'volume' ? job.values.flat().map(({ buffer }) => buffer as ArrayBuffer) : [];
    this.#worker.postMessage({ job, mesh: sendsMesh ? pack(mesh) : undefined } satisfies Assignment, buffers);
    if (sendsMesh) this.#sentCells = mesh.cellIds;
    this.#given++;
  }

  /** Whether every job is over, which it `waits` for if asked. A job's failure is thrown. */
  isIdle(waits: boolean): boolean {
    let done;
    while ((done = Atomics.load(this.#done, 0)) < this.#given && waits) Atomics.wait(this.#done, 0, done);
    const failure = receiveMessageOnPort(this.#failures);
    if (failure) throw new SystemError(failure.message as string);
    return done === this.#given;
  }
}
