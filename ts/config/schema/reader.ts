/** Reads a dictionary against the schema, key by key, so that a faulty key spoils only itself. */
import * as z from 'zod';
import { type Dictionary, isDictionary, isSet, showValue } from '../data.js';
import { abandon, attempt, type Findings, settle } from '../findings.js';
import { fold, listed, nearest, quoted } from '../spelling.js';
import { remember, showPath } from './places.js';
import { blockOf, familyOf, formsOf, keysOf, memberOf, type Rules, rulesOf } from './rules.js';

type Path = readonly string[];

/** What the user wrote for one key. A misspelt or repeated key is `faulty`, and has been reported. */
interface Entry {
  readonly spelt: string;
  readonly value: unknown;
  readonly faulty?: true;
}

export class Reader {
  /** The top level, as far as it has been read. */
  private top: Dictionary = {};

  /** `root` is searched for the home of a key that turns up in the wrong block. */
  constructor(
    private readonly findings: Findings,
    private readonly root: z.ZodObject,
  ) {}

  read<Block extends z.ZodObject>(block: Block, dictionary: Dictionary, path: Path): z.output<Block> {
    const entries = this.match(block, dictionary, path);
    const result: Record<string, unknown> = {};
    if (path.length === 0) this.top = result;
    remember(result, { path, given: new Map([...entries].map(([key, { spelt }]) => [key, spelt])) });
    for (const [key, type] of keysOf(block)) {
      const family = familyOf(key);
      const entry = entries.get(key);
      const keyPath = [...path, entry?.spelt ?? key];
      settle(result, key, () => {
        if (family) return this.readFamily(family, memberOf(key, type), entries, path);
        return this.applies(type, result, entry, keyPath) ? this.readEntry(type, entry, keyPath) : undefined;
      });
    }
    return result as z.output<Block>;
  }

