import type { AcousticScheme } from '../../acoustics/acousticScheme.js';
import type { Acoustics } from '../../config/case.js';
import { indicesWhere } from '../../support/arrays.js';
import { type Vector, vectorAt } from '../../support/vector.js';
import type { ReportedMesh } from '../member.js';

/** A mesh of an acoustic run, as its sources are set up. */
export interface SoundMesh extends ReportedMesh {
  readonly scheme: AcousticScheme;
  readonly acoustics: Acoustics;
  /** In seconds. */
  readonly timeStep: number;
  /** After so many steps of the case. */
  readonly timeAt: (steps: number) => number;
}

/** The rows of those nodes whose positions, in the solver's coordinates, pass a test. */
export function nodesWhere({ scheme: { subcells } }: SoundMesh, holds: (position: Vector) => boolean): Int32Array {
  const idle = new Set(subcells.idleRows);
  return indicesWhere(subcells.graph.cellCount, (row) => !idle.has(row) && holds(vectorAt(subcells.positions, row)));
}
