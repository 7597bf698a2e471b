/** The cell-centred finite-volume discretisation. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { Discretisation, Fault, Stage, StepSize } from '../discretisation/discretisation.js';
import { allReduce } from '../parallel/communicator.js';
import { FlowResidual } from './flowResidual.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem } from './problem.js';

export type FlowState = Field<5>;

export class FiniteVolume implements Discretisation<FlowState> {
  readonly residualNames = ['rho', 'rhoV[0]', 'rhoV[1]', 'rhoV[2]', 'rhoE'];
  readonly flow: FlowResidual;
  readonly problem: FlowProblem;
  readonly place: Place;
  /** How many residuals have been evaluated. */
  evaluations = 0;
  readonly #device: Device;
  readonly #cells: Range;
  readonly #unitStep: Field<1>;
  readonly #step: Field<1>;
  #size: StepSize = { kind: 'local', cfl: 0 };

  constructor(place: Place, grid: DeviceGrid, problem: FlowProblem) {
    const { device, halo, mesh } = place;
    this.place = place;
    this.problem = problem;
    this.flow = new FlowResidual(device, halo, mesh, grid, problem);
    this.#device = device;
    this.#cells = upTo(mesh.cellCount);
    this.#unitStep = device.allocate(mesh.cellCount, 1);
    this.#step = device.allocate(1, 1);
  }

  createState(): FlowState {
    return this.#device.allocate(this.flow.shared.grid.firstBoundaryRow, kernels.records.Conserved.width);
  }

  centres(): Float64Array {
    return this.#device.download(this.flow.shared.grid.centres, this.#cells);
  }

  /** From density, velocity and pressure in each owned cell. */
  setPrimitives(state: FlowState, values: Float64Array): void {
    this.#device.upload(this.flow.shared.primitive, values);
    this.#device.launch(kernels.findConserved, { ...this.flow.shared, state }, this.#cells);
  }

  beginCycle(cycle: number): boolean {
    return this.flow.plan.beginCycle(cycle);
  }

  residual(state: FlowState, _time: number, result: FlowState): void {
    this.flow.evaluate(state, result);
    this.evaluations++;
  }

  residualNorms(residual: FlowState, perVolume: boolean): number[] {
    const divisor = perVolume ? this.flow.shared.grid.volumes : undefined;
    const squares = this.#device.reduce(kernels.sumSquares, { field: residual, divisor }, this.#cells);
    const totals = allReduce(this.place.communicator, 'sum', squares.subarray(0, residual.width));
    return [...totals].map((total) => Math.sqrt(total / this.place.mesh.totalCells));
  }

  leastUnitStep(): number {
    this.#findUnitSteps();
    const least = this.#device.reduce(kernels.leastValue, { field: this.#unitStep }, this.#cells);
    return allReduce(this.place.communicator, 'minimum', least)[0];
  }

  setStep(size: StepSize): void {
    this.#size = size;
    if (size.kind === 'local') this.#findUnitSteps();
    this.#device.upload(this.#step, [size.kind === 'local' ? size.cfl : size.timeStep]);
  }

  /** The steps last set. `read` fetches the wanted cells of a field. */
  stepsTaken(read: (field: Field) => Float64Array): Float64Array {
    const size = this.#size;
    return read(this.#unitStep).map((unit) => (size.kind === 'local' ? size.cfl * unit : size.timeStep));
  }

  takeStage(stage: Stage, start: FlowState, latest: FlowState, residual: FlowState, result: FlowState): void {
    const unitStep = this.#size.kind === 'local' ? this.#unitStep : undefined;
    const { volumes } = this.flow.shared.grid;
    const values = { ...stage, step: this.#step, unitStep, volumes, start, latest, residual, result };
    this.#device.launch(kernels.takeStage, values, this.#cells);
  }

  findFault(state: FlowState): Fault | undefined {
    const [cell] = this.#device.reduce(kernels.firstUnphysicalCell, { state }, this.#cells);
    if (cell === Infinity) return undefined;
    const { primitive, gas } = this.flow.shared;
    const row = { begin: cell, end: cell + 1 };
    this.#device.launch(kernels.findPrimitives, { gas, state, primitive, transport: undefined }, row);
    const values = this.#device.download(primitive, row);
    const density = values[kernels.records.Primitive.density];
    if (!(density > 0 && density < Infinity)) return { variable: 'density', value: density, cell };
    return { variable: 'pressure', value: values[kernels.records.Primitive.pressure], cell };
  }

  #findUnitSteps(): void {
    const values = { ...this.flow.shared, viscousFactor: this.problem.viscousFactor, unitStep: this.#unitStep };
    this.#device.launch(kernels.findUnitSteps, values, this.#cells);
  }
}
