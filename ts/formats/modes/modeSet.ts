/** The normal modes of a structure, whichever file they came from. */

export interface Mode {
  /** In Hz, from 0. */
  readonly frequency: number;
  /** Three for each point, in the basic frame, normalised to unit modal mass. */
  readonly shape: Float64Array;
  /** Likewise, in radians. Absent if the file has none. */
  readonly rotations?: Float64Array;
}

export interface ModeSet {
  /** Three coordinates each. */
  readonly points: Float64Array;
  readonly modes: readonly Mode[];
  readonly warnings: readonly string[];
}
