/** The tree in which CGNS and STAR-CCM+ keep a mesh, whichever container holds it. */
import type { InputError } from '../../support/errors.js';

export interface TreeNode {
  readonly name: string;
  readonly label: string;
  /** The first varies fastest. */
  readonly extents: readonly number[];
  children(): readonly TreeNode[];
  reals(): Float64Array;
  integers(): Int32Array;
  text(): string;
  fault(message: string, remedy?: string): InputError;
}

/** The label of a link to another file, which is not followed. */
export const outsideLink = 'link';

export const childNamed = (node: TreeNode | undefined, name: string): TreeNode | undefined =>
  node?.children().find((child) => child.name === name);

export const childrenLabelled = (node: TreeNode | undefined, label: string): TreeNode[] =>
  node?.children().filter((child) => child.label === label) ?? [];

export function needChild(node: TreeNode, name: string): TreeNode {
  const found = childNamed(node, name);
  if (found?.label === outsideLink)
    throw found.fault('this is a link to another file', 'Convert the file that holds the grid itself.');
  if (!found) throw node.fault(`it has no '${name}'`);
  return found;
}

export function integersOf(node: TreeNode, count: number): Int32Array {
  const values = node.integers();
  if (values.length !== count) throw node.fault(`it has ${values.length} numbers, where ${count} are needed`);
  return values;
}

export function placeIn(node: TreeNode, value: number, count: number, thing: string): number {
  if (value >= 1 && value <= count) return value - 1;
  throw node.fault(`there is no ${thing} ${value}: they run from 1 to ${count}`);
}

export const trimmed = (bytes: Buffer): string =>
  bytes
    .toString('utf8')
    .replace(/\0[^]*/, '')
    .trim();
