/** Cells on which no solver can run: open, inverted or flat ones. */
import { countingFrom } from '../support/arrays.js';
import type { Problem } from '../support/errors.js';
import { bulk } from '../support/memory.js';
import { add, describePoint, scale, type Vector, vectorAt } from '../support/vector.js';
import type { FaceTopology } from './faceMesh.js';
import { type Geometry, lengthAt } from './geometry.js';
import { cellProblems, Tally } from './tally.js';

export interface FaultOptions {
  readonly file?: string;
  /** The number to print for each cell, where the mesh has been renumbered. */
  readonly cellIds?: Int32Array;
  /** Added to positions, where the mesh has been moved. */
  readonly origin?: Vector;
}

/** A volume below this share of (surface area)^1.5 is round-off. */
const flatVolume = 1e-15;

/**
 * The gap that a cell may have, as a share of its surface. The loose limit passes hanging nodes that were written with
 * few digits. It falls towards the tight one in a thin cell, whose smallest face would fit through such a gap.
 */
const allowedGap = { loose: 1e-6, tight: 1e-8, ofSmallestFace: 0.1 } as const;

export function findMeshFaults(mesh: FaceTopology, geometry: Geometry, options: FaultOptions = {}): Problem[] {
  const { file, cellIds, origin = [0, 0, 0] } = options;
  const sums = sumFaces(mesh, geometry);
  const [open, inverted, flat] = [new Tally(), new Tally(), new Tally()];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const area = sums.surface[cell];
    const volume = geometry.cellVolume[cell];
    if (isOpen(sums, cell)) open.add(cell);
    else if (!(Math.abs(volume) > flatVolume * area * Math.sqrt(area))) flat.add(cell);
    else if (volume < 0) inverted.add(cell);
  }

  const locate = (cell: number): string => {
    const middle = meanFaceCentre(mesh, geometry, cell);
    return `cell ${cellIds?.[cell] ?? cell} ${middle ? `at ${describePoint(add(middle, origin))}` : 'has no faces'}`;
  };
  const problem = cellProblems(file, locate);
  return [
    ...problem(open, 'open', 'A face is missing there, or points the wrong way. Convert or generate the mesh again.'),
    ...problem(inverted, 'inverted (negative volume)', 'Untangle the mesh there in the program that made it.'),
    ...problem(flat, 'flat (zero volume)', 'Remove the collapsed cells in the program that made the mesh.'),
  ];
}

export function findOpenCells(mesh: FaceTopology, geometry: Geometry): Int32Array {
  const sums = sumFaces(mesh, geometry);
  return countingFrom(0, mesh.cellCount).filter((cell) => isOpen(sums, cell));
}

type FaceSums = Record<'gap' | 'surface' | 'smallestFace', Float64Array>;

function isOpen({ gap, surface, smallestFace }: FaceSums, cell: number): boolean {
  const limit = Math.min(allowedGap.loose * surface[cell], allowedGap.ofSmallestFace * smallestFace[cell]);
  return lengthAt(gap, cell) > Math.max(limit, allowedGap.tight * surface[cell]);
}

function sumFaces({ cellCount, faceCount, faceCells }: FaceTopology, { faceArea }: Geometry): FaceSums {
  const gap = bulk(Float64Array, 3 * cellCount);
  const surface = bulk(Float64Array, cellCount);
  const smallestFace = bulk(Float64Array, cellCount).fill(Infinity);
  for (let face = 0; face < faceCount; face++) {
    const area = lengthAt(faceArea, face);
    for (let side = 0; side < 2; side++) {
      const cell = faceCells[2 * face + side];
      if (cell < 0 || cell >= cellCount) continue;
      for (let axis = 0; axis < 3; axis++) gap[3 * cell + axis] += (1 - 2 * side) * faceArea[3 * face + axis];
      surface[cell] += area;
      if (area > 0 && area < smallestFace[cell]) smallestFace[cell] = area;
    }
  }
  return { gap, surface, smallestFace };
}

/** The centroid of a faulty cell may lie anywhere, but its faces show where it is. */
function meanFaceCentre({ faceCells }: FaceTopology, { faceCentre }: Geometry, cell: number): Vector | undefined {
  let sum: Vector = [0, 0, 0];
  let count = 0;
  for (let side = faceCells.indexOf(cell); side >= 0; side = faceCells.indexOf(cell, side + 1)) {
    sum = add(sum, vectorAt(faceCentre, side >>> 1));
    count++;
  }
  return count > 0 ? scale(sum, 1 / count) : undefined;
}
