/** Decides when a run must stop if its last files are to be written in time. */
import type { LocalMesh } from '../mesh/localMesh.js';

/** Generous costs, in ms: of a rank's own pictures, and of the checkpoint, which passes through one rank. */
const forOwnCell = 6e-3;
const forAnyCell = 1e-3;

export class Deadline {
  readonly #latest: number;
  #lastLook = Date.now();
  #longestGap = 0;

  /** `time` is as `Date.now()` counts. */
  constructor(time: number, meshes: readonly LocalMesh[]) {
    const writing = meshes.reduce((sum, mesh) => sum + forOwnCell * mesh.cellCount + forAnyCell * mesh.totalCells, 0);
    const allowance = 500 + Math.min(60_000, 0.03 * (time - Date.now()));
    this.#latest = time - allowance - writing;
  }

  /** Whether the next look might come too late. The gaps between looks include the output so far. */
  get isNear(): boolean {
    const now = Date.now();
    this.#longestGap = Math.max(this.#longestGap, now - this.#lastLook);
    this.#lastLook = now;
    return now + 2 * this.#longestGap > this.#latest;
  }
}
