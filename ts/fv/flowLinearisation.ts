/**
 * The linear system of an implicit finite-volume step. Its product is a difference of two full residuals, so it is the
 * true Jacobian's; the assembled first-order matrix preconditions it, and takes a share of it while caution lasts.
 * Both products couple the meshes of an overset run, and the preconditioner treats each alone.
 */
import type { Singles } from '../device/device.js';
import type { ImplicitStep, Linearisation, VectorSpace } from '../discretisation/linearisation.js';
import { joinSpaces } from '../linalg/joinedSpace.js';
import type { Geometry } from '../mesh/geometry.js';
import type { Ordering } from './jacobian.js';
import type { FlowStates, JoinedMeshes } from './joinedMeshes.js';
import { MeshLinearisation } from './meshLinearisation.js';

type Vectors = readonly Singles[];

export class FlowLinearisation implements Linearisation<FlowStates, Vectors> {
  readonly meshes: readonly MeshLinearisation[];
  readonly space: VectorSpace<Vectors>;
  readonly roundOff: number;
  readonly #scheme: JoinedMeshes;
  readonly #totalCells: number;
  #moved: FlowStates = [];
  #movedResidual: FlowStates = [];
  #caution = 0;

  constructor(joined: JoinedMeshes, geometries: readonly Geometry[], ordering?: Ordering) {
    this.meshes = joined.schemes.map((scheme, k) => new MeshLinearisation(scheme, geometries[k], ordering));
    this.space = joinSpaces(this.meshes.map(({ space }) => space));
    this.roundOff = Math.hypot(...this.meshes.map(({ roundOff }) => roundOff));
    this.#scheme = joined;
    this.#totalCells = joined.schemes.reduce((sum, { place }) => sum + place.mesh.totalCells, 0);
  }

  get mostCaution(): number {
    return Math.min(...this.#scheme.schemes.map(({ mostCaution }) => mostCaution));
  }

  linearise(
    state: FlowStates,
    residual: FlowStates,
    step: ImplicitStep,
    spare: readonly [FlowStates, FlowStates],
  ): void {
    [this.#moved, this.#movedResidual] = spare;
    const largest = Math.max(...this.meshes.map((mesh) => mesh.largestEddies()));
    this.#caution = step.caution;
    this.meshes.forEach((mesh, k) => mesh.linearise(state[k], residual[k], step, largest));
  }

  imbalance(moved: FlowStates, movedResidual: FlowStates, direction: Vectors | undefined, result: Vectors): void {
    this.meshes.forEach((mesh, k) => mesh.imbalance(moved[k], movedResidual[k], direction?.[k], result[k]));
  }

  multiply(direction: Vectors, result: Vectors): void {
    const [caution, moved, { donations }] = [this.#caution, this.#moved, this.#scheme];
    if (caution < 1) this.#differentiate(direction, result);
    if (caution === 0) return;
    if (donations) this.meshes.forEach((mesh, k) => mesh.spread(direction[k], moved[k]));
    donations?.fill(moved, false);
    this.meshes.forEach((mesh, k) => mesh.blendRough(direction[k], moved[k], caution, result[k]));
  }

  precondition(weighted: Vectors, result: Vectors): void {
    this.meshes.forEach((mesh, k) => mesh.precondition(weighted[k], result[k]));
  }

  advance(direction: Vectors, length: number, taken: Vectors, result: FlowStates): number {
    return this.meshes.reduce((held, mesh, k) => held + mesh.advance(direction[k], length, taken[k], result[k]), 0);
  }

  accept(): void {
    for (const mesh of this.meshes) mesh.accept();
  }

  mark(): void {
    for (const mesh of this.meshes) mesh.mark();
  }

  revert(): void {
    for (const mesh of this.meshes) mesh.revert();
  }

  #differentiate(direction: Vectors, result: Vectors): void {
    const [moved, movedResidual] = [this.#moved, this.#movedResidual];
    const typical = Math.sqrt(this.space.products(direction, [direction])[0] / this.#totalCells);
    this.meshes.forEach((mesh, k) => mesh.perturb(direction[k], typical, moved[k]));
    this.#scheme.residual(moved, 0, movedResidual);
    this.meshes.forEach((mesh, k) => mesh.difference(direction[k], moved[k], movedResidual[k], result[k]));
  }
}
