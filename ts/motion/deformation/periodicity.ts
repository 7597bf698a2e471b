/** Keeps a deformed mesh periodic. */
import type { Range } from '../../device/device.js';
import type { Motion } from '../../support/motion.js';
import { vectorAt } from '../../support/vector.js';
import { type Boundary, placesAmong } from './boundary.js';
import { WeightedInterpolation } from './idw.js';
import { Partners } from './partners.js';
import { copyRows, differences, sizeOf } from './points.js';
import type { Sites } from './sites.js';
import { type Guide, slide } from './sliding.js';
import type { Targets } from './targets.js';

export interface PeriodicSetting {
  readonly boundary: Boundary;
  readonly periods: readonly Motion[];
  readonly sites: Sites;
  readonly targets: Targets;
  /** The targets that are the boundary's points, and where they are. */
  readonly rows: Range;
  readonly points: Float64Array;
  /** Of the first targets. */
  readonly nodeIds: Int32Array;
  readonly guides: readonly Guide[];
  /** From each target to the nearest site, if there are guides. */
  readonly pinned?: Float64Array;
}

export class Periodicity {
  readonly #partners: Partners;
  /** For each periodic point: its site or -1, and whether it is free (0), moved (1) or held (2). */
  readonly #siteOf: Int32Array;
  readonly #say: Uint8Array;
  readonly #pointOfNode: Int32Array;
  readonly #correction: WeightedInterpolation;
  readonly #rest: Pick<PeriodicSetting, 'targets' | 'rows' | 'guides' | 'pinned'>;

  constructor({ boundary, periods, sites, targets, rows, points, nodeIds, guides, pinned }: PeriodicSetting) {
    this.#partners = new Partners(boundary, periods);
    this.#siteOf = sites.of(boundary.nodeIds);
    this.#say = Uint8Array.from(this.#siteOf, (site) => (site < 0 ? 0 : 1 + sites.held[site]));
    this.#pointOfNode = placesAmong(boundary.nodeIds, nodeIds);
    const method = { nearest: 12, distance: sizeOf(points), stiffness: 0, powers: [3, 3, 1] } as const;
    const alike = new Float64Array(points.length / 3).fill(1);
    this.#correction = new WeightedInterpolation(targets, points, alike, sites.points, method);
    const nearer = pinned && targets.distancesTo(points).map((distance, row) => Math.min(distance, pinned[row]));
    this.#rest = { targets, rows, guides, pinned: nearer };
  }

  /** Makes the displacements of the sites agree. */
  settleSites(atSites: Float64Array): void {
    const agreed = this.#agreed(new Float64Array(3 * this.#say.length), atSites);
    this.#siteOf.forEach((site, point) => site >= 0 && atSites.set(vectorAt(agreed, point), 3 * site));
  }

  /** Makes those of the targets agree, and spreads the change over the cells between the boundary and the sites. */
  settleTargets(displacements: Float64Array, atSites: Float64Array): void {
    const { targets, rows, guides, pinned } = this.#rest;
    const own = displacements.slice(3 * rows.begin, 3 * rows.end);
    const agreed = this.#agreed(own, atSites);
    this.#correction.spread(differences(agreed, own));
    const change = targets.device.download(targets.displacements);
    slide(change, guides, pinned);
    for (let k = 0; k < change.length; k++) displacements[k] += change[k];
    copyRows(displacements, agreed, this.#pointOfNode);
  }

  #agreed(own: Float64Array, atSites: Float64Array): Float64Array {
    copyRows(own, atSites, this.#siteOf);
    return this.#partners.agreed(own, this.#say);
  }
}
