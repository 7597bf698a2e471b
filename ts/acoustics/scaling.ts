/** From the span and distance of a run to those of a test, in the far field and abreast of the middle of the span. */
import type { Spectrum } from './welch.js';

/** Lengths are in metres. */
export type Scaling = {
  /** From the source to the microphone, and to where the spectrum is wanted. */
  readonly distances?: readonly [number, number];
} & (
  | {
      readonly from: '3D';
      /** Simulated and wanted. The first must be long enough for its copies to be uncorrelated. */
      readonly spans?: readonly [number, number];
    }
  | { readonly from: '2D'; readonly span?: undefined }
  | {
      readonly from: '2D';
      readonly distances: readonly [number, number];
      readonly span: number;
      /** The sources' correlation, integrated along the span both ways; `Infinity` if they are in phase. */
      readonly correlationLength: (frequency: number) => number;
      readonly soundSpeed: number;
    }
);

export function scaled(spectrum: Spectrum, scaling: Scaling): Spectrum {
  return { ...spectrum, density: spectrum.density.map((value, k) => value * gain(scaling, k * spectrum.binWidth)) };
}

function gain(scaling: Scaling, frequency: number): number {
  const [near, far] = scaling.distances ?? [1, 1];
  if (scaling.from === '3D') {
    const [simulated, wanted] = scaling.spans ?? [1, 1];
    return (wanted / simulated) * (near / far) ** 2;
  }
  if (scaling.span === undefined) return near / far;
  // Oberai's correction: a length L of a line source gives k L²/(2π r) of the whole line's mean square.
  const { span, correlationLength, soundSpeed } = scaling;
  const coherence = meanCorrelation((2 * span) / correlationLength(frequency));
  return ((near / far) * frequency * span ** 2 * coherence) / (soundSpeed * far);
}

/** Of exp(-|a - b|), over all pairs of points on a line of that length. */
const meanCorrelation = (length: number): number =>
  length < 1e-6 ? 1 : (2 * (1 + Math.expm1(-length) / length)) / length;
