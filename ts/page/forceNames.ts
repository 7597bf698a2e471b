/** Which of the report's columns to show first. */

/**
 * Drag and lift: the first block's force in its transformed axes if it has them, along x and along the axis across it
 * that carries more.
 */
export function dragAndLift(names: readonly string[], sizeOf: (name: string) => number): [string, string] | undefined {
  const block = names.find((name) => name.endsWith('_Fx'))?.slice(0, -'x'.length);
  if (block === undefined) return undefined;
  const stem = names.includes(`${block}tx`) ? `${block}t` : block;
  const [y, z] = [`${stem}y`, `${stem}z`];
  return [`${stem}x`, sizeOf(y) > sizeOf(z) ? y : z];
}
