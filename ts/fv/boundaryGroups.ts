/** The launches that a mesh's boundaries take. */
import type { Range } from '../device/device.js';
import type * as kernels from '../device/generated/kernels.js';
import { facesOf, type MeshGraph } from '../mesh/localMesh.js';
import type { BoundaryProblem, FlowProblem } from './problem.js';

/** Neighbouring patches with one condition, which one launch serves. */
export interface BoundaryGroup extends Range {
  readonly boundary: BoundaryProblem;
  readonly patch: kernels.Patch;
  readonly leftOut: boolean;
}

/** A group with its kernels' arguments, put together once: on a small mesh that costs more than the kernels do. */
export type Prepared<Values> = Range & { readonly values: Values & { readonly patch: kernels.Patch } };

export function prepare<Values>(groups: readonly BoundaryGroup[], values: Values): Prepared<Values>[] {
  return groups.map(({ begin, end, patch }) => ({ begin, end, values: { ...values, patch } }));
}

export function groupPatches(
  { patches }: MeshGraph,
  { boundaries, plane }: FlowProblem,
  layers: kernels.Patch['layers'],
): BoundaryGroup[] {
  const groups: BoundaryGroup[] = [];
  const rowsUsed = new Map<BoundaryProblem, number>();
  patches.forEach(({ begin, end }, k) => {
    const boundary = boundaries[k];
    if (begin === end || !boundary) return;
    const firstRow = rowsUsed.get(boundary) ?? 0;
    rowsUsed.set(boundary, firstRow + end - begin);
    const [last, leftOut] = [groups.at(-1), plane?.patches[k] ?? false];
    if (last?.boundary === boundary && last.leftOut === leftOut) groups[groups.length - 1] = { ...last, end };
    else {
      const patch = { ...boundary, firstFace: begin - firstRow, layers: boundary.hasWallLaw ? layers : undefined };
      groups.push({ begin, end, boundary, patch, leftOut });
    }
  });
  return groups;
}

export function facesUnder({ patches }: MeshGraph, boundary: BoundaryProblem): Int32Array {
  return facesOf(boundary.patches.map((k) => patches[k]));
}
