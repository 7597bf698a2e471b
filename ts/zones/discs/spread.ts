/**
 * Joins discs to the cells that they read and push. An element's weights sum to 1 over all ranks, so thrust is conserved.
 * Cells' centres are not quite at their elements' radii, so a disc has one more load: a pure couple that makes up its torque.
 */
import type { Site } from '../../conditions/site.js';
import { hasBlades } from '../../config/case.js';
import type { Terms } from '../../fv/bodyForces.js';
import type { Geometry } from '../../mesh/geometry.js';
import { allReduce } from '../../parallel/communicator.js';
import { InputError, problemsOf, throwIfAny } from '../../support/errors.js';
import { GrowingArray } from '../../support/growingArray.js';
import { add, brief, dot, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { type CellFrames, velocityAt } from '../frames.js';
import { cellZoneIds } from '../members.js';
import { axesOf, Elements } from './elements.js';
import { type Footprint, Footprints, type Placement } from './footprints.js';
import { checkSiting } from './siting.js';
import { describeDisc, type DiscZone } from './zone.js';

/** Cells across a disc: below the first it has no torque to speak of, and below the second a poor wake. */
const [leastAcross, enoughAcross] = [1.5, 5.5];

/** What the host keeps of how one disc is joined to the mesh. */
export interface DiscSpread {
  readonly zone: DiscZone;
  readonly elements: Elements;
  readonly totalCells: number;
  /** Its samples are the disc's mean, and then each element or else any reference. */
  readonly firstSample: number;
  /** For each of them, that of the cells' frames, in m/s. */
  readonly frameVelocities: readonly Vector[];
  /** Its loads are the elements', and then the couple. */
  readonly firstLoad: number;
  /** For each load, the sums of its cells' offsets by their shares of its second vector, and of its third. */
  readonly arms: readonly (readonly [Vector, Vector])[];
}

export interface Spread extends Record<'samples' | 'loads', Terms> {
  readonly discs: readonly DiscSpread[];
}

class TermList {
  count = 0;
  readonly #items = new GrowingArray(Int32Array);
  readonly #cells = new GrowingArray(Int32Array);
  readonly #weights = new GrowingArray(Float64Array);

  add(item: number, cell: number, weights: readonly number[]): void {
    this.#items.push(item);
    this.#cells.push(cell);
    for (const weight of weights) this.#weights.push(weight);
  }

  finish(): Terms {
    const [items, cells, weights] = [this.#items.finish(), this.#cells.finish(), this.#weights.finish()];
    return { count: this.count, items, cells, weights };
  }
}

/** A cell and its weight in a sample. */
type Term = readonly [number, number];

/** Collective. */
export function spreadDiscs(site: Site, zones: readonly DiscZone[], geometry: Geometry, frames?: CellFrames): Spread {
  const spreader = new Spreader(site, geometry, frames);
  const placements = zones.map(({ model }) => ({
    ...axesOf(model, model.yaw),
    centre: site.units.solverPosition(model.centre),
    elements: new Elements(model),
  }));
  checkSiting(site, zones, placements);
  const places = zones.flatMap(({ model: { rotor, outerRadius } }, k) => {
    const [reference, reach] = [hasBlades(rotor) ? undefined : rotor.reference, Footprints.reachOf(outerRadius)];
    const point = reference ? site.units.solverPosition(reference.point) : placements[k].centre;
    return [
      { point: placements[k].centre, reach },
      { point, reach: reference?.isPlane ? reach : 0 },
    ];
  });
  const near = spreader.footprints.near(
    places.map(({ point }) => point),
    places.map(({ reach }) => reach),
  );
  const discs: DiscSpread[] = [];
  throwIfAny(
    zones.flatMap((zone, k) =>
      problemsOf(() => discs.push(spreader.join(zone, placements[k], near[2 * k], near[2 * k + 1]))),
    ),
  );
  return { discs, samples: spreader.samples.finish(), loads: spreader.loads.finish() };
}

class Spreader {
  readonly samples = new TermList();
  readonly loads = new TermList();
  readonly footprints: Footprints;

  constructor(
    private readonly site: Site,
    private readonly geometry: Geometry,
    private readonly frames?: CellFrames,
  ) {
    this.footprints = new Footprints(site.mesh, geometry);
  }

  join(zone: DiscZone, placement: Placement, cells: readonly number[], nearReference: readonly number[]): DiscSpread {
    const [{ elements }, { rotor }] = [placement, zone.model];
    const prints = cells
      .flatMap((cell) => this.footprints.on(placement, cell) ?? [])
      .filter(this.#limit(zone, placement));
    const [totalCells] = this.#sum([prints.length]);
    const byElement = this.#normalise(zone, elements, prints);

    const areaShare = (element: number): number => elements.areas[elements.ringOf(element)] / elements.area;
    const shares = new Map(prints.map((print) => [print, 0]));
    byElement.forEach((parts, element) => {
      for (const { print, weights } of parts) shares.set(print, shares.get(print)! + areaShare(element) * weights[0]);
    });
    this.#checkResolution(zone, shares);

    const samples: Term[][] = [[...shares].map(([{ cell }, share]) => [cell, share])];
    if (hasBlades(rotor))
      for (const parts of byElement) samples.push(parts.map(({ print, weights }) => [print.cell, weights[0]]));
    else if (rotor.reference) samples.push(this.#reference(zone, placement, rotor.reference, nearReference));
    const [firstSample, firstLoad] = [this.samples.count, this.loads.count];
    return {
      zone,
      elements,
      totalCells,
      firstSample,
      frameVelocities: this.#addSamples(samples),
      firstLoad,
      arms: this.#addLoads([...byElement, this.#couple(placement, shares)]),
    };
  }

  #sum(values: ArrayLike<number>): Float64Array {
    return allReduce(this.site.communicator, 'sum', values);
  }

  #refuse({ key }: DiscZone, message: string, remedy: string): never {
    throw new InputError({ file: this.site.settings.source, where: key, message, remedy });
  }

  /** `def` and `zone` only limit the cells. One on the rim counts as within a tube of the disc's own radius. */
  #limit(zone: DiscZone, { centre, normal }: Placement): (print: Footprint) => boolean {
    const { site } = this;
    if (zone.cellZones) {
      const ids = cellZoneIds(site, zone.key, zone.cellZones);
      return ({ cell }) => ids.includes(site.mesh.cellZone?.[cell] ?? 0);
    }
    const enclosure = zone.surface && site.files.enclosure(zone.surface, true);
    if (!enclosure) return () => true;
    return ({ offset }) => {
      const along = scale(normal, dot(offset, normal));
      const across = subtract(offset, along);
      const drawnIn = scale(across, Math.min((0.9 * zone.model.outerRadius) / norm(across), 1));
      return enclosure.contains(...site.units.worldPosition(add(centre, add(along, drawnIn))));
    };
  }

  /** An element with next to no cells, as within a hub, has those of the nearest one in its sector or its ring. */
  #normalise(zone: DiscZone, elements: Elements, prints: readonly Footprint[]): Part[][] {
    const { count, sectors, areas } = elements;
    const found = Array.from({ length: count }, (): Part[] => []);
    for (const print of prints)
      for (const { element, weights } of print.overlaps) found[element].push({ print, weights });
    const totals = this.#sum(found.map((parts) => parts.reduce((sum, { weights }) => sum + weights[0], 0)));
    // The Gaussian's integral is √π.
    const held = [...totals.keys()].filter((element) => totals[element] > 0.01 * areas[elements.ringOf(element)]);
    if (held.length === 0)
      this.#refuse(
        zone,
        `no cell is both at ${describeDisc(zone)} and in its zone`,
        "Refine the mesh there, or leave 'def' and 'zone' out.",
      );
    const gap = (a: number, b: number): number => {
      const round = Math.abs((a % sectors) - (b % sectors));
      return Math.abs(elements.ringOf(a) - elements.ringOf(b)) + 1.5 * Math.min(round, sectors - round);
    };
    const isHeld = new Set(held);
    return found.map((_, element) => {
      const source = isHeld.has(element) ? element : held.reduce((a, b) => (gap(b, element) < gap(a, element) ? b : a));
      return found[source].map(({ print, weights }) => ({ print, weights: scale(weights, 1 / totals[source]) }));
    });
  }

  #checkResolution(zone: DiscZone, shares: ReadonlyMap<Footprint, number>): void {
    const [width] = this.#sum([[...shares].reduce((sum, [print, share]) => sum + share * print.width, 0)]);
    const [across, diameter] = [(2 * zone.model.outerRadius) / width, 2 * zone.model.outerRadius];
    const fault = `${describeDisc(zone)} has only ${across.toFixed(1)} cells across it`;
    const remedy = `Refine the mesh there to ${brief(diameter / 8)} m, for 8.`;
    if (across < leastAcross) this.#refuse(zone, fault, remedy);
    if (across < enoughAcross) this.site.note('warning', `${zone.key}: ${fault}, so its wake is smeared. ${remedy}`);
  }

  #reference(
    zone: DiscZone,
    placement: Placement,
    { point, isPlane }: { point: Vector; isPlane: boolean },
    cells: readonly number[],
  ): Term[] {
    const centre = this.site.units.solverPosition(point);
    const weights = isPlane
      ? cells.map((cell) => {
          const overlaps = this.footprints.on({ ...placement, centre }, cell)?.overlaps ?? [];
          return overlaps.reduce((sum, overlap) => sum + overlap.weights[0], 0);
        })
      : this.footprints.atPoint(centre, cells);
    const [total] = this.#sum([weights.reduce((a, b) => a + b, 0)]);
    if (!(total > 0))
      this.#refuse(zone, "the cells at its 'reference point' are too warped to read", 'Move the point.');
    return cells.flatMap((cell, k): Term[] => (weights[k] > 0 ? [[cell, weights[k] / total]] : []));
  }

  /** A swirl like a solid body's, about the cells' own centroid, has no net force. */
  #couple({ first, second }: Placement, shares: ReadonlyMap<Footprint, number>): Part[] {
    const own = [...shares].reduce((sum: Vector, [{ offset }, share]) => add(sum, scale(offset, share)), [0, 0, 0]);
    const centroid = vectorAt(this.#sum(own), 0);
    return [...shares].map(([print, share]) => {
      const way = subtract(print.offset, centroid);
      return { print, weights: [0, -share * dot(way, second), share * dot(way, first)] };
    });
  }

  /** Gives the velocity of each one's frames. */
  #addSamples(samples: readonly (readonly Term[])[]): Vector[] {
    const { frames, site, geometry } = this;
    const velocities = samples.map((terms) => {
      const sample = this.samples.count++;
      let sum: Vector = [0, 0, 0];
      for (const [cell, weight] of terms) {
        this.samples.add(sample, cell, [weight]);
        const frame = frames?.of(cell);
        if (frame)
          sum = add(
            sum,
            scale(velocityAt(frame, site.units.worldPosition(vectorAt(geometry.cellCentre, cell))), weight),
          );
      }
      return sum;
    });
    const totals = this.#sum(velocities.flat());
    return samples.map((_, k) => vectorAt(totals, k));
  }

  #addLoads(loads: readonly (readonly Part[])[]): DiscSpread['arms'] {
    const arms = loads.flatMap((parts) => {
      const load = this.loads.count++;
      for (const { print, weights } of parts) this.loads.add(load, print.cell, weights);
      return [1, 2].flatMap((k) =>
        parts.reduce((sum: Vector, { print, weights }) => add(sum, scale(print.offset, weights[k])), [0, 0, 0]),
      );
    });
    const totals = this.#sum(arms);
    return loads.map((_, k) => [vectorAt(totals, 2 * k), vectorAt(totals, 2 * k + 1)]);
  }
}

/** A cell's shares of a load's three vectors. */
interface Part {
  readonly print: Footprint;
  readonly weights: Vector;
}
