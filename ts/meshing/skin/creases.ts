/** Finds the lines and corners that a new skin must keep, and the sizes that its curvature asks for. */
import { PointTree } from '../../mesh/pointTree.js';
import { add, dot, norm, scale, subtract, unit, type Vector } from '../../support/vector.js';
import { groupBy } from '../outline.js';
import type { SizeField } from '../sizeField.js';
import {
  alongOf,
  angleBetween,
  areaOf,
  type Edge,
  facesAt,
  lengthOf,
  link,
  middleOf,
  shapeOf,
  type Skin,
  type Vertex,
} from './skin.js';

interface Fold {
  readonly edge: Edge;
  /** Infinite on a rim or between zones. */
  readonly angle: number;
  /** Differs where a corner must be. */
  readonly kind: string;
}

interface Chain {
  readonly folds: Fold[];
  readonly vertices: Vertex[];
}

/** Up to this many feature angles, a fold is likely to be a coarse mesh's picture of something round. */
const mild = 1.5;

export function markCreases(skin: Skin, featureAngle: number, sizes: SizeField, sideOf: (rim: Edge) => number): void {
  let folds: Fold[] = [];
  for (const edge of skin.edges()) {
    const faces = facesAt(edge);
    const [first, second] = faces.map(areaOf);
    if (!second) folds.push({ edge, angle: Infinity, kind: `rim ${sideOf(edge)}` });
    else if (faces[0].zone !== faces[1].zone) folds.push({ edge, angle: Infinity, kind: 'border' });
    else if (faces.every((face) => shapeOf(face) > 1e-6)) {
      const angle = angleBetween(first, second);
      const width = (norm(first) + norm(second)) / lengthOf(edge) / 2;
      if (angle > featureAngle) folds.push({ edge, angle, kind: 'sharp' });
      else sizes.wishForCurvature(width / angle, edge[0].point, edge[1].point);
    }
  }
  const chained = (): Chain[] => findChains(folds, featureAngle, sizes.floor);
  folds = withoutCrowded(chained(), featureAngle, sizes.floor);
  folds = withoutStubs(chained(), featureAngle, sizes.floor);

  for (const { vertices } of chained()) {
    const edges = vertices.slice(1).map((next, k): Edge => [vertices[k], next]);
    const distances = [0];
    for (const edge of edges) distances.push(distances.at(-1)! + lengthOf(edge));
    const crease = { points: vertices.map(({ point }) => point), distances };
    edges.forEach((edge, k) => {
      link(edge, crease, [distances[k], distances[k + 1]]);
      sizes.wish(Math.max(distances.at(-1)!, sizes.floor), edge[0].point, edge[1].point);
      const turn = k > 0 ? angleBetween(alongOf(edges[k - 1]), alongOf(edge)) : 0;
      if (turn > 0) sizes.wishForCurvature((distances[k + 1] - distances[k - 1]) / 2 / turn, edge[0].point);
    });
    vertices[0].isCorner = vertices.at(-1)!.isCorner = true;
  }
  for (const vertex of skin.vertices())
    if (vertex.links.size === 0) vertex.normal = unit(vertex.faces.map((face) => unit(areaOf(face))).reduce(add));
}

function foldsByVertex(folds: readonly Fold[]): Map<Vertex, Fold[]> {
  const ends = groupBy(
    folds.flatMap((fold) => fold.edge.map((vertex) => ({ fold, vertex }))),
    ({ vertex }) => vertex,
  );
  return new Map([...ends].map(([vertex, own]) => [vertex, own.map(({ fold }) => fold)]));
}

function findChains(folds: readonly Fold[], featureAngle: number, floor: number): Chain[] {
  const at = foldsByVertex(folds);
  const beyond = ({ edge }: Fold, vertex: Vertex): Vertex => edge[edge[0] === vertex ? 1 : 0];
  const kinks = [...at]
    .map(([vertex, [a, b, third]]) => {
      if (!b || third || a.kind !== b.kind) return { vertex, turn: Infinity };
      return { vertex, turn: angleBetween(alongOf([beyond(a, vertex), vertex]), alongOf([vertex, beyond(b, vertex)])) };
    })
    .filter(({ turn }) => turn > featureAngle)
    .sort((a, b) => b.turn - a.turn || 0);
  const corners = new Set<Vertex>();
  for (const { vertex, turn } of kinks)
    if (turn > mild * featureAngle || ![...corners].some((corner) => lengthOf([corner, vertex]) < floor))
      corners.add(vertex);

  const [unused, chains] = [new Set(folds), [] as Chain[]];
  // A ring that has no corner starts anywhere.
  for (const start of [...corners, ...at.keys()])
    for (const first of at.get(start)!) {
      const chain: Chain = { folds: [], vertices: [start] };
      for (let fold: Fold | undefined = first; fold && unused.delete(fold);) {
        const next = beyond(fold, chain.vertices.at(-1)!);
        chain.folds.push(fold);
        chain.vertices.push(next);
        fold = corners.has(next) ? undefined : at.get(next)!.find((each) => unused.has(each));
      }
      if (chain.folds.length > 0) chains.push(chain);
    }
  return chains;
}

/** A mild fold gives way to a sharper one that runs beside it, since the strip between them would set the step. */
function withoutCrowded(chains: readonly Chain[], featureAngle: number, floor: number): Fold[] {
  const samples = chains.flatMap((chain) =>
    chain.folds.flatMap((fold) => {
      const count = Math.ceil((2 * lengthOf(fold.edge)) / floor);
      const pointAt = (k: number): Vector => add(fold.edge[0].point, scale(alongOf(fold.edge), (k + 0.5) / count));
      return Array.from({ length: count }, (_, k) => ({ chain, fold, point: pointAt(k) }));
    }),
  );
  const tree = new PointTree(Float64Array.from(samples.flatMap(({ point }) => point)));
  const isCrowded = (chain: Chain, { edge, angle }: Fold): boolean => {
    const [middle, near] = [middleOf(edge), [] as number[]];
    tree.collect(
      Float64Array.from(middle, (part) => part - floor),
      Float64Array.from(middle, (part) => part + floor),
      near,
    );
    return near.some((k) => {
      const { chain: other, fold, point } = samples[k];
      const isBeside = Math.abs(dot(unit(alongOf(edge)), unit(alongOf(fold.edge)))) > 0.7;
      return other !== chain && fold.angle > 1.1 * angle && isBeside && norm(subtract(point, middle)) < floor;
    });
  };
  return chains.flatMap((chain) =>
    chain.folds.filter((fold) => fold.angle > mild * featureAngle || !isCrowded(chain, fold)),
  );
}

/** Creases shorter than a cell, which lead nowhere or are mild. */
function withoutStubs(chains: readonly Chain[], featureAngle: number, floor: number): Fold[] {
  const at = foldsByVertex(chains.flatMap(({ folds }) => folds));
  return chains.flatMap(({ folds, vertices }) => {
    const isShort = folds.reduce((sum, { edge }) => sum + lengthOf(edge), 0) < floor;
    const dangles = [vertices[0], vertices.at(-1)!].some((end) => at.get(end)!.length === 1);
    return isShort && (dangles || folds.every(({ angle }) => angle <= mild * featureAngle)) ? [] : folds;
  });
}
