/** The files that name and type a grid's numbered boundaries: `.mapbc` for UGRID, and `.bmap` for TAU. */
import type { ElementList, ElementMesh } from '../mesh/elementMesh.js';
import { boundaryCode } from '../mesh/faceMesh.js';
import { codeFromName } from '../mesh/zoneNaming.js';
import type { Bytes } from './bytes.js';
import { Scanner } from './scanner.js';

const { wall, inflow, outflow, symmetry, farfield, periodic, overset } = boundaryCode;

export interface BoundaryMap {
  readonly file: string;
  readonly entries: ReadonlyMap<number, { readonly name?: string; readonly code?: number }>;
}

/** FUN3D's codes, and the small ones of USM3D. */
const mapbcCodes: readonly (readonly [number, readonly number[]])[] = [
  [wall, [3000, 4000, -4000, 4075, 4100, 4110, 4, 5, 44, 55]],
  [farfield, [5000, 5025, 5050, 3]],
  [inflow, [7011, 7036, 7100, 0]],
  [outflow, [5026, 5051, 5052, 7012, 7031, 2]],
  [symmetry, [6661, 6662, 6663, 6021, 6022, 6023, 1]],
  [periodic, [6100]],
];

/** FUN3D's starts with a count. USM3D's has headings, and three more numbers before each name. */
export function readMapbc(bytes: Bytes): BoundaryMap {
  const scanner = new Scanner(bytes, { comments: '#!' });
  const entries = new Map<number, { name?: string; code?: number }>();
  let [count, countLine] = [NaN, 0];
  while (scanner.nextLine() && entries.size !== count) {
    if (entries.size === 0 && countLine === 0 && !/^\d/.test(scanner.ahead(1))) continue;
    const id = scanner.count('a surface id');
    if (entries.size === 0 && countLine === 0 && !/^[ \t]*-?\d/.test(scanner.ahead(64))) {
      [count, countLine] = [id, scanner.place];
      continue;
    }
    const given = scanner.integer('a boundary code');
    if (countLine === 0) scanner.match(/^-?\d+[ \t]+\d+[ \t]+\d+(?!\S)/);
    if (entries.has(id)) throw scanner.fault(`surface ${id} comes twice`, 'Keep one of the two lines.');
    entries.set(id, {
      name: scanner.rest().replace(/^(["'])(.*)\1$/, '$2'),
      code: mapbcCodes.find(([, codes]) => codes.includes(given))?.[0],
    });
  }
  if (entries.size === 0 || entries.size < count)
    throw scanner.fault(
      `the file ends after ${entries.size} surfaces${countLine ? `, of the ${count} that line ${countLine} announces` : ''}`,
      'Give a count, and then a line with the id, code and name of each.',
    );
  if (scanner.hasField() && /^\d+[ \t]+-?\d/.test(scanner.ahead(64)))
    throw scanner.fault(`line ${countLine} announces only ${count} surfaces`, 'Correct the count.');
  return { file: bytes.file, entries };
}

/** Groups of `Key: value` lines, each closed by `block end`. A parameter file's other lines are passed over. */
export function readBmap(bytes: Bytes): BoundaryMap {
  const scanner = new Scanner(bytes, { comments: '#' });
  const entries = new Map<number, { name?: string; code?: number }>();
  let group: { markers: number[]; name?: string; code?: number } = { markers: [] };
  while (scanner.nextLine()) {
    const line = scanner.rest();
    const [, key, value] = /^(markers?|type|name)\s*:\s*(.*)$/i.exec(line) ?? [];
    if (/^block end/i.test(line)) {
      const repeated = group.markers.find((marker) => entries.has(marker));
      if (repeated !== undefined)
        throw scanner.fault(`marker ${repeated} is in an earlier block too`, 'Keep it in one.');
      for (const marker of group.markers) entries.set(marker, group);
      group = { markers: [] };
    } else if (/^name/i.test(key)) group.name = value;
    else if (/^type/i.test(key))
      group.code = /chimera/i.test(value)
        ? overset
        : /exhaust/i.test(value)
          ? inflow
          : /engine inflow/i.test(value)
            ? outflow
            : codeFromName(value);
    else if (key) {
      if (group.markers.length > 0)
        throw scanner.fault("'Markers' comes twice in this block", "End each block with 'block end'.");
      group.markers = value
        .split(/[\s,]+/)
        .filter(Boolean)
        .flatMap((word) => {
          const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(word) ?? [];
          if (!(Number(last) - Number(first) < 1e5))
            throw scanner.fault(`'${word}' is not a marker`, 'List numbers, or ranges such as 1-4.');
          return Array.from({ length: Number(last) - Number(first) + 1 }, (_, k) => Number(first) + k);
        });
    }
  }
  if (entries.size === 0 || group.markers.length > 0)
    throw scanner.fault(
      "the file ends without a 'block end' after its 'Markers'",
      'Name the boundary map, or the parameter file that holds it.',
    );
  return { file: bytes.file, entries };
}

/** `kind` is what the format calls them, and `ownName` gives a name that the grid itself holds. */
export function mapBoundaries(
  groups: readonly { id: number; faces: ElementList }[],
  kind: string,
  map?: BoundaryMap,
  ownName?: (id: number) => string | undefined,
): Pick<ElementMesh, 'boundaries' | 'warnings'> {
  const boundaries = groups.map(({ id, faces }) => {
    const entry = map?.entries.get(id);
    return { zone: id, faces, name: entry?.name || ownName?.(id) || `${kind}_${id}`, code: entry?.code };
  });
  const missing = map ? groups.filter(({ id }) => !map.entries.has(id)).map(({ id }) => id) : [];
  const message = `it has nothing for the ${kind} ${missing.slice(0, 20).join(', ')}`;
  return {
    boundaries,
    warnings: missing.length > 0 ? [{ file: map?.file, message, remedy: 'Check that it belongs to this grid.' }] : [],
  };
}
