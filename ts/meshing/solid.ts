/** The acoustic mesh of a 3D model: a new skin for its walls, the sides of a box, and tetrahedra between. */
import type { BuiltMesh } from '../mesh/buildFaces.js';
import { boundaryCode } from '../mesh/faceMesh.js';
import { type Box, boxRound } from '../support/box.js';
import { codeName } from '../support/boundaryCodes.js';
import { InputError } from '../support/errors.js';
import { brief as shown, byAxis, describePoint, type Vector, vectorAt } from '../support/vector.js';
import { checkBrief, floorOf, type MeshBrief, outerBox } from './brief.js';
import type { Facet, Model } from './model.js';
import { fillings, fillOutlines } from './planes.js';
import { levelOf, outlineSides, pinPlanes, pinRims, type Pins, sideOfRim, sides } from './sides.js';
import { successes } from './runGmsh.js';
import { SizeField } from './sizeField.js';
import { markCreases } from './skin/creases.js';
import { Original } from './skin/original.js';
import { remesh } from './skin/remesh.js';
import type { Edge, Face } from './skin/skin.js';
import { findBodies, volumeOf, weld } from './skin/weld.js';
import { fillVolume } from './volume.js';

const pointsOf = (face: Face): Vector[] => face.corners.map(({ point }) => point);

interface Attempt {
  readonly isBold: boolean;
  /** Of the floor. */
  readonly share: number;
}

/** A coarse skin may cross itself where the model does not, so each attempt keeps closer to the model. */
export function meshSolid(model: Model, brief: MeshBrief): BuiltMesh {
  const attempts = [
    { isBold: true, share: 1 },
    { isBold: false, share: 1 },
  ];
  if (brief.floor === undefined) attempts.push({ isBold: false, share: 0.5 });
  const [{ built, notes }] = successes(
    attempts.map((attempt) => () => {
      const notes: string[] = [];
      return { built: meshOnce(model, { ...brief, note: (text) => notes.push(text) }, attempt), notes };
    }),
  );
  for (const text of notes) brief.note(text);
  return built;
}

function meshOnce(model: Model, brief: MeshBrief, { isBold, share }: Attempt): BuiltMesh {
  const { pins, walls } = pinPlanes(model);
  const skin = weld(model, walls);
  pinRims(model, skin, pins);
  const points = skin.vertices().map(({ point }) => point);
  const box = placeBox(model, brief, pins, points);

  const sideOf = (rim: Edge): number => sideOfRim(rim, model, pins);
  const bodies = findBodies(skin);
  const origin = byAxis((axis) => levelOf(model.bounds, pins.has(2 * axis) ? 2 * axis : 2 * axis + 1));
  // A surface does not say which side the fluid is on, and is taken for a body's.
  for (const body of bodies)
    if (model.isSurface && volumeOf(body, origin) < 0) for (const face of body) face.corners.reverse();
  const isEnclosed = volumeOf([...skin.faces], origin) < 0;
  checkBrief(brief, isEnclosed ? model.bounds : box, [0, 1, 2]);

  const sizes = new SizeField(
    brief,
    share *
      floorOf(
        brief,
        bodies.map((body) => boxRound(body.flatMap(pointsOf))),
      ),
  );
  if (bodies.length > 0) {
    markCreases(skin, brief.featureAngle, sizes, sideOf);
    remesh(skin, sizes, isBold);
    const fresh = new Original(skin);
    const gap = points.reduce((most, point) => Math.max(most, fresh.distanceTo(point)), 0);
    brief.note(
      `Curvature may ask for cells down to ${shown(sizes.floor)} m. The new walls pass within ${Number(gap.toPrecision(2))} m of the model's nodes`,
    );
  }
  const facets: Facet[] = [...skin.faces].map((face) => ({ corners: pointsOf(face), zone: face.zone }));

  const zones = sides.map((side) => pins.get(side) ?? model.zoneFor(boundaryCode.farfield));
  const outlines = outlineSides(skin, sideOf, box, zones, sizes, isEnclosed);
  if (outlines.some(({ segments }) => segments.length > 0)) {
    const { nodes, cells, cellZone } = fillOutlines(outlines, sizes, fillings.triangles);
    cellZone!.forEach((place, cell) => {
      const corners = Array.from(cells.nodes.subarray(3 * cell, 3 * cell + 3), (node) => vectorAt(nodes, node));
      facets.push({ corners, zone: zones[place - 1] });
    });
  }
  return fillVolume(facets, sizes);
}

function placeBox(model: Model, brief: MeshBrief, pins: Pins, points: readonly Vector[]): Box {
  const flatWalls = (): Vector[] => model.facets.flatMap(({ corners, zone }) => (model.walls.has(zone) ? corners : []));
  const free = outerBox(brief, points.length > 0 ? points : flatWalls());
  const level = (side: number): number => levelOf(pins.has(side) ? model.bounds : free, side);
  for (const side of sides) {
    const [axis, pin] = [side >> 1, pins.get(side)];
    const stray = pin ? undefined : points.find((point) => (side % 2 ? 1 : -1) * (point[axis] - level(side)) >= 0);
    if (stray || level(2 * axis) >= level(2 * axis + 1))
      throw new InputError({
        where: '--box',
        message: stray ? `the wall at ${describePoint(stray)} is not inside it` : 'it misses the model',
        remedy: 'In 3D it must hold all the walls. Give its corners in metres, after --scale.',
      });
    if (!pin) continue;
    const sponge = pin.code === boundaryCode.farfield ? ', so the sponge covers the ends of the walls there' : '';
    brief.note(
      `The mesh ends at ${'xyz'[axis]} = ${shown(level(side))} as the model does, with a ${codeName(pin.code)} boundary${sponge}`,
    );
  }
  return [byAxis((axis) => level(2 * axis)), byAxis((axis) => level(2 * axis + 1))];
}
