/** A spectrum in decibels: overall, A-weighted and in third octaves. */
import type { Spectrum } from './welch.js';

/** In Pa. */
export const hearingThreshold = 20e-6;

export const decibels = (meanSquare: number, reference = hearingThreshold): number =>
  10 * Math.log10(meanSquare / reference ** 2);

/** IEC 61672's, in dB. */
export function aWeighting(frequency: number): number {
  const response = (f: number): number => {
    const pole = (at: number): number => Math.hypot(f, at);
    return f ** 4 / (pole(20.598997) ** 2 * pole(107.65265) * pole(737.86223) * pole(12194.217) ** 2);
  };
  return 20 * Math.log10(response(frequency) / response(1000));
}

export interface Levels {
  readonly meanSquare: number;
  /** In dB, and in dB(A). */
  readonly level: number;
  readonly weightedLevel: number;
}

/** Between two frequencies. A bin that an edge cuts gives its share. */
function levelsWithin({ binWidth, density }: Spectrum, low: number, high: number, reference?: number): Levels {
  const [from, to] = [low / binWidth, high / binWidth];
  let [meanSquare, weighted] = [0, 0];
  for (let k = Math.max(Math.round(from), 0); k <= Math.min(Math.round(to), density.length - 1); k++) {
    const part = density[k] * binWidth * (Math.min(to, k + 0.5) - Math.max(from, k - 0.5));
    meanSquare += part;
    weighted += part * 10 ** (aWeighting(k * binWidth) / 10);
  }
  return { meanSquare, level: decibels(meanSquare, reference), weightedLevel: decibels(weighted, reference) };
}

export const overallLevels = (spectrum: Spectrum, reference?: number): Levels =>
  levelsWithin(spectrum, -Infinity, Infinity, reference);

/** Frequencies are in Hz. */
export interface Band extends Levels {
  /** What the band is called, such as 1250. */
  readonly nominal: number;
  readonly centre: number;
  readonly low: number;
  readonly high: number;
}

const preferredNumbers = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8];

/** IEC 61260's base-ten bands: those that are at least a bin wide, and end within the spectrum. */
export function thirdOctaves(spectrum: Spectrum, reference?: number): Band[] {
  const { binWidth, density } = spectrum;
  const bands: Band[] = [];
  for (let index = Math.floor(10 * Math.log10(binWidth)); ; index++) {
    const [low, centre, high] = [-0.5, 0, 0.5].map((offset) => 10 ** ((index + offset) / 10));
    if (!(high <= (density.length - 1) * binWidth)) return bands;
    if (high - low < binWidth) continue;
    const decade = Math.floor(index / 10);
    const nominal = Number(`${preferredNumbers[index - 10 * decade]}e${decade}`);
    bands.push({ nominal, centre, low, high, ...levelsWithin(spectrum, low, high, reference) });
  }
}

/** The highest density above 0 Hz. Its frequency lies between bins, at the top of a parabola through three levels. */
export function peakOf({ binWidth, density }: Spectrum): { frequency: number; density: number } {
  const top = density.reduce((best, value, k) => (k > 0 && value > density[best] ? k : best), 1);
  const [below, at, above] = [-1, 0, 1].map((offset) => Math.log(density[top + offset]));
  const shift = (below - above) / (2 * (below - 2 * at + above));
  return { frequency: (top + (top > 1 && Math.abs(shift) <= 0.5 ? shift : 0)) * binWidth, density: density[top] };
}
