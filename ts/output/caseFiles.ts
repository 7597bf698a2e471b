/** The names of a run's files, which are zCFD's. */
import { join, resolve } from 'node:path';

export interface CaseFiles {
  readonly report: string;
  readonly earlierReport: string;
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
  rankLog(rank: number): string;
}

export function checkpointPath(directory: string, caseName: string): string {
  return resolve(directory, `${caseName}_results.h5`);
}

export function caseFiles(directory: string, caseName: string, ranks: number): CaseFiles {
  const stem = join(directory, caseName);
  const outputFolder = `${stem}_P${ranks}_OUTPUT`;
  return {
    report: `${stem}_report.csv`,
    earlierReport: `${stem}_report.restart.csv`,
    status: `${stem}_status.txt`,
    log: `${stem}.log`,
    parameters: `${stem}_parameters.json`,
    failure: join(outputFolder, `${caseName}_fail`),
    checkpoint: checkpointPath(directory, caseName),
    outputFolder,
    pieceFolder: join(outputFolder, 'VISUALISATION'),
    rankLog: (rank) => join(outputFolder, 'LOGGING', `${caseName}.${rank}.log`),
  };
}
