import type { BoundaryCondition, Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import type { Units } from '../config/units.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import type { GravityProblem } from '../fv/problem.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import type { FieldFiles } from './fieldFiles.js';
import type { WallSurvey } from './wallSurvey.js';

/** What a rank needs to turn a case's conditions into values at its own faces and cells. */
export interface Site {
  readonly settings: Case;
  readonly mesh: LocalMesh;
  /** One for each patch. */
  readonly conditions: readonly BoundaryCondition[];
  readonly units: Units;
  readonly communicator: Communicator;
  readonly functions: FunctionCaller;
  readonly files: FieldFiles;
  readonly walls: WallSurvey;
  /** Whether the mesh will move. */
  readonly moves: boolean;
  readonly gravity?: GravityProblem;
  /** Only the first rank is heard. */
  readonly note: (level: Note['level'], text: string) => void;
}

/** The block that holds a boundary condition, for messages. */
export function keyOf({ boundaries }: Case, condition: BoundaryCondition): string {
  return boundaries.find(({ boundary }) => boundary === condition)?.key ?? `a ${condition.type}`;
}
