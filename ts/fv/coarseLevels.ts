/** The coarse meshes of explicit multigrid. They are first order, and keep the finer mesh's eddy viscosity. */
import type { Multigrid } from '../config/case.js';
import { type Field, type Indices, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { CoarseLevel } from '../discretisation/discretisation.js';
import { agglomerate } from '../mesh/agglomerate.js';
import type { Geometry } from '../mesh/geometry.js';
import { areaGraph, type Grouping } from '../mesh/weightedGraph.js';
import { coarsenMesh, type MeasuredMesh } from '../parallel/coarseMesh.js';
import { Halo, scalars } from '../parallel/halo.js';
import { role } from '../support/roles.js';
import { sortByKey } from '../support/sorting.js';
import { flowVariables } from './contents.js';
import { FiniteVolume, type FlowState } from './finiteVolume.js';
import { downloadShapes, uploadGrid, uploadShapes } from './grid.js';
import { type FlowStates, JoinedMeshes } from './joinedMeshes.js';
import type { ZoneProblem } from './problem.js';
import { coarsenZones } from './sources.js';

/** A mesh with fewer cells shows too little of the flow to correct it. */
const leastCells = 24;

const smoothingPasses = 4;

/** The coarse levels of all the meshes of a run. Each mesh is corrected on its own, with its receivers held still. */
export class CoarseLevels {
  /** From the second finest to the coarsest, which may be fewer than asked for. */
  readonly joined: readonly CoarseLevel<FlowStates>[];
  readonly #byMesh: readonly (readonly AgglomeratedLevel[])[];

  /** Collective. */
  constructor(finest: readonly FiniteVolume[], geometries: readonly Geometry[], settings: Multigrid) {
    const all = finest.map((scheme, k) => coarsen(scheme, geometries[k], settings));
    const depth = Math.min(...all.map(({ length }) => length));
    this.#byMesh = all.map((levels) => levels.slice(0, depth));
    this.joined = Array.from({ length: depth }, (_, below) => {
      const levels = all.map((each) => each[below]);
      return {
        scheme: new JoinedMeshes(levels.map(({ scheme }) => scheme)),
        restrict: (finerState, finerResidual, state, residual) =>
          levels.forEach((level, k) => level.restrict(finerState[k], finerResidual[k], state[k], residual[k])),
        correct: (state, finerState) => levels.forEach((level, k) => level.correct(state[k], finerState[k])),
      };
    });
  }

  cellsOf(mesh: number): number[] {
    return this.#byMesh[mesh].map(({ scheme }) => scheme.place.mesh.totalCells);
  }

  /** Collective. From the roles of a mesh's cells. */
  setRoles(mesh: number, roles: Float64Array): void {
    this.#byMesh[mesh].reduce((finer, level) => level.setRoles(finer), roles);
  }

  /** Collective. After that mesh has moved. */
  follow(mesh: number, { place, flow }: FiniteVolume): void {
    const finest: MeasuredMesh = { mesh: place.mesh, geometry: downloadShapes(place, flow.shared.grid) };
    this.#byMesh[mesh].reduce((finer, level) => level.follow(finer), finest);
  }
}

function coarsen(finest: FiniteVolume, geometry: Geometry, settings: Multigrid): AgglomeratedLevel[] {
  const { communicator, mesh } = finest.place;
  const { plane } = finest.problem;
  const levels: AgglomeratedLevel[] = [];
  let finer: MeasuredMesh = { mesh, geometry };
  while (levels.length + 1 < settings.meshes) {
    const given = levels.length === 0 ? finest.firstGrouping : undefined;
    const grouping = given ?? agglomerate(areaGraph(finer.mesh, finer.geometry), plane ? 2 : 3);
    const coarse = coarsenMesh(communicator, finer, grouping, plane?.patches ?? []);
    const { totalCells } = coarse.mesh;
    if (!given && (totalCells < leastCells || totalCells > 0.8 * finer.mesh.totalCells)) break;
    const above = levels.at(-1)?.scheme ?? finest;
    const { zones } = above.problem;
    const coarseZones = zones && coarsenZones(zones, grouping, finer.geometry.cellVolume, coarse.geometry.cellVolume);
    levels.push(new AgglomeratedLevel(above, coarse, grouping, settings, coarseZones));
    finer = coarse;
  }
  return levels;
}

class AgglomeratedLevel {
  readonly scheme: FiniteVolume;
  readonly #finer: FiniteVolume;
  readonly #settings: Multigrid;
  readonly #grouping: Grouping;
  readonly #lists: Record<'parent' | 'firstChild' | 'children', Indices>;
  readonly #restricted: FlowState;
  readonly #forcing: FlowState;
  readonly #corrections: Field<typeof kernels.records.Correction.width>[];

  constructor(
    finer: FiniteVolume,
    { mesh, geometry }: MeasuredMesh,
    grouping: Grouping,
    settings: Multigrid,
    zones?: ZoneProblem,
  ) {
    const { device, communicator } = finer.place;
    const { groupOf, count } = (this.#grouping = grouping);
    const place = { device, communicator, halo: new Halo(device, communicator, mesh), mesh };
    const grid = uploadGrid(place, geometry, finer.problem);
    // Rusanov's flux damps the waves that a coarse mesh cannot follow.
    const { set } = finer.problem.equations;
    const equations = {
      ...finer.problem.equations,
      set: set === 'les' ? 'viscous' : set,
      order: 1,
      gradients: 'linear',
      flux: 'rusanov',
      lowDissipation: undefined,
    } as const;
    this.scheme = new FiniteVolume(place, grid, {
      ...finer.problem,
      equations,
      zones,
      needsGradients: false,
      hasIdleCells: false,
    });
    this.#finer = finer;
    this.#settings = settings;
    const { starts, order } = sortByKey(groupOf, count);
    this.#lists = {
      parent: device.uploadIndices(groupOf),
      firstChild: device.uploadIndices(starts),
      children: device.uploadIndices(order),
    };
    this.#restricted = this.scheme.frozen = this.scheme.createState();
    this.#forcing = this.scheme.createState();
    this.#corrections = [0, 1].map(() =>
      device.allocate(finer.flow.shared.grid.centres.rows, kernels.records.Correction.width),
    );
  }

  /** A cell is solved only if all its children are. */
  setRoles(finer: Float64Array): Float64Array {
    const roles = new Float64Array(this.#grouping.count).fill(role.active);
    this.#grouping.groupOf.forEach((group, cell) => (roles[group] = Math.min(roles[group], finer[cell])));
    this.scheme.setRoles(roles);
    return roles;
  }

  follow(finer: MeasuredMesh): MeasuredMesh {
    const { place, problem, flow } = this.scheme;
    const coarse = coarsenMesh(place.communicator, finer, this.#grouping, problem.plane?.patches ?? []);
    uploadShapes(place, flow.shared.grid, coarse.geometry, problem);
    flow.followGrid();
    return coarse;
  }

  restrict(finerState: FlowState, finerResidual: FlowState, state: FlowState, residual: FlowState): void {
    const { scheme } = this;
    scheme.forcing = undefined;
    scheme.repeat(['restrict', finerState, finerResidual, state, residual], () =>
      this.#restrict(finerState, finerResidual, state, residual),
    );
    scheme.forcing = this.#forcing;
  }

  correct(after: FlowState, state: FlowState): void {
    this.scheme.repeat(['correct', after, state], () => this.#correct(after, state));
  }

  #restrict(finerState: FlowState, finerResidual: FlowState, state: FlowState, residual: FlowState): void {
    const { scheme } = this;
    const { closure } = scheme.flow.shared;
    const { volumes } = this.#finer.flow.shared.grid;
    const fine = this.#finer.flow.eddies?.shared.turbulence;
    this.#gather(finerState, state, volumes);
    scheme.copy(state, this.#restricted);
    if (closure && fine?.closure) {
      this.#gather(fine.closure, closure, volumes);
      scheme.place.device.launch(
        kernels.restrictSinks,
        { ...this.#lists, volumes, fine, coarse: closure },
        upTo(scheme.place.mesh.cellCount),
      );
      scheme.place.halo.fill(closure, scalars);
    }
    scheme.residual(state, this.#forcing);
    this.#gather(finerResidual, residual);
    scheme.blank(residual);
    scheme.add(residual, -1, this.#forcing, this.#forcing);
  }

  #correct(after: FlowState, state: FlowState): void {
    const { place, flow } = this.#finer;
    const { gas, model, grid } = flow.shared;
    const [{ flowFactor, transportFactor }, { parent }] = [this.#settings, this.#lists];
    const cells = upTo(place.mesh.cellCount);
    let [correction, spare] = this.#corrections;
    const before = this.#restricted;
    place.device.launch(
      kernels.inheritCorrection,
      { gas, model, flowFactor, transportFactor, parent, before, after, correction },
      cells,
    );
    for (let pass = 0; pass < smoothingPasses; pass++, [correction, spare] = [spare, correction]) {
      place.halo.fill(correction, flowVariables);
      place.device.launch(kernels.smoothCorrection, { grid, from: correction, to: spare }, cells);
    }
    place.device.launch(kernels.applyCorrection, { gas, model, correction, state }, cells);
  }

  /** The mean over each cell's children by `volumes`, or else their sum. */
  #gather(fine: Field, coarse: Field, volumes?: Field<1>): void {
    const { device, mesh } = this.scheme.place;
    device.launch(kernels.restrictColumns, { ...this.#lists, volumes, fine, coarse }, upTo(mesh.cellCount));
  }
}
