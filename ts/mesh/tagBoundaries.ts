/** Finds which of a mesh's faces its boundaries name. */
import { type Problem, throwIfAny } from '../support/errors.js';
import { type Boundary, elementCount, type ElementMesh } from './elementMesh.js';
import { noCell } from './faceMesh.js';
import type { FaceTable } from './faceTable.js';
import { noLabel } from './sourceMesh.js';
import { Tally } from './tally.js';
import { describeFaces } from './zoneLabels.js';

/** Gives each face's place in the boundaries. */
export function tagBoundaries(
  elements: ElementMesh,
  table: FaceTable,
  file?: string,
): { faceLabel: Int32Array; warnings: Problem[] } {
  const { boundaries, nodes } = elements;
  const faceLabel = new Int32Array(table.count).fill(noLabel);
  const [errors, warnings]: Problem[][] = [[], []];
  const sameZone = (a: Boundary, b: Boundary): boolean => a.name === b.name && a.zone === b.zone;

  for (const provisional of [false, true]) {
    const chosen = [...boundaries.entries()].filter(([, boundary]) => (boundary.provisional ?? false) === provisional);
    for (const [label, boundary] of chosen) {
      const { name, faces } = boundary;
      const [stray, repeated] = [new Tally(), new Tally()];
      for (let element = 0; element < elementCount(faces); element++) {
        if (!table.hold(faces.nodes, faces.start[element], faces.start[element + 1])) continue;
        const face = table.find();
        if (face < 0) stray.add(element);
        else if (faceLabel[face] === noLabel) faceLabel[face] = label;
        else if (!sameZone(boundaries[faceLabel[face]], boundary)) repeated.add(element);
      }
      const note = (problems: Problem[], tally: Tally, state: string, remedy: string): void => {
        if (tally.count === 0 || provisional) return;
        problems.push({
          file,
          where: `boundary '${name}'`,
          message: describeFaces(tally, nodes, faces, state),
          remedy,
        });
      };
      note(errors, stray, 'on no cell', 'Export the boundaries and the cells from the same mesh.');
      note(warnings, repeated, 'in an earlier boundary too', 'The earlier one keeps them. Check that this is meant.');
    }
    tagByNodes(chosen, table, nodes.length / 3, faceLabel);
  }
  throwIfAny(errors);
  for (const [label, { name, nodeSet, provisional }] of boundaries.entries()) {
    if (!nodeSet || provisional || faceLabel.includes(label)) continue;
    warnings.push({
      file,
      where: `boundary '${name}'`,
      message: 'its nodes make up no outer face',
      remedy: 'It is left out. Export it as faces.',
    });
  }
  return { faceLabel, warnings };
}

/** A face of a small boundary may have all its nodes on the rim of a large one, so the small ones choose first. */
function tagByNodes(
  boundaries: readonly [number, Boundary][],
  table: FaceTable,
  nodeCount: number,
  faceLabel: Int32Array,
): void {
  const sets = boundaries.flatMap(([label, { nodeSet }]) => (nodeSet ? { label, nodeSet } : []));
  if (sets.length === 0) return;
  const outer = faceLabel.map((_, face) => face).filter((face) => table.cells[2 * face + 1] === noCell);
  const labelOfNode = new Int32Array(nodeCount).fill(noLabel);
  for (const { label, nodeSet } of sets.sort((a, b) => a.nodeSet.length - b.nodeSet.length)) {
    for (const node of nodeSet) labelOfNode[node] = label;
    for (const face of outer) {
      let at = table.start[face];
      while (at < table.start[face + 1] && labelOfNode[table.nodes[at]] === label) at++;
      if (at === table.start[face + 1] && faceLabel[face] === noLabel) faceLabel[face] = label;
    }
  }
}
