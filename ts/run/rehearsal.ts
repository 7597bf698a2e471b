/** Takes cases through a run's own set-up and no further, so that validation refuses all that a run would. */
import { existsSync } from 'node:fs';
import { freemem } from 'node:os';
import type { Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import type { LoadedCase } from '../config/loadCase.js';
import { checkpointPath, vortexFolder } from '../output/caseFiles.js';
import { ShortOfMemory } from '../support/errors.js';
import { callFunction } from './callFunction.js';
import { roomOfRank } from './machineMemory.js';
import type { Question } from './protocol.js';
import { Ranks } from './ranks.js';

export interface CaseOnMesh {
  readonly mesh: string;
  readonly loaded: LoadedCase;
  /** The estimate of its memory, if one has been made. */
  readonly bytes?: number;
}

/** Gives the set-up's warnings, or says why it was left out. No file changes, and no hook is called. */
export async function rehearseSetUp(pairs: readonly CaseOnMesh[], directory: string): Promise<Note[]> {
  const leftOut = (reason: string): Note[] => [{ level: 'warning', text: `the set-up was not tried, since ${reason}` }];
  const awaited = pairs
    .flatMap(({ loaded }) => resultsRead(loaded.settings, directory))
    .find((path) => !existsSync(path));
  if (awaited) return leftOut(`the run reads ${awaited}, which does not exist yet`);

  const notes: Note[] = [];
  // Set-up needs about as much again outside the device, and this may be a cluster's shared front end.
  const rankBytes = Math.min(freemem() / 3, roomOfRank());
  const tooLarge = leftOut('the case is too large for one rank in the memory that is free');
  if (pairs.reduce((sum, { bytes = 0 }) => sum + bytes, 0) > rankBytes) return tooLarge;
  const ranks = new Ranks(
    { directory, ranks: 1, threads: 1, device: 'cpu', rankBytes, isRehearsal: true },
    pairs.map(({ mesh }) => mesh),
    {
      answer: (question, member) => answer(pairs[member].loaded, question),
      hear: (heard) => {
        for (const each of heard) {
          const told = each.member === undefined ? each : each.notice;
          if (!('note' in told) || told.note.level !== 'warning') continue;
          const owner = pairs.length > 1 && each.member !== undefined && pairs[each.member].loaded.settings.source;
          notes.push(owner ? { ...told.note, text: `${owner}: ${told.note.text}` } : told.note);
        }
      },
      join: () => undefined,
    },
    1,
  );
  try {
    await ranks.outcome;
    return notes;
  } catch (error) {
    if (error instanceof ShortOfMemory) return tooLarge;
    throw error;
  } finally {
    await ranks.close();
  }
}

/** An earlier job in the queue may yet write these. */
function resultsRead({ restart, equations: { acoustics } }: Case, directory: string): string[] {
  return [
    ...[restart, acoustics?.rans].flatMap((source) => (source ? checkpointPath(directory, source.caseName) : [])),
    ...(acoustics?.recording ? [vortexFolder(directory, acoustics.recording.caseName)] : []),
  ];
}

async function answer(loaded: LoadedCase, question: Question): Promise<unknown> {
  if (question.kind === 'case') return loaded.settings;
  if (question.kind === 'drive' || question.kind === 'call') return callFunction(loaded, question);
  throw new Error(`a rehearsal has no answer to '${question.kind}'`);
}
