/** Runs a user's file, whatever its language. */
import type { Findings } from '../findings.js';
import type { ControlFile } from './controlFile.js';
import { runModule } from './javascript.js';
import { readJson } from './json.js';
import type { Program, RepeatedKey, Surroundings } from './program.js';
import { runPython } from './python.js';

/** `variable` is the name of the dictionary that the file defines. JSON is the dictionary itself. */
export async function runFile(file: ControlFile, surroundings: Surroundings, variable: string): Promise<Program> {
  if (file.suffix === '.json') return readJson(file);
  return file.suffix === '.py'
    ? runPython(file, surroundings, variable)
    : runModule(file, surroundings.define, variable);
}

export function noteRepeatedKeys(repeatedKeys: readonly RepeatedKey[], findings: Findings): void {
  for (const { key, line } of repeatedKeys) {
    findings.warn(`line ${line}`, `'${key}' is written twice in one dictionary, and only the last counts`);
  }
}
