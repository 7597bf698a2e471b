/** The names of a run's files, which are zCFD's. */
import { join, resolve } from 'node:path';
import { stepFolder } from '../formats/series/frame.js';

export interface CaseFiles {
  readonly report: string;
  readonly earlierReport: string;
  readonly page: string;
  readonly notebook: string;
  readonly status: string;
  readonly log: string;
  /** The dictionary that the run used. */
  readonly parameters: string;
  /** Where safe mode writes a state that failed, less its ending. */
  readonly failure: string;
  readonly checkpoint: string;
  readonly outputFolder: string;
  /** Holds the files that the series in `outputFolder` list. */
  readonly pieceFolder: string;
  /** Holds microphones' files. */
  readonly acousticFolder: string;
  /** Holds a step while Catalyst scripts read it. */
  readonly scriptFolder: string;
  rankLog(rank: number): string;
}

export function checkpointPath(directory: string, caseName: string): string {
  return resolve(directory, `${caseName}_results.h5`);
}

/** Holds what `vortex sources` records, on any number of ranks. */
export function vortexFolder(directory: string, caseName: string): string {
  return resolve(directory, `${caseName}_VORTEX_SOURCES`);
}

export function caseFiles(directory: string, caseName: string, ranks: number): CaseFiles {
  const stem = join(directory, caseName);
  const outputFolder = `${stem}_P${ranks}_OUTPUT`;
  return {
    report: `${stem}_report.csv`,
    earlierReport: `${stem}_report.restart.csv`,
    page: `${stem}_report.html`,
    notebook: `${stem}_report.ipynb`,
    status: `${stem}_status.txt`,
    log: `${stem}.log`,
    parameters: `${stem}_parameters.json`,
    failure: join(outputFolder, `${caseName}_fail`),
    checkpoint: checkpointPath(directory, caseName),
    outputFolder,
    pieceFolder: join(outputFolder, stepFolder),
    acousticFolder: join(outputFolder, 'ACOUSTIC_DATA'),
    scriptFolder: join(outputFolder, '.catalyst'),
    rankLog: (rank) => join(outputFolder, 'LOGGING', `${caseName}.${rank}.log`),
  };
}
