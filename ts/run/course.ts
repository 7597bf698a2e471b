/** How a case's mesh will move. */
import type { Course } from '../motion/meshMotion.js';
import { RigidPath } from '../motion/rigidPath.js';
import type { LoadedMesh } from './loadMesh.js';

/** Collective. Undefined for a mesh that stays as it is. */
export function setCourse({ context, settings }: Omit<LoadedMesh, 'signature'>): Course | undefined {
  const { stepping } = settings.marching;
  if (stepping.kind === 'steady') return undefined;
  const path = new RigidPath(settings, stepping.timeStep, context.communicator, context.link);
  return path.key ? { path } : undefined;
}
