/** The flow at some cells or boundary faces, seen one at a time in SI units. Each quantity is fetched when first used. */
import { densityOf } from '../config/units.js';
import { records } from '../device/generated/kernels.js';
import { levelAt } from '../fv/level.js';
import { closureColumns } from '../fv/eddyResidual.js';
import type { CellQuantity, CellSelection, FaceSelection } from '../fv/flowReader.js';
import { role } from '../support/roles.js';
import { add, dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { Scene } from './observer.js';

const { Primitive, Gradient, Transport, FaceShape, SurfaceState } = records;

function vectorFrom(values: Float64Array, at: number, unit: number): Vector {
  return [values[at] * unit, values[at + 1] * unit, values[at + 2] * unit];
}

export function dynamicPressure({ reference, material }: Scene['settings']): number {
  return 0.5 * densityOf(reference, material) * dot(reference.velocity, reference.velocity);
}

export class CellSample {
  /** Which of the selection is being looked at. */
  index = 0;
  readonly count: number;
  readonly scene: Scene;
  readonly dynamicPressure: number;
  readonly #selection: CellSelection;
  readonly #fetched: Partial<Record<CellQuantity, Float64Array>> = {};
  #wallDistances?: Float64Array;

  constructor(scene: Scene, selection: CellSelection) {
    this.scene = scene;
    this.count = selection.cells.length;
    this.dynamicPressure = dynamicPressure(scene.settings);
    this.#selection = selection;
  }

  get cells(): Int32Array {
    return this.#selection.cells;
  }

  get cell(): number {
    return this.#selection.cells[this.index];
  }

  get density(): number {
    return this.primitive(Primitive.density) * this.scene.units.density;
  }

  get pressure(): number {
    return this.primitive(Primitive.pressure) * this.scene.units.pressure;
  }

  /** That of sound is its isentropic rise. */
  get temperature(): number {
    if (this.scene.flow.isPerturbation) {
      const { settings, units } = this.scene;
      const warming = (1 - 1 / settings.material.gamma) * this.primitive(Primitive.pressure);
      return (warming / this.column('mean', Primitive.density)) * units.temperature;
    }
    return this.pressure / (this.density * this.scene.settings.material.gasConstant);
  }

  get velocity(): Vector {
    const at = Primitive.velocity;
    return scale([this.primitive(at), this.primitive(at + 1), this.primitive(at + 2)], this.scene.units.speed);
  }

  get mach(): number {
    return norm(this.velocity) / Math.sqrt((this.scene.settings.material.gamma * this.pressure) / this.density);
  }

  get viscosity(): number {
    return this.column('transport', Transport.viscosity) * this.scene.units.viscosity;
  }

  get eddyViscosity(): number {
    return this.column('closure', closureColumns.eddyViscosity) * this.scene.units.viscosity;
  }

  get centre(): Vector {
    return this.scene.units.worldPosition(vectorFrom(this.#fetch('centre'), 3 * this.index, 1));
  }

  get wallDistance(): number {
    return (
      (this.#wallDistances ??= this.#selection.wallDistances?.())?.[this.index] ?? this.scene.wallDistance[this.cell]
    );
  }

  get role(): number {
    return this.scene.roles?.[this.cell] ?? role.active;
  }

  get meshVelocity(): Vector {
    const { flow, units } = this.scene;
    return flow.hasMeshVelocity ? vectorFrom(this.#fetch('meshVelocity'), 3 * this.index, units.speed) : [0, 0, 0];
  }

  /** The gradient of one primitive variable, whose SI unit is `unit`. */
  gradient(variable: number, unit: number): Vector {
    const along = (axis: number): number => this.column('gradient', axis + variable) * unit;
    return [along(Gradient.x), along(Gradient.y), along(Gradient.z)];
  }

  /** Of density or pressure. */
  thermalGradient(variable: number, unit: number): Vector {
    const [rest, { atmosphere, hasPushes }] = [this.gradient(variable, unit), this.scene.flow];
    if (!atmosphere && !hasPushes) return rest;
    const level = levelAt(atmosphere, this.scene.units.solverPosition(this.centre));
    const known = [0, 1, 2].map(
      (axis) => (atmosphere?.slope[axis] ?? 0) + (hasPushes ? this.column('pushes', axis) : 0),
    );
    return add(scale(rest, level), scale(vectorAt(known, 0), this.column('primitive', variable) * unit));
  }

  /** A row for each component of velocity. */
  get velocityGradient(): [Vector, Vector, Vector] {
    const row = (component: number): Vector => this.gradient(Primitive.velocity + component, this.scene.units.speed);
    return [row(0), row(1), row(2)];
  }

  get vorticity(): Vector {
    const [u, v, w] = this.velocityGradient;
    return [w[1] - v[2], u[2] - w[0], v[0] - u[1]];
  }

  /** One number of a cell quantity, in the solver's units. */
  column(quantity: CellQuantity, column = 0): number {
    const values = this.#fetch(quantity);
    return values[this.index * (values.length / this.count) + column];
  }

  protected primitive(column: number): number {
    return this.column('primitive', column);
  }

  #fetch(quantity: CellQuantity): Float64Array {
    return (this.#fetched[quantity] ??= this.#selection.read(quantity));
  }
}

/** The state is the face's own; gradients, viscosity and turbulence are those of the cell beside it. */
export class FaceSample extends CellSample {
  readonly #selection: FaceSelection;
  readonly #shapes: Float64Array;
  readonly #surface: Float64Array;
  #shortfalls?: Float64Array;

  constructor(scene: Scene, selection: FaceSelection) {
    super(scene, selection.beside);
    this.#selection = selection;
    this.#shapes = selection.read('shape');
    this.#surface = selection.read('surface');
  }

  get zone(): number {
    const face = this.#selection.faces[this.index];
    return this.scene.mesh.patches.find(({ begin, end }) => face >= begin && face < end)!.zone;
  }

  /** None where the face is blanked, so that loads add up to the report's. */
  get area(): number {
    if (this.scene.owners?.[this.cell] === 0) return 0;
    return this.#shapes[this.index * FaceShape.width + FaceShape.area];
  }

  /** Out of the fluid. */
  get normal(): Vector {
    return vectorFrom(this.#shapes, this.index * FaceShape.width + FaceShape.unitNormal, 1);
  }

  get faceCentre(): Vector {
    return this.scene.units.worldPosition(vectorFrom(this.#shapes, this.index * FaceShape.width + FaceShape.centre, 1));
  }

  get firstCellHeight(): number {
    return Math.abs(dot(subtract(this.faceCentre, this.centre), this.normal));
  }

  /** The viscous force on unit area. */
  get friction(): Vector {
    return vectorFrom(
      this.#surface,
      this.index * SurfaceState.width + SurfaceState.friction,
      this.scene.units.pressure,
    );
  }

  get heatFlux(): number {
    const { pressure, speed } = this.scene.units;
    return this.#surface[this.index * SurfaceState.width + SurfaceState.heatFlux] * pressure * speed;
  }

  get roughness(): number {
    return this.#surface[this.index * SurfaceState.width + SurfaceState.roughness];
  }

  get shear(): Vector {
    const { friction, normal } = this;
    return subtract(friction, scale(normal, dot(friction, normal)));
  }

  /** A force over the dynamic pressure, from the values at the face's centre, with what they miss of the whole. */
  completed(force: Vector, part: 'pressure' | 'friction'): Vector {
    const { settings, units } = this.scene;
    const missed = (this.#shortfalls ??= this.#selection.shortfalls?.(settings.reference.pressure / units.pressure));
    const at = 6 * this.index + (part === 'pressure' ? 0 : 3);
    return missed ? add(force, vectorFrom(missed, at, units.pressure / this.dynamicPressure)) : force;
  }

  protected override primitive(column: number): number {
    return this.#surface[this.index * SurfaceState.width + SurfaceState.state + column];
  }
}
