/** What gravity and fluid zones add to the equations. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { Grouping } from '../mesh/weightedGraph.js';
import type { FlowFields } from './flowFields.js';
import type { Place } from './place.js';
import type { FlowProblem, ZoneProblem } from './problem.js';

const { width } = kernels.records.ZoneTerms;

export class Sources {
  readonly zones: kernels.ZoneCells;
  /** Empty where there are no zones. */
  readonly zoneItems: Range;
  readonly #device: Device;
  readonly #fields: FlowFields;
  readonly #cells: Range;
  readonly #pulls?: Field<3>;

  constructor({ device, mesh }: Place, { zones, gravity }: FlowProblem, fields: FlowFields) {
    const terms = zones && device.allocate(zones.cells.length, width);
    if (terms) device.upload(terms, zones.terms);
    this.zones = { cells: zones && device.uploadIndices(zones.cells), terms };
    this.zoneItems = upTo(zones?.cells.length ?? 0);
    this.#device = device;
    this.#fields = fields;
    this.#cells = upTo(mesh.cellCount);
    if (!gravity) return;
    this.#pulls = device.allocate(mesh.cellCount, 3);
    device.launch(kernels.findPulls, { ...gravity, grid: fields.grid, pulls: this.#pulls }, this.#cells);
  }

  /** Once the primitive variables of all cells and ghosts are known. */
  level(): void {
    if (this.#pulls) this.#device.launch(kernels.levelStates, this.#fields, upTo(this.#fields.grid.firstBoundaryRow));
  }

  addTo(residual: Field): void {
    if (this.#pulls)
      this.#device.launch(kernels.addWeight, { ...this.#fields, pulls: this.#pulls, residual }, this.#cells);
    if (this.zoneItems.end > 0)
      this.#device.launch(kernels.addZoneSources, { ...this.#fields, zones: this.zones, residual }, this.zoneItems);
  }

  shorten(unitStep: Field<1>): void {
    if (this.zoneItems.end > 0)
      this.#device.launch(kernels.shortenZoneSteps, { ...this.#fields, zones: this.zones, unitStep }, this.zoneItems);
  }
}

/** Each coarse cell has its children's mean. */
export function coarsenZones(
  { cells, terms }: ZoneProblem,
  { groupOf, count }: Grouping,
  fineVolumes: Float64Array,
  volumes: Float64Array,
): ZoneProblem {
  const itemOf = new Int32Array(count).fill(-1);
  let items = 0;
  for (const cell of cells) if (itemOf[groupOf[cell]] < 0) itemOf[groupOf[cell]] = items++;
  const coarse = { cells: new Int32Array(items), terms: new Float64Array(width * items), hasCanopy: false };
  cells.forEach((cell, item) => {
    const group = groupOf[cell];
    coarse.cells[itemOf[group]] = group;
    for (let k = 0; k < width; k++)
      coarse.terms[width * itemOf[group] + k] += (fineVolumes[cell] / volumes[group]) * terms[width * item + k];
  });
  return coarse;
}
