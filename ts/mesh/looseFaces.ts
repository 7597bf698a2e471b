/** A file may list faces that belong to no cell: a surface beside the volume, or copies that carry the boundaries' labels. */
import { countingFrom, pickRows } from '../support/arrays.js';
import { pickElements } from './elementMesh.js';
import { noCell } from './faceMesh.js';
import { type FacedMesh, noLabel } from './sourceMesh.js';
import { Tally } from './tally.js';
import { describeFaces } from './zoneLabels.js';

/** A copy hands its label to the face that it repeats. */
export function withoutLooseFaces(mesh: FacedMesh, file?: string): FacedMesh {
  const { faceCount, faceCells, faceStart, faceNodes, labels } = mesh;
  const emptySides = (face: number): number =>
    Number(faceCells[2 * face] === noCell) + Number(faceCells[2 * face + 1] === noCell);
  let first = 0;
  while (first < faceCount && emptySides(first) < 2) first++;
  if (first === faceCount) return mesh;

  const all = countingFrom(0, faceCount);
  const keyOf = (face: number): string =>
    faceNodes
      .slice(faceStart[face], faceStart[face + 1])
      .sort()
      .join();
  const loose = new Map(
    Array.from(
      all.filter((face) => emptySides(face) === 2),
      (face) => [keyOf(face), face],
    ),
  );
  const given = mesh.faceLabel.slice();
  for (const face of all.filter((each) => emptySides(each) === 1)) {
    const copy = loose.get(keyOf(face));
    if (copy === undefined) continue;
    loose.delete(keyOf(face));
    if (given[copy] !== noLabel && (given[face] === noLabel || labels[given[face]].provisional))
      given[face] = given[copy];
  }
  const [stray, faces] = [new Tally(), { start: faceStart, nodes: faceNodes }];
  for (const face of loose.values()) stray.add(face);
  const warning = {
    file,
    message: describeFaces(stray, mesh.nodes, faces, 'on no cell'),
    remedy: 'They are left out.',
  };

  return {
    ...pickFaces(
      { ...mesh, faceLabel: given },
      all.filter((face) => emptySides(face) < 2),
    ),
    warnings: [...(mesh.warnings ?? []), ...(stray.count > 0 ? [warning] : [])],
  };
}

/** A label that loses all its faces makes no zone. */
export function pickFaces(mesh: FacedMesh, faces: Int32Array): FacedMesh {
  const { start, nodes } = pickElements({ start: mesh.faceStart, nodes: mesh.faceNodes }, faces);
  const faceLabel = pickRows(mesh.faceLabel, faces);
  const used = new Set(faceLabel);
  return {
    ...mesh,
    faceCount: faces.length,
    faceStart: start,
    faceNodes: nodes,
    faceCells: pickRows(mesh.faceCells, faces, 2),
    faceLabel,
    labels: mesh.labels.map((label, k) => (used.has(k) ? label : { ...label, provisional: true })),
  };
}
