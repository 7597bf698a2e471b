import type { StoredHeader } from '../output/checkpointFile.js';

/** Completes "another mesh, ...", unless the checkpoint fits. zCFD's plain layout gives only the number of cells. */
export function describeMismatch(
  { cells, meshSignature }: StoredHeader,
  cellCount: number,
  signature: number,
): string | undefined {
  if (cells !== cellCount) return `of ${cells} cells and not ${cellCount}`;
  return (meshSignature ?? signature) === signature ? undefined : 'whose cells are joined or numbered differently';
}
