/** Joins the blocks of a mesh where their outer faces coincide, and removes the faces that have collapsed to a line. */
import { countingFrom, pickRows } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { norm, vectorAt } from '../support/vector.js';
import { ElementCollector } from './elementMesh.js';
import { boundaryCode, noCell } from './faceMesh.js';
import { FaceTable } from './faceTable.js';
import { PointTree } from './pointTree.js';
import { type FacedMesh, noLabel } from './sourceMesh.js';
import { keepUsedNodes } from './spareNodes.js';

/**
 * Two nodes are one within a share of their shortest edge, so that thin wall cells stay. The share is `declared` where the
 * file says that blocks meet. Elsewhere it is `least`, or what single precision loses, up to `most`: a cusp must not close.
 */
const tolerance = { declared: 0.1, most: 0.01, least: 1e-4, ofPosition: 2e-6 };
/** As a share of its distance from the origin and of its face's size, an edge this short has collapsed. */
const collapsedEdge = 1e-13;

export function joinBlocks(mesh: FacedMesh): FacedMesh {
  const { dimensions, faceCount, faceStart, faceCells, faceLabel, labels } = mesh;
  // A face that has a boundary condition is joined to none, since it may be one side of a thin wall.
  const isSeam = (face: number): boolean =>
    faceCells[2 * face + 1] === noCell && (faceLabel[face] === noLabel || labels[faceLabel[face]].provisional === true);
  const standIn = weld(mesh, isSeam);
  const corners = mesh.faceNodes.map((node) => standIn[node]);
  const seams = new FaceTable(dimensions, standIn.length, faceCount, corners.length);
  const faces = new ElementCollector(faceCount, corners.length);
  const [cells, keptLabels] = [new GrowingArray(Int32Array, 2 * faceCount), new GrowingArray(Int32Array, faceCount)];

  for (let face = 0; face < faceCount; face++) {
    if (!seams.hold(corners, faceStart[face], faceStart[face + 1])) continue;
    if (isSeam(face)) {
      const found = seams.find();
      // The table's left cell is here the kept face.
      const twin = found < 0 ? -1 : seams.cells[2 * found];
      if (
        twin >= 0 &&
        seams.opposes(found) &&
        cells.values[2 * twin + 1] === noCell &&
        cells.values[2 * twin] !== faceCells[2 * face]
      ) {
        cells.values[2 * twin + 1] = faceCells[2 * face];
        continue;
      }
      if (found < 0) seams.add(faces.count);
    }
    for (
      let at = faceStart[face], before = corners[faceStart[face + 1] - 1];
      at < faceStart[face + 1];
      before = corners[at++]
    )
      if (corners[at] !== before) faces.nodes.push(corners[at]);
    faces.close();
    cells.push(faceCells[2 * face]);
    cells.push(faceCells[2 * face + 1]);
    keptLabels.push(faceLabel[face]);
  }
  const { start, nodes: faceNodes } = faces.finish();
  const nodes = keepUsedNodes(mesh.nodes, [faceNodes]);
  return {
    ...mesh,
    nodes,
    faceCount: faces.count,
    faceStart: start,
    faceNodes,
    faceCells: cells.finish(),
    faceLabel: keptLabels.finish(),
  };
}

/** Gives the node that stands for each. */
function weld(mesh: FacedMesh, isSeam: (face: number) => boolean): Int32Array {
  const { nodes, faceCount, faceStart, faceNodes, faceLabel, labels } = mesh;
  const standIn = countingFrom(0, nodes.length / 3);
  const [shortest, candidacy] = [new Float64Array(standIn.length).fill(Infinity), new Uint8Array(standIn.length)];
  const distance = (a: number, b: number): number =>
    Math.sqrt(
      (nodes[3 * a] - nodes[3 * b]) ** 2 +
        (nodes[3 * a + 1] - nodes[3 * b + 1]) ** 2 +
        (nodes[3 * a + 2] - nodes[3 * b + 2]) ** 2,
    );
  for (let face = 0; face < faceCount; face++) {
    const [first, end] = [faceStart[face], faceStart[face + 1]];
    const origin = 3 * faceNodes[first];
    const size =
      Math.abs(nodes[origin]) +
      Math.abs(nodes[origin + 1]) +
      Math.abs(nodes[origin + 2]) +
      distance(faceNodes[first], faceNodes[(first + end) >> 1]);
    const seam = isSeam(face) ? 1 + Number(labels[faceLabel[face]]?.code === boundaryCode.interface) : 0;
    for (let at = first, before = faceNodes[end - 1]; at < end; before = faceNodes[at++]) {
      const node = faceNodes[at];
      const length = distance(node, before);
      if (length > collapsedEdge * size) {
        shortest[node] = Math.min(shortest[node], length);
        shortest[before] = Math.min(shortest[before], length);
      } else {
        candidacy[node] ||= 1;
        candidacy[before] ||= 1;
      }
      candidacy[node] = Math.max(candidacy[node], seam);
    }
  }

  const candidates = standIn.filter((node) => candidacy[node] && shortest[node] < Infinity);
  const reaches = Float64Array.from(candidates, (node) => {
    if (candidacy[node] > 1) return tolerance.declared * shortest[node];
    const rounding = tolerance.ofPosition * norm(vectorAt(nodes, node));
    return Math.min(tolerance.most * shortest[node], tolerance.least * shortest[node] + rounding);
  });
  const tree = new PointTree(pickRows(nodes, candidates, 3));
  const [low, high] = [new Float64Array(3), new Float64Array(3)];
  candidates.forEach((node, k) => {
    if (standIn[node] !== node) return;
    for (let axis = 0; axis < 3; axis++)
      [low[axis], high[axis]] = [nodes[3 * node + axis] - reaches[k], nodes[3 * node + axis] + reaches[k]];
    const near: number[] = [];
    tree.collect(low, high, near);
    for (const other of near)
      if (other > k && distance(node, candidates[other]) <= reaches[other]) standIn[candidates[other]] = node;
  });
  return standIn;
}
