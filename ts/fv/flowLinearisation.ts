/**
 * The linear system of an implicit finite-volume step. Its product is a difference of two full residuals, so it is the
 * true Jacobian's; the assembled first-order matrix preconditions it, and takes a share of it while caution lasts.
 */
import { type Device, type Field, type Range, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import type { ImplicitStep, Linearisation } from '../discretisation/linearisation.js';
import type { PartReader, PartWriter } from '../discretisation/stateful.js';
import { paddedSize } from '../linalg/blockSystem.js';
import { SinglesSpace } from '../linalg/singlesSpace.js';
import type { Geometry } from '../mesh/geometry.js';
import { allReduce } from '../parallel/communicator.js';
import type { FiniteVolume, FlowState } from './finiteVolume.js';
import { Jacobian, type Ordering, type Pacing } from './jacobian.js';

export class FlowLinearisation implements Linearisation<FlowState, Singles> {
  readonly partName = 'restraints';
  readonly tiedToProblem = true;
  readonly space: SinglesSpace;
  readonly roundOff: number;
  readonly #scheme: FiniteVolume;
  readonly #device: Device;
  readonly #cells: Range;
  readonly #jacobian: Jacobian;
  readonly #fields: {
    readonly unknowns: kernels.Unknowns & { readonly eddyFloors: Field<typeof records.Eddies.width> };
    readonly step: Field<1>;
    readonly pace: Field<typeof records.Pace.width>;
    readonly shapes: Field<2>;
    readonly pacing: Pacing;
    readonly kept: Field<2>;
    readonly restraints: Field<2>;
  };
  readonly #moved: FlowState;
  readonly #movedResidual: FlowState;
  readonly #unweighted: Singles;
  #caution = 0;
  #about?: { readonly state: FlowState; readonly residual: FlowState };

  constructor(scheme: FiniteVolume, geometry: Geometry, ordering?: Ordering) {
    const { device, communicator, mesh } = scheme.place;
    const { gas, lowMach, typicalSpeed, plane } = scheme.problem;
    const size = scheme.residualNames.length;
    const planeNormal = plane?.normal ?? [0, 0, 0];
    this.#scheme = scheme;
    this.#device = device;
    this.#cells = upTo(mesh.cellCount);
    this.#jacobian = new Jacobian(scheme, geometry, ordering);
    this.space = new SinglesSpace(device, communicator, mesh.cellCount * paddedSize(size));
    const speed = Math.min(typicalSpeed, Math.sqrt(gas.gamma));
    const enthalpy = gas.gamma * gas.heatCapacity + 0.5 * typicalSpeed ** 2;
    const eddyFloors = device.allocate(1, records.Eddies.width);
    this.#fields = {
      unknowns: { gas, lowMach, speed, enthalpy, planeNormal, eddyFloors, rows: this.#jacobian.rows, size },
      step: device.allocate(1, 1),
      pace: device.allocate(1, records.Pace.width),
      shapes: device.allocate(mesh.cellCount, records.CellShape.width),
      pacing: device.allocate(mesh.cellCount, records.Pacing.width),
      kept: device.allocate(mesh.cellCount, records.Shares.width),
      restraints: device.allocate(mesh.cellCount, records.Shares.width),
    };
    // That of the pressure, which outweighs the rest by the inverse square of the Mach number.
    this.roundOff = (100 * Number.EPSILON * Math.sqrt(mesh.totalCells)) / speed ** 2;
    this.#moved = scheme.createState();
    this.#movedResidual = scheme.createState();
    [this.#unweighted] = this.space.create(1);
    device.launch(
      kernels.findCellShapes,
      {
        ...scheme.flow.shared,
        ...this.#fields,
        planeNormal,
      },
      this.#cells,
    );
  }

  linearise(state: FlowState, residual: FlowState, { size, byMeanSize, damping, caution }: ImplicitStep): void {
    const scheme = this.#scheme;
    const { shared } = scheme.flow;
    const { unknowns, pace, pacing } = this.#fields;
    this.#caution = caution;
    this.#about = { state, residual };
    scheme.setStep(size);
    this.#setEddyFloors();
    const local = size.kind === 'local';
    this.#device.upload(
      pace,
      local ? [size.cfl.flow, size.cfl.transport, damping] : [size.timeStep, size.timeStep, damping],
    );
    const values = {
      ...shared,
      ...this.#fields,
      byMeanSize: Number(byMeanSize),
      eddyCount: shared.eddies?.width ?? 0,
      volumes: shared.grid.volumes,
      unitStep: local ? scheme.unitStep : undefined,
      slopes: this.#jacobian.slopes,
    };
    scheme.repeat(['linearise', state, byMeanSize], () => {
      this.#jacobian.findSlopes();
      this.#device.launch(kernels.findPacing, values, this.#cells);
      this.#jacobian.assemble(unknowns, pacing);
    });
  }

  imbalance(moved: FlowState, movedResidual: FlowState, direction: Singles | undefined, result: Singles): void {
    this.#device.upload(this.#fields.step, [1]);
    const values = {
      ...this.#fields,
      state: this.#about!.state,
      residual: undefined,
      moved,
      movedResidual,
      direction,
      result,
    };
    this.#device.launch(kernels.findImbalance, values, this.#cells);
  }

  multiply(direction: Singles, result: Singles): void {
    const caution = this.#caution;
    if (caution < 1) this.#differentiate(direction, result);
    if (caution === 0) return;
    const rough = this.#unweighted;
    this.#jacobian.multiply(direction, rough);
    this.#device.launch(kernels.reweight, { ...this.#fields, removes: 0, from: rough, result: rough }, this.#cells);
    this.space.combine(result, 1 - caution, [rough], [caution]);
  }

  #differentiate(direction: Singles, result: Singles): void {
    const [moved, movedResidual] = [this.#moved, this.#movedResidual];
    const { unknowns, step } = this.#fields;
    const typical = Math.sqrt(this.space.products(direction, [direction])[0] / this.#scheme.place.mesh.totalCells);
    // The pressure's unknown is scaled by the speed squared, and half of its digits must outlast the round-off.
    this.#device.upload(step, [Math.sqrt(Number.EPSILON) / (unknowns.speed * (typical || 1))]);
    const values = { ...this.#fields, ...this.#about!, direction };
    this.#device.launch(kernels.perturb, { ...values, result: moved }, this.#cells);
    this.#scheme.residual(moved, 0, movedResidual);
    this.#device.launch(kernels.findImbalance, { ...values, moved, movedResidual, result }, this.#cells);
  }

  precondition(weighted: Singles, result: Singles): void {
    this.#device.repeat([this, weighted, result], () => {
      const values = { ...this.#fields, removes: 1, from: weighted, result: this.#unweighted };
      this.#device.launch(kernels.reweight, values, this.#cells);
      this.#jacobian.solve(this.#unweighted, result);
    });
  }

  advance(direction: Singles, length: number, taken: Singles, result: FlowState): number {
    this.#device.upload(this.#fields.step, [length]);
    const { model } = this.#scheme.flow.shared;
    const values = { ...this.#fields, ...this.#about!, model, direction, taken, result };
    this.#device.launch(kernels.advance, values, this.#cells);
    const counts = allReduce(
      this.#scheme.place.communicator,
      'sum',
      this.#device.reduce(kernels.countShortened, this.#fields, this.#cells),
    );
    return Math.max(...counts);
  }

  accept(): void {
    this.#device.launch(kernels.updateRestraints, this.#fields, this.#cells);
  }

  save(part: PartWriter): void {
    part.array('cells', 'cells', records.Shares.width, this.#device.download(this.#fields.restraints));
  }

  restore(part: PartReader): void {
    this.#device.upload(this.#fields.restraints, part.array('cells', 'cells', records.Shares.width));
  }

  /**
   * ω is judged against itself. ν̃ and k vanish at walls and outside layers, where they matter little: they count as no
   * less than a tenth of their largest value, or what a wall layer would bring. That k matters where it gives such an
   * eddy viscosity.
   */
  #setEddyFloors(): void {
    const { eddies, model, gas } = this.#scheme.flow.shared;
    if (!eddies) return;
    const { eddyFloors, speed } = this.#fields.unknowns;
    const own = this.#device.reduce(kernels.largestValues, { field: eddies }, this.#cells);
    const [largest] = allReduce(this.#scheme.place.communicator, 'maximum', own);
    const notableViscosity = 30 * gas.referenceViscosity;
    const inLayer = model.name === 'sst' ? (0.01 * speed) ** 2 : notableViscosity;
    this.#device.upload(eddyFloors, [0.1 * largest + inLayer, notableViscosity, 0, 0]);
  }
}
