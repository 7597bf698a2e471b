/** Some programs leave out the faces between a cut cell and the slivers beside it. */
import { concatenated } from '../support/arrays.js';
import { describePoint } from '../support/vector.js';
import { listCellSides } from './cellSides.js';
import { ElementCollector, elementMiddle } from './elementMesh.js';
import { noCell } from './faceMesh.js';
import { findOpenCells } from './faults.js';
import { computeGeometry } from './geometry.js';
import { rimOf } from './hangingNodes.js';
import type { FacedMesh } from './sourceMesh.js';
import { Tally } from './tally.js';
import { unusedName } from './zoneNaming.js';

/** Closes each hole with a boundary face, and warns. It changes nothing where faces point the wrong way. */
export function capHoles(mesh: FacedMesh, file?: string): FacedMesh {
  const open = findOpenCells(mesh, computeGeometry(mesh));
  if (open.length === 0) return mesh;
  const { start, sides } = listCellSides(mesh);
  const [caps, capCells, tally] = [new ElementCollector(), [] as number[], new Tally()];
  for (const cell of open) {
    const rim = rimOf(mesh, sides.subarray(start[cell], start[cell + 1]));
    if (!rim) return mesh;
    for (const [first, ends] of rim) {
      while (ends.length > 0) {
        let node = first;
        do caps.nodes.push((node = rim.get(node)!.pop()!));
        while (node !== first);
        tally.add(caps.count);
        caps.close();
        capCells.push(cell, noCell);
      }
    }
  }
  const list = caps.finish();
  const name = unusedName(
    'holes',
    mesh.labels.map((label) => label.name),
  );
  const locate = (cap: number): string => describePoint(elementMiddle(mesh.nodes, list, cap));
  const warning = {
    file,
    message: `${open.length} cells are open, and ${tally.describe('face is missing', 'faces are missing', locate)}`,
    remedy: `The wall zone '${name}' closes them, so no flow passes there. If it should, export the mesh with all its faces.`,
  };
  return {
    ...mesh,
    faceCount: mesh.faceCount + caps.count,
    faceStart: concatenated([mesh.faceStart, list.start.subarray(1).map((end) => end + mesh.faceNodes.length)]),
    faceNodes: concatenated([mesh.faceNodes, list.nodes]),
    faceCells: concatenated([mesh.faceCells, Int32Array.from(capCells)]),
    faceLabel: concatenated([mesh.faceLabel, new Int32Array(caps.count).fill(mesh.labels.length)]),
    labels: [...mesh.labels, { name }],
    warnings: [...(mesh.warnings ?? []), warning],
  };
}
