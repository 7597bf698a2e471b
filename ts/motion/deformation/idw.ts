/** Interpolation by inverse distance weighting. */
import type { IdwMethod } from '../../config/case.js';
import { type Field, uploadRows, upTo } from '../../device/device.js';
import { weighByDistance } from '../../device/generated/kernels.js';
import { type Cloud, type Targets, uploadCloud } from './targets.js';

/** Where the nearest points are all equally far, their weights must not all vanish. */
const leastEdge = 1.001;

export class WeightedInterpolation {
  readonly #cloud: Cloud;
  readonly #carriers: Field<13>;
  readonly #catchments: Field<3>;

  /** The displacement is given at `points`, each of which stands for an area, and fades to nothing at those `held`. */
  constructor(
    private readonly targets: Targets,
    points: Float64Array,
    private readonly areas: Float64Array,
    held: Float64Array,
    private readonly method: Omit<IdwMethod, 'type'>,
  ) {
    const { device, all } = targets;
    const { distance, stiffness } = method;
    this.#cloud = uploadCloud(device, points);
    this.#carriers = device.allocate(areas.length, 13);
    this.#catchments = device.allocate(all.end, 3);
    const around = targets.neighbourhoods(this.#cloud, Math.min(method.nearest, areas.length) + 1, distance);
    const toHeld = targets.distancesTo(held, distance);
    const exponent = 1 + 2 * stiffness;
    uploadRows(device, this.#catchments, all, (row, batch, at) => {
      const nearest = around[2 * row];
      const way = nearest > 0 ? Math.min(nearest / Math.min(distance, nearest + toHeld[row]), 1) : 0;
      batch[at] = nearest;
      batch[at + 1] = Math.max(around[2 * row + 1], leastEdge * nearest, Number.EPSILON * distance);
      batch[at + 2] = (1 - way ** exponent) ** exponent;
    });
  }

  /** Sets the targets' displacements. `turns` has each point's rotation, by columns and less the identity. */
  spread(shifts: Float64Array, turns: Float64Array = new Float64Array(9 * this.areas.length)): void {
    const { device, places, displacements, all } = this.targets;
    const { areas } = this;
    const [{ tree, order, points }, carriers] = [this.#cloud, this.#carriers];
    const whole = areas.reduce((a, b) => a + b, Number.MIN_VALUE);
    const turn = Array.from(
      { length: 9 },
      (_, k) => areas.reduce((sum, area, point) => sum + area * turns[9 * point + k], 0) / whole,
    );
    uploadRows(device, carriers, upTo(carriers.rows), (row, batch, at) => {
      const point = order[row];
      batch[at] = areas[point];
      for (let k = 0; k < 3; k++) batch[at + 1 + k] = shifts[3 * point + k];
      for (let k = 0; k < 9; k++) batch[at + 4 + k] = turns[9 * point + k] - turn[k];
    });
    const [farPower, nearPower, blendPower] = this.method.powers;
    const weights = { reach: this.method.distance, farPower, nearPower, blendPower, catchments: this.#catchments };
    device.launch(weighByDistance, { tree, points, carriers, turn, ...weights, places, displacements }, all);
  }
}
