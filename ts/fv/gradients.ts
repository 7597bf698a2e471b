/** Cell gradients by the method that the case names. */
import { type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { eddyGradients, flowGradients, tensors } from './contents.js';
import { type FlowFields, noRing } from './flowFields.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem } from './problem.js';

export class Gradients {
  readonly #place: Place;
  readonly #grid: DeviceGrid;
  readonly #weights: kernels.GradientWeights;
  readonly #columnSides?: Field;
  readonly #problem: FlowProblem;
  readonly #fit?: {
    readonly moments: Field<9>;
    readonly pooled: Field<1>;
    readonly inverse: Field<9>;
    readonly rightSides: Field<15>;
  };

  constructor(place: Place, grid: DeviceGrid, problem: FlowProblem) {
    const { device, mesh } = place;
    const { equations, turbulence } = problem;
    this.#place = place;
    this.#grid = grid;
    this.#problem = problem;
    const fits = equations.gradients === 'leastSquares';
    this.#weights = {
      sizes: fits ? undefined : device.allocate(grid.slotCount, 1),
      vectors: fits ? device.allocate(grid.slotCount, 3) : undefined,
    };
    if (!fits) return;
    this.#fit = {
      moments: device.allocate(grid.centres.rows, 9),
      pooled: device.allocate(grid.slotCount, 1),
      inverse: device.allocate(mesh.cellCount, 9),
      rightSides: device.allocate(grid.centres.rows, kernels.records.Gradient.width),
    };
    if (turbulence) this.#columnSides = device.allocate(grid.centres.rows, 3 * turbulence.initial.length);
  }

  /** Collective. For the grid as it is now. */
  weigh(): void {
    const [{ device, halo, mesh }, { equations, plane }] = [this.#place, this.#problem];
    const [grid, weights, fit, cells] = [this.#grid, this.#weights, this.#fit, upTo(mesh.cellCount)];
    const byDistance = Number(equations.gradients === 'weighted');
    if (!fit) return device.launch(kernels.findGreenGaussWeights, { grid, weights, byDistance }, cells);
    device.launch(kernels.findNormalEquations, { ...fit, grid, weights: weights.vectors }, cells);
    halo.fill(fit.moments, tensors);
    device.launch(kernels.invertNormalEquations, { ...fit, grid, planeNormal: plane?.normal ?? [0, 0, 0] }, cells);
  }

  /** Collective. `states` must have their ghost and boundary rows; only owned rows of `gradient` are set. */
  find(states: kernels.FlowStates, gradient: Field<15>): void {
    const { device, halo, mesh } = this.#place;
    const [grid, weights, fit, cells] = [this.#grid, this.#weights, this.#fit, upTo(mesh.cellCount)];
    device.launch(
      kernels.findGradients,
      { grid, weights, states, gradient: fit?.rightSides ?? gradient, gradientRing: noRing },
      cells,
    );
    if (!fit) return;
    halo.fill(fit.rightSides, flowGradients);
    device.launch(kernels.solveNormalEquations, { ...fit, grid, gradient }, cells);
  }

  /** Of some cells, by Green and Gauss's rule. */
  findWithin(cells: Range, { grid, states, gradient, gradientRing }: FlowFields): void {
    const values = { grid, weights: this.#weights, states, gradient, gradientRing };
    this.#place.device.launch(kernels.findGradients, values, cells);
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
