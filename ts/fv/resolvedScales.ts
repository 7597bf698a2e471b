/** What large-eddy simulation and the low-dissipation flux add to a residual. */
import { type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { scalars } from '../parallel/halo.js';
import type { FlowFields } from './flowFields.js';
import type { DeviceGrid } from './grid.js';
import { type Place, withGhosts } from './place.js';
import type { FlowProblem, WallProximity } from './problem.js';

/** Collective. Absent where nothing needs them. */
export function findCellSizes(
  { device, halo, mesh }: Place,
  grid: DeviceGrid,
  { equations, plane, showsCellSizes }: FlowProblem,
): Field<3> | undefined {
  const resolves = equations.set === 'les' || equations.turbulence?.hybrid || equations.lowDissipation?.sensor;
  if (!resolves && !showsCellSizes) return undefined;
  const sizes = device.allocate(grid.firstBoundaryRow, kernels.records.CellSizes.width);
  device.launch(kernels.findCellSizes, { grid, isPlane: Number(Boolean(plane)), sizes }, upTo(mesh.cellCount));
  halo.fill(sizes, scalars);
  return sizes;
}

/** Collective. Gives the passes over some cells or ghosts, which come after their gradients and any RANS closure. */
export function resolvedPasses(
  place: Place,
  { equations, typicalRate }: FlowProblem,
  fields: FlowFields,
  walls?: WallProximity,
): (rows: Range) => void {
  const { device } = place;
  const kind = equations.lowDissipation?.sensor;
  const subgrid = equations.set === 'les' && { ...fields, constant: equations.subgrid ?? 0 };
  const sensing = kind && {
    ...fields,
    sensor: { kind, typicalRate },
    wallDistance: withGhosts(place, kind === 'fd' ? walls?.distance : undefined),
  };
  return (rows) => {
    if (subgrid) device.launch(kernels.findSubgridViscosity, subgrid, rows);
    if (sensing) device.launch(kernels.findUpwinding, sensing, rows);
  };
}
