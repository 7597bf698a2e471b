/** The passes that a turbulence model adds to the residual, and the fields that they leave behind. */
import type { Turbulence } from '../config/case.js';
import { type Field, type Indices, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import { facesOf } from '../mesh/localMesh.js';
import { scalars } from '../parallel/halo.js';
import { type BoundaryGroup, prepare, type Prepared } from './boundaryGroups.js';
import { eddyGradients } from './contents.js';
import type { FlowFields } from './flowFields.js';
import type { Gradients } from './gradients.js';
import type { DeviceGrid } from './grid.js';
import { type Place, withGhosts } from './place.js';
import type { FlowProblem, TurbulenceProblem, WallProximity } from './problem.js';
import type { Sources } from './sources.js';

export interface EddyFields extends kernels.EddyFields {
  readonly values: Field;
  readonly gradients: Field;
}

export const closureColumns = { eddyViscosity: 0, blending: 1, resolved: 2 };
/** For a model with so many variables, as `closureAt` reads it. */
export const closureWidth = (count: number): number => 3 + 3 * count;

/** Collective. Without `walls` the closure is not found, but borrowed from a finer mesh. */
export function allocateEddyFields(
  place: Place,
  grid: DeviceGrid,
  { sizes, wallDistance }: Pick<FlowFields, 'sizes' | 'wallDistance'>,
  { model, initial, settings }: TurbulenceProblem,
  walls?: WallProximity,
): EddyFields {
  const cellRows = grid.firstBoundaryRow;
  const { device } = place;
  return {
    model,
    values: device.allocate(grid.centres.rows, initial.length),
    gradients: device.allocate(cellRows, 3 * initial.length),
    closure: device.allocate(grid.centres.rows, closureWidth(initial.length)),
    // Only sources depend on it, and so no ghost's does.
    frameVelocity: settings.transition && grid.velocities,
    wallDistance,
    roughness: withGhosts(place, walls?.roughness),
    sizes: model.hybrid.kind === 'none' ? undefined : sizes,
    curvature: model.hybrid.kind === 'sas' ? device.allocate(cellRows, 1) : undefined,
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
  readonly #sources: Sources;
  readonly #hasCanopy: boolean;
  readonly #wallCells: Indices;
  readonly #order: Turbulence['order'];
  readonly #boundaries: readonly Prepared<EddyResidual['shared']>[];

  constructor(
    place: Place,
    problem: FlowProblem,
    { shared: flow, groups, sources }: { shared: FlowFields; groups: readonly BoundaryGroup[]; sources: Sources },
    turbulence: EddyFields,
  ) {
    const { settings } = problem.turbulence!;
    const exchanges = place.device.allocate(place.mesh.faceCount + 1, records.Exchange.width * turbulence.values.width);
    this.shared = { ...flow, turbulence, exchanges, strength: settings.gradientLimit };
    this.#place = place;
    this.#order = settings.order;
    this.#boundaries = prepare(groups, this.shared);
    this.#sources = sources;
    this.#hasCanopy = Boolean(problem.zones?.hasCanopy) && turbulence.model.name === 'sst';
    const lawFaces = facesOf(groups.filter(({ boundary }) => boundary.hasWallLaw));
    const beside = lawFaces.map((face) => place.mesh.faceCells[2 * face]).sort();
    this.#wallCells = place.device.uploadIndices(beside.filter((cell, k) => cell !== beside[k - 1]));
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
      device.launch(kernels.addFrameTurning, { ...shared, zones: this.#sources.zones }, this.#sources.zoneItems);
      halo.begin(turbulence.turning, scalars);
    }
    const { curvature } = turbulence;
    // Only sources need it, and so no ghost does.
    if (curvature) device.launch(kernels.findCurvature, { ...shared, curvature }, upTo(mesh.cellCount));
    device.launch(kernels.findClosure, shared, upTo(mesh.cellCount));
    this.editSources();
  }

  /** Puts what wall laws and canopies do to the model's sources into the closure, or into its `slopes`. */
  editSources(slopes: kernels.ClosureSlopes = { table: undefined, count: 0 }): void {
    const [{ device }, cells, { zones, zoneItems }] = [this.#place, this.#wallCells, this.#sources];
    if (cells.count > 0)
      device.launch(kernels.setWallCellSources, { ...this.shared, cells, slopes }, upTo(cells.count));
    if (this.#hasCanopy) device.launch(kernels.addCanopySources, { ...this.shared, zones, slopes }, zoneItems);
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
