/** What a report page holds. The solver writes it into the file as JSON, and the page's script reads it. */

/** Little-endian single-precision differences from `base`, in base 64. The base keeps the digits of values near it. */
export interface Packed {
  readonly base: number;
  readonly data: string;
}

export interface Named<Values> {
  readonly name: string;
  readonly values: Values;
}

export interface ChartColumn extends Named<Packed> {
  readonly kind: 'residual' | 'force' | 'monitor';
}

export interface History {
  readonly cycles: Packed;
  /** Absent in a steady run. */
  readonly steps?: Packed;
  readonly columns: readonly ChartColumn[];
}

/** Left, bottom, right and top. */
export type Box = readonly [number, number, number, number];

/** An actuator disc, in SI units. */
export interface DiscMark extends Readonly<Record<'power' | 'thrust' | 'speed', number>> {
  readonly name: string;
  /** Empty while it runs. */
  readonly state: string;
  /** Two numbers for each end of the line that it makes in the picture. */
  readonly ends?: readonly number[];
}

export interface Picture<Values = Packed> {
  readonly cycle: number;
  readonly caption: string;
  readonly axes: readonly [string, string];
  /** Positions count from here, in metres. */
  readonly origin: readonly [number, number];
  /** What to show first. */
  readonly focus: Box;
  /** How many corners each polygon has, and two numbers for each corner. */
  readonly sizes: Values;
  readonly corners: Values;
  /** A value for each polygon. */
  readonly fields: readonly Named<Values>[];
  /** Along the walls. NaN parts one curve from the next. */
  readonly wallPlaces: Values;
  readonly wallFields: readonly Named<Values>[];
  readonly discs?: readonly DiscMark[];
}

/** Levels in dB re 20 µPa, against Hz. */
export type Curve = Readonly<Record<'frequencies' | 'levels', Packed>>;

export interface HeardSpectrum {
  readonly name: string;
  /** Overall, in dB and dB(A). */
  readonly level: number;
  readonly weightedLevel: number;
  /** In Hz, as is `binWidth`. */
  readonly peak: number;
  readonly binWidth: number;
  /** The first and last that were used. */
  readonly times: readonly [number, number];
  readonly density: Curve;
  readonly bands: Curve;
}

export interface SweepTable {
  readonly variable: string;
  readonly points: readonly { readonly label: string; readonly state: string; readonly page?: string }[];
  readonly columns: readonly Named<readonly (number | null)[]>[];
}

export interface PageData {
  readonly title: string;
  readonly subtitle: string;
  readonly state: string;
  /** Why the run diverged or failed. */
  readonly error?: string;
  /** As `Date.now()` counts. */
  readonly updated: number;
  /** While it is running, the page is written again within this many seconds, if the run is alive. */
  readonly heartbeat?: number;
  readonly refreshSeconds: number;
  readonly progress: {
    readonly unit: string;
    readonly at: number;
    readonly last: number;
    readonly secondsLeft?: number;
  };
  readonly seconds?: number;
  readonly stages?: readonly Named<number>[];
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
  /** The control dictionary, as JSON. */
  readonly settings?: string;
  readonly history?: History;
  readonly picture?: Picture;
  readonly spectra?: readonly HeardSpectrum[];
  readonly sweep?: SweepTable;
}
