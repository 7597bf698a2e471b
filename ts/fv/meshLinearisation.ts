/** One mesh's rows of the linear system of an implicit step. All of it is collective. */
import { type Device, type Field, type Range, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { records } from '../device/generated/kernels.js';
import type { ImplicitStep } from '../discretisation/linearisation.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import { paddedSize } from '../linalg/blockSystem.js';
import { SinglesSpace } from '../linalg/singlesSpace.js';
import type { Geometry } from '../mesh/geometry.js';
import { allReduce } from '../parallel/communicator.js';
import type { FiniteVolume, FlowState } from './finiteVolume.js';
import { Jacobian, type Ordering, type Pacing } from './jacobian.js';

export class MeshLinearisation implements Stateful {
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
  readonly #unweighted: Singles;
  /** In an overset run, a vector with the values that other meshes give it. */
  readonly #received?: Record<'vector' | 'ghosts', Singles>;
  #marked?: Field;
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
    [this.#unweighted] = this.space.create(1);
    if (scheme.problem.isOverset)
      this.#received = {
        vector: this.space.create(1)[0],
        ghosts: device.allocateSingles(mesh.ghostCount * paddedSize(size)),
      };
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

  /** Of the first turbulence variable. */
  largestEddies(): number {
    const { eddies } = this.#scheme.flow.shared;
    if (!eddies) return 0;
    const own = this.#device.reduce(kernels.largestValues, { field: eddies }, this.#cells);
    return allReduce(this.#scheme.place.communicator, 'maximum', own)[0];
  }

  /** `largest` is the greatest of all the meshes' `largestEddies`. */
  linearise(state: FlowState, residual: FlowState, { size, byMeanSize, damping }: ImplicitStep, largest: number): void {
    const scheme = this.#scheme;
    const { shared } = scheme.flow;
    const { unknowns, pace, pacing } = this.#fields;
    this.#about = { state, residual };
    scheme.setStep(size);
    this.#setEddyFloors(largest);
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
      scheme.prepareMatrix(state);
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

  /** The state, moved a little along a direction whose numbers are of that size. */
  perturb(direction: Singles, typical: number, result: FlowState): void {
    const { unknowns, step } = this.#fields;
    // The pressure's unknown is scaled by the speed squared, and half of its digits must outlast the round-off.
    this.#device.upload(step, [Math.sqrt(Number.EPSILON) / (unknowns.speed * (typical || 1))]);
    this.#device.launch(kernels.perturb, { ...this.#fields, ...this.#about!, direction, result }, this.#cells);
  }

  /** The true Jacobian's product, from the residual of the state that `perturb` gave. */
  difference(direction: Singles, moved: FlowState, movedResidual: FlowState, result: Singles): void {
    const values = { ...this.#fields, ...this.#about!, direction, moved, movedResidual, result };
    this.#device.launch(kernels.findImbalance, values, this.#cells);
  }

  spread(vector: Singles, field: Field): void {
    this.#device.launch(kernels.spreadUnknowns, { rows: this.#jacobian.rows, vector, field }, this.#cells);
  }

  /**
   * Gives the first-order matrix that `share` of `result`. In an overset run, `field` is the direction once it has been
   * spread, and filled from the other meshes.
   */
  blendRough(direction: Singles, field: Field, share: number, result: Singles): void {
    const [device, rough, received, { rows }] = [this.#device, this.#unweighted, this.#received, this.#jacobian];
    if (received)
      device.launch(
        kernels.collectUnknowns,
        { ...received, rows, ownedCells: this.#cells.end, field },
        upTo(field.rows),
      );
    this.#jacobian.multiply(received?.vector ?? direction, rough, received?.ghosts);
    const { roles } = this.#scheme.flow.shared;
    if (roles) device.launch(kernels.blankUnknowns, { rows, roles, size: field.width, vector: rough }, this.#cells);
    device.launch(kernels.reweight, { ...this.#fields, removes: 0, from: rough, result: rough }, this.#cells);
    this.space.combine(result, 1 - share, [rough], [share]);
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

  mark(): void {
    const { restraints } = this.#fields;
    this.#scheme.copy(restraints, (this.#marked ??= this.#device.allocate(restraints.rows, restraints.width)));
  }

  revert(): void {
    if (this.#marked) this.#scheme.copy(this.#marked, this.#fields.restraints);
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
  #setEddyFloors(largest: number): void {
    const { eddies, model, gas } = this.#scheme.flow.shared;
    if (!eddies) return;
    const { eddyFloors, speed } = this.#fields.unknowns;
    const notableViscosity = 30 * gas.referenceViscosity;
    const inLayer = model.name === 'sst' ? (0.01 * speed) ** 2 : notableViscosity;
    this.#device.upload(eddyFloors, [0.1 * largest + inLayer, notableViscosity, 0, 0]);
  }
}
