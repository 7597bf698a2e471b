/** The passes that make the residual of the flow equations, and the fields that they leave behind. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import { type Halo, scalars } from '../parallel/halo.js';
import { type BoundaryGroup, groupPatches, prepare, type Prepared } from './boundaryGroups.js';
import { flowGradients, flowVariables } from './contents.js';
import { allocateEddyFields, closureWidth, EddyResidual } from './eddyResidual.js';
import { exitControls } from './exits.js';
import { type FlowFields, noRing } from './flowFields.js';
import { Gradients } from './gradients.js';
import type { DeviceGrid } from './grid.js';
import { type Place, withGhosts } from './place.js';
import { type FlowProblem, noHybrid, noTransition, type WallProximity } from './problem.js';
import { ReconstructionPlan } from './reconstruction.js';
import { allocateCellSizes, findCellSizes, resolvedPasses } from './resolvedScales.js';
import { Sources, uploadDrags } from './sources.js';
import { type GroupPart, planWindows, type Window } from './windows.js';

/** Kernels that serve every equation set take a model, which they do not read when there are no eddies. */
const noModel: kernels.TurbulenceModel = {
  name: 'sa',
  rotation: 'none',
  signedBelow: 0,
  sst: {
    betaStar: 0,
    a1: 0,
    ambient: [0, 0, 0, 0],
    production: 'strain',
    limitsViscosity: 0,
    transition: noTransition,
  },
  hybrid: noHybrid,
};

export class FlowResidual {
  readonly plan: ReconstructionPlan;
  readonly shared: FlowFields;
  readonly eddies?: EddyResidual;
  readonly sources: Sources;
  /** The boundaries that take part. */
  readonly groups: readonly BoundaryGroup[];
  readonly #boundaries: readonly Prepared<FlowFields>[];
  readonly #lawWalls: readonly Prepared<FlowFields>[];
  readonly #exits: readonly (() => void)[];
  readonly #resolve: (rows: Range) => void;
  readonly #findSizes: () => void;
  readonly #planes: readonly BoundaryGroup[];
  readonly #device: Device;
  readonly #halo: Halo;
  readonly #mesh: MeshGraph;
  readonly #gradients: Gradients;
  readonly #needsGradients: boolean;
  readonly #jointVelocity: number;
  /** Present where the residual is taken a window at a time, with the arguments that put fields in rings. */
  readonly #windowed?: { windows: readonly Window[]; fields: FlowFields; boundaries: readonly Prepared<FlowFields>[] };
  #gradientsAreWhole = true;

