/** Fluent's `.msh` and `.cas` files, text or binary. */
import { boundaryCode, noCell } from '../../mesh/faceMesh.js';
import type { FacedMesh, Label } from '../../mesh/sourceMesh.js';
import { concatenated } from '../../support/arrays.js';
import type { Problem } from '../../support/errors.js';
import type { Bytes } from '../bytes.js';
import { keepLeaves } from './refinement.js';
import { type Run, Sections } from './sections.js';

const { interior, wall, inflow, outflow, symmetry, farfield, periodic, overset } = boundaryCode;
/** Fluent's type codes, its names for them, and ours. What acts between two cells has a code so that it is warned of. */
const types: readonly (readonly [number, string, number])[] = [
  [2, 'interior internal', interior],
  [3, 'wall', wall],
  [4, 'pressure-inlet inlet-vent intake-fan', inflow],
  [10, 'velocity-inlet', inflow],
  [20, 'mass-flow-inlet', inflow],
  [5, 'pressure-outlet exhaust-fan outlet-vent mass-flow-outlet', outflow],
  [36, 'outflow', outflow],
  [7, 'symmetry', symmetry],
  [37, 'axis', symmetry],
  [9, 'pressure-far-field', farfield],
  [12, 'periodic', periodic],
  [8, 'shadow periodic-shadow', periodic],
  [14, 'fan porous-jump radiator', boundaryCode.interface],
  [24, 'interface', boundaryCode.interface],
  [25, 'overset', overset],
];

export function readFluent(bytes: Bytes): FacedMesh {
  const sections = new Sections(bytes);
  const { scanner, dimensions, nodeRuns, cellRuns, faceRuns, totals, highest, zones } = sections;
  if (!dimensions || nodeRuns.length === 0 || faceRuns.length === 0) {
    const remedy = 'It is truncated, or holds only settings or data. Name the .msh or .cas file.';
    throw scanner.fault(`the file ends without any ${nodeRuns.length === 0 ? 'nodes' : 'faces'}`, remedy);
  }
  const countOf = (runs: readonly Run[], things: keyof typeof totals): number => {
    let next = 1;
    for (const { first, last } of runs.toSorted((a, b) => a.first - b.first || a.last - b.last)) {
      if (first !== next)
        throw scanner.fault(
          `the ${things} from ${Math.min(first, next)} are ${first > next ? 'missing' : 'given twice'}`,
        );
      next = last + 1;
    }
    if (next <= (totals[things] ?? 0))
      throw scanner.fault(`the file ends with ${next - 1} of its ${totals[things]} ${things}`);
    return next - 1;
  };
  highest.node.check(countOf(nodeRuns, 'nodes'), 'node');
  highest.face.check(countOf(faceRuns, 'faces'), 'face');
  const cellCount = cellRuns.length > 0 || totals.cells ? countOf(cellRuns, 'cells') : 0;
  if (cellCount === 0)
    throw scanner.fault('this is a surface mesh, with no cells', 'Fill the volume, and write the mesh again.');
  highest.cell.check(cellCount, 'cell');

  const { start: faceStart, nodes: faceNodes } = sections.faces.finish();
  const [faceCount, faceCells] = [sections.faces.count, sections.sides.finish()];
  // The normal points into the first of a face's two cells.
  for (let side = 0; side < faceCells.length; side += 2) {
    const into = faceCells[side];
    faceCells[side] = faceCells[side + 1] + noCell;
    faceCells[side + 1] = into + noCell;
  }
  const [faceLabel, cellZone] = [new Int32Array(faceCount), new Int32Array(cellCount)];
  const kept = faceRuns.filter((run) => run.at !== undefined);
  kept.forEach(({ at, first, last }, label) => faceLabel.fill(label, at, at! + last - first + 1));
  for (const { zone, first, last } of cellRuns) cellZone.fill(zone, first - 1, last);
  const mesh = {
    dimensions,
    nodes: concatenated(nodeRuns.toSorted((a, b) => a.first - b.first).map(({ points }) => points)),
    cellCount,
    faceCount,
    faceStart,
    faceNodes,
    faceCells,
    faceLabel,
    labels: kept.map((run) => labelOf(run, sections)),
    cellZone,
    cellZoneNames: new Map(cellRuns.map(({ zone }) => [zone, zones.get(zone)?.name || `fluid_${zone}`])),
    warnings: findSlips(sections, bytes.file),
  };
  return keepLeaves(mesh, sections);
}

/** A zone's entry is the later word, since some programs write a wall's code for every boundary. */
function labelOf({ zone, type }: Run, { zones, shadows }: Sections): Label {
  const [entry, partner] = [zones.get(zone), zones.get(shadows.get(zone) ?? NaN)];
  const row =
    types.find(([, names]) => entry && names.split(' ').includes(entry.type)) ?? types.find(([code]) => code === type);
  return { zone, code: row?.[2], name: entry?.name || (partner ? `${partner.name}-shadow` : `zone-${zone}`) };
}

function findSlips({ zones, dimensions, cellRuns, faceRuns }: Sections, file: string): Problem[] {
  return [...new Set([...cellRuns, ...faceRuns].map(({ zone }) => zones.get(zone)))].flatMap((entry) => {
    const where = `zone '${entry?.name}'`;
    if (entry?.type === 'solid')
      return {
        file,
        where,
        message: 'its cells are solid in Fluent',
        remedy: 'They are solved as fluid. Delete them first if they are not.',
      };
    if (entry?.type === 'dead')
      return { file, where, message: 'it is dead, and is left out', remedy: 'If it is wanted, make it a fluid zone.' };
    if (entry?.type === 'axis' && dimensions === 2)
      return {
        file,
        where,
        message: 'it is an axis',
        remedy: 'The mesh is extruded, so the flow will be plane and not axisymmetric.',
      };
    return [];
  });
}
