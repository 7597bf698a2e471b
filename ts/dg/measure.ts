/** The geometry of the nodes and face points of a rank's elements. */
import type { Geometry } from '../mesh/geometry.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import { bulk } from '../support/memory.js';
import { type Elements, isOnPlane } from './elements.js';
import type { Group } from './layout.js';
import { placesOn, placeWidth } from './mapping.js';
import { addArea, crossingsAt, crossingWidth, Divergence } from './metrics.js';
import { type Lattice, latticeOf } from './reference/lattice.js';

export interface Measures {
  readonly geometry: Geometry;
  /** Of each node, which is its subcell's centre. */
  readonly positions: Float64Array;
  /** Each row's share in the integral over its cell. */
  readonly weights: Float64Array;
  /** For each row and each reference axis, as `Metrics.areas`. */
  readonly areas: Float64Array;
  /** The cells whose map folds over somewhere. */
  readonly folded: number[];
}

function copyVector(from: Float64Array, start: number, to: Float64Array, item: number, factor = 1): void {
  for (let k = 0; k < 3; k++) to[3 * item + k] = factor * from[start + k];
}

export function measureSubcells(
  elements: Elements,
  graph: MeshGraph,
  facePoints: Uint32Array,
  firstPoint: Uint32Array,
): Measures {
  const { groups } = elements.layout;
  const vectors = (count: number): Float64Array => bulk(Float64Array, 3 * count);
  const positions = vectors(graph.cellCount);
  const measures = {
    geometry: {
      faceArea: vectors(graph.faceCount),
      faceCentre: vectors(graph.faceCount),
      cellCentre: positions,
      cellVolume: bulk(Float64Array, graph.cellCount),
    },
    positions,
    weights: bulk(Float64Array, graph.cellCount),
    areas: vectors(graph.cellCount * groups[0].element.dimensions),
    folded: [],
  };
  let face = 0;
  for (const group of groups) {
    const [lattice, divergence] = [latticeOf(group.element.space), new Divergence(group.element)];
    const ruler = {
      ...elements,
      group,
      lattice,
      divergence,
      graph,
      facePoints,
      integrals: group.element.basis.integrals,
    };
    for (const cell of group.cells) face = measureCell(ruler, measures, cell, face);
  }
  measurePlanes(elements, graph, firstPoint, measures);
  return measures;
}

interface Ruler extends Elements {
  readonly group: Group;
  readonly lattice: Lattice;
  readonly divergence: Divergence;
  readonly integrals: Float64Array;
  readonly graph: MeshGraph;
  readonly facePoints: Uint32Array;
}

/** The faces within it are those from `face` on. Gives the next. */
function measureCell(ruler: Ruler, measures: Measures, cell: number, face: number): number {
  const { layout, mapping, lattice, graph, facePoints } = ruler;
  const [{ element }, { tileRows }, { geometry }] = [ruler.group, layout, measures];
  const outline = mapping.outline(cell);

  const onSides = placesOn(outline, element.facePoints);
  const [sideCrossings, outward] = [crossingsAt(onSides), new Float64Array(3 * element.facePoints.length)];
  const firstSide = layout.firstRow('sides', cell);
  element.faceAreas.forEach((area, point) => {
    addArea(outward, point, area, sideCrossings, point);
    const place = facePoints[firstSide + point * tileRows];
    // The left side speaks for a face point, where it is this rank's.
    if (place % 2 === 1 && graph.faceCells[place - 1] < graph.cellCount) return;
    copyVector(outward, 3 * point, geometry.faceArea, place >> 1, place % 2 === 1 ? -1 : 1);
    copyVector(onSides, placeWidth * point, geometry.faceCentre, place >> 1);
  });

  const atNodes = placesOn(outline, element.basis.nodes);
  const centreCrossings = crossingsAt(atNodes);
  const crossings = centreCrossings.slice();
  ruler.divergence.close(crossings, outward);
  const first = layout.firstRow('nodes', cell);
  let isFolded = false;
  for (let node = 0, row = first; node < element.nodeCount; node++, row += tileRows) {
    const jacobian = crossings[crossingWidth * node + 9];
    isFolded ||= !(jacobian > 0);
    geometry.cellVolume[row] = lattice.volumes[node] * jacobian;
    measures.weights[row] = ruler.integrals[node] * jacobian;
    copyVector(atNodes, placeWidth * node, geometry.cellCentre, row);
    for (let axis = 0; axis < element.dimensions; axis++)
      copyVector(crossings, crossingWidth * node + 3 * axis, measures.areas, element.dimensions * row + axis);
  }
  if (isFolded) measures.folded.push(cell);

  for (const { from, to, area } of lattice.joints) {
    addArea(geometry.faceArea, face, area, centreCrossings, from, 0.5);
    addArea(geometry.faceArea, face, area, centreCrossings, to, 0.5);
    for (let k = 0; k < 3; k++)
      geometry.faceCentre[3 * face + k] = 0.5 * (atNodes[placeWidth * from + k] + atNodes[placeWidth * to + k]);
    face++;
  }
  return face;
}

/** Each subcell of a 2D case has a face on both planes. */
function measurePlanes(elements: Elements, graph: MeshGraph, firstPoint: Uint32Array, { geometry }: Measures): void {
  const { mesh, cells, mapping, layout } = elements;
  for (let face = mesh.interiorFaceCount; face < mesh.faceCount; face++) {
    if (!isOnPlane(elements, face)) continue;
    const cell = mesh.faceCells[2 * face];
    const { offsets, basis } = mapping.straightOutline(cell);
    const depth = offsets.subarray((3 * basis.nodes.length) / 2, (3 * basis.nodes.length) / 2 + 3);
    const way = layout.groupOf(cell).element.sides[cells.sideNumbers[2 * face]].normal[2];
    const squared = depth[0] ** 2 + depth[1] ** 2 + depth[2] ** 2;
    for (let point = firstPoint[face]; point < firstPoint[face + 1]; point++) {
      const row = graph.faceCells[2 * point];
      copyVector(depth, 0, geometry.faceArea, point, (way * geometry.cellVolume[row]) / squared);
      for (let k = 0; k < 3; k++)
        geometry.faceCentre[3 * point + k] = geometry.cellCentre[3 * row + k] + 0.5 * way * depth[k];
    }
  }
}
