/** Keeps a scheme's geometry, on the device, at the place and shape that its mesh has reached. */
import { type Field, type Indices, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { Difference } from '../discretisation/discretisation.js';
import { listCellSides } from '../mesh/cellSides.js';
import type { FaceTopology } from '../mesh/faceMesh.js';
import { allReduce } from '../parallel/communicator.js';
import type { BoundaryGroup } from './boundaryGroups.js';
import type { FiniteVolume } from './finiteVolume.js';
import { placeOuterCentres } from './grid.js';

const { Given, Growth } = kernels.records;

export class MovingGrid {
  readonly #scheme: FiniteVolume;
  readonly #lists: Record<'firstCorner' | 'corners' | 'firstSide' | 'sides', Indices>;
  readonly #now: Field<3>;
  /** Absent unless the mesh deforms. */
  readonly #past?: Record<'last' | 'before', Field<3>> & Record<'swept' | 'sweptEarlier', Field<1>>;
  readonly #walls: readonly (BoundaryGroup & { readonly atStart?: Field<typeof Given.width> })[];
  #difference: Difference = { rate: 0, lead: 0 };

  /** The mesh's nodes are in its own frame, as all those given later are. */
  constructor(scheme: FiniteVolume, mesh: FaceTopology, deforms: boolean) {
    const { device } = scheme.place;
    const { start, sides } = listCellSides(mesh);
    const nodes = (): Field<3> => {
      const field = device.allocate(mesh.nodes.length / 3, 3);
      device.upload(field, mesh.nodes);
      return field;
    };
    const sweeps = (): Field<1> => device.allocate(mesh.faceCount, 1);
    this.#scheme = scheme;
    this.#lists = {
      firstCorner: device.uploadIndices(mesh.faceStart),
      corners: device.uploadIndices(mesh.faceNodes),
      firstSide: device.uploadIndices(start),
      sides: device.uploadIndices(sides),
    };
    this.#now = nodes();
    if (deforms) {
      this.#past = { last: nodes(), before: nodes(), swept: sweeps(), sweptEarlier: sweeps() };
      scheme.growth = device.allocate(mesh.cellCount, Growth.width);
    }
    this.#walls = scheme.flow.groups
      .filter(({ boundary }) => boundary.kind === 'noSlipWall')
      .map((group) => {
        const { given, slides } = group.boundary;
        const atStart = slides ? device.allocate(given!.rows, Given.width) : undefined;
        if (atStart) this.#copy(given!, atStart);
        return { ...group, atStart };
      });
  }

  /** The present shape becomes the last. */
  beginStep(difference: Difference): void {
    this.#difference = difference;
    if (!this.#past) return;
    const { last, before, swept, sweptEarlier } = this.#past;
    this.#copy(last, before);
    this.#copy(this.#now, last);
    this.#copy(swept, sweptEarlier);
  }

  /** The shape at the end of the step. */
  deform(nodes: Float64Array): void {
    const { device, mesh } = this.#scheme.place;
    device.upload(this.#now, nodes);
    device.launch(kernels.findSweptVolumes, { paths: this.#paths(1), swept: this.#past!.swept }, upTo(mesh.faceCount));
  }

  /** Collective. A step's end must be placed before any other part of it. */
  place(placement: kernels.Placement, passed: number): void {
    const { place, flow, problem, growth } = this.#scheme;
    const { device, mesh } = place;
    const { grid } = flow.shared;
    const values = {
      ...this.#lists,
      grid,
      placement,
      paths: this.#paths(passed),
      planeNormal: problem.plane?.normal ?? [0, 0, 0],
      swept: this.#past?.swept,
      sweptEarlier: this.#past?.sweptEarlier,
      velocities: grid.velocities,
      growth: passed === 1 ? growth : undefined,
    };
    device.launch(kernels.shapeFaces, values, upTo(mesh.faceCount));
    device.launch(kernels.shapeCells, values, upTo(mesh.cellCount));
    placeOuterCentres(place, grid);
    for (const wall of this.#walls)
      device.launch(kernels.moveWall, { ...values, patch: wall.patch, atStart: wall.atStart }, wall);
    flow.followGrid();
  }

  /** Collective. Over all ranks. */
  countInverted(): number {
    const { place, flow } = this.#scheme;
    const own = place.device.reduce(kernels.countInvertedCells, flow.shared, upTo(place.mesh.cellCount));
    return allReduce(place.communicator, 'sum', own)[0];
  }

  #paths(passed: number): kernels.NodePaths {
    const [last, before] = [this.#past?.last, this.#past?.before];
    return { ...this.#lists, ...this.#difference, now: this.#now, last, before, passed };
  }

  #copy(first: Field, result: Field): void {
    const values = { first, secondWeight: 0, second: undefined, result };
    this.#scheme.place.device.launch(kernels.addColumns, values, upTo(result.rows));
  }
}
