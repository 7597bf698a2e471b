/** The passes that a turbulence model adds to the residual, and the fields that they leave behind. */
import type { Turbulence } from '../config/case.js';
import { type Field, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import { scalars } from '../parallel/halo.js';
import { type BoundaryGroup, prepare, type Prepared } from './boundaryGroups.js';
import { eddyGradients } from './contents.js';
import type { FlowFields } from './flowFields.js';
import type { Gradients } from './gradients.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { TurbulenceProblem } from './problem.js';

export interface EddyFields extends kernels.EddyFields {
  readonly values: Field;
  readonly gradients: Field;
}

/** Stands for the distance where there is no wall. */
const farAway = 1e12;

/** Collective. Without `wallDistance` the closure is not found, but borrowed from a finer mesh. */
export function allocateEddyFields(
  { device, halo }: Place,
  grid: DeviceGrid,
  { model, initial }: TurbulenceProblem,
  wallDistance?: Float64Array,
): EddyFields {
  const cellRows = grid.firstBoundaryRow;
  const distances = wallDistance && device.allocate(cellRows, 1);
  if (distances) {
    device.upload(
      distances,
      wallDistance.map((distance) => Math.min(distance, farAway)),
    );
    halo.fill(distances, scalars);
  }
  return {
    model,
    values: device.allocate(grid.centres.rows, initial.length),
    gradients: device.allocate(cellRows, 3 * initial.length),
    closure: device.allocate(grid.centres.rows, records.Closure.width),
    wallDistance: distances,
    turning: model.rotation === 'full' ? device.allocate(cellRows, 1) : undefined,
  };
}

export class EddyResidual {
  /** The arguments that its kernels share. */
  readonly shared: FlowFields & {
    readonly turbulence: EddyFields;
    readonly exchanges: Field;
    readonly strength: number;
  };
  readonly #place: Place;
  readonly #order: Turbulence['order'];
  readonly #boundaries: readonly Prepared<EddyResidual['shared']>[];

  constructor(
    place: Place,
    settings: Turbulence,
    flow: FlowFields,
    turbulence: EddyFields,
    groups: readonly BoundaryGroup[],
  ) {
    const exchanges = place.device.allocate(place.mesh.faceCount + 1, records.Exchange.width * turbulence.values.width);
    this.shared = { ...flow, turbulence, exchanges, strength: settings.gradientLimit };
    this.#place = place;
    this.#order = settings.order;
    this.#boundaries = prepare(groups, this.shared);
  }

  /** For the owned cells. It comes between the flow's gradients and its fluxes, and may leave the halo under way. */
  close(gradients: Gradients): void {
    const { device, halo, mesh } = this.#place;
    const { shared } = this;
    const { turbulence } = shared;
    for (const group of this.#boundaries) device.launch(kernels.findEddyBoundaryValues, group.values, group);
    if (!turbulence.wallDistance) return;

    gradients.findColumns(turbulence.values, turbulence.gradients, turbulence.model.name === 'sst');
    if (shared.strength > 0) device.launch(kernels.limitEddyGradients, shared, upTo(mesh.cellCount));
    halo.begin(turbulence.gradients, eddyGradients(turbulence.gradients));
    if (turbulence.turning) {
      halo.end();
      device.launch(kernels.findTurning, shared, upTo(mesh.cellCount));
      halo.begin(turbulence.turning, scalars);
    }
    device.launch(kernels.findClosure, shared, upTo(mesh.cellCount));
  }

  /** Once the halo has ended. */
  closeGhosts(): void {
    const { device, mesh } = this.#place;
    const { shared } = this;
    if (!shared.turbulence.wallDistance) return;
    device.launch(kernels.findClosure, shared, { begin: mesh.cellCount, end: shared.grid.firstBoundaryRow });
  }

  /** Comes after the flow's fluxes. */
  transport(residual: Field): void {
    const { device, mesh } = this.#place;
    const { grid, turbulence, flux, primitive, exchanges, reconstruction } = this.shared;
    const secondOrder = this.#order === 2 ? reconstruction.secondOrder : 0;
    device.launch(
      kernels.findEddyExchanges,
      { grid, turbulence, secondOrder, flux, exchanges },
      upTo(mesh.interiorFaceCount),
    );
    for (const group of this.#boundaries) device.launch(kernels.findEddyBoundaryExchanges, group.values, group);
    const borrowed = Number(!turbulence.wallDistance);
    device.launch(
      kernels.gatherEddyExchanges,
      { grid, turbulence, borrowed, primitive, exchanges, residual },
      upTo(mesh.cellCount),
    );
  }
}
