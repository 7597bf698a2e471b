/** Connects the meshes of an overset run, at the start and after each move, and says what it could not connect well. */
import type { OversetSettings } from '../../config/case.js';
import type { Note } from '../../config/findings.js';
import type { Units } from '../../config/units.js';
import type { Deliveries } from '../../fv/donations.js';
import { allGatherData, allReduce, type Communicator } from '../../parallel/communicator.js';
import { concatenated, indicesWhere } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { role } from '../../support/roles.js';
import { brief, describePoint, vectorAt } from '../../support/vector.js';
import { Component, type OversetMesh } from './component.js';
import { cutHoles } from './cutting.js';
import { planDeliveries, type Supply } from './deliveries.js';
import { adoptOrphans } from './orphans.js';

export interface Surroundings {
  readonly communicator: Communicator;
  readonly units: Units;
  readonly settings: OversetSettings;
  readonly note: (mesh: number, level: Note['level'], text: string) => void;
}

/** A backward difference reads this many earlier states. */
const pastSteps = 2;

const isNeeded = (given: number): boolean => given === role.active || given === role.fringe;

export class Assembly {
  /** For each mesh, of its owned cells. They are changed in place. */
  readonly roles: readonly Float64Array[];
  /** Likewise: 1 where a cell's boundary faces are this mesh's to count. */
  readonly owners: readonly Uint8Array[];
  readonly #components: readonly Component[];
  readonly #around: Surroundings;
  /** For each cell, how many more steps must pass before its past is the flow's. */
  readonly #staleFor: readonly Uint8Array[];
  /** The count of which each mesh has last warned, by subject. */
  readonly #warned = new Map<string, number>();

  constructor(meshes: readonly OversetMesh[], around: Surroundings) {
    this.#components = meshes.map((mesh) => new Component(around.communicator, mesh));
    this.#around = around;
    this.roles = meshes.map(({ mesh }) => new Float64Array(mesh.cellCount));
    this.owners = meshes.map(({ mesh }) => new Uint8Array(mesh.cellCount));
    this.#staleFor = meshes.map(({ mesh }) => new Uint8Array(mesh.cellCount));
  }

  /** Collective. `time` is in seconds, and `isNewStep` says whether it has passed since the last call. */
  connect(time: number, isNewStep: boolean): Deliveries {
    const [components, { communicator, settings }] = [this.#components, this.#around];
    const when = time === 0 ? '' : `at ${brief(time)} s, `;
    for (const component of components) component.follow();
    const cut = cutHoles(components, settings.extraLayers);
    const supplies: Supply[] = cut.lists.map((list) => ({ list, transfer: settings.transfer }));
    components.forEach((_, mesh) => {
      this.roles[mesh].set(cut.roles[mesh]);
      this.owners[mesh].set(cut.roles[mesh].map((each, cell) => Number(isNeeded(each) && !cut.yielded[mesh][cell])));
      this.#watchUncovered(mesh, when, isNewStep);
      if (allReduce(communicator, 'sum', [cut.unserved[mesh].length])[0] === 0) return;
      const { nearMisses, orphans, lost } = adoptOrphans(components, mesh, cut);
      this.#refuseLost(mesh, lost, when);
      supplies.push(...nearMisses.map((list) => ({ list, transfer: settings.transfer })));
      supplies.push(...orphans.map((list) => ({ list, transfer: 'donorCell' as const })));
      this.#warn(
        mesh,
        'orphans',
        concatenated(orphans.map(({ points }) => points)),
        (count, place) =>
          `${when}${count} orphans, one at ${place}: no active cell of another mesh holds them, so each takes the values of the ` +
          'nearest, to first order. Let the meshes overlap further, or refine them there.',
      );
    });
    return planDeliveries(components, supplies);
  }

  /** Collective. A line in each mesh's log. */
  summarise(): void {
    const { communicator, note } = this.#around;
    this.roles.forEach((roles, mesh) => {
      const own = Object.values(role).map((kind) => roles.reduce((count, each) => count + Number(each === kind), 0));
      const [active, fringe, covered, holes, faces] = allReduce(communicator, 'sum', [
        ...own,
        this.#components[mesh].mirrored.length,
      ]);
      const orphans = this.#warned.get(`${mesh} orphans`) ?? 0;
      note(
        mesh,
        'info',
        `Overset: ${active} active cells, ${fringe} in the fringe, ${covered} covered, ${holes} in holes; ${faces} overset faces; ${orphans} orphans`,
      );
      if (active === 0)
        note(
          mesh,
          'warning',
          'overset: other meshes cover all of this one, so it solves nothing. Later meshes in the list cover earlier ones.',
        );
    });
  }

  #watchUncovered(mesh: number, when: string, isNewStep: boolean): void {
    const [roles, staleFor] = [this.roles[mesh], this.#staleFor[mesh]];
    const stale = indicesWhere(when ? roles.length : 0, (cell) => roles[cell] === role.active && staleFor[cell] > 0);
    for (let cell = 0; cell < roles.length; cell++)
      staleFor[cell] =
        roles[cell] === role.hole ? pastSteps : when ? Math.max(staleFor[cell] - Number(isNewStep), 0) : 0;
    this.#warn(
      mesh,
      'stale',
      stale,
      (count, place) =>
        `${when}${count} cells, one at ${place}, have come out of a body too fast to be given the flow's past, so the solution ` +
        "is wrong there. Shorten 'time step'.",
    );
  }

  #refuseLost(mesh: number, lost: Int32Array, when: string): void {
    const { count, place } = this.#locate(mesh, lost);
    if (count === 0) return;
    const isAlone = this.#components.length === 1;
    throw new InputError({
      file: this.#components[mesh].given.source,
      where: 'overset',
      message: `${when}${count} orphans, one at ${place}, ${isAlone ? 'have no cell beyond their overset faces' : 'are far from any active cell of another mesh'}`,
      remedy: isAlone
        ? 'Run it with the other meshes, as run_zcfd -f override.py. The two sides of an interface in one mesh must touch everywhere.'
        : "Check the meshes' places and sizes, in metres after 'scale': an overset boundary must lie within another mesh.",
    });
  }

  /** Again only when the count has doubled. */
  #warn(mesh: number, subject: string, points: Int32Array, text: (count: number, place: string) => string): void {
    const { count, place } = this.#locate(mesh, points);
    if (count === 0 || count < 2 * (this.#warned.get(`${mesh} ${subject}`) ?? 0)) return;
    this.#warned.set(`${mesh} ${subject}`, count);
    this.#around.note(mesh, 'warning', `overset: ${text(count, place)}`);
  }

  /** Collective. How many there are on all ranks, and where that of the first cell is. */
  #locate(mesh: number, points: Int32Array): { count: number; place: string } {
    const [component, { communicator, units }] = [this.#components[mesh], this.#around];
    const [count] = allReduce(communicator, 'sum', [points.length]);
    if (count === 0) return { count, place: '' };
    const idOf = (point?: number): number =>
      point === undefined ? Infinity : component.given.mesh.cellIds[component.cellOf(point)];
    const first = points.reduce((a, b) => (idOf(b) < idOf(a) ? b : a), points[0]);
    const own = { id: idOf(first), position: vectorAt(component.points, first) };
    const { position } = allGatherData(communicator, own).reduce((a, b) => (b.id < a.id ? b : a));
    return { count, place: describePoint(units.worldPosition(position)) };
  }
}
