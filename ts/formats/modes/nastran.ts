/** Normal modes from a Nastran run: shapes from its OP2 file, and the grids from its deck. */
import { InputError } from '../../support/errors.js';
import { brief, vectorAt } from '../../support/vector.js';
import { copyAgain } from '../bytes.js';
import { Deck } from './deck.js';
import { inAnyCase, openBytes } from './files.js';
import { along, basicFrame, directionsAt } from './frames.js';
import type { ModeSet } from './modeSet.js';
import { type Eigenvector, readEigenvectors } from './op2.js';

/** Three values for each grid. */
interface Motion {
  readonly shape: Float64Array;
  readonly rotations: Float64Array;
}

const deckSuffixes = ['.bdf', '.dat', '.nas'];

/** `stem` is the path of both files, without a suffix. */
export function readNastranModes(stem: string): ModeSet {
  const warnings: string[] = [];
  const { op2, bdf } = findFiles(stem, warnings);
  const bytes = openBytes(op2);
  try {
    const vectors = readEigenvectors(bytes, warnings);
    const frequencies = frequenciesOf(op2, vectors);
    const deck = new Deck(bdf, warnings);
    const places = gridsOf(op2, vectors[0], deck);
    const motions = vectors.map((vector) => motionOf(op2, vector, places, deck));
    if (vectors[0].mass === undefined) checkUnitMass(op2, motions, deck, warnings);

    const all = [...places.keys()];
    if (all.length < 0.9 * deck.gridCount)
      warnings.push(`${op2}: only ${all.length} of the ${deck.gridCount} grids have shapes. The rest are left out.`);
    const loose = looseGrids(all, motions, deck, warnings);
    const grids = all.filter((grid) => !loose.has(grid));
    const points = new Float64Array(3 * grids.length);
    grids.forEach((grid, place) => points.set(deck.positionOf(grid), 3 * place));

    const hasRotations = motions.some(({ rotations }) => rotations.some(Boolean));
    const finish = (values: Float64Array, { mass = 1 }: Eigenvector): Float64Array => {
      const kept = loose.size > 0 ? values.filter((_, at) => !loose.has(all[Math.floor(at / 3)])) : values;
      for (let at = 0, size = Math.sqrt(mass); at < kept.length; at++) kept[at] /= size;
      return kept;
    };
    const modes = motions.map(({ shape, rotations }, k) => ({
      frequency: frequencies[k],
      shape: finish(shape, vectors[k]),
      ...(hasRotations && { rotations: finish(rotations, vectors[k]) }),
    }));
    const fields = modes.flatMap(({ shape, rotations }) => (rotations ? [shape, rotations] : [shape]));
    if (!vectors[0].isBasic) turnToBasic(fields, grids, points, deck, warnings);
    return { points, modes, warnings };
  } finally {
    bytes.close();
  }
}

function findFiles(given: string, warnings: string[]): { op2: string; bdf: string } {
  const stem = given.replace(/\.(op2|bdf|dat|nas)$/i, '');
  const suffix = given.slice(stem.length);
  const find = (suffixes: readonly string[], remedy: string): string => {
    const named = suffixes.includes(suffix.toLowerCase()) ? inAnyCase(given) : undefined;
    const found = named ? [named] : suffixes.flatMap((each) => inAnyCase(stem + each) ?? []);
    if (found.length === 0) {
      const others = suffixes.length > 1 ? `, nor one that ends in ${suffixes.slice(1).join(' or ')}` : '';
      throw new InputError({ file: stem + suffixes[0], message: `there is no such file${others}`, remedy });
    }
    if (found.length > 1) warnings.push(`${found[0]} is read as the deck, and not ${found.slice(1).join(' or ')}.`);
    return found[0];
  };
  return {
    op2: find(['.op2'], 'Check the name and the folder. Nastran writes this file if the deck has PARAM,POST,-1.'),
    bdf: find(deckSuffixes, 'Put the deck beside the OP2 file, under the same name: it says where the grids are.'),
  };
}

/** A free body's six rigid modes have eigenvalues of either sign that are small beside the seventh's. */
function frequenciesOf(file: string, vectors: readonly Eigenvector[]): number[] {
  const sorted = vectors.map(({ eigenvalue }) => eigenvalue).sort((a, b) => a - b);
  const hertz = (eigenvalue: number): number => Math.sqrt(Math.max(eigenvalue, 0)) / (2 * Math.PI);
  const roundOff = Math.max(0.1, 0.01 * hertz(sorted[Math.min(6, sorted.length - 1)]));
  return vectors.map(({ eigenvalue, where }) => {
    if (hertz(-eigenvalue) <= roundOff) return hertz(eigenvalue);
    throw new InputError({
      file,
      where,
      message: `the eigenvalue is ${brief(eigenvalue)}, too far below 0 for a rigid motion: the structure is unstable`,
      remedy: 'Check the model for mechanisms, negative stiffness or a preload beyond buckling.',
    });
  });
}

