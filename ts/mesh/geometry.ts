/**
 * Areas, volumes and centroids of arbitrary polyhedra.
 *
 * A face is the fan of triangles about the mean of its nodes, and a cell is the sum of the signed tetrahedra that join
 * those triangles to one of its own nodes. Signed sums make concave shapes exact. Only differences of nearby points are
 * multiplied, so that distance from the origin costs no accuracy.
 */
import { bulk } from '../support/memory.js';
import type { FaceTopology } from './faceMesh.js';

export interface Geometry {
  /** Area vectors, three numbers a face, pointing from the left cell to the right. */
  readonly faceArea: Float64Array;
  readonly faceCentre: Float64Array;
  readonly cellCentre: Float64Array;
  readonly cellVolume: Float64Array;
  /** The volume that each face sweeps in unit time, where frames move. */
  readonly faceSweep?: Float64Array;
  /** That of each cell's frame, where it is needed. */
  readonly cellVelocity?: Float64Array;
}

/** An area below this share of a face's squared size is round-off, and cannot weight a centroid. */
const collapsedArea = 1e-14;

/** For each triangle of a fan: twice its area vector, then the sum of its two spokes. */
const fanStride = 6;

export function computeGeometry(mesh: FaceTopology): Geometry {
  const { cellCount, faceCount, nodes, faceStart, faceNodes, faceCells } = mesh;
  const faceArea = bulk(Float64Array, 3 * faceCount);
  const faceCentre = bulk(Float64Array, 3 * faceCount);
  // Until the last loop these hold 24 times the moment about the apex, and 6 times the volume.
  const cellCentre = bulk(Float64Array, 3 * cellCount);
  const cellVolume = bulk(Float64Array, cellCount);
  const apexNode = bulk(Int32Array, cellCount).fill(-1);
  const fan = new Float64Array(fanStride * largestFace(mesh));

  for (let face = 0; face < faceCount; face++) {
    const start = faceStart[face];
    const end = faceStart[face + 1];
    const x0 = nodes[3 * faceNodes[start]];
    const y0 = nodes[3 * faceNodes[start] + 1];
    const z0 = nodes[3 * faceNodes[start] + 2];

    let hubX = 0;
    let hubY = 0;
    let hubZ = 0;
    for (let i = start + 1; i < end; i++) {
      const node = 3 * faceNodes[i];
      hubX += nodes[node] - x0;
      hubY += nodes[node + 1] - y0;
      hubZ += nodes[node + 2] - z0;
    }
    const share = 1 / (end - start);
    hubX *= share;
    hubY *= share;
    hubZ *= share;

    let areaX = 0;
    let areaY = 0;
    let areaZ = 0;
    let sizeSquared = 0;
    let fanEnd = 0;
    let ax = nodes[3 * faceNodes[end - 1]] - x0 - hubX;
    let ay = nodes[3 * faceNodes[end - 1] + 1] - y0 - hubY;
    let az = nodes[3 * faceNodes[end - 1] + 2] - z0 - hubZ;
    for (let i = start; i < end; i++, fanEnd += fanStride) {
      const node = 3 * faceNodes[i];
      const bx = nodes[node] - x0 - hubX;
      const by = nodes[node + 1] - y0 - hubY;
      const bz = nodes[node + 2] - z0 - hubZ;
      areaX += fan[fanEnd] = ay * bz - az * by;
      areaY += fan[fanEnd + 1] = az * bx - ax * bz;
      areaZ += fan[fanEnd + 2] = ax * by - ay * bx;
      fan[fanEnd + 3] = ax + bx;
      fan[fanEnd + 4] = ay + by;
      fan[fanEnd + 5] = az + bz;
      sizeSquared += bx * bx + by * by + bz * bz;
      ax = bx;
      ay = by;
      az = bz;
    }
    faceArea[3 * face] = 0.5 * areaX;
    faceArea[3 * face + 1] = 0.5 * areaY;
    faceArea[3 * face + 2] = 0.5 * areaZ;

    let weights = 0;
    let shiftX = 0;
    let shiftY = 0;
    let shiftZ = 0;
    for (let t = 0; t < fanEnd; t += fanStride) {
      const weight = fan[t] * areaX + fan[t + 1] * areaY + fan[t + 2] * areaZ;
      weights += weight;
      shiftX += weight * fan[t + 3];
      shiftY += weight * fan[t + 4];
      shiftZ += weight * fan[t + 5];
    }
    const noise = collapsedArea * sizeSquared;
    const perWeight = weights > noise * noise ? 1 / (3 * weights) : 0;
    faceCentre[3 * face] = x0 + (hubX + shiftX * perWeight);
    faceCentre[3 * face + 1] = y0 + (hubY + shiftY * perWeight);
    faceCentre[3 * face + 2] = z0 + (hubZ + shiftZ * perWeight);

    for (let side = 0; side < 2; side++) {
      const cell = faceCells[2 * face + side];
      if (cell < 0 || cell >= cellCount) continue;
      if (apexNode[cell] < 0) apexNode[cell] = faceNodes[start];
      const apex = 3 * apexNode[cell];
      const dx = x0 - nodes[apex] + hubX;
      const dy = y0 - nodes[apex + 1] + hubY;
      const dz = z0 - nodes[apex + 2] + hubZ;
      let volume = 0;
      let momentX = 0;
      let momentY = 0;
      let momentZ = 0;
      for (let t = 0; t < fanEnd; t += fanStride) {
        const part = fan[t] * dx + fan[t + 1] * dy + fan[t + 2] * dz;
        volume += part;
        momentX += part * fan[t + 3];
        momentY += part * fan[t + 4];
        momentZ += part * fan[t + 5];
      }
      const sign = 1 - 2 * side;
      cellVolume[cell] += sign * volume;
      cellCentre[3 * cell] += sign * (momentX + 3 * volume * dx);
      cellCentre[3 * cell + 1] += sign * (momentY + 3 * volume * dy);
      cellCentre[3 * cell + 2] += sign * (momentZ + 3 * volume * dz);
    }
  }

  for (let cell = 0; cell < cellCount; cell++) {
    if (apexNode[cell] < 0) continue;
    const perVolume = cellVolume[cell] === 0 ? 0 : 0.25 / cellVolume[cell];
    for (let axis = 0; axis < 3; axis++) {
      cellCentre[3 * cell + axis] = nodes[3 * apexNode[cell] + axis] + cellCentre[3 * cell + axis] * perVolume;
    }
    cellVolume[cell] /= 6;
  }
  return { faceArea, faceCentre, cellCentre, cellVolume };
}

/** The length of the vector at `index` of a flat array, such as the area of a face. */
export function lengthAt(vectors: Float64Array, index: number): number {
  const x = vectors[3 * index];
  const y = vectors[3 * index + 1];
  const z = vectors[3 * index + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

function largestFace({ faceCount, faceStart }: FaceTopology): number {
  let largest = 0;
  for (let face = 0; face < faceCount; face++) largest = Math.max(largest, faceStart[face + 1] - faceStart[face]);
  return largest;
}
