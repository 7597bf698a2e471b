/** What is given on a wall's faces. */
import type { RigidVelocity, Wall } from '../config/case.js';
import { add, dot, norm, scale, type Vector } from '../support/vector.js';
import { type CellFrames, velocityAt } from '../zones/frames.js';
import type { BoundaryFaces, PosedBoundary } from './boundaryFaces.js';
import { isUniform, valuesAt } from './localStates.js';
import { keyOf, type Site } from './site.js';

/** As native/core/physics/wallLaw.hpp has it. */
const grainsPerLength = 30;
/** A wall whose velocity crosses it by more than this share, on average, is not just coarsely meshed. */
const notableCrossing = 0.05;

/** Collective. */
export function poseWall(site: Site, wall: Wall, faces: BoundaryFaces, frames?: CellFrames): PosedBoundary {
  const { settings, mesh, units } = site;
  const still: Vector = [0, 0, 0];
  const positionOf = (item: number): Vector => units.worldPosition(faces.centre(item));
  const frameOf = (item: number): RigidVelocity | undefined => frames?.of(mesh.faceCells[2 * faces.faces[item]]);
  const motionOf = (item: number): RigidVelocity | undefined => wall.motion ?? frameOf(item);
  const wanted = (item: number): Vector => velocityAt(motionOf(item), positionOf(item));
  const moves = site.moves || Boolean(wall.motion ?? frames);
  const speed = moves ? faces.faces.reduce((most, _, item) => Math.max(most, norm(wanted(item))), 0) : 0;
  const state = { ...settings.reference, velocity: still };
  if (wall.kind === 'slip') return { kind: 'slipWall', values: [{ state }], varies: false, speed };

  const crossing = (item: number): number => dot(wanted(item), faces.normal(item)) - faces.normalSpeed(item);
  const size = (item: number): number =>
    Math.max(norm(wanted(item)), norm(velocityAt(frameOf(item), positionOf(item))));
  const share = wall.motion ? faces.integral((item) => Math.abs(crossing(item))) / faces.integral(size) : 0;
  if (share > notableCrossing) {
    site.note(
      'warning',
      `${keyOf(settings, wall)} > V: ${Math.round(100 * share)} % of this velocity would take the wall out of its place, and is left out. ` +
        "Check the axis; a body that does not slide along itself needs a 'rotating' or 'translating' fluid zone.",
    );
  }
  const varies = moves || !isUniform(wall.temperature) || !isUniform(wall.roughness?.size);
  const { points } = faces.places(varies);
  const [temperatures, sizes] = [wall.temperature, wall.roughness?.size].map((value) =>
    valuesAt(site, value ?? 0, points),
  );
  const values = Array.from(temperatures, (wallTemperature, item) => ({
    state: moves ? { ...state, velocity: add(wanted(item), scale(faces.normal(item), -crossing(item))) } : state,
    spin: moves ? motionOf(item)?.spin : undefined,
    wallTemperature,
    roughness: sizes[item] * (wall.roughness?.isLength ? grainsPerLength : 1),
  }));
  return { kind: 'noSlipWall', values, varies, hasWallLaw: wall.kind === 'wallfunction', speed };
}
