/** Bends some walls to the smooth surface through their nodes, and with them the cells that are near. */
import type { LocalMesh, Patch } from '../../mesh/localMesh.js';
import type { Communicator } from '../../parallel/communicator.js';
import { indicesWhere } from '../../support/arrays.js';
import type { Vector } from '../../support/vector.js';
import type { Bending, ShapedCells } from '../shapes.js';
import { BentCellReader, bendingOf } from './blending.js';
import { listEdges } from './edgeTable.js';
import { barredDirections } from './otherBoundaries.js';
import { passOnBends } from './passOn.js';
import { PeriodicEdges } from './periodicEdges.js';
import { shareEdges } from './sharedEdges.js';
import { Stacks } from './stacks.js';
import { straighten } from './straighten.js';
import { bendWallEdges } from './wallEdges.js';
import { countSharpEdges, gatherWalls } from './wallSurface.js';

export interface BentMesh {
  readonly bending: Bending;
  /** Over all ranks. `straightened` counts the edges whose bends were reduced to keep their cells valid. */
  readonly summary: Readonly<Record<'bentCells' | 'sharpEdges' | 'straightened', number>>;
}

/** Collective. `mirrors` are the symmetry planes, and a 2D case's two. A wall that is among them is not bent. */
export function bendWalls(
  communicator: Communicator,
  mesh: LocalMesh,
  cells: ShapedCells,
  walls: readonly Patch[],
  { mirrors, planeNormal }: { mirrors: readonly Patch[]; planeNormal?: Vector },
): BentMesh {
  const curved = walls.filter((patch) => !mirrors.includes(patch));
  const periodic = new PeriodicEdges(communicator, mesh);
  const surface = gatherWalls(communicator, mesh, curved, mirrors, periodic);
  const all = shareEdges(communicator, mesh, listEdges(mesh), periodic);
  const [wall, stacks] = [bendWallEdges(all, surface), new Stacks(all, planeNormal)];
  const others = mesh.patches.filter((patch) => !patch.joined && !curved.includes(patch));
  passOnBends(all, stacks, wall, barredDirections(all, others));

  const reader = new BentCellReader(cells, all.edges, wall.bends);
  const straightened = straighten(all, stacks, reader, wall.bends);
  const bentCells = all.shared.total(indicesWhere(mesh.cellCount, (cell) => reader.read(cell)).length);
  return { bending: bendingOf(reader), summary: { bentCells, sharpEdges: countSharpEdges(surface), straightened } };
}
