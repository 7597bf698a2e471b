/** Boundary faces that every rank holds whole, in the file's order and by the file's node numbers. */
import { facesOf, type LocalMesh, type Patch } from '../../mesh/localMesh.js';
import { allGatherData, type Communicator } from '../../parallel/communicator.js';
import type { Motion } from '../../support/motion.js';
import { cross, subtract, unit, type Vector, vectorAt } from '../../support/vector.js';
import { nodesOfFace } from './edgeTable.js';

export interface Facet {
  readonly id: number;
  readonly nodes: readonly number[];
  readonly points: readonly Vector[];
  /** Of a periodic face, what brings its partner here. */
  readonly motion?: Motion;
}

/** Collective. */
export function gatherFacets(communicator: Communicator, mesh: LocalMesh, patches: readonly Patch[]): Facet[] {
  const own = Array.from(facesOf(patches), (face): Facet => {
    const nodes = nodesOfFace(mesh, face);
    const ghost = mesh.faceCells[2 * face + 1] - mesh.cellCount;
    return {
      id: mesh.faceIds[face],
      nodes: nodes.map((node) => mesh.nodeIds[node]),
      points: nodes.map((node) => vectorAt(mesh.nodes, node)),
      motion: mesh.links.find(({ ghosts }) => ghost >= ghosts.begin && ghost < ghosts.end)?.motion,
    };
  });
  return allGatherData(communicator, own)
    .flat()
    .sort((a, b) => a.id - b.id);
}

/** Of a triangle or a quadrilateral. */
export function normalOf(points: readonly Vector[]): Vector {
  return unit(cross(subtract(points[2], points[0]), subtract(points[points.length - 1], points[1])));
}

export function faceNormal(mesh: LocalMesh, face: number): Vector {
  return normalOf(nodesOfFace(mesh, face).map((node) => vectorAt(mesh.nodes, node)));
}

export function addTo<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
