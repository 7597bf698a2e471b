/** Turns the labels of a mesh's faces into zones, names and codes. */
import { concatenated, countingFrom } from '../support/arrays.js';
import { codeName } from '../support/boundaryCodes.js';
import type { Problem } from '../support/errors.js';
import { describePoint } from '../support/vector.js';
import { type ElementList, elementMiddle, pickElements } from './elementMesh.js';
import { boundaryCode, type FaceMesh, noCell } from './faceMesh.js';
import { type FacedMesh, type Label, noLabel } from './sourceMesh.js';
import { Tally } from './tally.js';
import { codeFromName, nextZone, unusedName } from './zoneNaming.js';

export interface LabelledMesh {
  readonly mesh: FaceMesh;
  /** Those of which nothing said what they are. */
  readonly guessedZones: Set<number>;
  readonly warnings: Problem[];
}

export function describeFaces(tally: Tally, nodes: Float64Array, faces: ElementList, state: string): string {
  return tally.describe(`face is ${state}`, `faces are ${state}`, (face) =>
    describePoint(elementMiddle(nodes, faces, face)),
  );
}

/** Every boundary face has its cell on the left. A wall between two cells gains a face for its other side. */
export function labelZones(source: FacedMesh, file?: string): LabelledMesh {
  const { labels, faceLabel, faceCells, faceCount, nodes } = source;
  const [outer, inner] = [labels.map(() => new Tally()), labels.map(() => new Tally())];
  const untagged = new Tally();
  const isOuter = (face: number): boolean => faceCells[2 * face + 1] === noCell;
  for (let face = 0; face < faceCount; face++) {
    const label = faceLabel[face];
    if (isOuter(face)) (label === noLabel ? untagged : outer[label]).add(face);
    else if (label !== noLabel && !labels[label].provisional) inner[label].add(face);
  }

  const zones = numberZones(labels.map((label, k) => (label.provisional && outer[k].count === 0 ? undefined : label)));
  const [zoneNames, guessedZones] = [new Map<number, string>(), new Set<number>()];
  const names = new Set(labels.filter((_, k) => zones[k] !== undefined).map(({ name }) => name));
  // Zones of one name and kind share it, as the patches of a family do. Another kind gains a number.
  const kindsOfName = new Map<string, Map<number | undefined, string>>();
  const nameFor = (name: string, code?: number): string => {
    const byCode = kindsOfName.get(name) ?? new Map<number | undefined, string>();
    const chosen = byCode.get(code) ?? (byCode.size === 0 ? name : unusedName(name, names));
    kindsOfName.set(name, byCode.set(code, chosen));
    names.add(chosen);
    return chosen;
  };
  const warnings: Problem[] = [];
  const faces = { start: source.faceStart, nodes: source.faceNodes };
  const kinds = labels.map(({ name, code: given, guess = boundaryCode.wall }, k) => {
    const [zone, named] = [zones[k], codeFromName(name)];
    const warn = (message: string, remedy: string): number =>
      warnings.push({ file, where: `boundary '${name}'`, message, remedy });
    const isThinWall = (given ?? named) === boundaryCode.wall;
    const known = given === boundaryCode.interior ? named : (given ?? named);
    if (zone === undefined) return { zone: 0, code: guess, isThinWall: false };
    if (!zoneNames.has(zone)) zoneNames.set(zone, nameFor(name, given));
    if (known === undefined && outer[k].count > 0) guessedZones.add(zone);
    if (inner[k].count > 0 && given !== boundaryCode.interior) {
      const remedy = isThinWall
        ? 'They become a thin wall, with a face on each side.'
        : `Flow passes through them.${given === undefined ? " For a thin wall, put 'wall' in the name." : ''}`;
      warn(describeFaces(inner[k], nodes, faces, 'between two cells'), remedy);
    }
    if (given === boundaryCode.interface && outer[k].count > 0)
      warn(
        describeFaces(outer[k], nodes, faces, 'on an interface but joined to no other'),
        'No flow crosses it. Give it a BC_n, or make the faces on its two sides match.',
      );
    if (given === boundaryCode.wall && named !== undefined && named !== given && outer[k].count > 0)
      warn(
        `the file makes it a wall, but its name suggests ${codeName(named)}`,
        'Unless it is a wall, give it a BC_n.',
      );
    return { zone, code: known ?? guess, isThinWall };
  });

  const spareZone = nextZone(zoneNames.keys());
  if (untagged.count > 0) {
    const name = unusedName('untagged', names);
    zoneNames.set(spareZone, name);
    guessedZones.add(spareZone);
    warnings.push({
      file,
      message: describeFaces(untagged, nodes, faces, 'on the outside of the mesh but in no boundary'),
      remedy: `They form the wall zone ${spareZone}, '${name}'. If they lie inside the flow, merge the nodes there.`,
    });
  }
  const [faceZone, faceCode] = [new Int32Array(faceCount), new Int32Array(faceCount)];
  const leftover = { zone: spareZone, code: boundaryCode.wall, isThinWall: false };
  for (let face = 0; face < faceCount; face++) {
    const label = faceLabel[face];
    if (!isOuter(face) && (label === noLabel || labels[label].provisional)) continue;
    const { zone, code, isThinWall } = label === noLabel ? leftover : kinds[label];
    faceZone[face] = zone;
    if (isOuter(face) || isThinWall) faceCode[face] = code;
  }
  const { cellCount, faceStart, faceNodes, cellZone } = source;
  const cellZoneNames = source.cellZoneNames && distinctNames(source.cellZoneNames, new Set(cellZone));
  const mesh = {
    cellCount,
    faceCount,
    nodes,
    faceStart,
    faceNodes,
    faceCells,
    faceZone,
    faceCode,
    zoneNames,
    ...(cellZone && { cellZone }),
    ...(cellZone && cellZoneNames && { cellZoneNames }),
  };
  const hasThinWalls = kinds.some(({ isThinWall }, k) => isThinWall && inner[k].count > 0);
  return { mesh: hasThinWalls ? splitThinWalls(mesh) : mesh, guessedZones, warnings };
}

