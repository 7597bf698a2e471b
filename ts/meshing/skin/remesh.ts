/**
 * Makes a skin's triangles even and of the sizes asked for, by splitting, collapsing and flipping edges and relaxing
 * vertices. Creases stay, and vertices stay on the original.
 */
import { squaredDistanceToTriangle } from '../../mesh/triangles.js';
import { add, dot, norm, scale, subtract, unit, type Vector } from '../../support/vector.js';
import type { SizeField } from '../sizeField.js';
import { Original } from './original.js';
import {
  apexOf,
  areaOf,
  type Edge,
  edgesOf,
  type Face,
  facesAt,
  lengthOf,
  link,
  middleOf,
  neighboursOf,
  pointAlong,
  runsAlong,
  shapeOf,
  type Skin,
  type Vertex,
} from './skin.js';

/** Of an edge, in sizes. One that is just too long splits into two that are nearly long enough. */
const [shortest, longest] = [0.75, 4 / 3];
/** How far an edge may leave the original, in sizes: as a rule, and to be rid of an edge that is `tiny`. */
const [usualGap, widestGap, tiny] = [0.07, 0.3, 0.55];
const fairShape = 0.6;
const sweeps = 8;

const worstShape = (faces: readonly Face[]): number => Math.min(...faces.map(shapeOf));
const withCorner = ({ corners, zone }: Face, old: Vertex, fresh: Vertex): Face => ({
  corners: corners.map((corner) => (corner === old ? fresh : corner)),
  zone,
});

/** Whether it still faces the way that it did, and that the original does. */
function isUpright(face: Face, before: Vector): boolean {
  const normal = unit(areaOf(face));
  const known = face.corners.flatMap((corner) => (corner.normal ? [corner.normal] : []));
  return dot(normal, unit(before)) > 0.2 && (known.length === 0 || dot(normal, unit(known.reduce(add))) > 0.1);
}

/** If it `isBold`, tips and ridges that are far thinner than a cell are drawn to an edge, which may fold the skin. */
export function remesh(skin: Skin, sizes: SizeField, isBold: boolean): void {
  new Remesher(skin, sizes).run(isBold);
}

class Remesher {
  readonly #original: Original;
  readonly #sizes = new WeakMap<Vertex, number>();

  constructor(
    private readonly skin: Skin,
    private readonly field: SizeField,
  ) {
    this.#original = new Original(skin);
  }

  run(isBold: boolean): void {
    // Short edges go first, so that a stretched mesh becomes even before it becomes coarse.
    for (const limit of [1 / 32, 1 / 8, 1 / 4, 1 / 2]) {
      for (let more = true; more;) more = this.#collapseBelow(limit) > this.skin.faces.size / 50;
      for (const edge of this.skin.edges()) this.#flip(edge);
    }
    for (let sweep = 0; sweep < sweeps; sweep++) {
      // The last sweeps add no edges, which might be short.
      for (let more = sweep < sweeps - 2; more;) more = this.#splitLong() > this.skin.faces.size / 20;
      this.#collapseBelow(shortest);
      if (isBold && sweep >= sweeps / 2) this.#collapseBelow(tiny, true);
      for (const edge of this.skin.edges()) this.#flip(edge);
      for (const vertex of this.skin.vertices()) this.#relax(vertex);
    }
  }

