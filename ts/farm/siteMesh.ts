/** The mesh of a site in metres, and the ground that it stands on. */
import { factors } from '../config/schema/values.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import { type FaceMesh, noCell } from '../mesh/faceMesh.js';
import { heightAbove, levelTriangles } from '../mesh/ground.js';
import { triangulateFaces } from '../mesh/triangles.js';
import { indicesWhere } from '../support/arrays.js';
import { boundsOf } from '../support/box.js';
import { InputError } from '../support/errors.js';
import { isInBox, type Vector } from '../support/vector.js';
import { checked, valueAt } from './arguments.js';
import type { Ground } from './turbines.js';

export interface SiteMesh {
  readonly mesh: FaceMesh;
  readonly boundary: Int32Array;
  readonly ground: Ground;
}

/** The ground is the highest boundary face that looks up. `parameters` is the case's dictionary. */
export async function readSiteMesh(path: string, parameters: unknown): Promise<SiteMesh> {
  for (const where of ['mesh transform matrix', 'TR_1'].filter((key) => valueAt(parameters, key))) {
    const message = 'the ground cannot be found on a mesh that the case moves';
    throw new InputError({ where, message, remedy: 'Make the mesh in its final place and shape.' });
  }
  const scale = checked('scale', valueAt(parameters, 'scale') ?? [1, 1, 1], factors);
  const mesh = await readZcfdMesh(path);
  const { nodes, faceCells } = mesh;
  for (let k = 0; k < nodes.length; k++) nodes[k] *= scale[k % 3];
  const bounds = boundsOf(nodes);
  const top = bounds[1][2];
  const boundary = indicesWhere(mesh.faceCount, (face) => faceCells[2 * face + 1] === noCell);
  const above = heightAbove(levelTriangles(triangulateFaces(mesh, boundary), [0, 0, 1]), [0, 0, 1]);
  const heightAt = (easting: number, northing: number): number | undefined => {
    const point: Vector = [easting, northing, top];
    return isInBox(point, bounds) ? Number((top - above(point)).toFixed(6)) + 0 : undefined;
  };
  return { mesh, boundary, ground: { file: path, bounds, heightAt } };
}
