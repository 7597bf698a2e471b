/** Where each block that has been read came from, so that messages give keys as the user spelt them. */
import type { FileReference } from '../case.js';
import type { ProgramFunction } from '../data.js';
import type { FunctionHandle } from '../userFunctions.js';

export interface Place {
  readonly path: readonly string[];
  /** The user's spelling of each key that was given, under the schema's. */
  readonly given: ReadonlyMap<string, string>;
}

const places = new WeakMap<object, Place>();

export function remember(block: object, place: Place): void {
  places.set(block, place);
}

export function showPath(path: readonly string[]): string {
  return path.join(' > ');
}

/** The path of a block, or of one of its keys. */
export function at<Block extends object>(block: Block, key?: keyof Block & string): string {
  const { path = [], given } = places.get(block) ?? {};
  return showPath(key === undefined ? path : [...path, given?.get(key) ?? key]);
}

/** A numbered block's own key, such as 'BC_2'. */
export function keyOf(block: object): string {
  return (places.get(block)?.path.at(-1) ?? '').trim().toUpperCase();
}

/** False for a key that took its default. */
export function isGiven<Block extends object>(block: Block, key: keyof Block & string): boolean {
  return places.get(block)?.given.has(key) ?? false;
}

export function handleAt<Key extends string>(
  block: { readonly [K in Key]?: ProgramFunction },
  key: Key,
): FunctionHandle | undefined {
  const found = block[key];
  return found && { id: found.id, key: at(block, key) };
}

export function fileAt<Key extends string>(
  block: { readonly [K in Key]?: string },
  key: Key,
): FileReference | undefined {
  const file = block[key];
  return file === undefined ? undefined : { file, key: at(block, key) };
}
