/** What an acoustic mesh is asked to be. Lengths are in metres. */
import type { Label } from '../mesh/sourceMesh.js';
import { type Box, boxRound, diagonalOf } from '../support/box.js';
import { InputError } from '../support/errors.js';
import { brief, byAxis, type Vector } from '../support/vector.js';

export interface Refinement {
  readonly box: Box;
  readonly size: number;
}

export type Zone = Required<Pick<Label, 'name' | 'zone' | 'code'>>;

export interface MeshBrief {
  /** The side of a cell, wherever nothing asks for less. */
  readonly size: number;
  /** The least that curvature may ask for. */
  readonly floor?: number;
  /** In radians. A wall that turns by more has a sharp edge. */
  readonly featureAngle: number;
  readonly refinements: readonly Refinement[];
  /** From the walls and the refinements to the outer boundary, unless that is given as `box`. */
  readonly margin: number;
  readonly box?: Box;
  readonly mostCells: number;
  readonly trianglesOnly: boolean;
  readonly note: (text: string) => void;
}

export const withPart = (point: Vector, axis: number, value: number): Vector =>
  byAxis((each) => (each === axis ? value : point[each]));

export function outerBox({ box, refinements, margin }: MeshBrief, walls: readonly Vector[]): Box {
  return box ?? boxRound([...boxRound(walls), ...refinements.flatMap((each) => each.box)], margin);
}

/** By default a body keeps its shape however long the waves are, and may have cells as fine as any box has. */
export function floorOf({ floor, size, refinements }: MeshBrief, bodies: readonly Box[]): number {
  const smallestBody = bodies.reduce((least, body) => Math.min(least, diagonalOf(body)), Infinity);
  return Math.min(size, floor ?? Math.min(size / 4, smallestBody / 40, ...refinements.map((each) => each.size)));
}

/** A wrong unit can ask for more cells than any machine has room for. */
export function checkBrief({ size, refinements, mostCells }: MeshBrief, outer: Box, axes: readonly number[]): void {
  const cubesIn = ({ box: [low, high], size: side }: Refinement): number =>
    axes.reduce(
      (count, axis) =>
        (count * Math.max(Math.min(high[axis], outer[1][axis]) - Math.max(low[axis], outer[0][axis]), 0)) / side,
      1,
    );
  const stray = refinements.findIndex((each) => cubesIn(each) === 0);
  if (stray >= 0)
    throw new InputError({
      where: '--refine',
      message: `box ${stray + 1} lies outside the mesh`,
      remedy: 'Give its corners in metres, after --scale.',
    });
  const tetrahedraInCube = 5;
  const cubes = [{ box: outer, size }, ...refinements].reduce((sum, each) => sum + cubesIn(each), 0);
  const lengths = axes.map((axis) => brief(outer[1][axis] - outer[0][axis])).join(' by ');
  checkCellCount(cubes * (axes.length === 3 ? tetrahedraInCube : 1), mostCells, `of ${lengths} m`);
}

export function checkCellCount(count: number, most: number, which: string): void {
  if (count <= most) return;
  throw new InputError({
    message: `a mesh ${which} would have about ${count.toPrecision(2)} cells`,
    remedy: 'Check --scale and the sizes, raise --order, or lower --frequency. If it is meant, raise --max-cells.',
  });
}
