/** What the mean flow asks of the synthetic eddies in each cell of an FRPM grid. All of it is in the solver's units. */
import type { FrpmDomain } from '../../config/case.js';
import { records } from '../../device/generated/kernels.js';
import { byAxis, type Vector } from '../../support/vector.js';
import type { FrpmGrid } from './grid.js';

/** A value for each cell. */
export interface MeanTurbulence {
  /** Along the grid's axes. */
  readonly velocity: Float64Array;
  readonly energy: Float64Array;
  readonly frequency: Float64Array;
  /** 0 within a body, where the others are 0 too. */
  readonly isFluid: Uint8Array;
  /** Present in a mapped domain, and where sources are blended by it. */
  readonly wallDistance?: Float64Array;
}

export const betaStar = 0.09;

/** The guide's: what the grid adds to a squared length, in cells. */
export const gridWidening = 0.75 ** 2;

/** For each axis, on the length. */
export function stretchesOf({ anisotropy }: FrpmDomain, streamAxis: number): Vector {
  return byAxis((axis) => (axis === streamAxis ? Math.sqrt(anisotropy) : 1 / anisotropy));
}

/** From 0 to 1 as its argument goes so. */
export const cosineRise = (share: number): number => 0.5 - 0.5 * Math.cos(Math.PI * Math.min(Math.max(share, 0), 1));

/** A `MeanEddies` for each cell, for a k of 1. */
export function describeEddies(
  grid: FrpmGrid,
  domain: FrpmDomain,
  mean: MeanTurbulence,
  stretches: Vector,
): Float64Array {
  const { MeanEddies: at } = records;
  const [{ length, spacing }, { liveAxes }] = [domain, grid];
  const eddies = new Float64Array(at.width * grid.cellCount);
  for (let cell = 0, row = 0; cell < grid.cellCount; cell++, row += at.width) {
    const natural = Math.sqrt(mean.energy[cell]) / (betaStar * mean.frequency[cell]) || 0;
    const own =
      (typeof length === 'number' ? length : Math.min(Math.max(length.factor * natural, length.least), length.most)) /
      spacing;
    let [inverseSquares, volume, across] = [0, 1, Infinity];
    for (const axis of liveAxes) {
      const squared = (stretches[axis] * own) ** 2 + gridWidening;
      inverseSquares += 1 / squared;
      volume *= 2 * Math.sqrt(squared);
      across = Math.min(across, Math.sqrt(squared));
    }
    // Filtered noise has a variance of 1/volume, and each of its derivatives one of π/(2 l²) times that. The velocity's
    // components, of which a 2D case has two, then average 2k/3.
    const share = liveAxes.length === 2 ? 8 / 3 : 2;
    const kept = domain.isMapped ? unblocked(mean.wallDistance![cell] / spacing, across, mean.isFluid[cell]) : 1;
    eddies[row + at.amplitude] = kept * Math.sqrt((share * volume) / (Math.PI * inverseSquares));
    eddies[row + at.length] = own;
    eddies[row + at.blend] = mean.isFluid[cell] * blendAt(grid, domain, cell, mean.wallDistance?.[cell]);
    for (let axis = 0; axis < 3; axis++) eddies[row + at.velocity + axis] = mean.velocity[3 * cell + axis];
  }
  return eddies;
}

/**
 * What is left of the potential's rms when the eddies have images in a wall, so that none blows through it. That flow would
 * work on the layer's steepest shear, and be far too loud. It changes sign within the body, which keeps its slope smooth.
 */
function unblocked(wallDistance: number, length: number, isFluid: number): number {
  return (isFluid ? 1 : -1) * Math.sqrt(1 - Math.exp(-Math.PI * (wallDistance / length) ** 2));
}

function blendAt(grid: FrpmGrid, { sideBlends, wallBlend }: FrpmDomain, cell: number, wallDistance = 0): number {
  return grid
    .depthsOf(grid.placeOf(cell))
    .reduce(
      (kept, depth, side) =>
        depth < 0
          ? 0
          : kept *
            (sideBlends[side] > 0 && side >> 1 !== grid.plan.flatAxis ? cosineRise(depth / sideBlends[side]) : 1),
      wallBlend ? cosineRise(2 - wallDistance / wallBlend) : 1,
    );
}

export function smoothedEnergy(
  grid: FrpmGrid,
  { smoothing }: FrpmDomain,
  { energy, isFluid }: MeanTurbulence,
): Float64Array {
  let values = energy;
  for (let pass = 0; pass < smoothing.passes; pass++) {
    values = values.map((own, cell, last) => {
      if (!isFluid[cell]) return own;
      let [sum, count] = [0, 0];
      for (const axis of grid.liveAxes) {
        for (let step = -1; step <= 1; step += 2) {
          const other = grid.neighbour(cell, axis, step);
          if (other === undefined || !isFluid[other]) continue;
          sum += last[other];
          count++;
        }
      }
      return count > 0 ? own + smoothing.relaxation * (sum / count - own) : own;
    });
  }
  return values;
}
