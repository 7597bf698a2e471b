/** What the schema says about a key beyond its zod type. The reader and the reference page both work from this. */
import * as z from 'zod';
import { isDictionary } from '../data.js';

export interface Refusal {
  /** Completes "... is not supported in this release". */
  readonly feature: string;
  /** The values that ask for the feature; all of them if absent. */
  readonly when?: (value: unknown) => boolean;
  readonly instead?: string;
}

export interface Rules {
  readonly help?: string;
  /** The values taken, to complete "expected ...". */
  readonly expects?: string;
  /** Other spellings of the key. */
  readonly spellings?: readonly string[];
  /** The names that a choice takes. */
  readonly choices?: readonly string[];
  readonly unsupported?: Refusal;
  /** The key is read only when an earlier key of its block has one of these values. Otherwise it earns a note. */
  readonly onlyFor?: readonly [key: string, ...values: string[]];
  /** The same for an earlier key of the top level, with no note if the key is False. */
  readonly onlyUnder?: readonly [key: string, ...values: string[]];
  /** The key belongs to blocks like this one, and is an error here whatever its value. */
  readonly invalid?: { readonly because: string; readonly remedy: string };
  /** The key is accepted and never read. `because` is logged, with `once` for all the blocks of a family together. */
  readonly unused?: { readonly because: string; readonly once?: boolean };
}

const registry = new WeakMap<z.core.$ZodType, Rules>();

export function withRules<T extends z.ZodType>(type: T, rules: Rules): T {
  const copy = type.clone();
  registry.set(copy, { ...registry.get(type), ...rules });
  return copy;
}

/** The type inside `optional` and `prefault`. */
function bare(type: z.core.$ZodType): z.core.$ZodType {
  return type instanceof z.ZodOptional || type instanceof z.ZodPrefault ? bare(type.unwrap()) : type;
}

export function rulesOf(type: z.core.$ZodType): Rules {
  return { ...registry.get(bare(type)), ...registry.get(type) };
}

/** The alternatives that a key takes; most have one. */
export function formsOf(type: z.core.$ZodType): readonly z.core.$ZodType[] {
  const inner = bare(type);
  return inner instanceof z.ZodUnion ? inner.options.flatMap(formsOf) : [inner];
}

/** The block that a key takes, alone or as one of its forms. */
export function blockOf(type: z.core.$ZodType): z.ZodObject | undefined {
  return formsOf(type).find((form): form is z.ZodObject => form instanceof z.ZodObject);
}

export function keysOf(block: z.ZodObject): [string, z.ZodType][] {
  return Object.entries<z.ZodType>(block.shape);
}

/** 'BC' for the key 'BC_n', which stands for the blocks BC_1, BC_2, .... */
export function familyOf(key: string): string | undefined {
  return /^([A-Z]+)_n$/.exec(key)?.[1];
}

/** The type of one of a numbered family's blocks; for any other key, its own type. */
export function memberOf(key: string, type: z.ZodType): z.ZodType {
  const inner = bare(type);
  return familyOf(key) && inner instanceof z.ZodArray ? (inner.element as z.ZodType) : type;
}

/** The type of a key such as 'BC_n': its blocks, in order. */
export function numbered<T extends z.ZodType>(member: T): z.ZodPrefault<z.ZodArray<T>> {
  return z.array(member).prefault([]);
}

/** A key: its type and default, its help text, and any further rules. */
export function setting<T extends z.ZodType>(type: T, help: string, rules: Rules = {}): T {
  return withRules(type, { help, ...rules });
}

export function block<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> {
  return withRules(z.object(shape), { expects: 'a dictionary' });
}

type Unread = z.ZodOptional<z.ZodUnknown>;

/** A key of zCFD's that we cannot honour. It may still be switched off, or empty. */
export function unsupported(feature: string, refusal: Partial<Refusal> = {}, rules: Rules = {}): Unread {
  return withRules(z.unknown().optional(), { unsupported: { feature, when: isOn, ...refusal }, ...rules });
}

/** A key of zCFD's that has no bearing on any case that this release runs. */
export function unused(because: string, { once = false } = {}): Unread {
  return withRules(z.unknown().optional(), { unused: { because, once } });
}

export function invalid(because: string, remedy: string): Unread {
  return withRules(z.unknown().optional(), { invalid: { because, remedy } });
}

function isOn(value: unknown): boolean {
  if (Array.isArray(value) || isDictionary(value)) return Object.keys(value).length > 0;
  return value !== false;
}
