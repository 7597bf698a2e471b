/** Gives a case's mesh its first shape, and works out how it will move. */
import { applyTransforms } from '../motion/deformation/applyTransforms.js';
import type { Course } from '../motion/meshMotion.js';
import { PrescribedShape } from '../motion/prescribedShape.js';
import { RigidPath } from '../motion/rigidPath.js';
import type { LoadedMesh } from './loadMesh.js';

/** Collective. Undefined for a mesh that then stays as it is. */
export function setCourse({
  context,
  settings,
  mesh,
  conditions,
  zones,
}: Omit<LoadedMesh, 'signature'>): Course | undefined {
  const [{ device, communicator, link }, { source, transforms, marching }] = [context, settings];
  const surroundings = { device, communicator, mesh, conditions, zones, source, note: link.note.bind(link) };
  applyTransforms(surroundings, settings, link);
  const { stepping } = marching;
  if (stepping.kind === 'steady') return undefined;
  const timed = transforms.filter(({ takesTime }) => takesTime);
  const shape = timed.length > 0 ? new PrescribedShape(surroundings, timed, link) : undefined;
  if (!context.extraction) shape?.rehearse(stepping);
  const path = new RigidPath(settings, stepping.timeStep, communicator, link);
  return (path.key ?? shape) ? { path, shape } : undefined;
}
