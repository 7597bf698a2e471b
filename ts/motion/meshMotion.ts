/** Takes one mesh through time, on the device and on the host. All of it is collective. */
import type { Boundaries } from '../conditions/boundaries.js';
import type { Site } from '../conditions/site.js';
import type { Difference } from '../discretisation/discretisation.js';
import { type PartReader, type PartWriter, saveNumbers, type Stateful } from '../discretisation/stateful.js';
import type { FiniteVolume } from '../fv/finiteVolume.js';
import { MovingGrid } from '../fv/movingGrid.js';
import { nodeSignature } from '../parallel/meshSignatures.js';
import { InputError } from '../support/errors.js';
import { type Motion, move, moveAll, standstill } from '../support/motion.js';
import { add, brief, describePoint, norm, type Vector, vectorAt } from '../support/vector.js';
import { watchDrag, watchVelocity } from './limits.js';
import type { Pose, RigidPath } from './rigidPath.js';

/** How a mesh deforms in its own frame. Moves count from its shape at time 0. */
export interface Shape {
  /** For each node. */
  movesAt(time: number): Float64Array;
  /** Of a point, in metres, that goes with the surface of those zones, at the latest `movesAt`. Not collective. */
  moveOf(point: Vector, zones: readonly number[]): Vector;
  /** Refuses a shape that turns cells inside out. It is slow. */
  check(time: number): void;
}

export interface Course {
  readonly path: RigidPath;
  readonly shape?: Shape;
}

/** The speeds of faces at the end of a step depend on the two before it. */
const posesKept = 3;
const stillness: Difference = { rate: 0, lead: 0 };
const poseNames = ['time', 'angle', 'x', 'y', 'z', 'u', 'v', 'w'];

export class MeshMotion implements Stateful {
  readonly partName = 'motion';
  readonly tiedToFlow = true;
  /** In the mesh's own frame; a new array whenever they change. */
  nodes: Float64Array;
  /** Where that frame is. */
  placement: Motion = standstill;
  readonly #site: Site;
  readonly #grid: MovingGrid;
  readonly #firstNodes: Float64Array;
  readonly #checkVelocity: (pose: Pose) => void;
  readonly #checkDrag?: (nodes: Float64Array, time: number) => void;
  /** At the ends of the latest steps, oldest first. */
  #poses: Pose[] = [];
  #difference = stillness;
  /** The nodes after the last of those steps, and their signature in the checkpoint that the run began from. */
  #committed: Float64Array;
  #storedShape?: number;
  /** The step in hand, which a checkpoint knows of only once it is committed. */
  #step?: { readonly from: Pose; readonly to: Pose; readonly nodes: Float64Array; readonly difference: Difference };

  constructor(
    site: Site,
    boundaries: Boundaries,
    private readonly scheme: FiniteVolume,
    readonly course: Course,
  ) {
    this.#site = site;
    this.#grid = new MovingGrid(scheme, site.mesh, course.shape !== undefined);
    this.nodes = this.#committed = this.#firstNodes = site.mesh.nodes.slice();
    this.#checkVelocity = watchVelocity(site, course.path, scheme.problem.plane?.normal);
    this.#checkDrag = course.shape && watchDrag(site, boundaries);
  }

