/** Power spectral densities, by Welch's average over Hann windows. */
import FFT from 'fft.js';

export interface Spectrum {
  /** In Hz. Bin k is centred on k times this. */
  readonly binWidth: number;
  /** One-sided, in the signal's unit squared for each Hz. Its sum times `binWidth` is the mean square. */
  readonly density: Float64Array;
  readonly segments: number;
}

export interface WelchOptions {
  /** In samples, and any number of them. By default eight half-overlapping segments would fill the signal. */
  readonly segment?: number;
  /** The share of a segment that the next repeats; a half by default. */
  readonly overlap?: number;
}

export const leastSegment = 8;

/** Of a signal less its mean, with a sample each `interval` seconds. The last segment ends where the signal does. */
export function welch(values: ArrayLike<number>, interval: number, options: WelchOptions = {}): Spectrum {
  const { segment = Math.max(2 * Math.floor(values.length / 9), leastSegment), overlap = 0.5 } = options;
  if (!(Number.isInteger(segment) && segment >= leastSegment && segment <= values.length))
    throw new RangeError(`a segment needs from ${leastSegment} to all ${values.length} samples, not ${segment}`);
  if (!(overlap >= 0 && overlap < 1 && interval > 0))
    throw new RangeError('the overlap must be from 0 to below 1, and the interval positive');
  const signal = Float64Array.from(values);
  const mean = signal.reduce((sum, value) => sum + (value - signal[0]), 0) / signal.length + signal[0];
  const window = new Float64Array(segment).map((_, k) => Math.sin((Math.PI * k) / segment) ** 2);
  const hop = Math.max(Math.round(segment * (1 - overlap)), 1);
  const [addPowers, sums] = [powerAdder(segment), new Float64Array((segment >> 1) + 1)];
  let segments = 0;
  for (let first = signal.length - segment; first >= 0; first -= hop, segments++)
    addPowers((k) => window[k] * (signal[first + k] - mean), sums);
  const factor = interval / (segments * window.reduce((sum, weight) => sum + weight * weight, 0));
  return {
    binWidth: 1 / (segment * interval),
    density: sums.map((sum, k) => (k === 0 || 2 * k === segment ? 1 : 2) * factor * sum),
    segments,
  };
}

/** Adds up the squared moduli of a Fourier transform. Bluestein's chirp makes any length a convolution of 2^n. */
function powerAdder(length: number): (sample: (k: number) => number, sums: Float64Array) => void {
  const size = 2 ** Math.ceil(Math.log2(1.5 * length + 1));
  const fft = new FFT(size);
  const [chirp, filter, series, image] = [0, 1, 2, 3].map(() => new Float64Array(2 * size));
  for (let k = 0; k < length; k++) {
    const angle = (Math.PI * ((k * k) % (2 * length))) / length;
    const turn = [Math.cos(angle), Math.sin(angle)];
    chirp.set(turn, 2 * k);
    if (2 * k <= length) series.set(turn, 2 * k);
    if (k > 0) series.set(turn, 2 * (size - k));
  }
  fft.transform(filter, series);
  return (sample, sums) => {
    series.fill(0);
    for (let k = 0; k < length; k++) {
      const value = sample(k);
      series[2 * k] = value * chirp[2 * k];
      series[2 * k + 1] = -value * chirp[2 * k + 1];
    }
    fft.transform(image, series);
    for (let at = 0; at < image.length; at += 2) {
      const real = image[at] * filter[at] - image[at + 1] * filter[at + 1];
      image[at + 1] = image[at] * filter[at + 1] + image[at + 1] * filter[at];
      image[at] = real;
    }
    fft.inverseTransform(series, image);
    for (let k = 0; k < sums.length; k++) sums[k] += series[2 * k] ** 2 + series[2 * k + 1] ** 2;
  };
}
