/** Cell gradients by the method that the case names. */
import { type Field, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { eddyGradients, flowGradients, tensors } from './contents.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem } from './problem.js';

export class Gradients {
  readonly #place: Place;
  readonly #grid: DeviceGrid;
  readonly #weights: Field<3>;
  readonly #columnSides?: Field;
  readonly #fit?: { readonly pooled: Field<1>; readonly inverse: Field<9>; readonly rightSides: Field<15> };

  constructor(place: Place, grid: DeviceGrid, problem: FlowProblem) {
    const { plane, turbulence } = problem;
    const method = problem.equations.gradients;
    const { device, halo, mesh } = place;
    const cells = upTo(mesh.cellCount);
    const weights = device.allocate(grid.slotCount, 3);
    this.#place = place;
    this.#grid = grid;
    this.#weights = weights;
    if (method !== 'leastSquares') {
      device.launch(kernels.findGreenGaussWeights, { grid, weights, byDistance: Number(method === 'weighted') }, cells);
      return;
    }
    const moments = device.allocate(grid.centres.rows, 9);
    device.launch(kernels.findNormalEquations, { grid, weights, moments }, cells);
    halo.fill(moments, tensors);
    this.#fit = {
      pooled: device.allocate(grid.slotCount, 1),
      inverse: device.allocate(mesh.cellCount, 9),
      rightSides: device.allocate(grid.centres.rows, kernels.records.Gradient.width),
    };
    if (turbulence) this.#columnSides = device.allocate(grid.centres.rows, 3 * turbulence.initial.length);
    const planeNormal = plane?.normal ?? [0, 0, 0];
    device.launch(kernels.invertNormalEquations, { ...this.#fit, grid, moments, planeNormal }, cells);
  }

  /** Collective. `states` must have their ghost and boundary rows; only owned rows of `gradient` are set. */
  find(states: kernels.FlowStates, gradient: Field<15>): void {
    const { device, halo, mesh } = this.#place;
    const [grid, weights, fit, cells] = [this.#grid, this.#weights, this.#fit, upTo(mesh.cellCount)];
    device.launch(kernels.findGradients, { grid, weights, states, gradient: fit?.rightSides ?? gradient }, cells);
    if (!fit) return;
    halo.fill(fit.rightSides, flowGradients);
    device.launch(kernels.solveNormalEquations, { ...fit, grid, gradient }, cells);
  }

  /** The same for a turbulence model's variables, by their `relative` differences or plain ones. */
  findColumns(values: Field, gradient: Field, relative: boolean): void {
    const { device, halo, mesh } = this.#place;
    const [grid, weights, rightSides, cells] = [this.#grid, this.#weights, this.#columnSides, upTo(mesh.cellCount)];
    device.launch(
      kernels.findColumnGradients,
      { grid, weights, values, relative: Number(relative), gradient: rightSides ?? gradient },
      cells,
    );
    if (!this.#fit || !rightSides) return;
    halo.fill(rightSides, eddyGradients(rightSides));
    device.launch(kernels.solveColumnEquations, { ...this.#fit, grid, rightSides, gradient }, cells);
  }
}
