import type { LocalMesh } from '../mesh/localMesh.js';
import type { Layout } from './layout.js';
import type { Mapping } from './mapping.js';
import type { RecoveredCells } from './recoverCells.js';

/** A rank's cells as elements. */
export interface Elements {
  readonly mesh: LocalMesh;
  readonly cells: RecoveredCells;
  readonly layout: Layout;
  readonly mapping: Mapping;
}

/** Whether a face lies on one of the two planes of a 2D case. */
export function isOnPlane({ mesh, cells, layout }: Elements, face: number): boolean {
  if (face < mesh.interiorFaceCount) return false;
  return layout.groupOf(mesh.faceCells[2 * face]).element.sides[cells.sideNumbers[2 * face]].points.length === 0;
}
