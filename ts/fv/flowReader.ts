/** Reads the solution and what the last residual left, in the solver's units, for reports and files. */
import { kindOf, type ModelKind } from '../config/eddyVariables.js';
import { type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { facesOf, type Patch } from '../mesh/localMesh.js';
import { allReduce } from '../parallel/communicator.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { type Vector, vectorAt } from '../support/vector.js';
import type { FiniteVolume, FlowState } from './finiteVolume.js';

export type CellQuantity =
  | 'state'
  | 'residual'
  | 'primitive'
  | 'transport'
  | 'gradient'
  | 'eddies'
  | 'closure'
  | 'pushes'
  | 'sizes'
  | 'statistics'
  | 'timeStep'
  | 'mean'
  | 'sponge'
  | 'forcing'
  | 'meshVelocity'
  | 'centre'
  | 'volume';

/** Some cells, chosen once and read many times. */
export interface CellSelection {
  readonly cells: Int32Array;
  read(quantity: CellQuantity): Float64Array;
  /** Where the places are not the cells' centres. */
  readonly wallDistances?: () => Float64Array;
}

export interface FaceSelection {
  readonly faces: Int32Array;
  /** The cell beside each face. */
  readonly beside: CellSelection;
  read(quantity: 'shape' | 'surface'): Float64Array;
  /** Where values vary over a face: what its centre's miss of its pressure force, and then of its friction force. */
  readonly shortfalls?: (basePressure: number) => Float64Array;
  /** And some of the faces, by their places in `faces`, each read at a position on it. */
  readonly within?: (items: Int32Array, positions: Float64Array) => FaceSelection;
}

export type Loads = Record<Exclude<keyof typeof kernels.records.Loads, 'width'>, Vector>;

export type Throughflow = Record<Exclude<keyof typeof kernels.records.Throughflow, 'width'>, number>;

export interface Solution {
  readonly state: FlowState;
  readonly residual: FlowState;
}

type RowReader = (field: Field) => Float64Array;

const batchCells = 1 << 12;

export class FlowReader {
  readonly #scheme: FiniteVolume;
  readonly #solution: Solution;
  #scratch?: FlowState;
  #inPassing = false;

  constructor(
    scheme: FiniteVolume,
    solution: Solution,
    private readonly statistics?: Field,
  ) {
    this.#scheme = scheme;
    this.#solution = solution;
  }

  get residualNames(): readonly string[] {
    return this.#scheme.residualNames;
  }

  get model(): ModelKind | undefined {
    return kindOf(this.#scheme.problem.turbulence?.settings);
  }

  /** Whether the flow that it reads is sound, whose pressure and density have either sign. */
  get isPerturbation(): boolean {
    return this.#scheme.problem.equations.acoustics !== undefined;
  }

  /** Collective. */
  residualNorms(perVolume: boolean): number[] {
    return this.#scheme.residualNorms(this.#solution.residual, perVolume);
  }

  /** Collective. What round-off in the solution alone adds to them. */
  roundOffNorms(perVolume: boolean): number[] {
    const { state, residual } = this.#solution;
    return this.#scheme.roundOffNorms(state, residual, (this.#scratch ??= this.#scheme.createState()), perVolume);
  }

  /** Under gravity, gradients are those of the states that this levels. */
  get atmosphere(): kernels.Atmosphere | undefined {
    return this.#scheme.problem.gravity?.atmosphere;
  }

  /** Of a 2D case. */
  get planeNormal(): Vector | undefined {
    return this.#scheme.problem.plane?.normal;
  }

  /** Whether a patch is one of a 2D case's two planes. */
  isPlane(patch: Patch): boolean {
    const { place, problem } = this.#scheme;
    return Boolean(problem.plane?.patches[place.mesh.patches.indexOf(patch)]);
  }

  /** Whether gradients leave out what resistances account for. */
  get hasPushes(): boolean {
    return this.#scheme.flow.shared.pushes !== undefined;
  }

  get hasMeshVelocity(): boolean {
    return this.#scheme.flow.shared.grid.velocities !== undefined;
  }

  get evaluations(): number {
    return this.#scheme.evaluations;
  }

  /** The conserved variables of every owned cell. */
  solution(): Float64Array {
    const { device, mesh } = this.#scheme.place;
    const { state } = this.#solution;
    return this.#scheme.toCellStates(device.download(state, upTo(mesh.cellCount)));
  }

  everyCell(): CellSelection {
    return this.#selectRange(upTo(this.#scheme.place.mesh.cellCount));
  }

  /** Every owned cell, in order. */
  *cellBatches(): Iterable<CellSelection> {
    const { cellCount } = this.#scheme.place.mesh;
    for (let begin = 0; begin < cellCount; begin += batchCells)
      yield this.#selectRange({ begin, end: Math.min(begin + batchCells, cellCount) });
  }

  /** Selections that `choose` makes hold no device memory, which is never given back, and are slower to read. */
  inPassing<Chosen>(choose: () => Chosen): Chosen {
    this.#inPassing = true;
    try {
      return choose();
    } finally {
      this.#inPassing = false;
    }
  }

  selectCells(cells: Int32Array): CellSelection {
    const read = this.#rowReader(cells);
    return { cells, read: (quantity) => this.#readCells(quantity, read) };
  }

  selectFaces(patches: readonly Patch[]): FaceSelection {
    const { place, flow } = this.#scheme;
    const faces = facesOf(patches);
    const readFaces = this.#rowReader(faces);
    const readSurface = this.#rowReader(faces.map((face) => face - flow.shared.grid.firstPatchFace));
    return {
      faces,
      beside: this.selectCells(faces.map((face) => place.mesh.faceCells[2 * face])),
      read: (quantity) => {
        if (quantity === 'shape') return readFaces(flow.shared.grid.faces!);
        this.#showIdleAmong(patches);
        return readSurface(flow.shared.surface);
      },
    };
  }

  /** Gives a collective function that sums the loads on some patches, with pressure counted from `basePressure`. */
  loadsOn(patches: readonly Patch[], basePressure: number, pivot: Vector): () => Loads {
    const { place, flow } = this.#scheme;
    const faces = place.device.uploadIndices(facesOf(patches));
    const { Loads: at } = kernels.records;
    return () => {
      this.#showIdleAmong(patches);
      const own = place.device.reduce(
        kernels.sumLoads,
        { ...flow.shared, faces, basePressure, pivot },
        upTo(faces.count),
      );
      const sums = allReduce(place.communicator, 'sum', own);
      const vector = (offset: number): Vector => vectorAt(sums, offset / 3);
      return {
        pressureForce: vector(at.pressureForce),
        frictionForce: vector(at.frictionForce),
        pressureMoment: vector(at.pressureMoment),
        frictionMoment: vector(at.frictionMoment),
      };
    };
  }

  /** Gives a collective function that sums what crosses some patches. */
  flowThrough(patches: readonly Patch[]): () => Throughflow {
    const { place, flow } = this.#scheme;
    const crossed = patches.filter((patch) => !this.isPlane(patch));
    const faces = place.device.uploadIndices(facesOf(crossed));
    const { Throughflow: at } = kernels.records;
    return () => {
      const own = place.device.reduce(kernels.sumThroughflow, { ...flow.shared, faces }, upTo(faces.count));
      const sums = allReduce(place.communicator, 'sum', own);
      return {
        mass: sums[at.mass],
        enteringMass: sums[at.enteringMass],
        area: sums[at.area],
        leavingArea: sums[at.leavingArea],
        enteringArea: sums[at.enteringArea],
      };
    };
  }

  #selectRange(range: Range): CellSelection {
    const read: RowReader = (field) => this.#scheme.place.device.download(field, range);
    return {
      cells: countingFrom(range.begin, range.end - range.begin),
      read: (quantity) => this.#readCells(quantity, read),
    };
  }

  #showIdleAmong(patches: readonly Patch[]): void {
    if (this.isPerturbation || patches.some((patch) => patch.joined ?? this.isPlane(patch)))
      this.#scheme.showIdleFaces();
  }

  #readCells(quantity: CellQuantity, read: RowReader): Float64Array {
    const { flow } = this.#scheme;
    switch (quantity) {
      case 'state':
      case 'residual':
        return read(this.#solution[quantity]);
      case 'timeStep':
        return this.#scheme.stepsTaken(read);
      case 'mean':
      case 'sponge':
      case 'forcing':
        return read(this.#scheme.shown(quantity)!);
      case 'centre':
        return read(flow.shared.grid.centres);
      case 'meshVelocity':
        return read(flow.shared.grid.velocities!);
      case 'volume':
        return read(flow.shared.grid.volumes);
      default: {
        if (quantity === 'gradient') flow.completeGradients();
        const field = quantity === 'statistics' ? this.statistics : flow.shared[quantity];
        if (!field) throw new Error(`these equations have no ${quantity}`);
        return read(field);
      }
    }
  }

  /** Only the chosen rows leave the device. */
  #rowReader(chosen: Int32Array): RowReader {
    const { device } = this.#scheme.place;
    if (this.#inPassing) return (from) => pickRows(device.download(from), chosen, from.width);
    const rows = device.uploadIndices(chosen);
    const staging = new Map<number, Field>();
    return (from) => {
      let to = staging.get(from.width);
      if (!to) staging.set(from.width, (to = device.allocate(rows.count, from.width)));
      device.launch(kernels.gatherRows, { rows, from, to }, upTo(rows.count));
      return device.download(to);
    };
  }
}
