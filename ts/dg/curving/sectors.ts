/** The wall's normal at each node, apart in each sector between sharp edges, and the tangent of those edges. */
import { axisOf, followedBy, inverse, type Motion, standstill, turn } from '../../support/motion.js';
import { add, cross, dot, norm, scale, subtract, unit, type Vector } from '../../support/vector.js';
import { meetSmoothly, reflected, sharpAngle, squareTo, zero } from './directions.js';
import type { Corner, WallSurface } from './wallSurface.js';

/** How well a direction is known. An edge whose ends differ in this takes its shape from the better. */
export const trust = { none: 0, oneSided: 1, centred: 2, exact: 3 } as const;

/** In radians. Coordinates with seven figures leave a plane about this rough. */
const flatAngle = 1e-6;

export interface Sector {
  /** Shared by all the sector's corners. */
  readonly trusts: { normal: number; tangent: number };
  readonly normal: Vector;
  /** Along the sharp edges or borders that bound it, in either sense. */
  readonly tangent: Vector;
}

/** A corner as seen from where a walk round its node began. A mirror image runs the other way round. */
interface Step {
  readonly corner: Corner;
  readonly motion: Motion;
  readonly mirrored: boolean;
}

/** From the node along the side by which a walk leaves the corner, anticlockwise or clockwise. */
function spokeOf({ corner, motion, mirrored }: Step, anticlockwise: boolean): Vector {
  const { point } = anticlockwise === mirrored ? corner.next : corner.previous;
  return turn(motion, subtract(point, corner.point));
}

function stepOn({ corner, motion, mirrored }: Step, anticlockwise: boolean): Step | undefined {
  const leavesByOwnSide = anticlockwise === mirrored;
  const side = leavesByOwnSide ? corner : corner.previous;
  if (!side.smooth || !side.beyond) return undefined;
  const onward = side.beyond.motion.rotation ? followedBy(side.beyond.motion, motion) : motion;
  if (side.beyond.side === side) return { corner, motion: onward, mirrored: !mirrored };
  return { corner: leavesByOwnSide ? side.beyond.side.next : side.beyond.side, motion: onward, mirrored };
}

/** The steps in order, and if they come back to the start, how that has turned meanwhile. */
function walkRound(corner: Corner): { steps: Step[]; closure?: Motion } {
  const steps: Step[] = [{ corner, motion: standstill, mirrored: false }];
  for (let step = stepOn(steps[0], true); step; step = stepOn(step, true)) {
    if (step.corner === corner && !step.mirrored) return { steps, closure: step.motion };
    steps.push(step);
  }
  for (let step = stepOn(steps[0], false); step; step = stepOn(step, false)) steps.unshift(step);
  return { steps };
}

const inverted = (spoke: Vector): Vector => scale(spoke, 1 / (dot(spoke, spoke) || 1));

/** With the weights of Max (1999), which make it exact on a sphere. */
function weightedNormal(steps: readonly Step[]): Vector {
  return steps.reduce(
    (sum, step) => add(sum, cross(inverted(spokeOf(step, false)), inverted(spokeOf(step, true)))),
    zero,
  );
}

function closedSector(steps: readonly Step[], closure: Motion): Sector {
  let normal = weightedNormal(steps);
  const [x, y, z] = closure.rotation ?? [];
  // On a periodic axis, or where two mirrors meet, the rest of the ring is these steps again, turned.
  if (x && y && z && x[0] + y[1] + z[2] < 3 - flatAngle) {
    const { axis } = axisOf(closure);
    normal = scale(axis, dot(axis, normal));
  }
  normal = unit(normal);
  const flat = steps.every(
    ({ corner, motion }) => norm(subtract(turn(motion, corner.facet.normal), normal)) < flatAngle,
  );
  const slope = steps.reduce((sum, step) => sum + Math.abs(dot(unit(spokeOf(step, true)), normal)), 0) / steps.length;
  const pointed = slope > Math.sin(sharpAngle / 2);
  return {
    normal,
    tangent: zero,
    trusts: { normal: flat ? trust.exact : pointed ? trust.none : trust.centred, tangent: trust.none },
  };
}

function openSector(steps: readonly Step[]): Sector {
  const [first, last] = [spokeOf(steps[0], false), spokeOf(steps[steps.length - 1], true)];
  const [arriving, leaving] = [unit(scale(first, -1)), unit(last)];
  const runsOn = meetSmoothly(arriving, leaving);
  const straight = norm(subtract(arriving, leaving)) < flatAngle;
  // That of the circle through the three nodes.
  const tangent = runsOn ? unit(subtract(inverted(last), inverted(first))) : zero;
  return {
    normal: unit(squareTo(weightedNormal(steps), tangent)),
    tangent,
    trusts: { normal: trust.oneSided, tangent: straight ? trust.exact : runsOn ? trust.centred : trust.none },
  };
}

/** The normal on a sharp edge or a border, from the arcs that reach it from within. It is zero if none does. */
function normalFromWithin(
  steps: readonly Step[],
  { normal, tangent }: Sector,
  sectors: ReadonlyMap<Corner, Sector>,
): Vector {
  let sum = zero;
  for (const { corner, motion } of steps) {
    const inner = sectors.get(corner.next)!;
    if (inner.trusts.normal < trust.centred) continue;
    const spoke = turn(motion, subtract(corner.next.point, corner.point));
    const arc = reflected(squareTo(inverted(spoke), turn(motion, inner.normal)), unit(spoke));
    const square = cross(tangent, arc);
    sum = add(sum, scale(square, dot(square, normal)));
  }
  return unit(sum);
}

/** Also marks the facets that are flat. */
export function findSectors({ corners }: WallSurface): Map<Corner, Sector> {
  const sectors = new Map<Corner, Sector>();
  const settle = (steps: readonly Step[], sector: Sector): void => {
    for (const { corner, motion } of steps) {
      const back = motion.rotation && inverse(motion);
      sectors.set(
        corner,
        back ? { ...sector, normal: turn(back, sector.normal), tangent: turn(back, sector.tangent) } : sector,
      );
      if (sector.trusts.normal === trust.exact) corner.facet.flat = true;
    }
  };
  const open: { steps: Step[]; sector: Sector }[] = [];
  for (const start of corners) {
    if (sectors.has(start)) continue;
    const { steps, closure } = walkRound(start);
    const sector = closure ? closedSector(steps, closure) : openSector(steps);
    settle(steps, sector);
    if (!closure) open.push({ steps, sector });
  }
  for (const { steps, sector } of open) {
    const normal = normalFromWithin(steps, sector, sectors);
    if (norm(normal) > 0) settle(steps, { ...sector, normal });
  }
  // Where a plane or a straight line ends, the curvature jumps, and an average over both sides suits neither.
  for (const [corner, { trusts }] of sectors) {
    if (corner.facet.flat && trusts.normal === trust.centred) trusts.normal = trust.oneSided;
    if (corner.smooth) continue;
    const ends = [trusts, sectors.get(corner.next)!.trusts];
    if (ends.every(({ tangent }) => tangent !== trust.exact)) continue;
    for (const end of ends) if (end.tangent === trust.centred) end.tangent = trust.none;
  }
  return sectors;
}
