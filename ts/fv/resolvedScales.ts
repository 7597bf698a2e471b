/** What large-eddy simulation and the low-dissipation flux add to a residual. */
import { type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { scalars } from '../parallel/halo.js';
import type { FlowFields } from './flowFields.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem } from './problem.js';

/** Absent where nothing needs them. */
export function allocateCellSizes(
  { device }: Place,
  grid: DeviceGrid,
  { equations, showsCellSizes }: FlowProblem,
): Field<3> | undefined {
  const resolves = equations.set === 'les' || equations.turbulence?.hybrid || equations.lowDissipation?.sensor;
  return resolves || showsCellSizes
    ? device.allocate(grid.firstBoundaryRow, kernels.records.CellSizes.width)
    : undefined;
}

/** Collective. */
export function findCellSizes(
  { device, halo, mesh }: Place,
  { plane }: FlowProblem,
  { grid, sizes }: FlowFields,
): void {
  if (!sizes) return;
  device.launch(kernels.findCellSizes, { grid, isPlane: Number(Boolean(plane)), sizes }, upTo(mesh.cellCount));
  halo.fill(sizes, scalars);
}

/** Gives the passes over some cells or ghosts, which come after their gradients and any RANS closure. */
export function resolvedPasses(
  { device }: Place,
  { equations, typicalRate }: FlowProblem,
  fields: FlowFields,
): (rows: Range) => void {
  const kind = equations.lowDissipation?.sensor;
  const subgrid = equations.set === 'les' && { ...fields, constant: equations.subgrid ?? 0 };
  const sensing = kind && {
    ...fields,
    sensor: { kind, typicalRate },
    wallDistance: kind === 'fd' ? fields.wallDistance : undefined,
  };
  return (rows) => {
    if (subgrid) device.launch(kernels.findSubgridViscosity, subgrid, rows);
    if (sensing) device.launch(kernels.findUpwinding, sensing, rows);
  };
}
