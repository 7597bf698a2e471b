/** Moves a run's meshes, and keeps up with them: overset connections, wall distances and coarse levels. All collective. */
import type { Difference } from '../discretisation/discretisation.js';
import { uploadLengths } from '../fv/place.js';
import type { MeshMotion } from '../motion/meshMotion.js';
import type { Assembly } from '../motion/overset/assembly.js';
import { assemble, refuseSharedDucts } from './oversetMeshes.js';
import type { Solver } from './solver.js';

export class Movement {
  readonly assembly?: Assembly;
  readonly #solver: Solver;
  readonly #motions: readonly MeshMotion[];
  /** Of each mesh that keeps its shape, from its cells to its own walls. */
  readonly #ownDistances: readonly (Float64Array | undefined)[];

  constructor(solver: Solver) {
    const { meshes, joined } = solver;
    this.#solver = solver;
    this.#motions = meshes.flatMap(({ motion }) => motion ?? []);
    this.assembly = joined.donations && assemble(meshes);
    this.#ownDistances = meshes.map(({ site, scheme, motion }, k) =>
      this.#remeasures(k) && !motion?.course.shape ? site.walls.ownDistances(scheme.centres()) : undefined,
    );
  }

  get moves(): boolean {
    return this.#motions.length > 0;
  }

  /** After the checkpoints have been read. `time` is in seconds, as below. */
  start(time: number): void {
    const haveMoved = this.#motions.map((motion) => motion.start(time)).includes(true);
    this.#connect(time, false);
    if (haveMoved) this.#follow();
  }

  /** To the end of a step. */
  step(time: number, difference: Difference): void {
    for (const motion of this.#motions) motion.step(time, difference);
    this.#connect(time, true);
    this.#follow();
  }

  /**
   * Gives the meshes the shapes that their structures now have, and says whether any is new. A correction within a time step
   * is too small to be worth new wall distances.
   */
  reshape(time: number, isCorrection: boolean): boolean {
    if (!this.#motions.map((motion) => motion.reshape()).includes(true)) return false;
    this.#connect(time, false);
    this.#follow(isCorrection);
    for (const { dualTime } of this.#solver.meshes) dualTime?.followMesh();
    return true;
  }

  /** Until this is called, a checkpoint has the meshes as they were at the last call. */
  settle(): void {
    for (const motion of this.#motions) motion.settle();
  }

  /** The same for an explicit step, whose stages each find the meshes at their own time. */
  stepInStages(time: number, length: number): void {
    const { joined } = this.#solver;
    this.step(time, { rate: 1 / length, lead: 0 });
    joined.reach = (passed) => {
      for (const motion of this.#motions) motion.reach(passed);
      if (joined.donations) joined.donations.passed = passed;
    };
    joined.reach(0);
  }

  #connect(time: number, isNewStep: boolean): void {
    const [{ assembly }, { joined, coarse, meshes }] = [this, this.#solver];
    if (!assembly) return;
    joined.donations!.connect(assembly.connect(time, isNewStep));
    assembly.roles.forEach((roles, k) => {
      refuseSharedDucts(meshes[k], assembly.owners[k]);
      joined.schemes[k].setRoles(roles, assembly.owners[k]);
      coarse?.setRoles(k, roles);
    });
  }

  #follow(keepsDistances = false): void {
    const { meshes, coarse } = this.#solver;
    meshes.forEach(({ site, scheme, motion, wallDistance }, k) => {
      if (motion && !scheme.problem.timeAccurate) coarse?.follow(k, scheme);
      if (keepsDistances || !this.#remeasures(k)) return;
      wallDistance.set(site.walls.distances(scheme.centres(), this.#ownDistances[k]));
      const field = scheme.flow.shared.wallDistance;
      if (field) uploadLengths(scheme.place, field, wallDistance);
    });
  }

  /** Whether a mesh's wall distances are read, and change. */
  #remeasures(mesh: number): boolean {
    const { meshes } = this.#solver;
    const own = meshes[mesh];
    const passes = meshes.some((other) => other !== own && other.site.walls.exist && (own.motion ?? other.motion));
    return own.wallDistance.length > 0 && (passes || own.motion?.course.shape !== undefined);
  }
}