  /** Puts the mesh where a run starts, and says whether that is anywhere new. */
  start(time: number): boolean {
    const last = this.#poses.at(-1);
    const rest = last?.time === time ? undefined : this.course.path.atRest(time);
    // A clock that has been set back finds the mesh turned and shifted as the flow has it.
    if (rest) [this.#poses, this.#difference] = [[{ ...(last ?? rest), time, velocity: rest.velocity }], stillness];
    if (time === 0 && !last) return false;

    const shapes = this.#poses.map((pose) => this.#nodesAt(pose.time));
    for (let back = posesKept; back >= 0; back--) this.#deform(shapes.at(-1 - back) ?? shapes[0], this.#difference);
    this.#place(this.#poses.at(-1)!);
    if (time > 0) this.#getUnderWay();
    this.#committed = this.nodes;
    this.#describeStart();
    return true;
  }

  /** Calls the user's functions for the step that ends at `time`, and changes nothing else. */
  plan(time: number, difference: Difference): void {
    const from = this.#poses.at(-1)!;
    const to = this.course.path.after(from, time);
    this.#checkVelocity(to);
    this.#step = { from, to, nodes: this.#nodesAt(time), difference };
  }

  /** To the end of that step. */
  move(): void {
    const { to, nodes, difference } = this.#step!;
    this.#checkDrag?.(nodes, to.time);
    this.#deform(nodes, difference);
    this.#place(to);
    this.#getUnderWay();
  }

  commit(): void {
    this.#poses = [...this.#poses, this.#step!.to].slice(-posesKept);
    this.#difference = this.#step!.difference;
    this.#committed = this.nodes;
  }

  /** How the mesh was turned at the start of the latest step, and at its end. */
  get turns(): Motion[] {
    return [this.#poses.at(-2) ?? this.#poses[0], this.#poses.at(-1)!].map((pose) =>
      this.course.path.motionAt(pose, this.#site.units),
    );
  }

  /** Part of the way, and on the device alone. */
  reach(passed: number): void {
    const [{ path }, { from, to }] = [this.course, this.#step!];
    this.#grid.place(path.placementAt(path.between(from, to, passed), this.#site.units), passed);
  }

  /** Where the surface of those zones has taken a point since time 0, in metres. Not collective. */
  carry(point: Vector, zones: readonly number[]): Vector {
    const { units } = this.#site;
    const shaped = add(point, this.course.shape?.moveOf(point, zones) ?? [0, 0, 0]);
    return units.worldPosition(move(this.placement, units.solverPosition(shaped)));
  }

  save(part: PartWriter): void {
    const { direction, origin } = this.course.path.axis;
    saveNumbers(part, { ...this.#difference, shape: this.#shapeSignature() });
    [...direction, ...origin].forEach((value, k) => part.number(`axis${k}`, value));
    this.#poses.forEach(({ time, angle, shift, velocity }, k) =>
      [time, angle, ...shift, ...velocity].forEach((value, place) => part.number(poseNames[place] + k, value)),
    );
  }

  restore(part: PartReader): void {
    this.#difference = { rate: part.number('rate'), lead: part.number('lead') };
    for (let k = 0; part.has(`time${k}`); k++) {
      const [time, angle, ...vectors] = poseNames.map((name) => part.number(name + k));
      this.#poses[k] = { time, angle, shift: vectorAt(vectors, 0), velocity: vectorAt(vectors, 1) };
    }
    this.#storedShape = part.number('shape');
    const line = Array.from({ length: 6 }, (_, k) => part.number(`axis${k}`));
    const [direction, origin] = [vectorAt(line, 0), vectorAt(line, 1)];
    if (this.#poses.every(({ angle }) => angle === 0) || this.course.path.adopt({ direction, origin })) return;
    throw new InputError({
      file: this.#site.settings.source,
      where: this.course.path.key,
      message: `the checkpoint's mesh has turned about ${describePoint(direction)} through ${describePoint(origin)}, and this is another axis`,
      remedy: "Keep 'axis' and 'origin' over a restart. 'omega' may change.",
    });
  }

  #shapeSignature(): number {
    return nodeSignature(this.#site.communicator, { ...this.#site.mesh, nodes: this.#committed });
  }

  #describeStart(): void {
    const [{ note }, { time, angle, shift }] = [this.#site, this.#poses.at(-1)!];
    if (angle !== 0 || norm(shift) > 0)
      note(
        'info',
        `The mesh starts turned by ${brief((angle * 180) / Math.PI)}° and shifted by ${describePoint(shift)} m, as the checkpoint has it`,
      );
    if (this.#storedShape !== undefined && this.#storedShape !== this.#shapeSignature())
      note(
        'warning',
        `the mesh's shape at ${brief(time)} s is not the checkpoint's. Each cell keeps its flow, so mass and energy jump.`,
      );
  }

  #nodesAt(time: number): Float64Array {
    return this.course.shape?.movesAt(time).map((gone, k) => this.#firstNodes[k] + gone) ?? this.#firstNodes;
  }

  #deform(nodes: Float64Array, difference: Difference): void {
    this.#grid.beginStep(difference);
    if (this.course.shape) this.#grid.deform((this.nodes = nodes));
  }

  #place(pose: Pose): void {
    const [{ path, shape }, { units, mesh }] = [this.course, this.#site];
    this.#grid.place(path.placementAt(pose, units), 1);
    this.placement = path.motionAt(pose, units);
    moveAll(this.placement, this.nodes, mesh.nodes);
    if (shape && this.#grid.countInverted() > 0) shape.check(pose.time);
  }

  #getUnderWay(): void {
    this.scheme.place.device.upload(this.scheme.problem.underWay!, [1]);
  }
}
