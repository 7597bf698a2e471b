/** The face zones of a mesh. One zone id may cover several codes, and both boundary and interior faces. */
import { type FaceMesh, noCell } from './faceMesh.js';

/** The faces of a mesh that share a zone, a code, and whether they lie on the boundary. */
export interface ZoneSummary {
  readonly zone: number;
  readonly code: number;
  readonly name?: string;
  readonly boundary: boolean;
  readonly faceCount: number;
}

/** One entry for each distinct zone, code and side, in that order, with interior before boundary. */
export function summariseZones(mesh: FaceMesh): ZoneSummary[] {
  return totalByZone(mesh, () => 0).map(({ summary }) => summary);
}

/** The zones, each with the sum of `measure` over its faces. */
export function totalByZone(
  mesh: FaceMesh,
  measure: (face: number) => number,
): { summary: ZoneSummary; total: number }[] {
  type Tally = { code: number; boundary: boolean; faceCount: number; total: number };
  const talliesOfZone = new Map<number, Tally[]>();
  for (let face = 0; face < mesh.faceCount; face++) {
    const code = mesh.faceCode[face];
    const boundary = mesh.faceCells[2 * face + 1] === noCell;
    let tallies = talliesOfZone.get(mesh.faceZone[face]);
    if (!tallies) talliesOfZone.set(mesh.faceZone[face], (tallies = []));
    let i = 0;
    while (i < tallies.length && (tallies[i].code !== code || tallies[i].boundary !== boundary)) i++;
    tallies[i] ??= { code, boundary, faceCount: 0, total: 0 };
    tallies[i].faceCount++;
    tallies[i].total += measure(face);
  }
  return [...talliesOfZone]
    .sort(([a], [b]) => a - b)
    .flatMap(([zone, tallies]) => {
      const name = mesh.zoneNames.get(zone);
      return tallies
        .sort((a, b) => a.code - b.code || Number(a.boundary) - Number(b.boundary))
        .map(({ total, ...tally }) => ({
          summary: { zone, ...(name === undefined ? {} : { name }), ...tally },
          total,
        }));
    });
}

/** The zones of a mesh, from those of its slices. */
export function mergeZones(slices: readonly (readonly ZoneSummary[])[]): ZoneSummary[] {
  const compare = (a: ZoneSummary, b: ZoneSummary): number =>
    a.zone - b.zone || a.code - b.code || Number(a.boundary) - Number(b.boundary);
  const merged: ZoneSummary[] = [];
  for (const summary of slices.flat().sort(compare)) {
    const earlier = merged.length > 0 && compare(merged.at(-1)!, summary) === 0 ? merged.pop()!.faceCount : 0;
    merged.push({ ...summary, faceCount: earlier + summary.faceCount });
  }
  return merged;
}

/** Gives a function that finds a boundary face's place in `boundaries`. */
export function patchFinder(
  { faceZone, faceCode }: Pick<FaceMesh, 'faceZone' | 'faceCode'>,
  boundaries: readonly Pick<ZoneSummary, 'zone' | 'code'>[],
): (face: number) => number {
  const patchOf = new Map<number, Map<number, number>>();
  boundaries.forEach(({ zone, code }, patch) => {
    patchOf.set(zone, (patchOf.get(zone) ?? new Map<number, number>()).set(code, patch));
  });
  return (face) => patchOf.get(faceZone[face])!.get(faceCode[face])!;
}