/** The place of each structural grid that has a shape, in the order of their numbers. */
function gridsOf(file: string, vector: Eigenvector, deck: Deck): Map<number, number> {
  const found = new Set<number>();
  vector.forEachGrid((grid) => found.add(grid));
  const absent = [...found].filter((grid) => !deck.has(grid));
  if (absent.length > 0) {
    const remedy = 'Use the deck of the run that wrote this file, with all that it includes.';
    throw new InputError({ file, where: vector.where, message: `${deck.file} lacks ${named(absent)}`, remedy });
  }
  const grids = [...found].filter((grid) => !deck.isFluid(grid)).sort((a, b) => a - b);
  if (grids.length === 0) {
    const remedy = 'Run again with DISPLACEMENT(PLOT) = ALL.';
    throw new InputError({ file, where: vector.where, message: 'no grid of a structure has a shape', remedy });
  }
  return new Map(grids.map((grid, place) => [grid, place]));
}

function motionOf(file: string, vector: Eigenvector, places: ReadonlyMap<number, number>, deck: Deck): Motion {
  const refuse = (message: string): InputError =>
    new InputError({ file, where: vector.where, message, remedy: copyAgain });
  const [shape, rotations] = [0, 1].map(() => new Float64Array(3 * places.size));
  const isSet = new Uint8Array(places.size);
  vector.forEachGrid((grid, components) => {
    const place = places.get(grid);
    if (place === undefined) {
      if (deck.isFluid(grid)) return;
      throw refuse(`grid ${grid} has a shape here, but none in the first mode`);
    }
    for (let k = 0, at = 3 * place; k < 3; k++, at++) {
      if (isSet[place] && (shape[at] !== components[k] || rotations[at] !== components[k + 3]))
        throw refuse(`grid ${grid} has two shapes`);
      shape[at] = components[k];
      rotations[at] = components[k + 3];
    }
    isSet[place] = 1;
  });
  const unset = isSet.indexOf(0);
  if (unset >= 0) throw refuse(`grid ${[...places.keys()][unset]} has a shape in the first mode, but none here`);
  return { shape, rotations };
}

/** For a file that gives no masses. */
function checkUnitMass(file: string, motions: readonly Motion[], deck: Deck, warnings: string[]): void {
  const remedy = 'Run again with the normalisation MASS, or with PARAM,POST,-2, which writes the masses.';
  const method = deck.unnormalisedMethod;
  if (method) throw method.fault(`the shapes are not of unit mass, and ${file} has no table LAMA of masses`, remedy);
  const peakOf = (values: Float64Array): number => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  if (motions.every(({ shape, rotations }) => Math.max(peakOf(shape), peakOf(rotations)) === 1))
    warnings.push(`${file}: the masses are not given and are taken as 1, but every shape peaks at 1. ${remedy}`);
}

const movesAt = (values: Float64Array, place: number): boolean => vectorAt(values, place).some(Boolean);

/** Those that stand still only because they are no part of the structure. */
function looseGrids(grids: readonly number[], motions: readonly Motion[], deck: Deck, warnings: string[]): Set<number> {
  const moves = (place: number): boolean =>
    motions.some(({ shape, rotations }) => movesAt(shape, place) || movesAt(rotations, place));
  const unjoined = grids.flatMap((grid, place) => (deck.isJoined(grid) ? [] : [place]));
  const still = unjoined.filter((place) => !moves(place)).map((place) => grids[place]);
  // If a grid moves without an element, the deck does not show the whole structure, and a still one may be clamped.
  const isSure = still.length === unjoined.length && still.length < grids.length;
  if (still.length === 0 || unjoined.length === grids.length) return new Set();
  const outcome = isSure ? 'Left out.' : 'Kept as clamped, since other grids move without an element.';
  warnings.push(`${deck.file}: no element names and no mode moves ${named(still)}. ${outcome}`);
  return new Set(isSure ? still : []);
}

function turnToBasic(
  fields: readonly Float64Array[],
  grids: readonly number[],
  points: Float64Array,
  deck: Deck,
  warnings: string[],
): void {
  const onAxis: number[] = [];
  grids.forEach((grid, place) => {
    const frame = deck.frameOf(grid, 'cd');
    if (frame === basicFrame) return;
    const { axes, isOnAxis } = directionsAt(frame, vectorAt(points, place));
    if (isOnAxis && fields.some((values) => movesAt(values, place))) onAxis.push(grid);
    for (const values of fields) values.set(along(axes, vectorAt(values, place)), 3 * place);
  });
  if (onAxis.length > 0) {
    warnings.push(
      `${deck.file}: the polar axis of a CD frame runs through ${named(onAxis)}. The angle about it is taken as 0. ` +
        'A rectangular CD leaves no doubt.',
    );
  }
}

function named(grids: readonly number[]): string {
  const more = grids.length > 5 ? ` and ${grids.length - 5} more` : '';
  return `grid${grids.length > 1 ? 's' : ''} ${grids.slice(0, 5).join(', ')}${more}`;
}
