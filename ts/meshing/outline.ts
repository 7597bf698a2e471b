/** Boundaries in a plane, as segments that have the fluid on their left. Ends that meet are equal to the last bit. */
import { type Box, diagonalOf } from '../support/box.js';
import { byAxis, subtract, type Vector } from '../support/vector.js';
import { withPart, type Zone } from './brief.js';

export interface Segment {
  readonly from: Vector;
  readonly to: Vector;
  readonly zone: Zone;
}

/** The axes that run to the right and upwards, as the plane is seen. */
export type Axes = readonly [number, number];

/** Points this near, as a share of the model's size, are one. Single precision errs by a tenth of it. */
export const nearness = 1e-6;

export const keyOf = (point: Vector): string => point.join(' ');
export const directionOf = ({ from, to }: Segment): Vector => subtract(to, from);

export function groupBy<Item, Key>(items: Iterable<Item>, key: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) (groups.get(key(item)) ?? groups.set(key(item), []).get(key(item))!).push(item);
  return groups;
}

/** To the left. Going back the same way, as round the end of a thin wall, is the most to the right. */
export function turnBetween(a: Vector, b: Vector, [u, v]: Axes): number {
  const angle = Math.atan2(a[u] * b[v] - a[v] * b[u], a[u] * b[u] + a[v] * b[v]);
  return angle > Math.PI - 1e-9 ? -Math.PI : angle;
}

/** Positive for a loop with the fluid inside. */
export function areaOf(loop: readonly Segment[], [u, v]: Axes): number {
  const area = ({ from, to }: Segment): number => (from[u] - to[u]) * (from[v] + to[v] - 2 * loop[0].from[v]);
  return loop.reduce((sum, segment) => sum + area(segment), 0) / 2;
}

export function encloses(loop: readonly Segment[], point: Vector, [u, v]: Axes): boolean {
  const passes = ({ from, to }: Segment): boolean =>
    from[v] > point[v] !== to[v] > point[v] &&
    from[u] + ((point[v] - from[v]) / (to[v] - from[v])) * (to[u] - from[u]) > point[u];
  return loop.filter(passes).length % 2 === 1;
}

export function findLoops(segments: readonly Segment[], axes: Axes): Segment[][] {
  const [leaving, unused] = [groupBy(segments, ({ from }) => keyOf(from)), new Set(segments)];
  const loops: Segment[][] = [];
  for (const first of unused) {
    const loop: Segment[] = [];
    for (let at: Segment | undefined = first; at && unused.delete(at);) {
      loop.push(at);
      const heading = directionOf(at);
      const turn = (next: Segment): number => turnBetween(heading, directionOf(next), axes);
      at = leaving.get(keyOf(at.to))?.reduce((a, b) => (turn(b) > turn(a) ? b : a));
    }
    loops.push(loop);
  }
  return loops;
}

/** The parts that lie in the box. */
export function clip(segments: readonly Segment[], box: Box, axes: Axes): Segment[] {
  const tolerance = 0.1 * nearness * diagonalOf(box);
  let kept = [...segments];
  for (const axis of axes)
    for (const end of [0, 1]) {
      const level = box[end][axis];
      const depthOf = (point: Vector): number => (end ? level - point[axis] : point[axis] - level);
      const snap = (point: Vector): Vector =>
        Math.abs(depthOf(point)) < tolerance ? withPart(point, axis, level) : point;
      const cut = (inner: Vector, outer: Vector): Vector => {
        if (depthOf(outer) >= 0) return outer;
        const share = depthOf(inner) / (depthOf(inner) - depthOf(outer));
        return byAxis((each) => (each === axis ? level : inner[each] + share * (outer[each] - inner[each])));
      };
      const inwards = withPart([0, 0, 0], axis, end ? -1 : 1);
      kept = kept.flatMap(({ zone, ...ends }) => {
        const [from, to] = [snap(ends.from), snap(ends.to)];
        const deepest = Math.max(depthOf(from), depthOf(to));
        const facesInwards = depthOf(from) === depthOf(to) && turnBetween(subtract(to, from), inwards, axes) > 0;
        return deepest > 0 || (deepest === 0 && facesInwards) ? { from: cut(to, from), to: cut(from, to), zone } : [];
      });
    }
  return kept;
}

/** The parts of the box's rim that close the fluid. They lie at the box's lowest corner on the third axis. */
export function closingSegments(segments: readonly Segment[], [low, high]: Box, axes: Axes, zone: Zone): Segment[] {
  const [u, v] = axes;
  const corners = [
    low,
    withPart(low, u, high[u]),
    withPart(high, 3 - u - v, low[3 - u - v]),
    withPart(low, v, high[v]),
  ];
  const rays = groupBy(
    segments.flatMap(({ from, to }) => [
      { point: to, along: subtract(from, to), arrives: true },
      { point: from, along: subtract(to, from), arrives: false },
    ]),
    ({ point }) => keyOf(point),
  );
  const met = [...rays.values()].map(([{ point }]) => point);
  const stops = corners.flatMap((corner, side) => {
    const [next, along, across] = [corners[(side + 1) % 4], axes[side % 2], axes[1 - (side % 2)]];
    const share = (point: Vector): number => (point[along] - corner[along]) / (next[along] - corner[along]);
    const between = met.filter((point) => point[across] === corner[across] && share(point) > 0 && share(point) < 1);
    return [corner, ...between.sort((a, b) => share(a) - share(b))];
  });
  const rim = stops.map((from, k) => ({ from, to: stops[(k + 1) % stops.length], zone }));
  // Fluid follows where the wall that leans furthest forward arrives, and none where that one leaves.
  const beginsWet = rim.map((segment) => {
    const lean = ({ along, arrives }: { along: Vector; arrives: boolean }): number =>
      Math.abs(turnBetween(directionOf(segment), along, axes)) - (arrives ? 1e-9 : 0);
    return rays.get(keyOf(segment.from))?.reduce((a, b) => (lean(b) < lean(a) ? b : a)).arrives;
  });
  let isWet =
    beginsWet.filter((state) => state !== undefined).at(-1) ??
    areaOf(segments, axes) <= 1e-12 * diagonalOf([low, high]) ** 2;
  return rim.filter((_, k) => (isWet = beginsWet[k] ?? isWet));
}
