import { existsSync } from 'node:fs';
import type { Case } from '../config/case.js';
import { checkpointPath } from '../output/caseFiles.js';

/** `--resume`: the case goes on from its own checkpoint. Without one it starts as its file says, or else afresh. */
export function resumed(settings: Case, directory: string): Case {
  const { name, restart } = settings;
  const own = checkpointPath(directory, name);
  if (existsSync(own))
    return { ...settings, restart: { approximatesSa: false, ...restart, caseName: name, ignoreHistory: false } };
  return restart && checkpointPath(directory, restart.caseName) === own
    ? { ...settings, restart: undefined }
    : settings;
}
