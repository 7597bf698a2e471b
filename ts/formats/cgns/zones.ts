/** The labelled faces of a CGNS zone, whether it is structured, of standard elements or of polyhedra. */
import { type Block, sideNames } from '../../mesh/blocks.js';
import { type Boundary, type ElementCollector, type ElementList, noElements } from '../../mesh/elementMesh.js';
import { noCell } from '../../mesh/faceMesh.js';
import { type FacedMesh, type Label, noLabel } from '../../mesh/sourceMesh.js';
import { countingFrom } from '../../support/arrays.js';
import { childNamed, integersOf, needChild, placeIn, type TreeNode } from '../trees/treeNode.js';
import type { Region } from './boundaries.js';
import type { Section, ZoneElements, ZoneLayout } from './elements.js';

/** Sides that nothing covers and that meet no other block become zones of their own. */
export function structuredBoundaries(zone: TreeNode, block: Block, regions: readonly Region[]): Boundary[] {
  const given = regions.map(({ label, points, isRange, location }): Boundary => {
    const [values, width] = [points.integers(), points.extents[0]];
    if (!(width === 2 || width === 3) || values.length % width !== 0 || (isRange && values.length !== 2 * width))
      throw points.fault(`its shape is ${points.extents.join(' by ')}, which does not suit a block`);
    const corners = Array.from({ length: values.length / width }, (_, k) =>
      Array.from(values.subarray(width * k, width * (k + 1)), (index) => index - 1),
    );
    const outside = corners.find((corner) => !block.holds(corner));
    if (outside)
      throw points.fault(
        `(${outside.map((index) => index + 1).join(', ')}) is outside the block of ${block.sizes.join(' by ')}`,
      );
    if (!isRange && location !== 'Vertex')
      throw points.fault(`a list at ${location} is not supported in a structured zone`, 'Write it as a range.');
    if (!isRange)
      return { ...label, faces: noElements, nodeSet: Int32Array.from(corners, (corner) => block.nodeAt(corner)) };
    const [from, to] = location === 'Vertex' ? corners : aroundFaces(block, corners, location);
    return { ...label, faces: block.patch(from, to) };
  });
  return [
    ...given,
    ...sideNames.map((side, k) => ({ name: `${zone.name}_${side}`, provisional: true, faces: block.side(k) })),
  ];
}

/** The nodes at the corners of a range that counts faces, or the cells beside them. */
function aroundFaces({ sizes }: Block, [from, to]: readonly number[][], location: string): number[][] {
  const isEnd = (axis: number): boolean =>
    from[axis] === to[axis] && (from[axis] === 0 || from[axis] >= sizes[axis] - 2);
  const ends = [...from.keys()].filter(isEnd);
  const named = 'IJK'.indexOf(location[0]);
  const normal =
    named >= 0
      ? named
      : (ends.find((axis) => from[axis] === sizes[axis] - 1) ?? ends.find((axis) => sizes[axis] > 2) ?? ends[0]);
  const plane = from[normal] === 0 ? 0 : sizes[normal] - 1;
  return [
    from.map((index, axis) => (axis === normal ? plane : Math.min(index, to[axis]))),
    from.map((index, axis) => (axis === normal ? plane : Math.min(Math.max(index, to[axis]) + 1, sizes[axis] - 1))),
  ];
}

/** Faces as places among the zone's, and nodes as the mesh's. */
interface Members {
  readonly label: Label;
  readonly places: Int32Array;
  readonly nodeSet?: Int32Array;
}

/** Whether each of the nodes is on a face that has no others. */
function areWholeFaces(given: Int32Array, { start, nodes }: ElementList): boolean {
  const [all, left] = [new Set(given), new Set(given)];
  for (let face = 1; face < start.length; face++) {
    if (!all.has(nodes[start[face - 1]])) continue;
    const ring = nodes.subarray(start[face - 1], start[face]);
    if (ring.every((node) => all.has(node))) for (const node of ring) left.delete(node);
  }
  return left.size === 0;
}

