/** Polynomials at chosen places, from their values at nodes. Beyond its nodes a polynomial may overshoot what is possible. */
import type { ModelKind } from '../../config/eddyVariables.js';
import { records } from '../../device/generated/kernels.js';
import { closureColumns } from '../../fv/eddyResidual.js';
import { flowWidth } from '../../fv/finiteVolume.js';
import type { CellQuantity } from '../../fv/flowReader.js';

/** A `logarithmic` column's polynomial is that of its logarithm, and a `held` one stays within its nodes' range. */
export type Bound = 'positive' | 'notNegative' | 'logarithmic' | 'held';

/** For the columns that have one. */
export type Bounds = (column: number) => Bound | undefined;

/** Of the least node's value. Only a polynomial that is far from resolved falls so low. */
const leastShare = 0.05;

const { Primitive, Conserved, Statistics, Averaged, SurfaceState } = records;

export const unbounded: Bounds = () => undefined;

export const surfaceBounds: Bounds = (column) =>
  column === SurfaceState.roughness ? 'held' : primitiveBounds(column - SurfaceState.state);

const primitiveBounds: Bounds = (column) =>
  column === Primitive.density || column === Primitive.pressure ? 'positive' : undefined;

export function boundsOf(quantity: CellQuantity, model?: ModelKind): Bounds {
  // SA-neg's variable may be negative.
  const eddyBounds = model === 'sst' ? (['notNegative', 'logarithmic'] as const) : [];
  switch (quantity) {
    case 'primitive':
    case 'mean':
      return primitiveBounds;
    case 'state':
      return (column) =>
        column === Conserved.mass || column === Conserved.energy ? 'positive' : eddyBounds[column - flowWidth];
    case 'eddies':
      return (column) => eddyBounds[column];
    case 'transport':
      return () => 'positive';
    case 'closure':
      return (column) => (column === closureColumns.eddyViscosity ? 'notNegative' : 'held');
    case 'statistics':
      return (column) =>
        column >= Statistics.variance
          ? 'notNegative'
          : [Averaged.pressure, Averaged.temperature].some((own) => column === Statistics.mean + own)
            ? 'positive'
            : undefined;
    case 'sponge':
      return () => 'notNegative';
    case 'sizes':
    case 'timeStep':
      return () => 'held';
    default:
      return unbounded;
  }
}

export function perturbationBounds(quantity: CellQuantity): Bounds {
  if (quantity === 'statistics') return (column) => (column >= Statistics.variance ? 'notNegative' : undefined);
  return quantity === 'primitive' || quantity === 'state' ? unbounded : boundsOf(quantity);
}

/** Place k takes `weights[k]` of the rows from `starts[k]` on. */
export interface Blend {
  readonly rows: number;
  readonly starts: Int32Array;
  readonly weights: readonly Float64Array[];
}

export function blend({ rows, starts, weights }: Blend, values: Float64Array, bounds: Bounds): Float64Array {
  const width = values.length / (rows || 1);
  const [found, own] = [new Float64Array(width * starts.length), new Float64Array(rows)];
  for (let column = 0; column < width; column++) {
    const bound = bounds(column);
    for (let row = 0; row < rows; row++) own[row] = values[width * row + column];
    if (bound === 'logarithmic') own.forEach((value, row) => (own[row] = Math.log(Math.max(value, Number.MIN_VALUE))));
    let [least, most] = [0, 0];
    for (let place = 0; place < starts.length; place++) {
      const [first, shares] = [starts[place], weights[place]];
      // Differences from one node keep a uniform value exact.
      const base = own[first];
      let sum = 0;
      for (let node = 1; node < shares.length; node++) sum += shares[node] * (own[first + node] - base);
      if (bound && first !== starts[place - 1]) {
        least = most = base;
        for (let row = first + 1; row < first + shares.length; row++) {
          least = Math.min(least, own[row]);
          most = Math.max(most, own[row]);
        }
      }
      found[width * place + column] = bound ? bounded(bound, base + sum, least, most) : base + sum;
    }
  }
  return found;
}

function bounded(bound: Bound, value: number, least: number, most: number): number {
  if (bound === 'logarithmic') return Math.exp(value);
  if (bound === 'held') return Math.min(Math.max(value, least), most);
  return Math.max(value, bound === 'positive' ? Math.min(leastShare * least, least) : 0);
}