  constructor(place: Place, grid: DeviceGrid, problem: FlowProblem, walls?: WallProximity) {
    const { device, halo, mesh } = place;
    const { equations, gas, turbulence, lowMach } = problem;
    this.#device = device;
    this.#halo = halo;
    this.#mesh = mesh;
    this.#needsGradients = problem.needsGradients;
    this.#jointVelocity = Number(problem.hasRotatedPairs);
    const boundaryFaces = mesh.faceCount - grid.firstPatchFace;
    const hasWallLaw = problem.boundaries.some((boundary) => boundary?.hasWallLaw);
    const layers = hasWallLaw ? device.allocate(boundaryFaces, records.WallLayer.width) : undefined;
    const groups = groupPatches(mesh, problem, layers);
    this.groups = groups.filter(({ leftOut }) => !leftOut);
    this.#planes = groups.filter(({ leftOut }) => leftOut);
    this.plan = new ReconstructionPlan(device, mesh, problem);
    const needsWalls = turbulence ?? equations.lowDissipation?.sensor === 'fd';
    const lengths = {
      sizes: allocateCellSizes(place, grid, problem),
      wallDistance: withGhosts(place, needsWalls ? walls?.distance : undefined),
    };
    const eddyFields = turbulence && allocateEddyFields(place, grid, lengths, turbulence, walls);
    const cellRows = grid.firstBoundaryRow;
    const levelled = device.allocate(grid.centres.rows, records.Primitive.width);
    const states = { levelled, ...uploadDrags(place, grid, problem.zones) };
    this.shared = {
      grid,
      gas,
      inviscid: { scheme: equations.flux, entropyFix: equations.entropyFix, lowMach },
      reconstruction: this.plan.current,
      model: turbulence?.model ?? noModel,
      quadraticStress: Number(turbulence?.settings.quadraticStress ?? false),
      primitive: problem.gravity ? device.allocate(cellRows, records.Primitive.width) : levelled,
      levelled,
      states,
      pushes: states.pushes,
      layers,
      transport: equations.set === 'euler' ? undefined : device.allocate(cellRows, records.Transport.width),
      gradient: device.allocate(cellRows, records.Gradient.width),
      flux: device.allocate(mesh.faceCount + 1, records.Conserved.width),
      gradientRing: noRing,
      fluxRing: noRing,
      surface: device.allocate(boundaryFaces, records.SurfaceState.width),
      eddies: eddyFields?.values,
      closure: equations.set === 'les' ? device.allocate(cellRows, closureWidth(0)) : eddyFields?.closure,
      physicalRate: problem.physicalRate,
      ...lengths,
      roles: problem.isOverset || problem.hasIdleCells ? device.allocate(cellRows, 1) : undefined,
      upwinding: equations.lowDissipation?.sensor && device.allocate(cellRows, 1),
      leastUpwinding: equations.lowDissipation?.least ?? 1,
    };
    this.#boundaries = prepare(this.groups, this.shared);
    this.#lawWalls = this.#boundaries.filter(({ values }) => values.patch.layers);
    this.#exits = exitControls(place, problem, this.shared);
    this.sources = new Sources(place, problem, this.shared);
    this.eddies = eddyFields && new EddyResidual(place, problem, this, eddyFields);
    this.#resolve = resolvedPasses(place, problem, this.shared);
    this.#gradients = new Gradients(place, grid, problem);
    this.#findSizes = () => findCellSizes(place, problem, this.shared);
    this.followGrid();

    // The rest need whole fields between their passes, or after them.
    const isLocal =
      !problem.isImplicit && !turbulence && !equations.highOrder && equations.gradients !== 'leastSquares';
    const isPlain = !this.plan.current.cellLimits && this.#exits.length === 0 && !problem.gravity && !states.pushes;
    const windowing = isLocal && isPlain ? planWindows(mesh, this.groups, device.windowRows) : undefined;
    if (!windowing) return;
    const { windows, ...rings } = windowing;
    const fields = { ...this.shared, ...rings };
    this.#windowed = { windows, fields, boundaries: prepare(this.groups, fields) };
    this.#resolve = resolvedPasses(place, problem, fields);
  }

  /** Collective. Brings up to date all that is worked out from the grid's geometry. */
  followGrid(): void {
    this.#gradients.weigh();
    this.#findSizes();
    this.sources.findPulls();
  }

