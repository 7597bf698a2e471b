/** Gives each face its zone and code from the named boundaries of an element mesh. */
import { type Problem, throwIfAny } from '../support/errors.js';
import { describePoint } from '../support/vector.js';
import { type Boundary, elementCount, type ElementList, type ElementMesh, elementMiddle } from './elementMesh.js';
import { boundaryCode, noCell } from './faceMesh.js';
import type { FaceTable } from './faceTable.js';
import { Tally } from './tally.js';
import { codeFromName, unusedName } from './zoneNaming.js';

export interface Tags {
  readonly faceZone: Int32Array;
  readonly faceCode: Int32Array;
  readonly zoneNames: Map<number, string>;
  readonly guessedZones: Set<number>;
  readonly warnings: Problem[];
}

/** Adds a face to `table` for the other side of each wall that runs between two cells. */
export function tagBoundaries(elements: ElementMesh, table: FaceTable, file?: string): Tags {
  const limit = elements.boundaries.reduce((sum, { faces }) => sum + elementCount(faces), table.count);
  const faceZone = new Int32Array(limit);
  const faceCode = new Int32Array(limit);
  const tagged = new Uint8Array(limit);
  const zoneNames = new Map<number, string>();
  const guessedZones = new Set<number>();
  const warnings: Problem[] = [];
  const errors: Problem[] = [];

  const tag = (face: number, zone: number, code: number): void => {
    faceZone[face] = zone;
    faceCode[face] = code;
    tagged[face] = 1;
  };
  const describe = (tally: Tally, list: ElementList, state: string): string =>
    tally.describe(`face is ${state}`, `faces are ${state}`, (face) =>
      describePoint(elementMiddle(elements.nodes, list, face)),
    );

  const zones = numberZones(elements.boundaries);
  elements.boundaries.forEach(({ name, faces, code: givenCode }, index) => {
    const zone = zones[index];
    const code = givenCode ?? codeFromName(name);
    const [stray, repeated, thinWall, inside] = [new Tally(), new Tally(), new Tally(), new Tally()];
    if (!zoneNames.has(zone)) zoneNames.set(zone, unusedName(name, zoneNames.values()));

    for (let element = 0; element < elementCount(faces); element++) {
      if (!table.hold(faces.nodes, faces.start[element], faces.start[element + 1])) continue;
      const face = table.find();
      if (face < 0) stray.add(element);
      else if (tagged[face]) {
        if (faceZone[face] !== zone) repeated.add(element);
      } else if (table.cells[2 * face + 1] === noCell) {
        tag(face, zone, code ?? boundaryCode.wall);
        if (code === undefined) guessedZones.add(zone);
      } else if (code === boundaryCode.wall) {
        tag(face, zone, code);
        tag(table.split(face), zone, code);
        thinWall.add(element);
      } else {
        tag(face, zone, boundaryCode.interior);
        if (code !== boundaryCode.interior) inside.add(element);
      }
    }

    const note = (problems: Problem[], tally: Tally, state: string, remedy: string): void => {
      if (tally.count === 0) return;
      problems.push({ file, where: `boundary '${name}'`, message: describe(tally, faces, state), remedy });
    };
    note(errors, stray, 'on no cell', 'Export the boundaries and the cells from the same mesh.');
    note(warnings, repeated, 'in an earlier boundary too', 'The earlier one keeps them. Check that this is meant.');
    note(warnings, thinWall, 'between two cells', 'They become a thin wall, with a face on each side.');
    note(warnings, inside, 'between two cells', "Flow passes through them. For a thin wall, put 'wall' in the name.");
  });
  throwIfAny(errors);

  const untagged = new Tally();
  const spareZone = nextZone(zoneNames.keys());
  for (let face = 0; face < table.count; face++) {
    if (tagged[face] || table.cells[2 * face + 1] !== noCell) continue;
    tag(face, spareZone, boundaryCode.wall);
    untagged.add(face);
  }
  if (untagged.count > 0) {
    const name = unusedName('untagged', zoneNames.values());
    zoneNames.set(spareZone, name);
    guessedZones.add(spareZone);
    warnings.push({
      file,
      message: describe(untagged, table, 'on the outside of the mesh but in no boundary'),
      remedy: `They form the wall zone ${spareZone}, '${name}'. If they lie inside the flow, merge the nodes there.`,
    });
  }
  return {
    faceZone: faceZone.subarray(0, table.count),
    faceCode: faceCode.subarray(0, table.count),
    zoneNames,
    guessedZones,
    warnings,
  };
}

export function nextZone(zones: Iterable<number>): number {
  return [...zones].reduce((highest, zone) => Math.max(highest, zone), 0) + 1;
}

/** Boundaries without a number of their own take the lowest free ones, from 1. */
function numberZones(boundaries: readonly Boundary[]): number[] {
  const taken = new Set(boundaries.map(({ zone }) => zone));
  const zoneOfName = new Map<string, number>();
  let next = 1;
  return boundaries.map(({ name, zone }) => {
    while (taken.has(next)) next++;
    const chosen = zone ?? zoneOfName.get(name) ?? next++;
    zoneOfName.set(name, chosen);
    return chosen;
  });
}
