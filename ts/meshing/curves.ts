/** Cuts a loop at its corners into curves, and lays new nodes along those. */
import { add, norm, scale, subtract, type Vector } from '../support/vector.js';
import { type Axes, directionOf, keyOf, type Segment, turnBetween } from './outline.js';
import { type SizeField, turnPerCell } from './sizeField.js';

/** Segments of one zone, end to end. */
export type Curve = readonly Segment[];

const lengthOf = (segment: Segment): number => norm(directionOf(segment));
export const curveLength = (curve: Curve): number => curve.reduce((sum, segment) => sum + lengthOf(segment), 0);

/** Also tells `sizes` what the loop's curvature, and its short curves, ask for. */
export function cutAtCorners(loop: Curve, axes: Axes, featureAngle: number, sizes: SizeField): Curve[] {
  const count = loop.length;
  const lengths = loop.map(lengthOf);
  const turns = loop.map((segment, k) => turnBetween(directionOf(loop.at(k - 1)!), directionOf(segment), axes));
  const isCorner = loop.map(({ zone }, k) => Math.abs(turns[k]) > featureAngle || zone !== loop.at(k - 1)!.zone);

  /** The nodes within `reach` of one, as far as the next corners, and the length that they stand for. */
  const around = (node: number, reach: number): { nodes: number[]; length: number } => {
    const nodes = [node];
    for (const step of [1, count - 1])
      for (let [at, gone] = [node, 0]; nodes.length < count;) {
        const next = (at + step) % count;
        gone += lengths[step === 1 ? at : next];
        if (gone > reach || isCorner[next]) break;
        nodes.push((at = next));
      }
    return { nodes, length: nodes.reduce((sum, k) => sum + (lengths[k] + lengths.at(k - 1)!) / 2, 0) };
  };
  const turnOf = (nodes: readonly number[]): number => Math.abs(nodes.reduce((sum, k) => sum + turns[k], 0));
  const noses: { node: number; turn: number; nodes: number[] }[] = [];
  loop.forEach(({ from }, node) => {
    if (isCorner[node]) return;
    const { nodes, length } = around(node, sizes.floor / 2);
    sizes.wishForCurvature(length / turnOf(nodes), from);
    if (turnOf(nodes) > 2 * turnPerCell) noses.push({ node, turn: turnOf(nodes), nodes });
  });
  // A nose that is too fine for the floor keeps a node at its tip, or the body would be shortened.
  for (const { nodes } of noses.sort((a, b) => b.turn - a.turn)) {
    const inOrder = nodes.sort(
      (a, b) => ((a - nodes[0] + 1.5 * count) % count) - ((b - nodes[0] + 1.5 * count) % count),
    );
    const half = turnOf(inOrder) / 2;
    const tip = inOrder.find((_, k) => turnOf(inOrder.slice(0, k + 1)) >= half)!;
    const near = around(tip, 1.5 * sizes.floor).nodes;
    if (!near.some((k) => isCorner[k] || isCorner[(k + 1) % count] || isCorner.at(k - 1))) isCorner[tip] = true;
  }

  const first = Math.max(isCorner.indexOf(true), 0);
  const curves: Segment[][] = [];
  for (let k = 0; k < count; k++) {
    if (k === 0 || isCorner[(first + k) % count]) curves.push([]);
    curves.at(-1)!.push(loop[(first + k) % count]);
  }
  for (const curve of curves) sizes.wish(curveLength(curve), curve[0].from, curve.at(-1)!.to);
  return curves;
}

/** A curve has the same nodes whichever way it runs, so that a thin wall's two sides match, and a box's. */
export function divide(curve: Curve, sizes: SizeField, extra = 0): Segment[] {
  const path = [curve[0].from, ...curve.map(({ to }) => to)];
  const isBackwards = keyOf(path[0]) > keyOf(path.at(-1)!);
  if (isBackwards) path.reverse();
  const samples = [{ point: path[0], cells: 0 }];
  for (const end of path.slice(1))
    for (let last = samples.at(-1)!; last.point !== end; samples.push(last)) {
      const [rest, size] = [subtract(end, last.point), sizes.at(last.point)];
      const share = Math.min(size / 8 / norm(rest), 1);
      const point: Vector = share === 1 ? end : add(last.point, scale(rest, share));
      last = { point, cells: last.cells + (2 * share * norm(rest)) / (size + sizes.at(point)) };
    }
  const total = samples.at(-1)!.cells;
  // However coarse the cells, a loop must keep some area.
  const bow = 1 - norm(subtract(path.at(-1)!, path[0])) / curveLength(curve);
  const count = Math.max(Math.ceil(total - 0.25), bow > 0.5 ? 4 : bow > 1e-3 ? 2 : 1) + extra;
  const nodes = [path[0]];
  for (let k = 1, at = 0; k < count; k++) {
    const cells = (k * total) / count;
    while (samples[at + 1].cells < cells) at++;
    const [a, b] = [samples[at], samples[at + 1]];
    nodes.push(add(a.point, scale(subtract(b.point, a.point), (cells - a.cells) / (b.cells - a.cells))));
  }
  nodes.push(path.at(-1)!);
  if (isBackwards) nodes.reverse();
  return nodes.slice(1).map((to, k) => ({ from: nodes[k], to, zone: curve[0].zone }));
}
