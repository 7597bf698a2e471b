/** Where a rotating or translating zone has carried a whole mesh. All of it is collective. */
import type { Case, FluidZone, RigidVelocity } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { FunctionCaller, FunctionHandle } from '../config/userFunctions.js';
import type { Placement } from '../device/generated/kernels.js';
import { type Communicator, onFirstRank } from '../parallel/communicator.js';
import { columnsOf, inverse, type Motion, rotationAbout, turn } from '../support/motion.js';
import { add, cross, dot, norm, scale, subtract, unit, type Vector, vectorAt } from '../support/vector.js';

/** In SI units. The mesh turns about its axis, and is then shifted. */
export interface Pose {
  readonly time: number;
  readonly angle: number;
  readonly shift: Vector;
  readonly velocity: Vector;
}

export type Axis = Readonly<Record<'direction' | 'origin', Vector>>;

const none: Vector = [0, 0, 0];

export class RigidPath {
  /** The zone that carries the mesh, if one does. */
  readonly key?: string;
  readonly func?: FunctionHandle;
  /** At time 0. */
  readonly motion: RigidVelocity = { velocity: none, spin: none, origin: none };
  /** The line about which poses' angles count. Its direction is a unit vector, or zero for a mesh that never turns. */
  axis: Axis = { direction: none, origin: none };
  readonly #ask: (time: number) => Vector;

  constructor({ fluidZones, marching }: Case, timeStep: number, communicator: Communicator, functions: FunctionCaller) {
    this.#ask = (time) => {
      const { func, motion } = this;
      if (!func) return motion.velocity;
      return vectorAt(
        onFirstRank(communicator, () => functions.call(func, 'velocity', { time, timeStep })),
        0,
      );
    };
    for (const { key, model } of marching.movesMesh ? fluidZones : []) {
      if (!('motion' in model)) continue;
      [this.key, this.func, this.motion] = [key, model.func, model.motion];
      this.motion = { ...model.motion, velocity: this.#ask(0) };
      const { spin, origin } = model.motion;
      if (norm(spin) > 0) this.axis = { direction: unit(spin), origin };
    }
  }

  /** Takes up the axis about which an earlier run turned the mesh, if this one turns about the same line or not at all. */
  adopt(axis: Axis): boolean {
    const { direction, origin } = this.axis;
    const apart = subtract(origin, axis.origin);
    const strays = norm(cross(direction, axis.direction)) + norm(cross(direction, apart)) / (norm(apart) || 1);
    if (strays > 1e-12) return false;
    this.axis = axis;
    return true;
  }

  /** Until the mesh moves, its zone is a frame with its first velocity. */
  asFrame(zone: FluidZone): FluidZone {
    return 'motion' in zone.model && zone.key === this.key
      ? { ...zone, model: { ...zone.model, motion: this.motion } }
      : zone;
  }

  /** Where the mesh file has it. */
  atRest(time: number): Pose {
    return { time, angle: 0, shift: none, velocity: time === 0 ? this.motion.velocity : this.#ask(time) };
  }

  /** The velocity changes evenly on the way. */
  after(pose: Pose, time: number, velocity = this.#ask(time)): Pose {
    const length = time - pose.time;
    const shift = add(pose.shift, scale(add(pose.velocity, velocity), length / 2));
    return { time, angle: pose.angle + dot(this.motion.spin, this.axis.direction) * length, shift, velocity };
  }

  between(from: Pose, to: Pose, passed: number): Pose {
    if (passed === 1) return to;
    const velocity = add(from.velocity, scale(subtract(to.velocity, from.velocity), passed));
    return this.after(from, from.time + passed * (to.time - from.time), velocity);
  }

  /** From the mesh's own frame to the solver's. */
  motionAt({ angle, shift }: Pose, units: Units): Motion {
    const { direction, origin } = this.axis;
    if (norm(direction) === 0) return { shift };
    const turned = rotationAbout(direction, units.solverPosition(origin), angle);
    return { ...turned, shift: add(turned.shift, shift) };
  }

  placementAt(pose: Pose, units: Units): Placement {
    const [motion, { spin, origin }] = [this.motionAt(pose, units), this.motion];
    const velocity = subtract(turn(inverse(motion), pose.velocity), cross(spin, units.solverPosition(origin)));
    return {
      rotation: columnsOf(motion),
      shift: motion.shift,
      velocity: scale(velocity, 1 / units.speed),
      spin: scale(spin, units.time),
    };
  }
}
