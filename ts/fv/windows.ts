/**
 * Cuts a residual into windows of cells, so that each pass finds in the cache what the one before it left. Cells are
 * numbered front by front, so a window needs its gradients only a front or two ahead, and its fluxes as far behind.
 * Those two fields then live in rings, and the rest of their memory is never touched.
 */
import type { Range } from '../device/device.js';
import type { Ring } from '../device/generated/kernels.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { BoundaryGroup } from './boundaryGroups.js';

/** Some faces of the group at that place in the list. */
export interface GroupPart extends Range {
  readonly group: number;
}

/** Its passes, in order. Each range follows the last window's. */
export interface Window {
  readonly primitives: Range;
  readonly boundaryValues: readonly GroupPart[];
  readonly gradients: Range;
  /** The faces that those are the first to need. */
  readonly newFaces: Range;
  readonly faces: Range;
  readonly boundaryFluxes: readonly GroupPart[];
  readonly cells: Range;
}

export interface WindowPlan {
  readonly windows: readonly Window[];
  readonly gradientRing: Ring;
  readonly fluxRing: Ring;
}

/** With fewer, the whole mesh is as near as a window. */
const leastWindows = 4;

/** Undefined for a small mesh, one with ghosts, or one whose faces are not in the order of their first cells. */
export function planWindows(mesh: MeshGraph, groups: readonly BoundaryGroup[], size: number): WindowPlan | undefined {
  const { cellCount, innerFaceCount, faceCells } = mesh;
  if (mesh.ghostCount > 0 || cellCount < leastWindows * size) return undefined;
  const firstCell = (face: number): number => Math.min(faceCells[2 * face], faceCells[2 * face + 1]);
  const runs = mesh.patches.flatMap(({ begin, end }) => {
    const group = groups.findIndex((each) => each.begin <= begin && end <= each.end);
    return group < 0 || begin === end ? [] : { group, begin, end };
  });
  for (const { begin, end } of [{ begin: 0, end: innerFaceCount }, ...runs])
    for (let face = begin + 1; face < end; face++) if (firstCell(face) < firstCell(face - 1)) return undefined;

  const firstFrom = (cell: number, { begin, end }: Range): number => {
    while (begin < end) {
      const middle = (begin + end) >>> 1;
      if (firstCell(middle) < cell) begin = middle + 1;
      else end = middle;
    }
    return begin;
  };
  const facesOf = (cells: Range, among: Range): Range => ({
    begin: firstFrom(cells.begin, among),
    end: firstFrom(cells.end, among),
  });
  const partsOf = (cells: Range): GroupPart[] =>
    runs.map((run) => ({ ...run, ...facesOf(cells, run) })).filter(({ begin, end }) => begin < end);
  /** The cells that follow `before`, up to the last neighbour of these. */
  const ahead = (cells: Range, before: number): Range => {
    const faces = facesOf(cells, { begin: 0, end: innerFaceCount });
    let end = Math.max(before, cells.end);
    for (let side = 2 * faces.begin; side < 2 * faces.end; side++) end = Math.max(end, faceCells[side] + 1);
    return { begin: before, end };
  };

  const windows: Window[] = [];
  let [gradientSpan, fluxSpan] = [0, 0];
  for (let begin = 0, oldest = 0; begin < cellCount; begin += size) {
    const [last, cells] = [windows.at(-1), { begin, end: Math.min(begin + size, cellCount) }];
    const [gradients, faces] = [
      ahead(cells, last?.gradients.end ?? 0),
      facesOf(cells, { begin: 0, end: innerFaceCount }),
    ];
    const primitives = ahead(gradients, last?.primitives.end ?? 0);
    windows.push({
      primitives,
      boundaryValues: partsOf(gradients),
      gradients,
      newFaces: facesOf(gradients, { begin: 0, end: innerFaceCount }),
      faces,
      boundaryFluxes: partsOf(cells),
      cells,
    });
    while (oldest < faces.begin && Math.max(faceCells[2 * oldest], faceCells[2 * oldest + 1]) < begin) oldest++;
    gradientSpan = Math.max(gradientSpan, gradients.end - begin);
    fluxSpan = Math.max(fluxSpan, faces.end - oldest);
  }
  const ring = (span: number, end: number): Ring => ({ mask: 2 ** Math.ceil(Math.log2(span + 2)) - 1, end });
  return { windows, gradientRing: ring(gradientSpan, cellCount), fluxRing: ring(fluxSpan, innerFaceCount) };
}
