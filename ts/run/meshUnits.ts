/** Notices a mesh that was drawn in millimetres, and is being taken as metres. */
import type { Site } from '../conditions/site.js';
import type { Case } from '../config/case.js';
import type { Plane } from '../fv/problem.js';
import { extent } from '../parallel/extent.js';
import { pickRows } from '../support/arrays.js';
import { brief, dot, unitAxes } from '../support/vector.js';

/** In metres. Beyond any aircraft or rotor, and yet a small part in millimetres. */
const longestBody = 200;

/** Collective. Only walls count, since a far field may be any distance away. */
export function warnOfMillimetres({ settings, mesh, conditions, communicator, note }: Site, plane?: Plane): void {
  if (isScaled(settings) || isOutdoors(settings)) return;
  const corners = mesh.patches
    .filter((_, k) => conditions[k].type === 'wall' && !plane?.patches[k])
    .map(({ begin, end }) =>
      pickRows(mesh.nodes, mesh.faceNodes.subarray(mesh.faceStart[begin], mesh.faceStart[end]), 3),
    );
  const spans = unitAxes
    .filter((axis) => !plane || Math.abs(dot(axis, plane.normal)) < 0.5)
    .map((axis) => extent(communicator, corners, axis).reduce((low, high) => high - low));
  const span = Math.max(...spans);
  // A Reynolds number on a length of the same order shows that the size is meant.
  if (span <= longestBody * Math.max(1, settings.reference.length)) return;
  note(
    'warning',
    `scale: the walls span ${brief(span)} m, so the mesh may be in millimetres. If it is, add 'scale': [0.001, 0.001, 0.001]`,
  );
}

function isScaled({ scale, placement }: Case): boolean {
  return 'id' in scale || scale.some((factor) => factor !== 1) || placement !== undefined;
}

/** Terrain is kilometres wide. */
function isOutdoors({ material, initial, boundaries, fluidZones }: Case): boolean {
  return (
    Boolean(material.gravity ?? initial.condition.profile) ||
    fluidZones.some(({ model }) => model.type === 'canopy' || model.type === 'disc') ||
    boundaries.some(({ boundary }) =>
      boundary.type === 'wall' ? boundary.roughness?.isLength : 'condition' in boundary && boundary.condition.profile,
    )
  );
}
