/** A sweep's own report page, with its polar. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { caseFiles } from '../../output/caseFiles.js';
import { writePage } from '../../output/page/pageFile.js';
import { version } from '../../support/installation.js';
import { type Entry, succeeded } from './ledger.js';

export interface SweepState {
  readonly directory: string;
  readonly stem: string;
  readonly variable: string;
  readonly state: string;
  readonly points: readonly { readonly name: string; readonly label: string; readonly entry?: Entry }[];
}

export function writeSweepPage({ directory, stem, variable, state, points }: SweepState): string {
  const pageOf = (name: string): string => caseFiles(directory, name, 1).page;
  const names = [...new Set(points.flatMap(({ entry }) => Object.keys(entry?.row ?? {})))];
  writePage(pageOf(stem), {
    title: stem,
    subtitle: `Sweep of ${variable} · zcfd-ts ${version}`,
    state,
    updated: Date.now(),
    refreshSeconds: 3,
    progress: { unit: 'Points solved', at: points.filter(({ entry }) => succeeded(entry)).length, last: points.length },
    sweep: {
      variable,
      points: points.map(({ name, label, entry }) => ({
        label,
        state: entry?.state ?? 'pending',
        page: existsSync(pageOf(name)) || entry?.state === 'running' ? basename(pageOf(name)) : undefined,
      })),
      columns: names.map((name) => ({
        name,
        values: points.map(({ entry }) => (succeeded(entry) ? Number(entry?.row?.[name]) : null)),
      })),
    },
  });
  return pageOf(stem);
}