/** Of the zones that have cells. */
function distinctNames(given: ReadonlyMap<number, string>, used: ReadonlySet<number>): Map<number, string> {
  const names = new Map<number, string>();
  for (const [zone, name] of given) if (used.has(zone)) names.set(zone, unusedName(name, names.values()));
  return names;
}

function splitThinWalls(mesh: FaceMesh): FaceMesh {
  const { faceCount, faceStart, faceNodes, faceCells, faceZone, faceCode } = mesh;
  const walls = countingFrom(0, faceCount).filter(
    (face) => faceCode[face] === boundaryCode.wall && faceCells[2 * face + 1] !== noCell,
  );
  const twins = pickElements({ start: faceStart, nodes: faceNodes }, walls);
  const cells = concatenated([faceCells, new Int32Array(2 * walls.length).fill(noCell)]);
  walls.forEach((face, k) => {
    twins.nodes.subarray(twins.start[k], twins.start[k + 1]).reverse();
    cells[2 * (faceCount + k)] = cells[2 * face + 1];
    cells[2 * face + 1] = noCell;
  });
  return {
    ...mesh,
    faceCount: faceCount + walls.length,
    faceStart: concatenated([faceStart, twins.start.subarray(1).map((end) => end + faceNodes.length)]),
    faceNodes: concatenated([faceNodes, twins.nodes]),
    faceCells: cells,
    faceZone: concatenated([faceZone, walls.map((face) => faceZone[face])]),
    faceCode: concatenated([faceCode, walls.map((face) => faceCode[face])]),
  };
}

/** Labels without a number of their own take the lowest free ones, from 1. */
function numberZones(labels: readonly (Label | undefined)[]): (number | undefined)[] {
  const taken = new Set(labels.map((label) => label?.zone));
  const zoneOfKey = new Map<string, number>();
  let next = 1;
  return labels.map((label) => {
    if (!label) return undefined;
    while (taken.has(next)) next++;
    const key = `${label.code} ${label.name}`;
    const chosen = label.zone ?? zoneOfKey.get(key) ?? next++;
    zoneOfKey.set(key, chosen);
    return chosen;
  });
}