  #sizeAt(vertex: Vertex): number {
    return this.#sizes.get(vertex) ?? this.#sizes.set(vertex, this.field.at(vertex.point)).get(vertex)!;
  }

  #stretchOf(edge: Edge): number {
    return (2 * lengthOf(edge)) / (this.#sizeAt(edge[0]) + this.#sizeAt(edge[1]));
  }

  /** In sizes. A short edge cannot be far from the original, and is spared the search. */
  #gapOf(edges: readonly Edge[]): number {
    const gap = (edge: Edge): number =>
      this.#stretchOf(edge) < 0.25 ? 0 : this.#original.distanceTo(middleOf(edge)) / this.#sizeAt(edge[0]);
    return Math.max(0, ...edges.map(gap));
  }

  #edgesWhere(holds: (stretch: number) => boolean): Edge[] {
    const edges = this.skin.edges().map((edge) => ({ edge, stretch: this.#stretchOf(edge) }));
    return edges
      .filter(({ stretch }) => holds(stretch))
      .sort((a, b) => a.stretch - b.stretch)
      .map(({ edge }) => edge);
  }

  #splitLong(): number {
    const edges = this.#edgesWhere((stretch) => stretch > longest).reverse();
    for (const edge of edges) this.#split(edge);
    return edges.length;
  }

  #split(edge: Edge): void {
    const [[a, b], faces] = [edge, facesAt(edge)];
    const middle = this.skin.addVertex(middleOf(edge));
    const halves = faces.flatMap((face) => [withCorner(face, a, middle), withCorner(face, b, middle)]);
    const [from, to] = [a.links.get(b), b.links.get(a)];
    if (from && to) {
      const distance = (from.distance + to.distance) / 2;
      middle.point = pointAlong(from.crease, distance);
      a.links.delete(b);
      b.links.delete(a);
      link([a, middle], from.crease, [from.distance, distance]);
      link([b, middle], from.crease, [to.distance, distance]);
    } else {
      middle.normal = unit(faces.map((face) => unit(areaOf(face))).reduce(add));
      Object.assign(middle, this.#original.project(middle.point, middle.normal, usualGap * this.#sizeAt(a)));
      if (!halves.every((half, k) => dot(areaOf(half), areaOf(faces[k >> 1])) > 0)) middle.point = middleOf(edge);
    }
    this.skin.replace(faces, halves);
  }

  #collapseBelow(limit: number, isBold = false): number {
    let count = 0;
    for (const [a, b] of this.#edgesWhere((stretch) => stretch < limit)) {
      if (facesAt([a, b]).length === 0) continue;
      const [forth, back] = [this.#planCollapse(a, b, isBold), this.#planCollapse(b, a, isBold)];
      const best = forth && back ? (back.cost < forth.cost ? back : forth) : (forth ?? back);
      best?.carryOut();
      if (best) count++;
    }
    return count;
  }

  #planCollapse(gone: Vertex, kept: Vertex, isBold: boolean): { cost: number; carryOut: () => void } | undefined {
    // A crease that fades out just short of a corner may as well end there.
    const joinsCorner = isBold && gone.links.size === 1 && kept.isCorner && !gone.links.has(kept);
    if (!joinsCorner && (gone.isCorner || (gone.links.size > 0 && !gone.links.has(kept)))) return undefined;
    const onward = [...gone.links.keys()].find((other) => other !== kept);
    const [around, theirs] = [neighboursOf(gone), neighboursOf(kept)];
    // Otherwise the skin would be pinched, or a ring of creases closed up.
    const shared = around.filter((other) => theirs.includes(other));
    if (shared.length !== facesAt([gone, kept]).length || (onward && kept.links.has(onward))) return undefined;
    const before = gone.faces.filter(({ corners }) => !corners.includes(kept));
    const after = before.map((face) => withCorner(face, gone, kept));
    const isDoubled = ({ corners }: Face): boolean =>
      kept.faces.some((face) => corners.every((each) => face.corners.includes(each)));
    if (after.length === 0 || after.some(isDoubled)) return undefined;
    const overturns = (face: Face, k: number): boolean => {
      const old = areaOf(shapeOf(before[k]) > 1e-6 ? before[k] : face);
      return isBold ? dot(areaOf(face), old) <= 0 : !isUpright(face, old);
    };
    if (after.some(overturns)) return undefined;

    const isTiny = this.#stretchOf([gone, kept]) < tiny;
    const spokes = around
      .filter((other) => other !== kept && !shared.includes(other))
      .map((other): Edge => [kept, other]);
    const isTooLong = (spoke: Edge): boolean =>
      this.#stretchOf(spoke) > (isTiny ? Math.max(longest, this.#stretchOf([gone, spoke[1]])) + tiny / 2 : longest);
    const shape = worstShape(after);
    if (spokes.some(isTooLong) || shape < Math.min(worstShape(gone.faces) / 2, fairShape / 2)) return undefined;
    const gap = Math.max(this.#gapOf(spokes), distanceTo(after, gone.point) / this.#sizeAt(gone));
    if (gap > (isBold ? tiny : isTiny ? widestGap : usualGap)) return undefined;
    const carryOut = (): void => {
      this.skin.replace(gone.faces, after);
      if (!onward) return;
      const [near, far] = [kept.links.get(gone) ?? gone.links.get(onward)!, onward.links.get(gone)!];
      kept.links.delete(gone);
      onward.links.delete(gone);
      link([kept, onward], far.crease, [near.distance, far.distance]);
    };
    return { cost: gap / usualGap - shape, carryOut };
  }

  #flip(edge: Edge): void {
    const faces = facesAt(edge);
    if (faces.length !== 2 || edge[0].links.has(edge[1])) return;
    const [a, b] = runsAlong(faces[0], edge) ? edge : [edge[1], edge[0]];
    const across: Edge = [apexOf(faces[0], edge), apexOf(faces[1], edge)];
    if (facesAt(across).length > 0) return;
    const after = [withCorner(faces[0], b, across[1]), withCorner(faces[1], a, across[0])];
    const [was, is] = [worstShape(faces), worstShape(after)];
    const normal = faces.map(areaOf).reduce(add);
    if (is < Math.min(was, fairShape) || !after.every((face) => isUpright(face, normal))) return;
    const [oldGap, newGap] = [this.#gapOf([edge]), this.#gapOf([across])];
    const allowed = was < fairShape / 2 && is > 2 * was ? widestGap / 2 : usualGap;
    if (is > was ? newGap <= Math.max(oldGap, allowed) : oldGap > usualGap && newGap < oldGap / 2)
      this.skin.replace(faces, after);
  }

  #relax(vertex: Vertex): void {
    if (vertex.isCorner) return;
    const { point, normal, faces } = vertex;
    const spokes = neighboursOf(vertex).map((other): Edge => [vertex, other]);
    const [areas, shape, gap] = [faces.map(areaOf), worstShape(faces), this.#gapOf(spokes)];
    const distance = vertex.links.size > 0 ? this.#midwayOnCrease(vertex) : undefined;
    if (distance !== undefined) vertex.point = pointAlong([...vertex.links.values()][0].crease, distance);
    else Object.assign(vertex, this.#amidFaces(vertex));
    const isBetter =
      faces.every((face, k) => isUpright(face, areas[k])) &&
      worstShape(faces) >= Math.min(shape, fairShape) &&
      this.#gapOf(spokes) <= Math.max(gap, usualGap) &&
      distanceTo(faces, point) <= usualGap * this.#sizeAt(vertex);
    if (!isBetter) return void Object.assign(vertex, { point, normal });
    for (const own of vertex.links.values()) own.distance = distance!;
    this.#sizes.delete(vertex);
  }

  #midwayOnCrease(vertex: Vertex): number {
    const [a, b] = [...vertex.links.keys()].map((other) => ({
      distance: other.links.get(vertex)!.distance,
      size: this.#sizeAt(other) + this.#sizeAt(vertex),
    }));
    return (a.distance * b.size + b.distance * a.size) / (a.size + b.size);
  }

  #amidFaces(vertex: Vertex): ReturnType<Original['project']> {
    let [sum, total]: [Vector, number] = [[0, 0, 0], 0];
    for (const face of vertex.faces) {
      const weight = norm(areaOf(face)) / face.corners.reduce((size, corner) => size + this.#sizeAt(corner), 0) ** 2;
      for (const edge of edgesOf(face)) sum = add(sum, scale(subtract(edge[0].point, vertex.point), weight / 3));
      total += weight;
    }
    const [shift, normal] = [scale(sum, 1 / total), unit(vertex.faces.map(areaOf).reduce(add))];
    const slid = add(vertex.point, subtract(shift, scale(normal, dot(shift, normal))));
    return this.#original.project(slid, normal, usualGap * this.#sizeAt(vertex));
  }
}

const scratch = new Float64Array(9);

function distanceTo(faces: readonly Face[], point: Vector): number {
  const squared = ({ corners }: Face): number => {
    corners.forEach((corner, k) => scratch.set(corner.point, 3 * k));
    return squaredDistanceToTriangle(scratch, 0, ...point);
  };
  return Math.sqrt(Math.min(...faces.map(squared)));
}
