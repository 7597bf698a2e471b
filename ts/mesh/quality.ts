/** The worst cells of a mesh by four measures, which docs/meshes.md defines. */
import { type Vector, vectorAt } from '../support/vector.js';
import { boundaryCode, type FaceMesh, noCell } from './faceMesh.js';
import { type Geometry, lengthAt } from './geometry.js';

export interface RankedCell {
  readonly cell: number;
  readonly value: number;
  readonly position: Vector;
}

export type Quality = Record<'skewness' | 'nonOrthogonality' | 'aspectRatio' | 'volumeRatio', RankedCell[]>;

/** A face this much smaller than its cell's volume^(2/3) has collapsed, and its normal is round-off. */
const collapsedFace = 1e-12;

/** The `count` worst cells by each measure, worst first. Cells without a positive volume are left out. */
export function findWorstCells(mesh: FaceMesh, geometry: Geometry, count: number): Quality {
  const { cellCount, faceCount, faceCells } = mesh;
  const { faceArea, faceCentre, cellCentre, cellVolume } = geometry;
  const measure = (start: number): Float32Array => new Float32Array(cellCount).fill(start);
  const [skewness, angle, volumeRatio] = [measure(0), measure(0), measure(1)];
  const [farthest, nearest] = [measure(0), measure(Infinity)];
  const depthAxis = findDepthAxis(mesh, geometry);

  for (let face = 0; face < faceCount; face++) {
    const left = faceCells[2 * face];
    const right = faceCells[2 * face + 1];
    const area = lengthAt(faceArea, face);
    if (!(area * area * area > collapsedFace ** 3 * cellVolume[left] ** 2)) continue;
    if (depthAxis !== undefined && symmetryAxis(mesh, geometry, face) === depthAxis) continue;
    const nx = faceArea[3 * face] / area;
    const ny = faceArea[3 * face + 1] / area;
    const nz = faceArea[3 * face + 2] / area;

    for (let side = 0; side < (right === noCell ? 1 : 2); side++) {
      const cell = side === 0 ? left : right;
      const other = side === 0 ? right : left;
      const fx = faceCentre[3 * face] - cellCentre[3 * cell];
      const fy = faceCentre[3 * face + 1] - cellCentre[3 * cell + 1];
      const fz = faceCentre[3 * face + 2] - cellCentre[3 * cell + 2];
      const height = fx * nx + fy * ny + fz * nz;
      farthest[cell] = Math.max(farthest[cell], length(fx, fy, fz));
      nearest[cell] = Math.min(nearest[cell], Math.abs(height));
      if (other === noCell || !(cellVolume[other] > 0)) continue;

      const dx = cellCentre[3 * other] - cellCentre[3 * cell];
      const dy = cellCentre[3 * other + 1] - cellCentre[3 * cell + 1];
      const dz = cellCentre[3 * other + 2] - cellCentre[3 * cell + 2];
      const along = dx * nx + dy * ny + dz * nz;
      const across = length(dx - along * nx, dy - along * ny, dz - along * nz);
      const crossing = height / along;
      const miss = length(fx - crossing * dx, fy - crossing * dy, fz - crossing * dz);
      skewness[cell] = Math.max(skewness[cell], miss / length(dx, dy, dz));
      angle[cell] = Math.max(angle[cell], (Math.atan2(across, side === 0 ? along : -along) * 180) / Math.PI);
      volumeRatio[cell] = Math.max(volumeRatio[cell], cellVolume[other] / cellVolume[cell]);
    }
  }

  return {
    skewness: rank(skewness, geometry, count),
    nonOrthogonality: rank(angle, geometry, count),
    aspectRatio: rank(
      farthest.map((distance, cell) => distance / nearest[cell]),
      geometry,
      count,
    ),
    volumeRatio: rank(volumeRatio, geometry, count),
  };
}

function length(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

/** The axis that a symmetry face is normal to, if there is one. */
function symmetryAxis(mesh: FaceMesh, { faceArea }: Geometry, face: number): number | undefined {
  if (mesh.faceCode[face] !== boundaryCode.symmetry || mesh.faceCells[2 * face + 1] !== noCell) return undefined;
  const area = lengthAt(faceArea, face);
  for (let axis = 0; axis < 3; axis++) if (Math.abs(faceArea[3 * face + axis]) > (1 - 1e-9) * area) return axis;
  return undefined;
}

/** The one axis along which every cell lies between two symmetry faces. The depth of such a mesh means nothing. */
function findDepthAxis(mesh: FaceMesh, geometry: Geometry): number | undefined {
  const faceCounts = [0, 0, 0];
  for (let face = 0; face < mesh.faceCount; face++) {
    const axis = symmetryAxis(mesh, geometry, face);
    if (axis !== undefined) faceCounts[axis]++;
  }
  const axes = [0, 1, 2].filter((axis) => faceCounts[axis] === 2 * mesh.cellCount);
  return axes.length === 1 ? axes[0] : undefined;
}

function rank(values: Float32Array, { cellCentre, cellVolume }: Geometry, count: number): RankedCell[] {
  const worst: number[] = [];
  for (let cell = 0; cell < values.length; cell++) {
    if (!(cellVolume[cell] > 0) || Number.isNaN(values[cell])) continue;
    let place = worst.length;
    while (place > 0 && values[cell] > values[worst[place - 1]]) place--;
    if (place === count) continue;
    worst.splice(place, 0, cell);
    if (worst.length > count) worst.pop();
  }
  return worst.map((cell) => ({
    cell,
    value: Number(values[cell].toPrecision(6)),
    position: vectorAt(cellCentre, cell),
  }));
}
