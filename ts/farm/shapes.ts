/** The surfaces that a farm's files hold. */
import { randomUUID } from 'node:crypto';
import { renameSync } from 'node:fs';
import { writeXmlSurface } from '../formats/vtk/writeSurface.js';
import type { Surface } from '../mesh/surface.js';
import { add, cross, scale, type Vector } from '../support/vector.js';

const sides = 128;
const up: Vector = [0, 0, 1];

/** A tube or an annulus about a level axis. Each of its rims has a distance along the axis, and a radius. */
export function bandBetween(centre: Vector, axis: Vector, rims: readonly (readonly [number, number])[]): Surface {
  const across = cross(up, axis);
  const points = rims.flatMap(([along, radius]) =>
    Array.from({ length: sides }, (_, k) => {
      const angle = (2 * Math.PI * k) / sides;
      const outwards = add(scale(across, Math.cos(angle)), scale(up, Math.sin(angle)));
      return add(centre, add(scale(axis, along), scale(outwards, radius)));
    }),
  );
  const quads = Array.from({ length: sides }, (_, k) => [k, (k + 1) % sides, sides + ((k + 1) % sides), sides + k]);
  return {
    ...pointCloud(points),
    faceStart: Uint32Array.from({ length: sides + 1 }, (_, k) => 4 * k),
    faceNodes: Int32Array.from(quads.flat()),
  };
}

export function pointCloud(points: readonly Vector[], arrays: Record<string, readonly number[]> = {}): Surface {
  const named = Object.entries(arrays).map(
    ([name, values]) =>
      [name, { components: values.length / points.length, values: Float64Array.from(values), whole: false }] as const,
  );
  return {
    points: Float64Array.from(points.flat()),
    faceStart: new Uint32Array(1),
    faceNodes: new Int32Array(0),
    pointArrays: new Map(named),
    faceArrays: new Map(),
  };
}

/** Every process of an MPI job runs the control file, so several may write one file at once. */
export function publish(path: string, write: (aside: string) => void): void {
  const aside = `${path}.${randomUUID()}`;
  write(aside);
  renameSync(aside, path);
}

export function publishSurface(path: string, surface: Surface): void {
  publish(path, (aside) => writeXmlSurface(aside, surface, 'PolyData', 'binary'));
}
