/** The real eigenvalues and eigenvectors of a Nastran OP2 file, as it has them. */
import { InputError } from '../../support/errors.js';
import { brief } from '../../support/vector.js';
import { type Bytes, copyAgain } from '../bytes.js';
import { type Op2Record, type Table, tablesOf, type Words } from './op2Tables.js';

export interface Eigenvector {
  /** Its table and mode, for messages. */
  readonly where: string;
  readonly number: number;
  /** ω². */
  readonly eigenvalue: number;
  /** Generalised. Absent if the file has no table of eigenvalues. */
  readonly mass?: number;
  /** If not, components are in each grid's CD frame. */
  readonly isBasic: boolean;
  /** Reads the file. `components` are three translations and three rotations, and are overwritten for the next grid. */
  forEachGrid(visit: (grid: number, components: Float64Array) => void): void;
}

interface Root {
  readonly subcase: number;
  readonly number: number;
  readonly eigenvalue: number;
}

interface ListedRoot extends Root {
  readonly mass: number;
  readonly stiffness: number;
}

/** All or some of an eigenvector. */
interface Part extends Root {
  readonly table: string;
  readonly data: Op2Record;
}

const descriptionWords = 146;
/** Places in a description, from 0. */
const word = { approach: 0, content: 1, subcase: 3, mode: 4, eigenvalue: 5, entryWords: 9 };
const realModes = 2;
const eigenvalues = { content: 6, entryWords: 7 };
const eigenvectors = { content: 7, entryWords: 8 };
const vectorTables = ['OUGV1', 'BOUGV1', 'BOPHIG'];
const gridPoint = 1;
/** Harmonic, scalar, extra, modal and Lagrange points. */
const otherPoints = [0, 2, 3, 4, 7];

const damage = (file: string, where: string, message: string): InputError =>
  new InputError({ file, where, message, remedy: copyAgain });

/** Those of the first subcase that has any, in the order of their numbers. */
export function readEigenvectors(bytes: Bytes, warnings: string[]): Eigenvector[] {
  const { file } = bytes;
  const [roots, parts, names] = [[] as ListedRoot[], [] as Part[], new Set<string>()];
  const others: number[] = [];
  for (const table of tablesOf(bytes)) {
    names.add(table.name);
    if (vectorTables.includes(table.name)) for (const part of partsIn(file, table, others)) parts.push(part);
    else if (listsRoots(table)) for (const root of rootsIn(file, table)) roots.push(root);
  }
  if (parts.length === 0) {
    throw new InputError({
      file,
      message: `there are no normal modes in a table ${vectorTables.join(', ')} (the file has ${[...names].join(', ') || 'no tables'})`,
      remedy: 'Run SOL 103 with DISPLACEMENT(PLOT) = ALL and PARAM,POST,-1.',
    });
  }

  const subcases = [...new Set(parts.map(({ subcase }) => subcase))];
  if (subcases.length > 1)
    warnings.push(
      `${file}: subcases ${subcases.join(', ')} have modes. Only those of subcase ${subcases[0]} are used.`,
    );
  if (others.includes(subcases[0]))
    warnings.push(`${file}: subcase ${subcases[0]} also has displacements that are no normal modes. They are skipped.`);
  const chosen = parts.filter(({ subcase, table }) => subcase === subcases[0] && table === parts[0].table);
  const numbers = [...new Set(chosen.map(({ number }) => number))].sort((a, b) => a - b);
  const listed = subcases.length > 1 ? 0 : roots.reduce((most, { number }) => Math.max(most, number), 0);
  const highest = Math.max(listed, numbers[numbers.length - 1]);
  if (numbers.length < highest)
    warnings.push(`${file}: only ${numbers.length} of ${highest} modes have shapes: ${numbers.join(', ')}.`);

  return numbers.map((number) => {
    const own = chosen.filter((part) => part.number === number);
    const [{ table, eigenvalue }] = own;
    const where = `table ${table}, mode ${number}`;
    if (own.some((part) => !agree(part.eigenvalue, eigenvalue))) {
      const remedy = 'Write the modes of one solution alone, without design cycles or component modes.';
      throw new InputError({ file, where, message: 'the mode comes again with another eigenvalue', remedy });
    }
    return {
      where,
      number,
      eigenvalue,
      mass: names.has('LAMA') || roots.length > 0 ? massOf(file, own[0], roots) : undefined,
      isBasic: table.startsWith('B'),
      forEachGrid: (visit) => own.forEach(({ data }) => visitGrids(file, where, data.read(), visit)),
    };
  });
}

