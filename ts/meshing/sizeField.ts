/** The side of a cell at each place: for our own curves and surfaces, and the same in Gmsh's words. */
import { PointTree } from '../mesh/pointTree.js';
import { add, byAxis, norm, scale, subtract, radians, type Vector } from '../support/vector.js';
import type { MeshBrief } from './brief.js';

/** How much a size grows with the distance from what asks for it. */
const growth = 0.3;
/** Wishes are sorted into sizes this far apart, so that each needs one search for the nearest. */
const rung = 1.15;
/** How far a curved wall turns along one cell. 'curved zones' takes 40° for a sharp edge. */
export const turnPerCell = radians(22.5);

export class SizeField {
  readonly #wishes = new Map<number, { size: number; points: Map<string, Vector>; tree?: PointTree }>();

  constructor(
    private readonly brief: Pick<MeshBrief, 'size' | 'refinements'>,
    readonly floor: number,
  ) {}

  /** Asks for cells of that size along a line. */
  wish(size: number, from: Vector, to = from): void {
    if (!(size < this.brief.size)) return;
    const level = Math.round(Math.log(size / this.floor) / Math.log(rung));
    const wishes = this.#wishes.get(level) ?? { size: this.floor * rung ** level, points: new Map<string, Vector>() };
    const count = Math.ceil(norm(subtract(to, from)) / size) || 1;
    for (let k = 0; k < count; k++) {
      const point = add(from, scale(subtract(to, from), (k + 0.5) / count));
      const place = String(point.map((part) => Math.round((3 * part) / wishes.size)));
      if (!wishes.points.has(place)) wishes.points.set(place, point);
    }
    this.#wishes.set(level, { size: wishes.size, points: wishes.points });
  }

  wishForCurvature(radius: number, from: Vector, to = from): void {
    this.wish(Math.max(turnPerCell * radius, this.floor), from, to);
  }

  at(point: Vector): number {
    let least = this.brief.size;
    for (const { box, size } of this.brief.refinements) {
      const gap = byAxis((axis) => Math.max(box[0][axis] - point[axis], point[axis] - box[1][axis], 0));
      least = Math.min(least, size + growth * norm(gap));
    }
    for (const wishes of this.#wishes.values()) {
      if (wishes.size >= least) continue;
      const best = { point: -1, distance: (least - wishes.size) / growth };
      (wishes.tree ??= new PointTree(Float64Array.from([...wishes.points.values()].flat()))).nearest(point, best);
      if (best.point >= 0) least = wishes.size + growth * best.distance;
    }
    return least;
  }

  /** Lines of a .geo file. They follow its own points. */
  script(): string[] {
    const { size: largest, refinements } = this.brief;
    const [lines, sizes]: [string[], number[]] = [[], []];
    let count = 0;
    const field = (kind: string, settings: Record<string, number | string>): number => {
      lines.push(`Field[${++count}] = ${kind};`);
      for (const [key, value] of Object.entries(settings)) lines.push(`Field[${count}].${key} = ${value};`);
      return count;
    };
    for (const { box, size } of refinements.filter((each) => each.size < largest)) {
      const [[XMin, YMin, ZMin], [XMax, YMax, ZMax]] = box;
      const Thickness = (largest - size) / growth;
      sizes.push(field('Box', { XMin, YMin, ZMin, XMax, YMax, ZMax, Thickness, VIn: size, VOut: largest }));
    }
    for (const { size, points } of [...this.#wishes.values()].filter((each) => each.size < largest)) {
      lines.push('first = newp;');
      [...points.values()].forEach((point, k) => lines.push(`Point(first + ${k}) = {${point.join(', ')}};`));
      const InField = field('Distance', { PointsList: `{first : first + ${points.size - 1}}` });
      const DistMax = (largest - size) / growth;
      sizes.push(field('Threshold', { InField, DistMin: 0, DistMax, SizeMin: size, SizeMax: largest }));
    }
    const least = sizes.length > 0 && field('Min', { FieldsList: `{${sizes.join(', ')}}` });
    return [
      ...lines,
      ...(least ? [`Background Field = ${least};`] : []),
      `Mesh.MeshSizeMax = ${largest};`,
      'Mesh.MeshSizeFromPoints = 0;',
      'Mesh.MeshSizeExtendFromBoundary = 0;',
    ];
  }
}
