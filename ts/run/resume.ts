import { existsSync } from 'node:fs';
import type { Case } from '../config/case.js';
import { checkpointPath } from '../output/caseFiles.js';
import type { Resumption } from './protocol.js';

/** The case, with the start that `--resume` or `startFrom` gives it. */
export function resumed(settings: Case, directory: string, { own, startFrom }: Resumption = {}): Case {
  if (!own && startFrom === undefined) return settings;
  const { name, restart } = settings;
  const ownPath = checkpointPath(directory, name);
  const namesOwn = restart && checkpointPath(directory, restart.caseName) === ownPath;
  const from = (caseName: string, ignoreHistory: boolean): NonNullable<Case['restart']> => ({
    caseName,
    ignoreHistory,
    approximatesSa: restart?.approximatesSa ?? false,
  });
  const resumes = own && existsSync(ownPath);
  if (!resumes && startFrom) return { ...settings, restart: { ...from(startFrom, true), warmStart: true } };
  // Only the checkpoint can say whether it is still the other mesh's.
  if (namesOwn && restart.interpolation && (resumes || startFrom === undefined)) return settings;
  if (resumes) return { ...settings, restart: from(name, false) };
  return namesOwn ? { ...settings, restart: undefined } : settings;
}
