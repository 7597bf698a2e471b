/** Assembles the first-order matrix of an implicit step, and preconditions with it. */
import { type Field, type Indices, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { BlockSystem } from '../linalg/blockSystem.js';
import { Multilevel } from '../linalg/multilevel.js';
import type { Geometry } from '../mesh/geometry.js';
import { prepare } from './boundaryGroups.js';
import { flowVariables } from './contents.js';
import { type FiniteVolume, flowWidth } from './finiteVolume.js';
import { findPattern, planFolding } from './matrixPattern.js';

export type Ordering = 'blocks' | 'colours';
export type Pacing = Field<typeof kernels.records.Pacing.width>;

/** A device that wants more tasks than this gets them by colour. */
const mostBlockThreads = 1024;

export class Jacobian {
  /** Each cell's row. */
  readonly rows: Indices;
  readonly slopes: kernels.ClosureSlopes;
  readonly #scheme: FiniteVolume;
  readonly #faceEntries: kernels.FaceEntries;
  readonly #system: BlockSystem;
  readonly #foldImages: () => void;
  readonly #preconditioner: Multilevel;

  constructor(scheme: FiniteVolume, geometry: Geometry, ordering?: Ordering) {
    const { device, communicator, mesh } = scheme.place;
    const byColour = ordering ? ordering === 'colours' : device.concurrency > mostBlockThreads;
    const isOfCells = !scheme.problem.equations.highOrder?.order;
    // Slabs take two colours. One thread has the chains of two, and so their bits.
    const layout = {
      device,
      communicator,
      size: scheme.residualNames.length,
      // Sums of the turbulence model's rows can be singular, and its errors are local enough for the sweeps.
      coarseSize: flowWidth,
      contents: flowVariables,
      isOrdered: isOfCells,
      // Needles, which only 3D has, make the full factors overshoot, and GMRES then stalls.
      byLines: isOfCells && !scheme.problem.plane,
      chains: byColour ? Infinity : 2 * Math.max(2, device.concurrency),
    };
    const pattern = findPattern(mesh, geometry, communicator.rank);

    // The null face and the planes of a 2D case share one entry, which stays zero.
    const entries = new Int32Array(2 * mesh.faceCount + 2).fill(-1);
    let spare = 1;
    const giveSpare = (side: number): number => (entries[side] = -++spare);
    for (let side = 2 * mesh.innerFaceCount; side < 2 * mesh.interiorFaceCount; side++) {
      if (mesh.faceCells[side] >= mesh.cellCount) giveSpare(side);
    }
    pattern.selfSides.forEach(giveSpare);
    for (const { begin, end } of scheme.flow.groups) for (let face = begin; face < end; face++) giveSpare(2 * face + 1);
    const [system, placement] = BlockSystem.over(pattern, layout, spare);
    for (let side = 0; side < entries.length; side++) entries[side] = placement.entries - 1 - entries[side];
    placement.entryOf.forEach((entry, edge) => (entries[pattern.graph.sides[edge]] = entry));
    placement.rimEntryOf.forEach((entry, edge) => (entries[pattern.rim.sides[edge]] = entry));

    this.#system = system;
    this.#foldImages = planFolding(scheme.place, system.matrix, entries, pattern.selfSides, placement.rowOf);
    this.rows = device.uploadIndices(placement.rowOf);
    const count = layout.size - flowWidth;
    const table = scheme.flow.eddies && device.allocate(scheme.flow.shared.grid.centres.rows, count * (5 + count));
    this.slopes = { table, count };
    this.#scheme = scheme;
    this.#faceEntries = { matrix: system.matrix, entries: device.uploadIndices(entries) };
    this.#preconditioner = new Multilevel(pattern, layout, system, placement);
  }

  /** Of the turbulence model, for the state of the last residual. */
  findSlopes(): void {
    const { place, flow } = this.#scheme;
    if (!flow.eddies) return;
    const values = { ...flow.eddies.shared, slopes: this.slopes };
    place.device.launch(kernels.findClosureSlopes, values, upTo(flow.shared.grid.firstBoundaryRow));
    flow.eddies.editSources(this.slopes);
  }

  /** It also settles the weights of the turbulence equations in `pacing`. */
  assemble(unknowns: kernels.Unknowns, pacing: Pacing): void {
    const { place, flow } = this.#scheme;
    const { device, mesh } = place;
    const own = { unknowns, pacing, faceEntries: this.#faceEntries, slopes: this.slopes };
    const values = { ...flow.shared, ...own };
    device.launch(kernels.findInteriorJacobians, values, upTo(mesh.interiorFaceCount));
    for (const group of prepare(flow.groups, values)) device.launch(kernels.findBoundaryJacobians, group.values, group);
    device.launch(kernels.gatherDiagonals, values, upTo(mesh.cellCount));
    device.launch(kernels.addZoneJacobians, { ...values, zones: flow.sources.zones }, flow.sources.zoneItems);
    if (flow.eddies) device.launch(kernels.findEddyJacobians, { ...flow.eddies.shared, ...own }, upTo(mesh.cellCount));
    if (flow.shared.roles) device.launch(kernels.blankMatrixRows, values, upTo(mesh.cellCount));
    this.#foldImages();
    this.#preconditioner.factorise();
  }

  multiply(vector: Singles, result: Singles, ghosts?: Singles): void {
    this.#system.multiply(vector, result, ghosts);
  }

  solve(rightSide: Singles, solution: Singles): void {
    this.#preconditioner.solve(rightSide, solution);
  }
}
