/** What each boundary of a mesh does when the mesh is deformed. */
import type { BoundaryCondition, Deformation } from '../../config/case.js';
import type { Note } from '../../config/findings.js';
import { zoneIds } from '../../config/zones.js';
import type { Device } from '../../device/device.js';
import { findPlane } from '../../fv/plane.js';
import { computeGeometry } from '../../mesh/geometry.js';
import { describePatch, type LocalMesh } from '../../mesh/localMesh.js';
import type { ZoneSummary } from '../../mesh/zones.js';
import type { Communicator } from '../../parallel/communicator.js';
import type { Vector } from '../../support/vector.js';
import { gatherBoundary } from './boundary.js';
import { findMirrors, type Mirror } from './sliding.js';

export interface DeformerContext {
  readonly device: Device;
  readonly communicator: Communicator;
  /** With its nodes in metres, counted from the origin of the control file's coordinates. */
  readonly mesh: LocalMesh;
  /** One for each patch. */
  readonly conditions: readonly BoundaryCondition[];
  readonly zones: readonly ZoneSummary[];
  /** The control file, for messages. */
  readonly source: string;
  readonly note: (level: Note['level'], text: string) => void;
}

/** A `plane` is one of the two of a 2D mesh. A `wall` or `free` boundary goes wherever the mesh around it does. */
export type Role = 'moving' | 'fixed' | 'plane' | 'mirror' | 'periodic' | 'wall' | 'free';

export interface Roles {
  /** One for each patch. */
  readonly roles: readonly Role[];
  /** Of a 2D mesh. */
  readonly normal?: Vector;
  readonly mirrors: readonly Mirror[];
}

/** Collective. */
export function assignRoles(context: DeformerContext, deformation: Deformation): Roles {
  const { communicator, mesh, conditions, zones, note } = context;
  const [moving, fixed] = [deformation.zones, deformation.fixedZones].map((references) => {
    const ids = zoneIds(references, zones);
    return mesh.patches.map(({ zone }) => ids.includes(zone));
  });
  const slips = conditions.map(
    (each, patch) => !moving[patch] && (each.type === 'symmetry' || (each.type === 'wall' && each.kind === 'slip')),
  );
  const plane = findPlane(communicator, mesh, computeGeometry(mesh), slips);
  const mirrorsOf = (chosen: boolean[]): Mirror[] | undefined =>
    findMirrors(gatherBoundary(communicator, mesh, chosen));

  const roles = conditions.map(({ type }, patch): Role => {
    if (moving[patch]) return 'moving';
    if (plane?.patches[patch]) return 'plane';
    if (type === 'symmetry') return mirrorsOf(conditions.map((_, other) => other === patch)) ? 'mirror' : 'fixed';
    if (fixed[patch]) return 'fixed';
    return type === 'periodic' || type === 'wall' ? type : 'free';
  });
  const mirrors = mirrorsOf(roles.map((role) => role === 'mirror'));
  if (!mirrors) roles.forEach((role, patch) => (roles[patch] = role === 'mirror' ? 'fixed' : role));
  mesh.patches.forEach((patch, k) => {
    if (roles[k] === 'fixed' && !fixed[k])
      note(
        'info',
        `${deformation.key}: the symmetry boundary ${describePatch(patch)} is not flat, so it is held fixed`,
      );
  });
  return { roles, normal: plane?.normal, mirrors: mirrors ?? [] };
}
