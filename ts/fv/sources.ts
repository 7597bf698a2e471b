/** What gravity and fluid zones add to the equations. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { Grouping } from '../mesh/weightedGraph.js';
import { vectorFrom } from '../parallel/halo.js';
import type { FlowFields } from './flowFields.js';
import type { DeviceGrid } from './grid.js';
import type { Place } from './place.js';
import type { FlowProblem, GravityProblem, ZoneProblem } from './problem.js';

const { width } = kernels.records.ZoneTerms;

export class Sources {
  readonly zones: kernels.ZoneCells;
  /** Empty where there are no zones. */
  readonly zoneItems: Range;
  readonly #device: Device;
  readonly #fields: FlowFields;
  readonly #cells: Range;
  readonly #gravity?: GravityProblem;
  readonly #pulls?: Field<3>;

  constructor({ device, mesh }: Place, { zones, gravity, underWay }: FlowProblem, fields: FlowFields) {
    const terms = zones && device.allocate(zones.cells.length, width);
    if (terms) device.upload(terms, zones.terms);
    this.zones = { cells: zones && device.uploadIndices(zones.cells), terms, underWay };
    this.zoneItems = upTo(zones?.cells.length ?? 0);
    this.#device = device;
    this.#fields = fields;
    this.#cells = upTo(mesh.cellCount);
    this.#gravity = gravity;
    this.#pulls = gravity && device.allocate(mesh.cellCount, 3);
  }

  /** For the grid as it is now. */
  findPulls(): void {
    if (this.#gravity)
      this.#device.launch(
        kernels.findPulls,
        { ...this.#gravity, grid: this.#fields.grid, pulls: this.#pulls },
        this.#cells,
      );
  }

  /** Once the primitive variables of all cells and ghosts are known. */
  prepareStates(): void {
    const rows = upTo(this.#fields.grid.firstBoundaryRow);
    if (this.#pulls) this.#device.launch(kernels.levelStates, this.#fields, rows);
    if (this.#fields.pushes) this.#device.launch(kernels.findPushes, this.#fields, rows);
  }

  /** Other fluxes than those of finite volumes are balanced by other `pulls`. */
  addTo(residual: Field, pulls = this.#pulls): void {
    if (pulls) this.#device.launch(kernels.addWeight, { ...this.#fields, pulls, residual }, this.#cells);
    if (this.zoneItems.end > 0)
      this.#device.launch(kernels.addZoneSources, { ...this.#fields, zones: this.zones, residual }, this.zoneItems);
  }

  shorten(unitStep: Field<1>): void {
    if (this.zoneItems.end > 0)
      this.#device.launch(kernels.shortenZoneSteps, { ...this.#fields, zones: this.zones, unitStep }, this.zoneItems);
  }
}

/** Collective. Faces need the drag of both their cells, so every cell and ghost has one. */
export function uploadDrags(
  { device, halo }: Place,
  grid: DeviceGrid,
  zones?: ZoneProblem,
): Omit<kernels.FlowStates, 'levelled'> {
  if (!zones?.resists) return { drags: undefined, pushes: undefined };
  const { Drag, ZoneTerms } = kernels.records;
  const values = new Float64Array(Drag.width * grid.firstBoundaryRow);
  zones.cells.forEach((cell, item) => {
    const start = width * item + ZoneTerms.drag;
    values.set(zones.terms.subarray(start, start + Drag.width), Drag.width * cell);
  });
  const drags = device.allocate(grid.firstBoundaryRow, Drag.width);
  device.upload(drags, values);
  halo.fill(drags, vectorFrom(Drag.frameVelocity));
  return { drags, pushes: device.allocate(grid.centres.rows, 3) };
}

/** Each coarse cell has its children's mean. */
export function coarsenZones(
  { cells, terms, resists }: ZoneProblem,
  { groupOf, count }: Grouping,
  fineVolumes: Float64Array,
  volumes: Float64Array,
): ZoneProblem {
  const itemOf = new Int32Array(count).fill(-1);
  let items = 0;
  for (const cell of cells) if (itemOf[groupOf[cell]] < 0) itemOf[groupOf[cell]] = items++;
  const coarse = { cells: new Int32Array(items), terms: new Float64Array(width * items), resists, hasCanopy: false };
  cells.forEach((cell, item) => {
    const group = groupOf[cell];
    coarse.cells[itemOf[group]] = group;
    for (let k = 0; k < width; k++)
      coarse.terms[width * itemOf[group] + k] += (fineVolumes[cell] / volumes[group]) * terms[width * item + k];
  });
  return coarse;
}
