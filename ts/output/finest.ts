import type { Scene } from './observer.js';

/** Collective. The scene to draw: the same one, but with a high-order run's elements cut into pieces. */
export function finest(scene: Scene): Scene {
  const flow = scene.polynomials?.pieces();
  // It inherits the settings and the time, which change.
  return flow ? (Object.create(scene, { mesh: { value: flow.mesh }, flow: { value: flow } }) as Scene) : scene;
}