  /** Pairs the user's keys with the schema's. */
  private match(block: z.ZodObject, dictionary: Dictionary, path: Path): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const misspelt = new Map<string, Entry>();
    for (const [spelt, value] of Object.entries(dictionary)) {
      const where = showPath([...path, spelt]);
      const known = spellingsOf(block, /\d+/.exec(spelt)?.[0] ?? '1');
      const key = known.get(fold(spelt));
      const earlier = key && entries.get(key);
      if (!key) {
        const meant = this.reportUnknown(spelt, known, where);
        if (meant) misspelt.set(meant, { spelt: meant, value, faulty: true });
      } else if (earlier) {
        this.findings.problem(where, `this is the same key as '${earlier.spelt}'`, 'Keep one of the two.');
        entries.set(key, { ...earlier, faulty: true });
      } else if (value === null) {
        this.findings.warn(where, 'has no value, and is taken as absent');
      } else {
        entries.set(key, { spelt, value });
      }
    }
    return new Map([...misspelt, ...entries]);
  }

  /** Gives the key that was probably meant. */
  private reportUnknown(spelt: string, known: ReadonlyMap<string, string>, where: string): string | undefined {
    const meant = known.get(nearest(spelt, [...known.keys()]) ?? '');
    const homes = homesOf(spelt, this.root, []);
    const remedies = [
      meant && `Did you mean '${meant}'?`,
      homes.length > 0 && `A key of this name belongs ${listed(homes, 'or')}.`,
    ];
    const remedy = remedies.filter(Boolean).join(' ') || 'Remove it, or look it up in docs/control-reference.md.';
    this.findings.problem(where, 'unknown key', remedy);
    return meant;
  }

  private applies(type: z.ZodType, siblings: Dictionary, entry: Entry | undefined, path: Path): boolean {
    const { onlyFor, onlyUnder, invalid, unused } = rulesOf(type);
    if (onlyUnder && !onlyUnder.slice(1).some((value) => value === this.top[onlyUnder[0]])) {
      if (entry && entry.value !== false) this.findings.unused(showPath(path), noneOf(onlyUnder));
      return false;
    }
    if (invalid && entry && !entry.faulty)
      this.findings.reject(
        showPath(path),
        `'${entry.spelt}' is not valid here, since ${invalid.because}`,
        invalid.remedy,
      );
    if (unused) {
      const where = showPath(path);
      if (entry) this.findings.unused(unused.once ? where.replace(/_\d+/, '_n') : where, unused.because);
      return false;
    }
    if (!onlyFor) return true;
    const [key, ...values] = onlyFor;
    if (values.some((value) => value === siblings[key])) return true;
    if (entry) this.findings.unused(showPath(path), noneOf(onlyFor));
    return false;
  }

  private readFamily(family: string, member: z.ZodType, entries: ReadonlyMap<string, Entry>, path: Path): unknown[] {
    const numbered = [...entries]
      .filter(([key]) => key.startsWith(`${family}_`))
      .map(([key, entry]) => ({ number: Number(key.slice(family.length + 1)), entry }))
      .sort((a, b) => a.number - b.number);
    const block = blockOf(member);
    const stray = numbered.find(({ number }, index) => number !== index + 1);
    if (block && stray && !stray.entry.faulty) {
      const missing = `${family}_${numbered.indexOf(stray) + 1}`;
      this.findings.problem(
        showPath([...path, stray.entry.spelt]),
        stray.number === 0 ? 'numbering starts at 1' : `there is no ${missing}, so the numbering has a gap`,
        `Number the blocks ${family}_1, ${family}_2, ... with none missing.`,
      );
    }
    return numbered.map(({ entry }) => {
      const memberPath = [...path, entry.spelt];
      return attempt(() => this.readEntry(member, entry, memberPath)) ?? (block && spoiltBlock(block, memberPath));
    });
  }

  private readEntry(type: z.ZodType, entry: Entry | undefined, path: Path): unknown {
    if (entry?.faulty) return abandon();
    const where = showPath(path);
    const value = entry ? entry.value : type instanceof z.ZodPrefault ? type.def.defaultValue : undefined;
    if (entry) this.refuseUnsupported(type, value, where);

    const block = blockOf(type);
    if (block && isDictionary(value)) return this.read(block, value, path);
    if (value === undefined && type instanceof z.ZodOptional) return undefined;
    // zod would take any object, a set or a function too, for a block whose keys all have defaults.
    for (const form of formsOf(type).filter((form) => form !== block)) {
      const parsed = z.safeParse(form, value);
      if (parsed.success) return parsed.data;
    }

    const { expects, choices, help } = rulesOf(type);
    if (!entry) return this.findings.reject(where, 'this key is required', `${help} Add it, with ${expects}.`);
    const meant = choices && typeof value === 'string' && nearest(value, choices);
    let remedy = `Correct the value. Its meaning: ${help}`;
    if (meant) remedy = `Did you mean '${meant}'?`;
    if (isSet(value))
      remedy = block ? "Put ':' after each key." : 'A set has no order: write a list, in square brackets.';
    return this.findings.reject(where, `expected ${expects}, not ${showValue(value)}`, remedy);
  }

  private refuseUnsupported(type: z.ZodType, value: unknown, where: string): void {
    const { unsupported } = rulesOf(type);
    if (unsupported && (unsupported.when?.(value) ?? true)) {
      this.findings.refuse(where, unsupported.feature, unsupported.instead);
    }
  }
}

/** The schema's key for each folded spelling, with every numbered family taken at `number`. */
function spellingsOf(block: z.ZodObject, number: string): Map<string, string> {
  return new Map(
    keysOf(block).flatMap(([generic, type]) => {
      const family = familyOf(generic);
      const key = family ? `${family}_${Number(number)}` : generic;
      return [key, ...(rulesOf(type).spellings ?? [])].map((spelling) => [fold(spelling), key] as const);
    }),
  );
}

function homesOf(spelt: string, block: z.ZodObject, path: Path): string[] {
  const known = spellingsOf(block, /\d+/.exec(spelt)?.[0] ?? '1').get(fold(spelt));
  const here = known && !keysOf(block).some(([key, type]) => key === known && rulesOf(type).invalid);
  return [
    ...(here ? [path.length > 0 ? `in ${showPath(path)}` : 'at the top level'] : []),
    ...keysOf(block).flatMap(([key, type]) => {
      const inner = blockOf(memberOf(key, type));
      return inner ? homesOf(spelt, inner, [...path, key]) : [];
    }),
  ];
}

/** Stands for a block that could not be read, so that references to it are not reported too. */
function spoiltBlock(block: z.ZodObject, path: Path): object {
  const result = {};
  remember(result, { path, given: new Map() });
  for (const [key] of keysOf(block)) settle(result, key, abandon);
  return result;
}

function noneOf([key, ...values]: NonNullable<Rules['onlyFor']>): string {
  return `'${key}' is not ${listed(values.map(quoted), 'or')}`;
}
