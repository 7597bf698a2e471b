/** `zcfd_spectrum`: the spectra and levels of microphones' files. */
import { basename, dirname, join, resolve } from 'node:path';
import { decibels, hearingThreshold, overallLevels, peakOf, thirdOctaves } from '../acoustics/levels.js';
import { scaled } from '../acoustics/scaling.js';
import { leastSegment, type Spectrum, welch } from '../acoustics/welch.js';
import { type Field, writeCsv } from '../formats/csv.js';
import { readSignal, type Signal } from '../formats/signalTable.js';
import { InputError, problemsOf, throwIfAny } from '../support/errors.js';
import { makeFolder } from '../support/files.js';
import { isFolder } from '../support/paths.js';
import { brief } from '../support/vector.js';
import { keepLast } from './caseOptions.js';
import { runCommand } from './command.js';
import { number, text } from './flagKinds.js';
import { readScaling, refuseFlag, scalingOptions } from './scalingFlags.js';

/** Between the levels of a signal's two halves, in dB. */
const mostDrift = 3;

const isPressure = (column: string): boolean => /(^|_)(p'?|pressure)[ _]?([([]?pa[)\]]?)?$/i.test(column);

function segmentOf(file: string, { values, interval }: Signal, rows?: number, binWidth?: number): number | undefined {
  const segment = binWidth === undefined ? rows : Math.round(1 / (binWidth * interval));
  if (segment === undefined || (Number.isInteger(segment) && segment >= leastSegment && segment <= values.length))
    return segment;
  const [narrowest, widest] = [values.length, leastSegment].map((count) => brief(1 / (count * interval)));
  throw new InputError({
    file,
    where: binWidth === undefined ? '--segment' : '--bin-width',
    message: `${binWidth ?? rows} does not suit the ${values.length} rows that are used`,
    remedy:
      binWidth === undefined
        ? `Give a whole number from ${leastSegment} to ${values.length}.`
        : `Give from ${narrowest} to ${widest} Hz. Narrower bins need a longer run.`,
  });
}

function warnOfFlaws(file: string, { values, isCutShort }: Signal): void {
  if (isCutShort) console.error(`Warning: ${file}: the last row has no line end, so it is taken to be unfinished.`);
  const [early, late] = [values.subarray(0, values.length >> 1), values.subarray(values.length >> 1)].map((half) => {
    const mean = half.reduce((sum, value) => sum + value) / half.length;
    return decibels(half.reduce((sum, value) => sum + (value - mean) ** 2, 0) / half.length);
  });
  if (Math.abs(late - early) > mostDrift)
    console.error(
      `Warning: ${file}: the second half is ${Math.abs(late - early).toFixed(1)} dB ${late > early ? 'louder' : 'quieter'} than the first, so the signal has not settled. Try a later --start, or a longer run.`,
    );
}

/** Writes the three tables, and gives the lines to print. */
function report(stem: string, { column, values, start, interval }: Signal, spectrum: Spectrum): string[] {
  const reference = isPressure(column) ? hearingThreshold : 1;
  const write = (kind: string, header: string, rows: readonly (readonly number[])[]): void => {
    const field = (value: number): Field => (Number.isFinite(value) ? Number(value.toPrecision(8)) : NaN);
    writeCsv(`${stem}_${kind}.csv`, [header.split(' '), ...rows.map((row) => row.map(field))]);
  };
  const { binWidth, density, segments } = spectrum;
  const [{ meanSquare, level, weightedLevel }, peak] = [overallLevels(spectrum, reference), peakOf(spectrum)];
  const [end, peakLevel] = [start + (values.length - 1) * interval, decibels(peak.density, reference)];
  makeFolder(dirname(stem));
  write(
    'psd',
    'frequency psd dB_per_Hz',
    Array.from(density, (value, k) => [k * binWidth, value, decibels(value, reference)]),
  );
  write(
    'bands',
    'frequency low high dB dBA',
    thirdOctaves(spectrum, reference).map((band) => [
      band.nominal,
      band.low,
      band.high,
      band.level,
      band.weightedLevel,
    ]),
  );
  write('overall', 'dB dBA rms peak_frequency peak_dB_per_Hz reference start end bin_width segments', [
    [level, weightedLevel, Math.sqrt(meanSquare), peak.frequency, peakLevel, reference, start, end, binWidth, segments],
  ]);
  const unit = reference === 1 ? `1, since '${column}' is not named as a pressure` : '20 µPa';
  return [
    `${column} from ${brief(start)} to ${brief(end)} s: ${segments} ${segments > 1 ? 'segments' : 'segment'}, bins of ${brief(binWidth)} Hz`,
    ...(meanSquare > 0
      ? [
          `Overall ${level.toFixed(1)} dB, ${weightedLevel.toFixed(1)} dB(A) re ${unit}`,
          `Peak ${peakLevel.toFixed(1)} dB/Hz at ${Number(peak.frequency.toPrecision(4))} Hz`,
        ]
      : ['Silent: it does not vary']),
    `Wrote ${stem}_{psd,bands,overall}.csv`,
  ];
}

await runCommand('zcfd_spectrum', async (parser) => {
  const flags = await parser
    .command('$0 <files..>', "Write the PSD, third-octave levels and overall levels of microphones' files, as CSV")
    .positional('files', { type: 'string', array: true, demandOption: true, describe: "Tables with a column 'Time'" })
    .options({
      column: { ...text, describe: 'By default p, or the only one' },
      start: { ...number, describe: 'The first time to use, in s; by default the first quarter is dropped' },
      end: { ...number, describe: 'The last, in s' },
      segment: { ...number, conflicts: 'bin-width', describe: 'The rows in a segment; by default 2/9 of those used' },
      'bin-width': { ...number, describe: 'Or the spacing of the frequencies, in Hz' },
      overlap: { ...number, default: 0.5, describe: 'The share of a segment that the next repeats' },
      output: { ...text, alias: 'o', describe: "A folder, or for one file its tables' stem; by default beside it" },
      ...scalingOptions,
    })
    .middleware(keepLast('files'), true)
    .example('$0 edge_MP1_mic.dat --start 0.01 --bin-width 50', '')
    .example('$0 edge_MP1_mic.dat --microphone-distance 0.5 --distance 1.2 --simulated-span 0.02 --span 0.45', '')
    .parse();
  const { files, overlap, output } = flags;
  if (!(overlap >= 0 && overlap <= 0.95)) refuseFlag('overlap', 'it is not from 0 to 0.95', 'A half is usual.');
  for (const flag of ['start', 'end', 'segment', 'bin-width'] as const)
    if (Number.isNaN(flags[flag])) refuseFlag(flag, 'it is not a number', 'Give one, with no unit.');
  const scaling = readScaling(flags);

  const stems = files.map((file) => {
    if (output && files.length === 1 && !output.endsWith('/') && !isFolder(output)) return output.replace(/\.csv$/, '');
    const suffix = flags.column ? `_${flags.column.replace(/[^\w.-]+/g, '_')}` : '';
    return join(output ?? dirname(file), basename(file).replace(/\.[a-z]+$/i, '') + suffix);
  });
  const shared = stems.find((stem, k) => stems.findIndex((other) => resolve(other) === resolve(stem)) < k);
  if (shared) refuseFlag('output', `two of the files would both write ${shared}_psd.csv`, 'Give them one at a time.');

  // One bad file does not hold up the rest.
  throwIfAny(
    files.flatMap((file, k) =>
      problemsOf(() => {
        const signal = readSignal(file, flags);
        const segment = segmentOf(file, signal, flags.segment, flags['bin-width']);
        const spectrum = scaled(welch(signal.values, signal.interval, { segment, overlap }), scaling);
        console.log([file, ...report(stems[k], signal, spectrum)].join('\n  '));
        warnOfFlaws(file, signal);
      }),
    ),
  );
});
