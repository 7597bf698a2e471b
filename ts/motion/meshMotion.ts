/** Takes one mesh through time, on the device and on the host. All of it is collective. */
import type { Boundaries } from '../conditions/boundaries.js';
import type { Site } from '../conditions/site.js';
import type { Difference } from '../discretisation/discretisation.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import type { FiniteVolume } from '../fv/finiteVolume.js';
import { MovingGrid } from '../fv/movingGrid.js';
import { nodeSignature } from '../parallel/meshSignatures.js';
import { InputError } from '../support/errors.js';
import { type Motion, move, moveAll, standstill } from '../support/motion.js';
import { add, brief, describePoint, norm, degrees, type Vector, vectorAt } from '../support/vector.js';
import { watchDrag, watchVelocity } from './limits.js';
import type { Pose, RigidPath } from './rigidPath.js';
import type { Mover, Shape, Forms } from './shape.js';
import type { Structure } from './structures/structure.js';
import { restoreTrack, saveTrack, type Stance, type Track } from './track.js';

export interface Course {
  readonly path: RigidPath;
  readonly shape?: Shape;
  /** They are among the shape's movers. */
  readonly structures: readonly Structure[];
}

/** With the nodes, in the mesh's own frame, at its end. */
type Progress = Track & { readonly nodes: Float64Array };

/** The speeds of faces at the end of a step depend on the two before it. */
const stancesKept = 3;
const stillness: Difference = { rate: 0, lead: 0 };

const areEqual = (a: Float64Array, b: Float64Array): boolean =>
  a === b || a.every((value, k) => value === (b.at(k) ?? 0));

export class MeshMotion implements Stateful {
  readonly partName = 'motion';
  readonly tiedToFlow = true;
  /** Where the mesh's own frame is. */
  placement: Motion = standstill;
  readonly #site: Site;
  readonly #grid: MovingGrid;
  readonly #movers: readonly Mover[];
  readonly #firstNodes: Float64Array;
  readonly #checkVelocity: (pose: Pose) => void;
  readonly #checkDrag?: (nodes: Float64Array, time: number) => void;
  /** Up to the end of the step in hand, and of the last whole one, which is what a checkpoint holds. */
  #latest: Progress;
  #settled: Progress;
  /** The signature of the nodes in the checkpoint that the run began from. */
  #storedShape?: number;

  constructor(
    site: Site,
    boundaries: Boundaries,
    private readonly scheme: FiniteVolume,
    readonly course: Course,
  ) {
    this.#site = site;
    this.#grid = new MovingGrid(scheme, site.mesh, course.shape !== undefined);
    this.#movers = course.shape?.movers ?? [];
    this.#firstNodes = site.mesh.nodes.slice();
    this.#latest = this.#settled = { stances: [], difference: stillness, nodes: this.#firstNodes };
    this.#checkVelocity = watchVelocity(site, course.path, scheme.problem.plane?.normal);
    this.#checkDrag = course.shape && watchDrag(site, boundaries);
  }

  /** In the mesh's own frame; a new array whenever they change. */
  get nodes(): Float64Array {
    return this.#latest.nodes;
  }

  /** How the mesh was turned at the start of the latest step, and at its end. */
  get turns(): Motion[] {
    return [this.#previous, this.#stance].map(({ pose }) => this.course.path.motionAt(pose, this.#site.units));
  }

  get #stance(): Stance {
    return this.#latest.stances.at(-1)!;
  }

