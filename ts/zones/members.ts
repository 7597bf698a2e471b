/** Which cells each fluid zone has. */
import type { Site } from '../conditions/site.js';
import type { FluidZone } from '../config/case.js';
import { showValue } from '../config/data.js';
import { fold, listed } from '../config/spelling.js';
import { allGatherData, allReduce } from '../parallel/communicator.js';
import { countingFrom } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { vectorAt } from '../support/vector.js';

export interface ZoneMembers extends FluidZone {
  /** This rank's. */
  readonly cells: Int32Array;
  readonly totalCells: number;
}

/** Collective. Only a canopy needs `wallDistance`. */
export function chooseMembers(
  site: Site,
  zone: FluidZone,
  centres: Float64Array,
  wallDistance: Float64Array,
): ZoneMembers {
  const { mesh, units, files, communicator, settings } = site;
  const { surface, cellZones, model, key } = zone;
  const positionOf = (cell: number): ReturnType<typeof vectorAt> => units.worldPosition(vectorAt(centres, cell));
  let cells = countingFrom(0, mesh.cellCount);
  if (surface) {
    const enclosure = files.enclosure(surface);
    cells = cells.filter((cell) => enclosure.contains(...positionOf(cell)));
  } else if (cellZones) {
    const ids = cellZoneIds(site, key, cellZones);
    cells = cells.filter((cell) => ids.includes(mesh.cellZone?.[cell] ?? 0));
  }
  if (model.type === 'canopy' && model.heights) {
    const [heights, search] = [files.array(model.heights, 'Height'), files.search(model.heights)];
    const tallest = heights.reduce((a, b) => Math.max(a, b));
    cells = cells.filter(
      (cell) => wallDistance[cell] < tallest && wallDistance[cell] < heights[search(positionOf(cell))],
    );
  }
  const [totalCells] = allReduce(communicator, 'sum', [cells.length]);
  if (totalCells === 0)
    throw new InputError({
      file: settings.source,
      where: key,
      message: 'no cell of the mesh has its centre in this zone',
      remedy: "Check its place and size, in metres after 'scale'. mesh_info prints the mesh's bounds.",
    });
  return { ...zone, cells, totalCells };
}

/** Collective. */
export function cellZoneIds(
  { mesh, communicator, settings }: Site,
  key: string,
  wanted: readonly (number | string)[],
): number[] {
  const known = [...new Set(allGatherData(communicator, [...new Set(mesh.cellZone ?? [0])]).flat())].sort(
    (a, b) => a - b,
  );
  const names = [...(mesh.cellZoneNames ?? [])];
  return wanted.map((given) => {
    const named =
      names.find(([, name]) => name === given) ?? names.find(([, name]) => fold(name) === fold(String(given)));
    const id = typeof given === 'number' ? given : (named?.[0] ?? NaN);
    if (known.includes(id)) return id;
    const all = known.map((each) =>
      mesh.cellZoneNames?.has(each) ? `${each} '${mesh.cellZoneNames.get(each)}'` : each,
    );
    throw new InputError({
      file: settings.source,
      where: `${key} > zone`,
      message: `the mesh has no cell zone ${showValue(given)}`,
      remedy: `Its cell zones are ${listed(all, 'and')}.`,
    });
  });
}
