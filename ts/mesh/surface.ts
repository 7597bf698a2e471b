/** Points, the polygons among them if any, and values at either. */

export interface NamedValues {
  readonly components: number;
  readonly values: Float64Array;
}

export interface Surface {
  /** x, y and z of each. */
  readonly points: Float64Array;
  /** Face f has the points from `faceNodes[faceStart[f]]` up to `faceNodes[faceStart[f + 1]]`. */
  readonly faceStart: Uint32Array;
  readonly faceNodes: Int32Array;
  readonly pointArrays: ReadonlyMap<string, NamedValues>;
  readonly faceArrays: ReadonlyMap<string, NamedValues>;
}