/** Sections of faces that no region covers become zones of their own. */
function membersOf(
  elements: ZoneElements,
  regions: readonly Region[],
  { firstNode, nodeCount }: ZoneLayout,
): Members[] {
  const sections = elements.sections.filter(
    (section): section is Required<Section> => section.facePlaces !== undefined,
  );
  const lastElement = elements.sections.reduce((most, { last }) => Math.max(most, last), nodeCount);
  const lists = regions.map((region) => {
    const { points, isRange } = region;
    let values = isRange ? integersOf(points, 2).sort() : points.integers();
    if (isRange)
      values = countingFrom(
        values[0],
        1 + placeIn(points, values[1], lastElement, 'element') - placeIn(points, values[0], lastElement, 'element'),
      );
    return { ...region, values, places: values.map((element) => elements.faceOf(element)) };
  });
  // Some programs leave out the location of their lists of elements, which then pass for nodes.
  const listElements = lists.some(
    ({ label, location, values, places }) =>
      location === 'Vertex' &&
      !label.provisional &&
      !places.includes(-1) &&
      !areWholeFaces(
        values.map((node) => firstNode + node - 1),
        elements.faces.finish(),
      ),
  );
  const given = lists.map(({ label, points, location, values, places }): Members => {
    if (location !== 'Vertex' || values.some((value) => value > nodeCount) || (listElements && !places.includes(-1))) {
      // A condition on cells or on edges says nothing of the boundary.
      if (values.every((element, k) => places[k] < 0 && element >= 1 && element <= lastElement))
        return { label: { ...label, provisional: true }, places: new Int32Array() };
      if (places.includes(-1) && !label.provisional)
        throw points.fault(`element ${values[places.indexOf(-1)]} is not a face`);
      return { label, places };
    }
    const namesake = sections.find(({ node }) => node.name === label.name);
    if (namesake) return { label, places: namesake.facePlaces };
    return {
      label,
      places: new Int32Array(),
      nodeSet: values.map((node) => firstNode + placeIn(points, node, nodeCount, 'node')),
    };
  });
  return [
    ...given,
    ...sections.map(({ node, facePlaces }) => ({ label: { name: node.name, provisional: true }, places: facePlaces })),
  ];
}

export function unstructuredBoundaries(
  elements: ZoneElements,
  regions: readonly Region[],
  layout: ZoneLayout,
): Boundary[] {
  return membersOf(elements, regions, layout).map(({ label, places, nodeSet }) => ({
    ...label,
    faces: elements.pick(places),
    nodeSet,
  }));
}

export type Polyhedra = Pick<FacedMesh, 'cellCount' | 'faceCells' | 'faceLabel' | 'labels'> & {
  readonly faces: ElementCollector;
};

/** Faces know their cells from the cells' lists, or else from their own parents. */
export function polyhedraOf(
  zone: TreeNode,
  elements: ZoneElements,
  regions: readonly Region[],
  layout: ZoneLayout,
  cellCount: number,
): Polyhedra {
  const { faces, solids, sections } = elements;
  if (cellCount > faces.count) throw zone.fault(`${faces.count} faces cannot enclose ${cellCount} cells`);
  const faceCells = new Int32Array(2 * faces.count).fill(noCell);
  const { start, nodes: numbers } = solids.finish();
  if (solids.count > 0 && solids.count !== cellCount)
    throw zone.fault(`it has ${solids.count} of its ${cellCount} cells`);
  for (let cell = 0; cell < solids.count; cell++) {
    for (let at = start[cell]; at < start[cell + 1]; at++) {
      const face = elements.faceOf(Math.abs(numbers[at]));
      const wanted = 2 * face + Number(numbers[at] < 0);
      // Some programs write no signs. The builder then finds which way each face points.
      const side = faceCells[wanted] === noCell ? wanted : wanted ^ 1;
      if (faceCells[side] !== noCell)
        throw zone.fault(`cell ${cell + 1} names element ${numbers[at]}, which is no face, or has two cells already`);
      faceCells[side] = cell;
    }
  }
  for (const { node, facePlaces } of solids.count === 0 ? sections : []) {
    if (!facePlaces) continue;
    const parents = childNamed(node, 'ParentData') ?? needChild(node, 'ParentElements');
    const values = parents.integers();
    for (const side of [0, 1]) {
      facePlaces.forEach((face, k) => {
        const cell = values[side * facePlaces.length + k];
        if (cell !== 0)
          faceCells[2 * face + side] = placeIn(
            parents,
            cell > cellCount ? cell - faces.count : cell,
            cellCount,
            'cell',
          );
      });
    }
  }

  const [members, faceLabel] = [membersOf(elements, regions, layout), new Int32Array(faces.count).fill(noLabel)];
  const list = faces.finish();
  const isOuter = (face: number): boolean => faceCells[2 * face] === noCell || faceCells[2 * face + 1] === noCell;
  const rank = ({ label, nodeSet }: Members): number => (label.provisional ? Infinity : (nodeSet?.length ?? 0));
  for (const [label, { places, nodeSet }] of [...members.entries()].sort(([, a], [, b]) => rank(a) - rank(b) || 0)) {
    const nodes = new Set(nodeSet);
    const isAmong = (face: number): boolean =>
      isOuter(face) && list.nodes.subarray(list.start[face], list.start[face + 1]).every((node) => nodes.has(node));
    for (const face of nodeSet ? countingFrom(0, faces.count).filter(isAmong) : places)
      if (faceLabel[face] === noLabel) faceLabel[face] = label;
  }
  return { cellCount, faces, faceCells, faceLabel, labels: members.map(({ label }) => label) };
}