  /** Work that needs no ghosts is done while they travel. */
  evaluate(state: Field, residual: Field): void {
    if (this.#windowed) return this.#evaluateInWindows(state, residual);
    const { shared } = this;
    const { grid, flux, fluxRing, reconstruction } = shared;
    const { cellCount, innerFaceCount, interiorFaceCount } = this.#mesh;
    const cells = upTo(cellCount);
    const conversion = this.conversion(state);
    this.#halo.begin(state, flowVariables);
    this.#device.launch(kernels.findPrimitives, conversion, cells);
    this.#halo.end();
    this.#device.launch(kernels.findPrimitives, conversion, { begin: cellCount, end: grid.firstBoundaryRow });
    this.sources.prepareStates();
    this.findWallLayers();

    if (reconstruction.secondOrder || this.#needsGradients) this.#findGradients();
    const limiter = reconstruction.cellLimits;
    if (reconstruction.secondOrder && limiter && reconstruction.freezing !== 'replay') {
      this.#device.launch(
        kernels.findCellLimiters,
        { ...shared, primitive: shared.levelled, limiter, jointVelocity: this.#jointVelocity },
        cells,
      );
      this.#halo.begin(limiter, scalars);
    }
    this.eddies?.close(this.#gradients);
    this.#resolve(cells);

    this.#device.launch(kernels.findInteriorFluxes, shared, upTo(innerFaceCount));
    this.#halo.end();
    for (const setPressure of this.#exits) setPressure();
    for (const group of this.#boundaries) this.#device.launch(kernels.findBoundaryFluxes, group.values, group);
    this.eddies?.closeGhosts();
    this.#resolve({ begin: cellCount, end: grid.firstBoundaryRow });
    this.#device.launch(kernels.findInteriorFluxes, shared, { begin: innerFaceCount, end: interiorFaceCount });
    this.#device.launch(kernels.gatherFluxes, { grid, flux, fluxRing, residual }, cells);
    this.eddies?.transport(residual);
    this.sources.addTo(residual);
    this.plan.endResidual();
  }

  #evaluateInWindows(state: Field, residual: Field): void {
    const [device, { windows, fields, boundaries }, conversion] = [
      this.#device,
      this.#windowed!,
      this.conversion(state),
    ];
    const gathering = { grid: fields.grid, flux: fields.flux, fluxRing: fields.fluxRing, residual };
    const hasGradients = fields.reconstruction.secondOrder || this.#needsGradients;
    const valuesOf = (part: GroupPart): Prepared<FlowFields>['values'] => boundaries[part.group].values;
    for (const { primitives, boundaryValues, gradients, newFaces, faces, boundaryFluxes, cells } of windows) {
      device.launch(kernels.findPrimitives, conversion, primitives);
      if (hasGradients) device.launch(kernels.fetchRows, { field: fields.grid.faces }, newFaces);
      for (const part of boundaryValues) {
        if (valuesOf(part).patch.layers) device.launch(kernels.findWallLayers, valuesOf(part), part);
        if (hasGradients) device.launch(kernels.findBoundaryValues, valuesOf(part), part);
      }
      if (hasGradients) this.#gradients.findWithin(gradients, fields);
      this.#resolve(gradients);
      device.launch(kernels.findInteriorFluxes, fields, faces);
      for (const part of boundaryFluxes) device.launch(kernels.findBoundaryFluxes, valuesOf(part), part);
      device.launch(kernels.gatherFluxes, gathering, cells);
    }
    this.#gradientsAreWhole = !hasGradients;
    this.sources.addTo(residual);
    this.plan.endResidual();
  }

  /** For what reads the last residual's gradients, which windows do not keep. */
  completeGradients(): void {
    if (!this.#gradientsAreWhole) this.#gradients.find(this.shared.states, this.shared.gradient);
    this.#gradientsAreWhole = true;
  }

  conversion(state: Field): kernels.FindPrimitives {
    const { gas, primitive, transport, eddies, model } = this.shared;
    const foldsEnergy = Number(model.name === 'sst' && model.signedBelow > 0);
    return { conversion: { gas, state, primitive, transport, eddies, foldsEnergy } };
  }

  findWallLayers(): void {
    for (const group of this.#lawWalls) this.#device.launch(kernels.findWallLayers, group.values, group);
  }

  #findGradients(): void {
    for (const group of this.#boundaries) this.#device.launch(kernels.findBoundaryValues, group.values, group);
    this.#gradients.find(this.shared.states, this.shared.gradient);
    this.#halo.begin(this.shared.gradient, flowGradients);
  }

  /** Brings up to date the surface states that the residual has no need of: on joined faces and a 2D case's planes. */
  showIdleFaces(): void {
    this.completeGradients();
    const firstOrder = { ...this.shared, reconstruction: { ...this.plan.current, secondOrder: 0 } };
    for (const group of prepare(this.#planes, firstOrder))
      this.#device.launch(kernels.findBoundaryFluxes, group.values, group);
    const joined = { begin: this.shared.grid.firstPatchFace, end: this.#mesh.interiorFaceCount };
    this.#device.launch(kernels.showJoinedFaces, this.shared, joined);
  }
}
