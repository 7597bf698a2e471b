/** The files of values and the surfaces that a case names. Each is read once. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Case, Condition, Distribution, FileReference } from '../config/case.js';
import { lineOf } from '../config/schema/context.js';
import { fold, listed, quoted } from '../config/spelling.js';
import { readSurface } from '../formats/surfaceFile.js';
import { Enclosure } from '../mesh/enclosure.js';
import { PointTree } from '../mesh/pointTree.js';
import type { NamedValues, Surface } from '../mesh/surface.js';
import { InputError, type Problem, problemsOf } from '../support/errors.js';
import { squareRoot, tensorOf } from '../support/tensors.js';
import { brief, describePoint, type Vector, vectorAt } from '../support/vector.js';

export const profileArrays = ['Pressure', 'Temperature', 'Velocity', 'TI', 'EddyViscosity'] as const;
/** The others must be positive. */
const mayBeZero = ['LengthScale', 'TI', 'EddyViscosity', 'Roughness', 'Height'];

export class FieldFiles {
  readonly #source: string;
  readonly #folders: readonly string[];
  readonly #surfaces = new Map<string, Surface>();
  readonly #searches = new Map<string, (place: Vector) => number>();

  /** A file is looked for where the run is, and then beside the control file. */
  constructor({ source }: Case, directory: string) {
    this.#source = source;
    this.#folders = [directory, dirname(resolve(directory, source))];
  }

  /** The values at each of a file's points. */
  array(reference: FileReference, name: string): Float64Array {
    return this.#find(reference, name) ?? this.#refuseLack(reference, [name]);
  }

  /** The Reynolds stress at each of a file's points, as its `squareRoot`. */
  amplitudes(reference: FileReference): number[][] {
    const { points, pointArrays } = this.surface(reference);
    const names = ['ReynoldsTensor', 'ReynoldsStress'];
    const { values, components } =
      names.map((name) => arrayNamed(pointArrays, name)).find(Boolean) ?? this.#refuseLack(reference, names);
    return Array.from({ length: points.length / 3 }, (_, point) => {
      const tensor = tensorOf(values.subarray(components * point, components * (point + 1)));
      const remedy =
        'Give 1, 3, 6 (xx, yy, zz, xy, yz, xz) or 9 components of a symmetric tensor with no negative eigenvalue.';
      return (
        (tensor && squareRoot(tensor)) ??
        this.#refuse(reference, `has no possible stress at ${describePoint(vectorAt(points, point))}`, remedy)
      );
    });
  }

  profile(reference: FileReference): Partial<Record<(typeof profileArrays)[number], Float64Array>> {
    const found = profileArrays.map((name) => [name, this.#find(reference, name)] as const);
    return found.some(([, values]) => values) ? Object.fromEntries(found) : this.#refuseLack(reference, profileArrays);
  }

  /** Gives the file's point that is nearest to a place. */
  search(reference: FileReference): (place: Vector) => number {
    const search = this.#searches.get(reference.file) ?? searchAmong(this.surface(reference).points);
    this.#searches.set(reference.file, search);
    return search;
  }

  /** With `mayBeOpen`, each opening is capped, as the ends of a tube need to be. */
  enclosure(reference: FileReference, mayBeOpen = false): Enclosure {
    const surface = this.surface(reference);
    const remedy = 'Give a surface that holds a volume, with its ends capped.';
    if (surface.faceNodes.length === 0) this.#refuse(reference, 'has no faces', remedy);
    const enclosure = new Enclosure(surface, mayBeOpen);
    if (enclosure.openEdges > 0)
      this.#refuse(reference, `is not closed: it has ${enclosure.openEdges} open edges`, remedy);
    return enclosure;
  }

  pathOf(reference: FileReference): string {
    const { file } = reference;
    return (
      this.#folders.map((folder) => resolve(folder, file)).find(existsSync) ??
      this.#refuse(
        reference,
        'does not exist',
        'Put it in the working folder or beside the control file, or give its path.',
      )
    );
  }

  /** The path of a name that stands for several files, one of which has that suffix. */
  stemOf({ file, key }: FileReference, suffix: string): string {
    const stem = file.replace(/\.(op2|bdf|dat|nas)$/i, '');
    const isThere = (ending: string): boolean =>
      this.#folders.some((folder) => existsSync(resolve(folder, stem + ending)));
    return this.pathOf({ file: stem + ([suffix, suffix.toUpperCase()].find(isThere) ?? suffix), key }).slice(
      0,
      -suffix.length,
    );
  }

  surface(reference: FileReference): Surface {
    const { file } = reference;
    const known = this.#surfaces.get(file);
    if (known) return known;
    const surface = readSurface(this.pathOf(reference), file);
    if (surface.points.length === 0 || !surface.points.every(Number.isFinite))
      this.#refuse(reference, 'has no points, or some that are not finite', 'Write the file again.');
    this.#surfaces.set(file, surface);
    return surface;
  }

  #find(reference: FileReference, name: string): Float64Array | undefined {
    const { pointArrays, points } = this.surface(reference);
    const found = arrayNamed(pointArrays, name);
    if (!found) return undefined;
    const [{ values, components }, wanted] = [found, name === 'Velocity' ? 3 : 1];
    if (components !== wanted)
      this.#refuse(reference, `has ${components} components in '${name}'`, `Give it ${wanted}.`);
    const isSound = (value: number): boolean =>
      Number.isFinite(value) && (wanted === 3 || value > 0 || (value === 0 && mayBeZero.includes(name)));
    const bad = values.findIndex((value) => !isSound(value));
    if (bad < 0) return values;
    const place = describePoint(vectorAt(points, Math.floor(bad / wanted)));
    return this.#refuse(
      reference,
      `has the '${name}' ${brief(values[bad])} at ${place}`,
      'Give a physical value at every point, in SI units.',
    );
  }

  #refuseLack(reference: FileReference, names: readonly string[]): never {
    const { pointArrays, faceArrays } = this.surface(reference);
    const list = (arrays: Iterable<string>): string => listed([...arrays].map(quoted), 'and') || 'none';
    const onFaces =
      faceArrays.size > 0
        ? ` Its cell arrays, which must first be moved to the points, are ${list(faceArrays.keys())}.`
        : '';
    return this.#refuse(
      reference,
      `has no point array ${listed(names.map(quoted), 'or')}`,
      `Its point arrays are ${list(pointArrays.keys())}.${onFaces}`,
    );
  }

  #refuse({ file, key }: FileReference, fault: string, remedy: string): never {
    throw new InputError({ file: this.#source, where: key, message: `'${file}' ${fault}`, remedy });
  }
}

