/** Interpolation by radial basis functions: a base of wide ones, and then a refinement that meets every site. */
import type { GreedyMethod, MultiscaleMethod } from '../../config/case.js';
import type { Range } from '../../device/device.js';
import { lengthAt } from '../../mesh/geometry.js';
import { concatenated, countingFrom, pickRows } from '../../support/arrays.js';
import { farthestFirst } from './farthestFirst.js';
import { NewtonBasis } from './newtonBasis.js';
import { differences, longest } from './points.js';
import { RadialSum } from './radialSum.js';
import { Refinement } from './refinement.js';
import type { Sites } from './sites.js';
import type { Targets } from './targets.js';

/** The factor's cost grows as the cube of the base, and it holds a number for each base point at each candidate. */
const [largestBase, largestFactor] = [4000, 4e7];

export interface Base {
  readonly points: number;
  /** The furthest that it alone leaves a site from its place, in metres. */
  readonly error: number;
}

export class RadialInterpolation {
  /** The sites from which the base is chosen. */
  readonly #candidates: Int32Array;
  readonly #mostPoints: number;
  readonly #sum: RadialSum;
  readonly #refinement: Refinement;
  /** The multiscale method's, which does not depend on the displacements. */
  readonly #basis?: NewtonBasis;

  /** The sites are the targets in `siteRows`. */
  constructor(
    private readonly targets: Targets,
    private readonly siteRows: Range,
    sites: Sites,
    private readonly method: GreedyMethod | MultiscaleMethod,
  ) {
    const seeds = method.type === 'rbf' ? undefined : spacedSites(sites, method.baseFraction);
    const candidates = (this.#candidates = seeds ?? countingFrom(0, sites.count));
    this.#mostPoints = Math.min(candidates.length, largestBase, Math.ceil(largestFactor / candidates.length));
    this.#sum = new RadialSum(targets.device, pickRows(sites.points, candidates, 3), method, this.#mostPoints);
    const reach = method.basis === 'tps' ? Infinity : method.radius;
    this.#refinement = new Refinement(targets, sites.points, farthestFirst(sites.points, seeds), reach);
    if (!seeds) return;
    this.#basis = new NewtonBasis(this.#sum);
    while (this.#basis.extend());
  }

  /** Sets the targets' displacements from those of the sites. */
  spread(displacements: Float64Array): Base {
    const { targets, method } = this;
    const wanted = pickRows(displacements, this.#candidates, 3);
    const left = this.#sum.withoutLinearPart(wanted, 3);
    const basis = this.#basis ?? new NewtonBasis(this.#sum);
    if (method.type === 'rbf') this.#select(basis, left, method.tolerance);
    else basis.chosen.forEach((_, step) => basis.absorb(step, left));
    this.#sum.fit(basis.chosen, basis.weights(left), wanted);
    this.#sum.evaluate(targets, targets.all);

    const errors = differences(displacements, targets.device.download(targets.displacements, this.siteRows));
    this.#refinement.add(errors);
    return { points: this.#sum.termCount, error: longest(errors) };
  }

  /** Rendall and Allen's (2009) greedy choice: always the site that is furthest from its place. */
  #select(basis: NewtonBasis, left: Float64Array, tolerance: number): void {
    // The first is always taken, so that a displacement below the tolerance still spreads.
    const error = (site: number): number =>
      lengthAt(left, site) > tolerance || basis.chosen.length === 0 ? lengthAt(left, site) : 0;
    for (let step = 0; step < this.#mostPoints && basis.extend(error); step++) basis.absorb(step, left);
  }
}

/** The moving and the fixed sites each give their share, or a wide far field would take the whole base. */
function spacedSites({ points, movingCount, count }: Sites, fraction: number): Int32Array {
  const share = Math.min(fraction, (largestBase - 2) / count);
  const among = (begin: number, end: number): Int32Array =>
    farthestFirst(points.subarray(3 * begin, 3 * end))
      .order.slice(0, Math.ceil(share * (end - begin)))
      .map((site) => begin + site);
  return concatenated([among(0, movingCount), among(movingCount, count)]);
}
