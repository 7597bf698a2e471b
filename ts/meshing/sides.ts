/** The six sides of a 3D mesh's outer box. Side 2 a is the low one along axis a, and 2 a + 1 the high one. */
import { type Box, diagonalOf } from '../support/box.js';
import { codeName } from '../support/boundaryCodes.js';
import { boundaryCode } from '../mesh/faceMesh.js';
import { InputError } from '../support/errors.js';
import { describePoint } from '../support/vector.js';
import { withPart, type Zone } from './brief.js';
import { divide } from './curves.js';
import { type Facet, liesInSide, type Model } from './model.js';
import { type Axes, closingSegments, keyOf, nearness } from './outline.js';
import type { Outline } from './planes.js';
import type { SizeField } from './sizeField.js';
import { type Edge, edgesOf, facesAt, middleOf, type Skin, type Vertex } from './skin/skin.js';

export const sides = [0, 1, 2, 3, 4, 5];
export const levelOf = (box: Box, side: number): number => box[side % 2][side >> 1];

/** Those that stay where the model has them, each with its zone. */
export type Pins = Map<number, Zone>;

/** A mesh's symmetry planes and flat outer walls, such as the ground, become whole sides. Gives the other walls too. */
export function pinPlanes(model: Model): { pins: Pins; walls: Facet[] } {
  const [pins, walls]: [Pins, Facet[]] = [new Map<number, Zone>(), []];
  for (const facet of model.facets) {
    const { corners, zone } = facet;
    const isWall = model.walls.has(zone);
    if (!isWall && zone.code !== boundaryCode.symmetry) continue;
    const side =
      isWall && model.isSurface
        ? undefined
        : sides.find((each) => liesInSide(corners, model.bounds, each >> 1, each % 2));
    if (side !== undefined && (isWall || !pins.has(side))) pins.set(side, zone);
    if (side === undefined && isWall) walls.push(facet);
    else if (side === undefined)
      throw new InputError({
        file: model.file,
        message: `the symmetry zone '${zone.name}' is not in a side of the model's bounding box at ${describePoint(corners[0])}`,
        remedy:
          'Turn the model so that its symmetry planes are normal to the axes, or give a surface of the whole body.',
      });
  }
  return { pins, walls };
}

export function rimOf(skin: Skin): Edge[] {
  return [...skin.faces].flatMap(edgesOf).filter((edge) => facesAt(edge).length === 1);
}

function endsOn(edge: Edge, box: Box, side: number): boolean {
  const tolerance = nearness * diagonalOf(box);
  const liesIn = ({ point }: Vertex): boolean => Math.abs(point[side >> 1] - levelOf(box, side)) <= tolerance;
  return edge.every(liesIn) && !facesAt(edge)[0].corners.every(liesIn);
}

/** The pinned side on which a wall ends at that edge. */
export const sideOfRim = (edge: Edge, { bounds }: Model, pins: Pins): number =>
  [...pins.keys()].find((side) => endsOn(edge, bounds, side))!;

/** Pins the sides on which walls end, and puts those ends exactly in them. */
export function pinRims(model: Model, skin: Skin, pins: Pins): void {
  const { file, bounds, facets, isSurface } = model;
  const rim = rimOf(skin);
  // A rim on one side of a surface's bounding box also grazes others.
  const counts = sides.map((side) => rim.filter((edge) => endsOn(edge, bounds, side)).length);
  const likeliest = [...pins.keys(), ...[...sides].sort((a, b) => counts[b] - counts[a])];
  const reached = new Set<number>();
  for (const edge of rim) {
    const side = likeliest.find((each) => endsOn(edge, bounds, each));
    if (side === undefined)
      throw new InputError({
        file,
        message: `the walls are open at ${describePoint(middleOf(edge))}`,
        remedy:
          "They must be closed, or end on a side of the model's bounding box. Close the hole, or add its zone to --zones.",
      });
    for (const end of edge) end.point = withPart(end.point, side >> 1, levelOf(bounds, side));
    reached.add(side);
  }
  for (const side of likeliest.filter((each) => reached.has(each) && !pins.has(each))) {
    const lying = facets.find(
      ({ corners, zone }) => !model.walls.has(zone) && liesInSide(corners, bounds, side >> 1, side % 2),
    )?.zone;
    const mirrors = lying ? codeName(lying.code) === 'periodic' : isSurface;
    pins.set(
      side,
      lying?.code === boundaryCode.wall
        ? lying
        : model.zoneFor(mirrors ? boundaryCode.symmetry : boundaryCode.farfield),
    );
  }
}

/** For each side, as seen from inside: the rims on it, and those of the box's edges that the fluid touches. */
export function outlineSides(
  skin: Skin,
  sideOf: (rim: Edge) => number,
  box: Box,
  zones: readonly Zone[],
  sizes: SizeField,
  isEnclosed: boolean,
): Outline[] {
  const rim = rimOf(skin).map((edge) => ({ edge, side: sideOf(edge) }));
  const isWet = new Map<string, boolean>();
  const drafts = sides.map((side) => {
    const [axis, zone] = [side >> 1, zones[side]];
    const axes: Axes = side % 2 ? [(axis + 2) % 3, (axis + 1) % 3] : [(axis + 1) % 3, (axis + 2) % 3];
    const flat: Box = [withPart(box[0], axis, levelOf(box, side)), withPart(box[1], axis, levelOf(box, side))];
    const own = rim
      .filter((each) => each.side === side)
      .map(({ edge: [to, from] }) => ({ from: from.point, to: to.point, zone }));
    const [closing, corners] = [own, []].map((given) => closingSegments(given, flat, axes, zone));
    const keys = corners.map(({ from }) => keyOf(from));
    if (own.length > 0)
      for (const key of keys)
        isWet.set(
          key,
          closing.some(({ from }) => keyOf(from) === key),
        );
    return { axes, own, closing, keys };
  });
  // A side that no wall reaches is as its corners are. Where no side tells of them, all eight are alike.
  const usual = [...isWet.values()].at(0) ?? !isEnclosed;
  return drafts.map(({ axes, own, closing, keys }) => {
    const isUsed = own.length > 0 || (keys.map((key) => isWet.get(key)).find((state) => state !== undefined) ?? usual);
    return { axes, segments: isUsed ? [...own, ...closing.flatMap((segment) => divide([segment], sizes))] : [] };
  });
}