  get #previous(): Stance {
    return this.#latest.stances.at(-2) ?? this.#stance;
  }

  /** Puts the mesh where a run starts, and says whether that is anywhere new. */
  start(time: number): boolean {
    const [{ path, shape }, last] = [this.course, this.#latest.stances.at(-1)];
    const isSteady = this.#site.settings.marching.stepping.kind === 'steady';
    let { stances, difference } = this.#latest;
    // A clock that has been set back finds the mesh turned and shifted as the flow has it.
    if (isSteady || last?.pose.time !== time) {
      const rest = path.atRest(time);
      const pose = { ...(last?.pose ?? rest), time, velocity: rest.velocity };
      [stances, difference] = [
        [
          {
            pose,
            forms:
              last?.forms ?? (time > 0 ? undefined : shape?.firstForms) ?? this.#movers.map(() => new Float64Array()),
          },
        ],
        stillness,
      ];
    }
    const isNew = time > 0 || last !== undefined;
    if (isNew) stances = stances.map((stance) => ({ ...stance, forms: this.#recall(stance) }));
    const shapes = isNew ? stances.map(({ forms }) => this.#nodesFor(forms)) : [this.#firstNodes];
    this.#latest = this.#settled = { stances, difference, nodes: shapes.at(-1)! };
    if (!isNew) return false;

    for (let back = stancesKept; back >= 0; back--) {
      this.#grid.beginStep(difference);
      if (shape) this.#grid.deform(shapes.at(-1 - back) ?? shapes[0]);
    }
    this.#place();
    if (time > 0 && !isSteady) this.#getUnderWay();
    this.#describeStart();
    return true;
  }

  /** To the end of the step that ends at `time`. */
  step(time: number, difference: Difference): void {
    const pose = this.course.path.after(this.#stance.pose, time);
    this.#checkVelocity(pose);
    const stance = { pose, forms: this.course.shape?.formsAt(time) ?? [] };
    this.#grid.beginStep(difference);
    this.#take([...this.#latest.stances, stance].slice(-stancesKept), difference);
    this.#getUnderWay();
  }

  /** Takes up what the structures have done since, at the same time, and says whether that is anything. */
  reshape(): boolean {
    const [{ pose, forms: before }, { stances, difference }] = [this.#stance, this.#latest];
    const forms = this.#movers.map((mover, k) => (mover.isPrescribed ? before[k] : mover.formAt(pose.time)));
    if (forms.every((form, k) => areEqual(form, before[k]))) return false;
    this.#take([...stances.slice(0, -1), { pose, forms }], difference);
    return true;
  }

  /** The flow has been solved on the latest shape. */
  settle(): void {
    this.#settled = this.#latest;
  }

  /** Part of the way through the latest step, and on the device alone. */
  reach(passed: number): void {
    const { path } = this.course;
    this.#grid.place(
      path.placementAt(path.between(this.#previous.pose, this.#stance.pose, passed), this.#site.units),
      passed,
    );
  }

  /** Where the surface of those zones has taken a point since time 0, in metres. Not collective. */
  carry(point: Vector, zones: readonly number[]): Vector {
    const { units } = this.#site;
    const shaped = add(point, this.course.shape?.moveOf(point, zones, this.#stance.forms) ?? [0, 0, 0]);
    return units.worldPosition(move(this.placement, units.solverPosition(shaped)));
  }

  save(part: PartWriter): void {
    const { direction, origin } = this.course.path.axis;
    saveTrack(part, this.#settled, this.#movers);
    part.number('shape', this.#shapeSignature());
    part.list('axis', Float64Array.of(...direction, ...origin));
  }

  restore(part: PartReader): void {
    this.#latest = { ...this.#latest, ...restoreTrack(part, this.#movers) };
    this.#storedShape = part.number('shape');
    const [direction, origin] = [0, 1].map((k) => vectorAt(part.list('axis'), k));
    if (this.#latest.stances.every(({ pose }) => pose.angle === 0) || this.course.path.adopt({ direction, origin }))
      return;
    throw new InputError({
      file: this.#site.settings.source,
      where: this.course.path.key,
      message: `the checkpoint's mesh has turned about ${describePoint(direction)} through ${describePoint(origin)}, and this is another axis`,
      remedy: "Keep 'axis' and 'origin' over a restart. 'omega' may change.",
    });
  }

  #recall({ pose, forms }: Stance): Forms {
    return this.#movers.map((mover, k) => {
      const fits = mover.modes ? forms[k].length > 0 : forms[k].length === mover.deformer.surface.points.length;
      return fits && !mover.isPrescribed ? forms[k] : mover.formAt(pose.time);
    });
  }

  #shapeSignature(): number {
    return nodeSignature(this.#site.communicator, { ...this.#site.mesh, nodes: this.#settled.nodes });
  }

  #describeStart(): void {
    const [{ note }, { time, angle, shift }] = [this.#site, this.#stance.pose];
    if (angle !== 0 || norm(shift) > 0)
      note(
        'info',
        `The mesh starts turned by ${brief(degrees(angle))}° and shifted by ${describePoint(shift)} m, as the checkpoint has it`,
      );
    if (this.#storedShape !== undefined && this.#storedShape !== this.#shapeSignature())
      note(
        'warning',
        `the mesh's shape at ${brief(time)} s is not the checkpoint's. Each cell keeps its flow, so mass and energy jump.`,
      );
  }

  #nodesFor(forms: Forms): Float64Array {
    const moves = this.course.shape?.movesFor(forms);
    if (!moves) return this.#firstNodes;
    for (let k = 0; k < moves.length; k++) moves[k] += this.#firstNodes[k];
    return moves;
  }

  #take(stances: readonly Stance[], difference: Difference): void {
    const { pose, forms } = stances.at(-1)!;
    const nodes = this.#nodesFor(forms);
    this.#latest = { stances, difference, nodes };
    this.#checkDrag?.(nodes, pose.time);
    if (this.course.shape) this.#grid.deform(nodes);
    this.#place();
  }

  #place(): void {
    const [{ path, shape }, { units, mesh }, { pose, forms }] = [this.course, this.#site, this.#stance];
    this.#grid.place(path.placementAt(pose, units), 1);
    this.placement = path.motionAt(pose, units);
    moveAll(this.placement, this.nodes, mesh.nodes);
    if (shape && this.#grid.countInverted() > 0) shape.check(forms, pose.time);
  }

  #getUnderWay(): void {
    this.scheme.place.device.upload(this.scheme.problem.underWay!, [1]);
  }
}