const agree = (a: number, b: number, tolerance = 1e-5): boolean => Math.abs(a - b) <= tolerance * Math.abs(b) + 1e-6;

const holds = (description: Words, { content }: { content: number }): boolean =>
  Math.floor(description.integer(word.approach) / 10) === realModes && description.integer(word.content) === content;

/** Also by content, since masses that were missed would be taken as 1. */
function listsRoots({ name, records: [first] }: Table): boolean {
  return name === 'LAMA' || (first?.wordCount === descriptionWords && holds(first.read(), eigenvalues));
}

/** The results of one kind in a table, where descriptions and data alternate. `others` gets the subcases of the rest. */
function* resultsIn(
  file: string,
  { name, records }: Table,
  kind: { content: number; entryWords: number },
  others?: number[],
): Generator<[description: Words, data: Op2Record]> {
  for (let at = 0; at < records.length; at += 2) {
    const [where, data] = [`table ${name}, record ${at + 3}`, records.at(at + 1)];
    if (records[at].wordCount !== descriptionWords)
      throw damage(file, where, `a description has ${records[at].wordCount} words, not ${descriptionWords}`);
    const description = records[at].read();
    if (!holds(description, kind)) {
      others?.push(description.integer(word.subcase));
      continue;
    }
    if (!data || description.integer(word.entryWords) !== kind.entryWords || data.wordCount % kind.entryWords !== 0)
      throw damage(file, where, `entries of ${kind.entryWords} words should follow this description`);
    yield [description, data];
  }
}

function* partsIn(file: string, table: Table, others: number[]): Generator<Part> {
  for (const [description, data] of resultsIn(file, table, eigenvectors, others)) {
    const [number, eigenvalue] = [description.integer(word.mode), description.real(word.eigenvalue)];
    if (number < 1 || !Number.isFinite(eigenvalue))
      throw damage(file, `table ${table.name}`, `there is a mode ${number} with the eigenvalue ${eigenvalue}`);
    yield { table: table.name, subcase: description.integer(word.subcase), number, eigenvalue, data };
  }
}

function* rootsIn(file: string, table: Table): Generator<ListedRoot> {
  for (const [description, data] of resultsIn(file, table, eigenvalues)) {
    const [subcase, words] = [description.integer(word.subcase), data.read()];
    for (let at = 0; at < words.length; at += eigenvalues.entryWords) {
      const [eigenvalue, mass, stiffness] = [2, 5, 6].map((offset) => words.real(at + offset));
      yield { subcase, number: words.integer(at), eigenvalue, mass, stiffness };
    }
  }
}

/** A table of eigenvalues need not name its subcase, so the eigenvalue tells which one belongs to a vector. */
function massOf(file: string, vector: Root, roots: readonly ListedRoot[]): number {
  const where = `table LAMA, mode ${vector.number}`;
  const matches = roots.filter((root) => root.number === vector.number && agree(root.eigenvalue, vector.eigenvalue));
  const root = matches.find(({ subcase }) => subcase === vector.subcase) ?? matches.at(0);
  if (!root) throw damage(file, where, `no entry has the shape's eigenvalue, ${brief(vector.eigenvalue)}`);
  const { eigenvalue, mass, stiffness } = root;
  if (!(mass > 0 && mass < Infinity)) throw damage(file, where, `the generalised mass is ${brief(mass)}`);
  // The stiffness of a rigid motion is round-off, and some writers leave all of them 0.
  if (stiffness !== 0 && eigenvalue > 1 && !agree(stiffness / mass, eigenvalue, 1e-3))
    throw damage(file, where, 'the generalised stiffness is not the eigenvalue times the generalised mass');
  return mass;
}

function visitGrids(
  file: string,
  where: string,
  words: Words,
  visit: (grid: number, components: Float64Array) => void,
): void {
  const components = new Float64Array(6);
  for (let at = 0; at < words.length; at += eigenvectors.entryWords) {
    const [grid, type] = [Math.floor(words.integer(at) / 10), words.integer(at + 1)];
    if (otherPoints.includes(type)) continue;
    if (type !== gridPoint) throw damage(file, where, `point ${grid} has the unknown type ${type}`);
    for (let k = 0; k < 6; k++) {
      components[k] = words.real(at + 2 + k);
      if (!Number.isFinite(components[k])) throw damage(file, where, `grid ${grid} moves by ${components[k]}`);
    }
    visit(grid, components);
  }
}
