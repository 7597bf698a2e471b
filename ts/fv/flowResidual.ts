/** The passes that make the residual of the flow equations, and the fields that they leave behind. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Halo } from '../parallel/halo.js';
import { Gradients } from './gradients.js';
import type { DeviceGrid } from './grid.js';
import type { FlowProblem } from './problem.js';
import { ReconstructionPlan } from './reconstruction.js';

/** Neighbouring patches with one condition, which one launch serves. */
interface BoundaryGroup extends Range {
  readonly boundary: kernels.Boundary;
  readonly leftOut: boolean;
}

export class FlowResidual {
  readonly plan: ReconstructionPlan;
  /** The arguments that the kernels share. Each takes those that it declares. */
  readonly shared: {
    readonly grid: DeviceGrid;
    readonly gas: kernels.IdealGas;
    readonly inviscid: kernels.InviscidFlux;
    readonly primitive: Field<5>;
    readonly transport: Field<2> | undefined;
    readonly gradient: Field<15>;
    readonly flux: Field<5>;
    readonly surface: Field<8>;
  };
  readonly #device: Device;
  readonly #halo: Halo;
  readonly #mesh: LocalMesh;
  readonly #groups: readonly BoundaryGroup[];
  readonly #gradients: Gradients;
  readonly #showsGradients: boolean;

  constructor(device: Device, halo: Halo, mesh: LocalMesh, grid: DeviceGrid, problem: FlowProblem) {
    const { equations, gas, plane } = problem;
    this.#device = device;
    this.#halo = halo;
    this.#mesh = mesh;
    this.#showsGradients = problem.showsGradients;
    this.#groups = groupPatches(mesh, problem);
    this.plan = new ReconstructionPlan(device, mesh, equations);
    const cellRows = grid.firstBoundaryRow;
    this.shared = {
      grid,
      gas,
      inviscid: { scheme: equations.flux, entropyFix: equations.entropyFix },
      primitive: device.allocate(grid.centres.rows, records.Primitive.width),
      transport: equations.set === 'euler' ? undefined : device.allocate(cellRows, records.Transport.width),
      gradient: device.allocate(cellRows, records.Gradient.width),
      flux: device.allocate(mesh.faceCount + 1, records.Conserved.width),
      surface: device.allocate(mesh.faceCount - mesh.interiorFaceCount, records.SurfaceState.width),
    };
    this.#gradients = new Gradients({ device, halo, mesh }, grid, equations.gradients, plane);
  }

  evaluate(state: Field<5>, residual: Field<5>): void {
    const { shared } = this;
    const cells = upTo(this.#mesh.cellCount);
    const reconstruction = this.plan.current;
    this.#halo.fill(state);
    this.#device.launch(kernels.findPrimitives, { ...shared, state }, upTo(shared.grid.firstBoundaryRow));

    if (reconstruction.secondOrder || shared.transport || this.#showsGradients) this.#findGradients();
    if (reconstruction.secondOrder && reconstruction.cellLimits && reconstruction.freezing !== 'replay') {
      this.#device.launch(kernels.findCellLimiters, { ...shared, limiter: reconstruction.cellLimits }, cells);
      this.#halo.fill(reconstruction.cellLimits);
    }

    this.#device.launch(kernels.findInteriorFluxes, { ...shared, reconstruction }, upTo(this.#mesh.interiorFaceCount));
    for (const group of this.#groups) if (!group.leftOut) this.#findBoundaryFluxes(group, reconstruction);
    this.#device.launch(kernels.gatherFluxes, { ...shared, residual }, cells);
    this.plan.endResidual();
  }

  #findGradients(): void {
    for (const group of this.#groups) {
      if (group.leftOut) continue;
      this.#device.launch(kernels.findBoundaryValues, { ...this.shared, boundary: group.boundary }, group);
    }
    this.#gradients.find(this.shared.primitive, this.shared.gradient);
    this.#halo.fill(this.shared.gradient);
  }

  /** Brings the surface states of a 2D case's planes up to date, which the residual itself has no need of. */
  showPlanes(): void {
    const firstOrder = { ...this.plan.current, secondOrder: 0 };
    for (const group of this.#groups) if (group.leftOut) this.#findBoundaryFluxes(group, firstOrder);
  }

  #findBoundaryFluxes(group: BoundaryGroup, reconstruction: kernels.Reconstruction): void {
    this.#device.launch(
      kernels.findBoundaryFluxes,
      { ...this.shared, reconstruction, boundary: group.boundary },
      group,
    );
  }
}

function groupPatches({ patches }: LocalMesh, { boundaries, plane }: FlowProblem): BoundaryGroup[] {
  const groups: BoundaryGroup[] = [];
  patches.forEach(({ begin, end }, patch) => {
    if (begin === end) return;
    const group = { begin, end, boundary: boundaries[patch], leftOut: plane?.patches[patch] ?? false };
    const last = groups.at(-1);
    if (last?.leftOut === group.leftOut && JSON.stringify(last.boundary) === JSON.stringify(group.boundary)) {
      groups[groups.length - 1] = { ...last, end };
    } else groups.push(group);
  });
  return groups;
}
