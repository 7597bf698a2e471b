/** The page's spectra, from the microphones' files as `zcfd_spectrum` reads them by default. */
import { join } from 'node:path';
import { decibels, overallLevels, peakOf, thirdOctaves } from '../../acoustics/levels.js';
import { type Spectrum, welch } from '../../acoustics/welch.js';
import type { Case } from '../../config/case.js';
import { readSignal } from '../../formats/signalTable.js';
import type { Curve, HeardSpectrum, Named } from '../../page/data.js';
import { unlessRefused } from '../../support/errors.js';
import { farFileName } from '../acoustics/farField/farField.js';
import { microphoneFileName } from '../acoustics/microphones.js';
import type { CaseFiles } from '../caseFiles.js';
import { pack } from './pageFile.js';

/** Of the monitors, and of each surface's. */
const mostMicrophones = 36;
/** Bins are averaged where they lie closer than this share of their frequency. */
const finestStep = 0.005;

/** Each one's path. */
export function microphoneFiles({ name, equations, report }: Case, { acousticFolder }: CaseFiles): Named<string>[] {
  const near = (equations.acoustics?.propagates ? report.monitors : []).map((monitor, k) => ({
    name: `MP${k + 1} (${monitor.name})`,
    values: join(acousticFolder, microphoneFileName(name, k)),
  }));
  const far = report.soundSurfaces.map((surface) =>
    surface.microphones.map((_, k) => ({
      name: `${surface.name} MP${k + 1}`,
      values: join(acousticFolder, farFileName(name, surface, k)),
    })),
  );
  return [near, ...far].flatMap((group) => group.slice(0, mostMicrophones));
}

/** Leaves out a file that is silent, or that has no spectrum yet. */
export function spectraOf(files: readonly Named<string>[]): HeardSpectrum[] {
  return files.flatMap(({ name, values: path }) => {
    const signal = unlessRefused(() => readSignal(path));
    if (!signal) return [];
    const { values, start, interval } = signal;
    const spectrum = welch(values, interval);
    const [{ level, weightedLevel }, bands] = [overallLevels(spectrum), thirdOctaves(spectrum)];
    if (!Number.isFinite(level)) return [];
    return {
      name,
      level,
      weightedLevel,
      peak: peakOf(spectrum).frequency,
      times: [start, start + (values.length - 1) * interval],
      binWidth: spectrum.binWidth,
      density: thinned(spectrum),
      bands: { frequencies: pack(bands.map(({ nominal }) => nominal)), levels: pack(bands.map((band) => band.level)) },
    };
  });
}

function thinned({ binWidth, density }: Spectrum): Curve {
  const [frequencies, levels]: number[][] = [[], []];
  for (let first = 1, count; first < density.length; first += count) {
    count = Math.min(Math.ceil(finestStep * first), density.length - first);
    frequencies.push((first + (count - 1) / 2) * binWidth);
    levels.push(decibels(density.subarray(first, first + count).reduce((sum, value) => sum + value) / count));
  }
  return { frequencies: pack(frequencies), levels: pack(levels) };
}
