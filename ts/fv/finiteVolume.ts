/** The cell-centred finite-volume scheme on one mesh. `JoinedMeshes` makes a `Discretisation` of one or more. */
import { type EddyVariable, kindOf, variablesOf } from '../config/eddyVariables.js';
import { type Device, type Field, type Range, upTo, uploadRows } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { Fault, History, Stage, StepSize } from '../discretisation/discretisation.js';
import type { PartReader, PartWriter } from '../discretisation/stateful.js';
import type { Grouping } from '../mesh/weightedGraph.js';
import { allReduce } from '../parallel/communicator.js';
import { scalars } from '../parallel/halo.js';
import type { BodyForces } from './bodyForces.js';
import { FlowResidual } from './flowResidual.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem, WallProximity } from './problem.js';
import { Replays } from './replays.js';

/** The conserved variables of the flow, and then those of the turbulence model. */
export type FlowState = Field;

export const flowWidth = kernels.records.Conserved.width;

const eddyResiduals = { nuTilde: 'rhoNuTilde', k: 'rhok', omega: 'rhoOmega', gamma: 'rhoGamma', ReTheta: 'rhoReTheta' };

export class FiniteVolume implements History<FlowState> {
  /** One for each equation, as the report names them. */
  readonly residualNames: readonly string[];
  readonly flow: FlowResidual;
  readonly problem: FlowProblem;
  readonly place: Place;
  /** Each cell's step at a CFL number of 1, as `setStep` last found it. */
  readonly unitStep: Field<1>;
  /** Added to every residual. */
  forcing?: FlowState;
  /** Those of actuator discs. Coarse levels have them in their `forcing`. */
  bodyForces?: BodyForces;
  /** On a coarse level, the state that the ghosts beyond an overset boundary keep. */
  frozen?: FlowState;
  /** Present where the cells deform. */
  growth?: Field<typeof kernels.records.Growth.width>;
  /** How many residuals have been evaluated. */
  evaluations = 0;
  readonly #device: Device;
  readonly #cells: Range;
  readonly #eddyVariables: readonly EddyVariable[];
  readonly #steps: Record<'step' | 'transportStep', Field<1>>;
  readonly #replays = new Replays([this]);
  readonly #stateCopy?: FlowState;
  #timeTarget?: FlowState;
  #size: StepSize = { kind: 'global', timeStep: 0 };

  constructor(place: Place, grid: DeviceGrid, problem: FlowProblem, walls?: WallProximity) {
    const { device, mesh } = place;
    this.place = place;
    this.problem = problem;
    this.flow = new FlowResidual(place, grid, problem, walls);
    this.unitStep = device.allocate(mesh.cellCount, 1);
    this.#device = device;
    this.#cells = upTo(mesh.cellCount);
    this.#eddyVariables = variablesOf(kindOf(problem.turbulence?.settings));
    this.#steps = { step: device.allocate(1, 1), transportStep: device.allocate(1, 1) };
    this.residualNames = [
      'rho',
      'rhoV[0]',
      'rhoV[1]',
      'rhoV[2]',
      'rhoE',
      ...this.#eddyVariables.map((name) => eddyResiduals[name]),
    ];
    if (problem.physicalRate) this.#stateCopy = this.createState();
  }

  createState(): FlowState {
    return this.#device.allocate(this.flow.shared.grid.firstBoundaryRow, this.residualNames.length);
  }

  copy(from: FlowState, to: FlowState): void {
    this.add(from, 0, undefined, to);
  }

