/** The launches that a mesh's boundaries take. */
import type { Range } from '../device/device.js';
import type * as kernels from '../device/generated/kernels.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { FlowProblem } from './problem.js';

/** Neighbouring patches with one condition, which one launch serves. */
export interface BoundaryGroup extends Range {
  readonly boundary: kernels.Boundary;
  readonly leftOut: boolean;
}

/** A group with its kernels' arguments, put together once: on a small mesh that costs more than the kernels do. */
export type Prepared<Values> = Range & { readonly values: Values & { readonly boundary: kernels.Boundary } };

export function prepare<Values>(groups: readonly BoundaryGroup[], values: Values): Prepared<Values>[] {
  return groups.map(({ begin, end, boundary }) => ({ begin, end, values: { ...values, boundary } }));
}

export function groupPatches({ patches }: MeshGraph, { boundaries, plane }: FlowProblem): BoundaryGroup[] {
  const groups: BoundaryGroup[] = [];
  patches.forEach(({ begin, end }, patch) => {
    const boundary = boundaries[patch];
    if (begin === end || !boundary) return;
    const group = { begin, end, boundary, leftOut: plane?.patches[patch] ?? false };
    const last = groups.at(-1);
    if (last?.leftOut === group.leftOut && JSON.stringify(last.boundary) === JSON.stringify(group.boundary)) {
      groups[groups.length - 1] = { ...last, end };
    } else groups.push(group);
  });
  return groups;
}
