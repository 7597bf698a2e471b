/** Keys that are valid, and that the rest of the case leaves without effect. Each earns a line in the log. */
import type { Case } from '../case.js';
import type { Findings } from '../findings.js';
import type { MaterialBlock } from '../schema/material.js';
import { noteConditions, noteGas } from './conditions.js';
import { noteAcoustics, noteOutput } from './outputs.js';
import { noter, type Root } from './noter.js';
import { noteEquations, noteMarching, noteRestart } from './solver.js';
import { noteDiscs, noteStructures, noteZones } from './zones.js';

export function noteIdleKeys(settings: Case, root: Root, gas: MaterialBlock, findings: Findings): void {
  // A faulty case shows no notes, and parts of it may be spoilt.
  if (findings.problems.length > 0) return;
  const note = noter(findings);
  for (const check of [noteEquations, noteMarching, noteRestart, noteZones, noteStructures, noteOutput, noteAcoustics])
    check(settings, root, note);
  noteGas(settings, gas, note);
  noteConditions(settings, root, findings);
  noteDiscs(root, noter(findings, 'FZ_n'));
}
