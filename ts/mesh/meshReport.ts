/** All that `mesh_info` says about a mesh. The keys are those of its JSON. */
import { codeName } from '../support/boundaryCodes.js';
import { boundsOf } from '../support/box.js';
import type { Problem } from '../support/errors.js';
import type { Vector } from '../support/vector.js';
import type { FaceMesh } from './faceMesh.js';
import { findMeshFaults } from './faults.js';
import { computeGeometry, lengthAt } from './geometry.js';
import { findWorstCells, type Quality } from './quality.js';
import { totalByZone } from './zones.js';

const worstCellCount = 5;

export interface MeshReport {
  readonly cells: number;
  readonly faces: number;
  readonly nodes: number;
  readonly volume: number;
  /** Of the nodes that faces use: a file may hold others. */
  readonly bounds: { readonly min: Vector; readonly max: Vector };
  readonly zones: readonly {
    readonly id: number;
    readonly name: string | null;
    readonly code: number;
    readonly kind: string;
    readonly boundary: boolean;
    readonly faces: number;
    readonly area: number;
  }[];
  readonly cellZones: readonly {
    readonly id: number;
    readonly name?: string;
    readonly cells: number;
    readonly volume: number;
  }[];
  readonly worst: Quality;
  readonly faults: readonly Problem[];
}

export function reportOnMesh(mesh: FaceMesh, file?: string): MeshReport {
  const geometry = computeGeometry(mesh);
  const cellZones = totalCellZones(mesh, geometry.cellVolume);
  const [min, max] = boundsOf(mesh.nodes, mesh.faceNodes);
  return {
    cells: mesh.cellCount,
    faces: mesh.faceCount,
    nodes: mesh.nodes.length / 3,
    volume: cellZones.reduce((sum, { volume }) => sum + volume, 0),
    bounds: { min, max },
    zones: totalByZone(mesh, (face) => lengthAt(geometry.faceArea, face)).map(({ summary, total }) => ({
      id: summary.zone,
      name: summary.name ?? null,
      code: summary.code,
      kind: codeName(summary.code),
      boundary: summary.boundary,
      faces: summary.faceCount,
      area: total,
    })),
    cellZones,
    worst: findWorstCells(mesh, geometry, worstCellCount),
    faults: findMeshFaults(mesh, geometry, { file }),
  };
}

function totalCellZones(
  { cellCount, cellZone, cellZoneNames }: FaceMesh,
  cellVolume: Float64Array,
): MeshReport['cellZones'] {
  const totals = new Map<number, { id: number; name?: string; cells: number; volume: number }>();
  for (let cell = 0; cell < cellCount; cell++) {
    const id = cellZone?.[cell] ?? 0;
    let total = totals.get(id);
    if (!total)
      totals.set(
        id,
        (total = { id, ...(cellZoneNames?.has(id) && { name: cellZoneNames.get(id) }), cells: 0, volume: 0 }),
      );
    total.cells++;
    total.volume += cellVolume[cell];
  }
  return [...totals.values()].sort((a, b) => a.id - b.id);
}
