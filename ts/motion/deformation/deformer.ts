/** Spreads the displacement of a mesh's moving boundaries over its nodes. */
import type { Deformation } from '../../config/case.js';
import type { Range } from '../../device/device.js';
import { concatenated, pickRows } from '../../support/arrays.js';
import type { Vector } from '../../support/vector.js';
import { type Boundary, gatherBoundary } from './boundary.js';
import { WeightedInterpolation } from './idw.js';
import { Periodicity } from './periodicity.js';
import { copyRows, differences, flatten, longest, weightedSum } from './points.js';
import { type Base, RadialInterpolation } from './rbf.js';
import { assignRoles, type DeformerContext, type Role } from './roles.js';
import { Sites } from './sites.js';
import { type Guide, slide } from './sliding.js';
import { Targets } from './targets.js';
import { siteAreas, siteTurns } from './turns.js';
import { Warnings } from './warnings.js';

export type { DeformerContext };

export interface Fit {
  /** Of radial basis functions. */
  readonly base?: Base;
  /** The interpolation's greatest error on the boundaries, in metres, before their nodes are put exactly in place. */
  readonly error: number;
}

/** Every rank solves the same small problem on the boundaries, so a node that several have gets the same bits on each. */
export class Deformer {
  /** The moving zones, as they were at construction. Every rank has all of it, in one order whatever the partition. */
  readonly surface: Boundary;
  /** Of the last `spread`. */
  fit: Fit = { error: 0 };
  /** Of a 2D mesh. */
  readonly normal?: Vector;
  readonly #sites: Sites;
  readonly #siteOfNode: Int32Array;
  /** This rank's nodes, then the sites, then the points of the periodic boundaries. */
  readonly #targets: Targets;
  readonly #siteRows: Range;
  readonly #interpolate: (atSites: Float64Array) => Base | void;
  readonly #guides: readonly Guide[];
  readonly #toSites?: Float64Array;
  readonly #periodicity?: Periodicity;
  readonly #warnings: Warnings;

  /** Collective. */
  constructor(context: DeformerContext, deformation: Deformation) {
    const { device, communicator, mesh, conditions } = context;
    const { roles, normal, mirrors } = assignRoles(context, deformation);
    const boundaryOf = (role: Role): Boundary =>
      gatherBoundary(
        communicator,
        mesh,
        roles.map((each) => each === role),
      );
    const [moving, fixed, periodic] = [boundaryOf('moving'), boundaryOf('fixed'), boundaryOf('periodic')];
    this.surface = moving;
    this.normal = normal;
    this.#warnings = new Warnings(context, deformation, roles, moving.points);
    const sites = (this.#sites = new Sites(moving, fixed, normal));
    this.#siteOfNode = sites.of(mesh.nodeIds);

    const [nodes, points] = [mesh.nodes, periodic.points].map((each) => flatten(each.slice(), normal));
    const targets = (this.#targets = new Targets(device, concatenated([nodes, sites.points, points])));
    this.#siteRows = { begin: mesh.nodeIds.length, end: mesh.nodeIds.length + sites.count };
    this.#interpolate = this.#interpolation(deformation);
    const guides = (this.#guides = mirrors.map((mirror) => ({
      normal: mirror.normal,
      distances: targets.distancesTo(flatten(mirror.points, normal)),
    })));
    const pinned = (this.#toSites = guides.length > 0 ? targets.distancesTo(sites.points) : undefined);
    if (points.length === 0) return;
    const periods = [...new Set(conditions.flatMap((each) => (each.type === 'periodic' ? each.motion : [])))];
    const rows = { begin: this.#siteRows.end, end: targets.all.end };
    const { nodeIds } = mesh;
    const setting = { boundary: periodic, periods, sites, targets, rows, points, nodeIds, guides, pinned };
    this.#periodicity = new Periodicity(setting);
  }

  /** Collective, and without history. From three numbers for each point of `surface` to three for each local node. */
  spread(displacements: Float64Array): Float64Array {
    if (displacements.length !== this.surface.points.length)
      throw new RangeError(`${displacements.length / 3} displacements for ${this.surface.points.length / 3} points`);
    const ofNodes = this.#follow(displacements);
    this.#warnings.review(displacements, this.granted(displacements), ofNodes);
    return ofNodes;
  }

  /**
   * Collective. Spreads each of some shapes once, and gives what `spread` would for any sum of them. Multiscale is linear
   * as it is, and inverse distance weighting is made so at the scale `small`. The greedy method cannot be.
   */
  superposition(shapes: readonly Float64Array[], small: number): (weights: ArrayLike<number>) => Float64Array {
    const spreads = shapes.map((shape) => {
      const factor = small / (longest(shape) || 1);
      return this.#follow(shape.map((part) => factor * part)).map((part) => part / factor);
    });
    return (weights) => {
      const [ofSurface, ofNodes] = [weightedSum(shapes, weights), weightedSum(spreads, weights)];
      this.#warnings.review(ofSurface, ofSurface, ofNodes);
      return ofNodes;
    };
  }

  #follow(displacements: Float64Array): Float64Array {
    const { begin, end } = this.#siteRows;
    const atSites = this.#atSites(displacements);
    const base = this.#interpolate(atSites) ?? undefined;
    if (base) this.#warnings.reviewBase(base);
    const all = this.#targets.device.download(this.#targets.displacements);
    this.fit = { base, error: longest(differences(atSites, all.subarray(3 * begin, 3 * end))) };
    slide(all, this.#guides, this.#toSites);
    this.#periodicity?.settleTargets(all, atSites);

    const ofNodes = flatten(all.subarray(0, 3 * begin), this.normal);
    copyRows(ofNodes, atSites, this.#siteOfNode);
    return ofNodes;
  }

  /** What the surface's points do when they are sent by these displacements, given the planes and zones that hold them. */
  granted(displacements: Float64Array): Float64Array {
    return pickRows(this.#atSites(displacements), this.#sites.ofSurface, 3);
  }

  #atSites(displacements: Float64Array): Float64Array {
    const { begin, end } = this.#siteRows;
    const atSites = flatten(this.#sites.displacements(displacements), this.normal);
    slide(
      atSites,
      this.#guides.map(({ normal, distances }) => ({ normal, distances: distances.subarray(begin, end) })),
    );
    this.#periodicity?.settleSites(atSites);
    return atSites;
  }

  #interpolation({ method }: Deformation): (atSites: Float64Array) => Base | void {
    const [{ surface }, sites, targets] = [this, this.#sites, this.#targets];
    if (method.type !== 'idw') {
      const radial = new RadialInterpolation(targets, this.#siteRows, sites, method);
      return (atSites) => radial.spread(atSites);
    }
    const { ofSurface, movingCount } = sites;
    const [points, areas] = [sites.points.subarray(0, 3 * movingCount), siteAreas(surface, ofSurface, movingCount)];
    const weighted = new WeightedInterpolation(targets, points, areas, sites.heldPoints, method);
    return (atSites) => {
      const moved = pickRows(atSites, ofSurface, 3).map((shift, k) => surface.points[k] + shift);
      weighted.spread(atSites, siteTurns(surface, moved, ofSurface, movingCount));
    };
  }
}
