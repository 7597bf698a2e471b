/** Assembles the first-order matrix of an implicit step, and preconditions with it. */
import { type Field, type Indices, type Singles, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { BlockSystem } from '../linalg/blockSystem.js';
import { Multilevel } from '../linalg/multilevel.js';
import type { Geometry } from '../mesh/geometry.js';
import { areaGraph } from '../mesh/weightedGraph.js';
import { prepare } from './boundaryGroups.js';
import { type FiniteVolume, flowWidth } from './finiteVolume.js';

export type Ordering = 'blocks' | 'colours';
export type Pacing = Field<typeof kernels.records.Pacing.width>;

/** A device that wants more tasks than this gets them by colour. */
const mostBlockThreads = 1024;

export class Jacobian {
  /** Each cell's row. */
  readonly rows: Indices;
  readonly slopes?: Field<typeof kernels.records.ClosureSlopes.width>;
  readonly #scheme: FiniteVolume;
  readonly #faceEntries: kernels.FaceEntries;
  readonly #preconditioner: Multilevel;

  constructor(scheme: FiniteVolume, geometry: Geometry, ordering?: Ordering) {
    const { device, mesh } = scheme.place;
    const byColour = ordering ? ordering === 'colours' : device.concurrency > mostBlockThreads;
    // Slabs take two colours. One thread has the chains of two, and so their bits.
    const layout = {
      size: scheme.residualNames.length,
      // Sums of the turbulence model's rows can be singular, and its errors are local enough for the sweeps.
      coarseSize: flowWidth,
      chains: byColour ? Infinity : 2 * Math.max(2, device.concurrency),
    };
    const graph = areaGraph(mesh, geometry);

    // The null face and the planes of a 2D case share one entry, which stays zero.
    const entries = new Int32Array(2 * mesh.faceCount + 2).fill(-1);
    let spare = 1;
    const giveSpare = (side: number): number => (entries[side] = -++spare);
    for (let side = 0; side < 2 * mesh.interiorFaceCount; side++) {
      if (Math.max(mesh.faceCells[side], mesh.faceCells[side ^ 1]) >= mesh.cellCount) giveSpare(side);
    }
    for (const { begin, end } of scheme.flow.groups) for (let face = begin; face < end; face++) giveSpare(2 * face + 1);
    const [system, placement] = BlockSystem.over(device, graph, layout, spare);
    for (let side = 0; side < entries.length; side++) entries[side] = placement.entries - 1 - entries[side];
    placement.entryOf.forEach((entry, edge) => (entries[graph.sides[edge]] = entry));

    this.rows = device.uploadIndices(placement.rowOf);
    if (scheme.flow.eddies)
      this.slopes = device.allocate(scheme.flow.shared.grid.centres.rows, kernels.records.ClosureSlopes.width);
    this.#scheme = scheme;
    this.#faceEntries = { matrix: system.matrix, entries: device.uploadIndices(entries) };
    this.#preconditioner = new Multilevel(device, graph, layout, system, placement);
  }

  /** Of the turbulence model, for the state of the last residual. */
  findSlopes(): void {
    const { place, flow } = this.#scheme;
    if (!flow.eddies) return;
    const values = { ...flow.eddies.shared, slopes: this.slopes };
    place.device.launch(kernels.findClosureSlopes, values, upTo(flow.shared.grid.firstBoundaryRow));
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
    if (flow.eddies) device.launch(kernels.findEddyJacobians, { ...flow.eddies.shared, ...own }, upTo(mesh.cellCount));
    this.#preconditioner.factorise();
  }

  /** With this rank's part of the matrix. */
  multiply(vector: Singles, result: Singles): void {
    const { device, mesh } = this.#scheme.place;
    device.launch(kernels.multiplyBlocks, { ...this.#faceEntries, vector, result }, upTo(mesh.cellCount));
  }

  solve(rightSide: Singles, solution: Singles): void {
    this.#preconditioner.solve(rightSide, solution);
  }
}