function arrayNamed(arrays: Surface['pointArrays'], name: string): NamedValues | undefined {
  return arrays.get(name) ?? [...arrays].find(([spelt]) => fold(spelt).replace(/[ _]/g, '') === fold(name))?.[1];
}

/** Points on a line or a plane are searched from within it: from afar they all look equally near. */
function searchAmong(points: Float64Array): (place: Vector) => number {
  const tree = new PointTree(points);
  const flat = [0, 1, 2].map((axis) => points.every((value, k) => k % 3 !== axis || value === points[axis]));
  return (place) => {
    const best = { point: 0, distance: Infinity };
    tree.nearest(
      vectorAt(
        place.map((value, axis) => (flat[axis] ? points[axis] : value)),
        0,
      ),
      best,
    );
    return best.point;
  };
}

/** Of every file that a case names. */
export function findFileFaults(
  { initial, boundaries, fluidZones, report, output }: Case,
  files: FieldFiles,
): Problem[] {
  const checks: (() => unknown)[] = [];
  const addValues = (...values: (Distribution | undefined)[]): void => {
    for (const value of values)
      if (typeof value === 'object' && 'file' in value) checks.push(() => files.array(value, value.array));
  };
  const addCondition = (condition: Condition): void => {
    for (const { profile, relative } of lineOf(condition)) {
      if (profile?.field) checks.push(() => files.profile(profile.field!));
      addValues(relative?.pressure, relative?.totalPressure, relative?.totalTemperature);
    }
  };
  addCondition(initial.condition);
  for (const { boundary } of boundaries) {
    if ('condition' in boundary) addCondition(boundary.condition);
    const { length, stress } = (boundary.type === 'farfield' && boundary.stirring) || {};
    addValues(length);
    if (stress && 'file' in stress) checks.push(() => files.amplitudes(stress));
    if (boundary.type === 'wall') addValues(boundary.temperature, boundary.roughness?.size);
  }
  for (const { surface, model } of fluidZones) {
    if (surface) checks.push(() => files.enclosure(surface, model.type === 'disc'));
    if (model.type === 'canopy' && model.heights) addValues({ ...model.heights, array: 'Height' });
  }
  for (const probe of output.probes) checks.push(() => files.surface(probe));
  for (const { shape } of report.soundSurfaces) if ('file' in shape) checks.push(() => files.enclosure(shape));
  for (const script of output.scripts) checks.push(() => files.pathOf(script));
  return [...new Map(checks.flatMap(problemsOf).map((problem) => [JSON.stringify(problem), problem])).values()];
}
