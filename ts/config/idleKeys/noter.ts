/** How the checks of this folder say that a key has no effect. */
import type { z } from 'zod';
import type { Findings } from '../findings.js';
import { at, isGiven } from '../schema/places.js';
import type { rootBlock } from '../schema/root.js';

export type Root = z.output<typeof rootBlock>;

/** Why some keys have no effect, or anything false if they have one. */
export type Reason = string | false | undefined;

export type Noter = <Block extends object>(
  block: Block | undefined,
  reason: Reason,
  ...keys: (keyof Block & string)[]
) => void;

/** A key that is False asks for nothing. With `family`, one note serves all the blocks, as a farm of turbines needs. */
export function noter(findings: Findings, family?: string): Noter {
  return (block, reason, ...keys) => {
    if (!block || !reason) return;
    for (const key of keys)
      if (isGiven(block, key) && block[key] !== false)
        findings.unused(family ? `${family} > ${key}` : at(block, key), reason);
  };
}