  saveState(part: PartWriter, name: string, state: FlowState): void {
    part.array(name, 'cells', state.width, this.#device.download(state, this.#cells));
  }

  restoreState(part: PartReader, name: string, state: FlowState): void {
    this.#device.upload(state, part.array(name, 'cells', state.width));
  }

  setTimeTerm(rate: number, lead: number, last: FlowState, beforeLast: FlowState): void {
    const target = (this.#timeTarget ??= this.createState());
    const firstPositive = flowWidth + Number(this.flow.shared.model.signedBelow > 0);
    this.#device.upload(this.problem.physicalRate!, [rate]);
    this.#device.launch(
      kernels.findTimeTarget,
      { lead, firstPositive, growth: this.growth, last, beforeLast, target },
      this.#cells,
    );
  }

  centres(): Float64Array {
    return this.#device.download(this.flow.shared.grid.centres, this.#cells);
  }

  /** The mesh's cell that a row belongs to. Here they are the same. */
  cellOf(row: number): number {
    return row;
  }

  /** From values for each row to those for each of the mesh's cells. */
  toCells(values: Float64Array, _width: number): Float64Array {
    return values;
  }

  /** As `toCells`, for a state that any scheme may start from. */
  toCellStates(values: Float64Array): Float64Array {
    return values;
  }

  fromCellStates(values: Float64Array, _width: number): Float64Array {
    return values;
  }

  /** Of the first coarse level, where that is not left to agglomeration. */
  get firstGrouping(): Grouping | undefined {
    return undefined;
  }

  /** As a `Linearisation` has it. */
  get mostCaution(): number {
    return 1;
  }

  /** Collective. Leaves the fields from which the matrix is assembled. The last residual has already. */
  prepareMatrix(_state: FlowState): void {
    return;
  }

  /** What only output reads of these equations, where they have it. */
  shown(_quantity: 'mean' | 'sponge' | 'forcing'): Field | undefined {
    return undefined;
  }

  showIdleFaces(): void {
    this.flow.showIdleFaces();
  }

  /** From density, velocity and pressure in each owned cell. Turbulence is by default that of the initial condition. */
  setPrimitives(state: FlowState, values: Float64Array, turbulence?: Float64Array): void {
    const { primitive, eddies } = this.flow.shared;
    const initial = this.problem.turbulence?.initial ?? [];
    this.#device.upload(primitive, values);
    if (eddies && turbulence) this.#device.upload(eddies, turbulence);
    else if (eddies) uploadRows(this.#device, eddies, this.#cells, (_, batch, at) => batch.set(initial, at));
    this.#device.launch(kernels.findConserved, { ...this.flow.shared, state }, this.#cells);
    this.startEddies(state);
  }

  /** Suits turbulence that is uniform to the walls. */
  startEddies(state: FlowState): void {
    const turbulence = this.flow.eddies?.shared.turbulence;
    if (turbulence?.model.name !== 'sst') return;
    this.#device.launch(kernels.raiseWallOmega, { ...this.flow.shared, turbulence, state }, this.#cells);
  }

  /** Collective. The `role` of each owned cell. On the device it is doubled where the cell does not own its boundary faces. */
  setRoles(roles: Float64Array, owners?: Uint8Array): void {
    this.#device.upload(
      this.flow.shared.roles!,
      owners ? roles.map((each, cell) => (owners[cell] ? each : 2 * each)) : roles,
    );
    this.place.halo.fill(this.flow.shared.roles!, scalars);
  }

  /** Clears the rows of the cells that are not solved. */
  blank(residual: FlowState): void {
    const { roles } = this.flow.shared;
    if (roles) this.#device.launch(kernels.blankResiduals, { roles, residual }, this.#cells);
  }

  /** Collective. What other meshes give to `state` must be there already. */
  residual(state: FlowState, result: FlowState, isStage = false): void {
    this.repeat(['residual', state, result, isStage], () => {
      const { physicalRate, grid } = this.flow.shared;
      // The time term reads the state after the residual has been written.
      const own = physicalRate && state === result ? this.#stateCopy : state;
      if (own !== state) this.copy(state, own!);
      if (this.frozen) this.place.halo.mirror(this.frozen, state);
      this.bodyForces?.follow(state);
      this.evaluate(state, result, isStage);
      this.bodyForces?.addTo(result);
      const term = { physicalRate, volumes: grid.volumes, state: own, target: this.#timeTarget, residual: result };
      if (physicalRate) this.#device.launch(kernels.addTimeTerm, term, this.#cells);
      if (this.forcing) this.add(result, 1, this.forcing, result);
      this.blank(result);
      this.evaluations++;
    });
  }

  /** What decides its launches, beside their arguments. Absent while the limits are being taken, which changes what follows. */
  get replayKey(): unknown[] | undefined {
    const { secondOrder, freezing } = this.flow.plan.current;
    return freezing === 'record'
      ? undefined
      : [this, secondOrder, freezing, this.forcing, this.#timeTarget, this.#size.kind];
  }

  repeat(key: readonly unknown[], work: () => void): void {
    this.#replays.repeat(key, work);
  }

  /** Without `second`, a copy. */
  add(first: FlowState, secondWeight: number, second: FlowState | undefined, result: FlowState): void {
    this.#device.launch(kernels.addColumns, { first, secondWeight, second, result }, this.#cells);
  }

  /** The root mean square of each equation's residual, over all ranks. */
  residualNorms(residual: FlowState, perVolume: boolean): number[] {
    const divisor = perVolume ? this.flow.shared.grid.volumes : undefined;
    const squares = this.#device.reduce(kernels.sumSquares, { field: residual, divisor }, this.#cells);
    const totals = allReduce(this.place.communicator, 'sum', squares.subarray(0, residual.width));
    return [...totals].map((total) => Math.sqrt(total / this.place.mesh.totalCells));
  }

  /** Those norms of the change that round-off in `state` makes to `residual`. */
  roundOffNorms(state: FlowState, residual: FlowState, scratch: FlowState, perVolume: boolean): number[] {
    this.#device.launch(kernels.jitterColumns, { from: state, to: scratch }, upTo(state.rows));
    this.residual(scratch, scratch);
    this.add(scratch, -1, residual, scratch);
    // The fields that the last residual left must be those of the state again.
    this.residual(state, residual);
    const norms = this.residualNorms(scratch, perVolume);
    // A component of momentum that is zero throughout still picks up the round-off of the others.
    const first = kernels.records.Conserved.momentum;
    return norms.fill(Math.max(...norms.slice(first, first + 3)), first, first + 3);
  }

  leastUnitStep(): number {
    this.findUnitSteps();
    const least = this.#device.reduce(kernels.leastValue, { field: this.unitStep }, this.#cells);
    return allReduce(this.place.communicator, 'minimum', least)[0];
  }

  /** This rank's cell with the least of the steps last found. */
  slowestCell(): { cell: number; unitStep: number } {
    const steps = this.#device.download(this.unitStep);
    const cell = steps.reduce((least, step, k) => (step < steps[least] ? k : least), 0);
    return { cell: this.cellOf(cell), unitStep: steps[cell] };
  }

  setStep(size: StepSize): void {
    this.#size = size;
    if (size.kind === 'local') this.findUnitSteps();
    this.#device.upload(this.#steps.step, [size.kind === 'local' ? size.cfl.flow : size.timeStep]);
    this.#device.upload(this.#steps.transportStep, [size.kind === 'local' ? size.cfl.transport : size.timeStep]);
  }

  /** The steps last set. `read` fetches the wanted cells of a field. */
  stepsTaken(read: (field: Field) => Float64Array): Float64Array {
    const size = this.#size;
    return read(this.unitStep).map((unit) => (size.kind === 'local' ? size.cfl.flow * unit : size.timeStep));
  }

  takeStage(stage: Stage, start: FlowState, latest: FlowState, residual: FlowState, result: FlowState): void {
    const { gas, inviscid, model, grid, primitive, eddies, closure } = this.flow.shared;
    const [{ latestWeight, stepWeight }, { step, transportStep }, { volumes }] = [stage, this.#steps, grid];
    const unitStep = this.#size.kind === 'local' ? this.unitStep : undefined;
    if (this.growth && this.problem.timeAccurate) {
      const growing = { ...stage, step, growth: this.growth, start, latest, residual, result };
      return this.#device.launch(kernels.takeGrowingStage, growing, this.#cells);
    }
    // Spelt out, since spreading objects is slow enough to show on multigrid's small meshes.
    const values = {
      gas,
      inviscid,
      model,
      primitive,
      eddies,
      closure,
      latestWeight,
      stepWeight,
      step,
      transportStep,
      unitStep,
      volumes,
      start,
      latest,
      residual,
      result,
    };
    const plain = (this.problem.timeAccurate && !unitStep) || (!eddies && inviscid.lowMach.leastSpeed === 0);
    this.#device.launch<typeof values>(plain ? kernels.takeStage : kernels.takePseudoStage, values, this.#cells);
  }

  findFault(state: FlowState, firstRow = 0, endRow = Infinity): Omit<Fault, 'mesh'> | undefined {
    const { shared } = this.flow;
    const leastEddies = shared.model.signedBelow > 0 ? -Infinity : 0;
    const [cell] = this.#device.reduce(
      kernels.firstUnphysicalCell,
      { state, leastEddies },
      { begin: firstRow, end: Math.min(endRow, this.#cells.end) },
    );
    if (cell === Infinity) return undefined;
    const row = { begin: cell, end: cell + 1 };
    this.#device.launch(
      kernels.findPrimitives,
      { conversion: { ...shared, state, transport: undefined, foldsEnergy: 0 } },
      row,
    );
    const flow = this.#device.download(shared.primitive, row);
    const eddies = shared.eddies ? this.#device.download(shared.eddies, row) : [];
    const readings = [
      { variable: 'density', value: flow[kernels.records.Primitive.density], least: 0 } as const,
      { variable: 'pressure', value: flow[kernels.records.Primitive.pressure], least: 0 } as const,
      ...this.#eddyVariables.map((variable, k) => ({ variable, value: eddies[k], least: k === 0 ? leastEddies : 0 })),
    ];
    const { variable, value } =
      readings.find(({ value, least }) => !(value > least && value < Infinity)) ?? readings[1];
    return { variable, value, cell: this.cellOf(cell) };
  }

  protected evaluate(state: FlowState, result: FlowState, _isStage: boolean): void {
    this.flow.evaluate(state, result);
  }

  protected findUnitSteps(viscousFactor = this.problem.viscousFactor): void {
    const { timeAccurate } = this.problem;
    const values = { ...this.flow.shared, viscousFactor, withSinks: Number(timeAccurate), unitStep: this.unitStep };
    this.#device.launch(kernels.findUnitSteps, values, this.#cells);
    this.flow.sources.shorten(this.unitStep);
  }
}
