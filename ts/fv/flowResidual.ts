/** The passes that make the residual of the flow equations, and the fields that they leave behind. */
import { type Device, type Field, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { Halo } from '../parallel/halo.js';
import { type BoundaryGroup, groupPatches, prepare, type Prepared } from './boundaryGroups.js';
import { allocateEddyFields, EddyResidual } from './eddyResidual.js';
import type { FlowFields } from './flowFields.js';
import { Gradients } from './gradients.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem } from './problem.js';
import { ReconstructionPlan } from './reconstruction.js';

/** Kernels that serve every equation set take a model, which they do not read when there are no eddies. */
const noModel: kernels.TurbulenceModel = {
  name: 'sa',
  rotation: 'none',
  signedBelow: 0,
  sst: { betaStar: 0, a1: 0, ambient: [0, 0], production: 'strain', limitsViscosity: 0 },
};

export class FlowResidual {
  readonly plan: ReconstructionPlan;
  readonly shared: FlowFields;
  readonly eddies?: EddyResidual;
  /** The boundaries that take part. */
  readonly groups: readonly BoundaryGroup[];
  readonly #boundaries: readonly Prepared<FlowFields>[];
  readonly #planes: readonly BoundaryGroup[];
  readonly #device: Device;
  readonly #halo: Halo;
  readonly #mesh: MeshGraph;
  readonly #gradients: Gradients;
  readonly #needsGradients: boolean;

  constructor(place: Place, grid: DeviceGrid, problem: FlowProblem, wallDistance?: Float64Array) {
    const { device, halo, mesh } = place;
    const { equations, gas, turbulence, lowMach } = problem;
    this.#device = device;
    this.#halo = halo;
    this.#mesh = mesh;
    this.#needsGradients = problem.needsGradients;
    const groups = groupPatches(mesh, problem);
    this.groups = groups.filter(({ leftOut }) => !leftOut);
    this.#planes = groups.filter(({ leftOut }) => leftOut);
    this.plan = new ReconstructionPlan(device, mesh, problem);
    const eddyFields = turbulence && allocateEddyFields(place, grid, turbulence, wallDistance);
    const cellRows = grid.firstBoundaryRow;
    this.shared = {
      grid,
      gas,
      inviscid: { scheme: equations.flux, entropyFix: equations.entropyFix, lowMach },
      reconstruction: this.plan.current,
      model: turbulence?.model ?? noModel,
      quadraticStress: Number(turbulence?.settings.quadraticStress ?? false),
      primitive: device.allocate(grid.centres.rows, records.Primitive.width),
      transport: equations.set === 'euler' ? undefined : device.allocate(cellRows, records.Transport.width),
      gradient: device.allocate(cellRows, records.Gradient.width),
      flux: device.allocate(mesh.faceCount + 1, records.Conserved.width),
      surface: device.allocate(mesh.faceCount - mesh.interiorFaceCount, records.SurfaceState.width),
      eddies: eddyFields?.values,
      closure: eddyFields?.closure,
    };
    this.#boundaries = prepare(this.groups, this.shared);
    this.eddies = eddyFields && new EddyResidual(place, turbulence.settings, this.shared, eddyFields, this.groups);
    this.#gradients = new Gradients(place, grid, problem);
  }

  evaluate(state: Field, residual: Field): void {
    const { shared } = this;
    const { grid, gas, primitive, transport, eddies, flux } = shared;
    const cells = upTo(this.#mesh.cellCount);
    const { reconstruction } = shared;
    this.#halo.fill(state);
    this.#device.launch(
      kernels.findPrimitives,
      { gas, state, primitive, transport, eddies },
      upTo(grid.firstBoundaryRow),
    );

    if (reconstruction.secondOrder || this.#needsGradients) this.#findGradients();
    if (reconstruction.secondOrder && reconstruction.cellLimits && reconstruction.freezing !== 'replay') {
      this.#device.launch(kernels.findCellLimiters, { ...shared, limiter: reconstruction.cellLimits }, cells);
      this.#halo.fill(reconstruction.cellLimits);
    }
    this.eddies?.close(this.#gradients);

    this.#device.launch(kernels.findInteriorFluxes, shared, upTo(this.#mesh.interiorFaceCount));
    for (const group of this.#boundaries) this.#device.launch(kernels.findBoundaryFluxes, group.values, group);
    this.#device.launch(kernels.gatherFluxes, { grid, flux, residual }, cells);
    this.eddies?.transport(residual);
    this.plan.endResidual();
  }

  #findGradients(): void {
    for (const group of this.#boundaries) this.#device.launch(kernels.findBoundaryValues, group.values, group);
    this.#gradients.find(this.shared.primitive, this.shared.gradient);
    this.#halo.fill(this.shared.gradient);
  }

  /** Brings the surface states of a 2D case's planes up to date, which the residual itself has no need of. */
  showPlanes(): void {
    const firstOrder = { ...this.shared, reconstruction: { ...this.plan.current, secondOrder: 0 } };
    for (const group of prepare(this.#planes, firstOrder))
      this.#device.launch(kernels.findBoundaryFluxes, group.values, group);
  }
}
