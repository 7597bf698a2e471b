/** Turns a 2D mesh into layers of prisms between two new symmetry zones. */
import { facesOfShape, isMirrored } from './elementShapes.js';
import type { ElementMesh } from './elementMesh.js';
import { boundaryCode, type FaceMesh, noCell } from './faceMesh.js';
import { nextZone, unusedName } from './zoneNaming.js';

export interface Extrusion {
  /** `xy` keeps x and y, and z runs from 0 to `depth`. `xz` makes z of the old y, and y runs from `-depth` to 0. */
  readonly plane: 'xy' | 'xz';
  readonly depth: number;
  readonly layers: number;
}

/** `flat` has the edges of `polygons` for faces, each running anticlockwise round its left cell. */
export function extrude(flat: FaceMesh, polygons: ElementMesh, extrusion: Extrusion, planeZone?: number): FaceMesh {
  const { plane, layers } = extrusion;
  const { cells } = polygons;
  const levelNodes = flat.nodes.length / 3;
  const faceCount = layers * flat.faceCount + (layers + 1) * flat.cellCount;
  const faceStart = new Uint32Array(faceCount + 1);
  const faceNodes = new Int32Array(4 * layers * flat.faceCount + (layers + 1) * cells.start[flat.cellCount]);
  const faceCells = new Int32Array(2 * faceCount);
  const faceZone = new Int32Array(faceCount);
  const faceCode = new Int32Array(faceCount);

  let face = 0;
  let end = 0;
  const finishFace = (left: number, right: number, zone: number, code: number): void => {
    faceCells[2 * face] = left;
    faceCells[2 * face + 1] = right;
    faceZone[face] = zone;
    faceCode[face] = code;
    faceStart[++face] = end;
  };

  for (let layer = 0; layer < layers; layer++) {
    const firstCell = layer * flat.cellCount;
    for (let edge = 0; edge < flat.faceCount; edge++) {
      const from = layer * levelNodes + flat.faceNodes[2 * edge];
      const to = layer * levelNodes + flat.faceNodes[2 * edge + 1];
      faceNodes[end++] = from;
      faceNodes[end++] = to;
      faceNodes[end++] = to + levelNodes;
      faceNodes[end++] = from + levelNodes;
      const right = flat.faceCells[2 * edge + 1];
      const left = firstCell + flat.faceCells[2 * edge];
      finishFace(left, right === noCell ? noCell : firstCell + right, flat.faceZone[edge], flat.faceCode[edge]);
    }
  }

  const zoneNames = new Map(flat.zoneNames);
  const lowZone = nextZone(zoneNames.keys());
  const axis = plane === 'xy' ? 'z' : 'y';
  const zones = [planeZone ?? lowZone, planeZone ?? lowZone + 1];
  const names = planeZone ? ['symmetry'] : [`symmetry_${axis}min`, `symmetry_${axis}max`];
  names.forEach((name, k) => zoneNames.set(zones[k], zoneNames.get(zones[k]) ?? unusedName(name, zoneNames.values())));
  const [firstZone, lastZone] = plane === 'xy' ? zones : zones.reverse();

  for (let level = 0; level <= layers; level++) {
    for (let cell = 0; cell < flat.cellCount; cell++) {
      const first = cells.start[cell];
      const size = cells.start[cell + 1] - first;
      // The first level faces backwards, out of the mesh; the others face the next layer.
      const reversed = isMirrored(polygons, cell, facesOfShape(2, size) ?? []) !== (level === 0);
      for (let i = 0; i < size; i++) {
        const position = reversed ? size - 1 - i : i;
        const node = cells.nodes[first + position];
        if (node !== cells.nodes[first + ((position + 1) % size)]) faceNodes[end++] = level * levelNodes + node;
      }
      const ahead = level * flat.cellCount + cell;
      if (level === 0) finishFace(cell, noCell, firstZone, boundaryCode.symmetry);
      else if (level === layers) finishFace(ahead - flat.cellCount, noCell, lastZone, boundaryCode.symmetry);
      else finishFace(ahead - flat.cellCount, ahead, 0, boundaryCode.interior);
    }
  }

  const cellCount = layers * flat.cellCount;
  const { cellZone, cellZoneNames } = flat;
  return {
    cellCount,
    faceCount,
    nodes: stackNodes(flat.nodes, extrusion),
    faceStart,
    faceNodes: faceNodes.subarray(0, end),
    faceCells,
    faceZone,
    faceCode,
    ...(cellZone
      ? { cellZone: new Int32Array(cellCount).map((_, cell) => cellZone[cell % flat.cellCount]), cellZoneNames }
      : {}),
    zoneNames,
  };
}

/** `xz` is `xy` turned a quarter about x, which keeps every face the same way round. */
function stackNodes(flat: Float64Array, { plane, depth, layers }: Extrusion): Float64Array {
  const nodes = new Float64Array((layers + 1) * flat.length);
  for (let level = 0, at = 0; level <= layers; level++) {
    const height = depth * (level / layers);
    for (let i = 0; i < flat.length; i += 3) {
      nodes[at++] = flat[i];
      nodes[at++] = plane === 'xy' ? flat[i + 1] : 0 - height;
      nodes[at++] = plane === 'xy' ? height : flat[i + 1];
    }
  }
  return nodes;
}
