/** CGNS: the zones of one base, joined where they meet. */
import { Block } from '../../mesh/blocks.js';
import { type Boundary, ElementCollector, type ElementMesh } from '../../mesh/elementMesh.js';
import { noCell } from '../../mesh/faceMesh.js';
import { withoutSpareNodes } from '../../mesh/spareNodes.js';
import { type FacedMesh, noLabel, type SourceMesh } from '../../mesh/sourceMesh.js';
import { concatenated } from '../../support/arrays.js';
import type { Problem } from '../../support/errors.js';
import { childNamed, childrenLabelled, integersOf, needChild, outsideLink, type TreeNode } from '../trees/treeNode.js';
import { regionsOf } from './boundaries.js';
import { ZoneElements } from './elements.js';
import { type Polyhedra, polyhedraOf, structuredBoundaries, unstructuredBoundaries } from './zones.js';

export function readCgns(root: TreeNode): ElementMesh | FacedMesh {
  const { base, dimensions, zones, warnings } = chooseBase(root);
  const shiftsTypes = Math.round(100 * (childNamed(root, 'CGNSLibraryVersion')?.reals()[0] ?? 0)) === 300;
  const [cells, boundaries, polyhedra] = [new ElementCollector(), [] as Boundary[], [] as Polyhedra[]];
  const [coordinates, cellCounts] = [[] as Float64Array[], [] as number[]];
  let [firstNode, inBlocks, isCurved] = [0, zones.length > 1, false];

  for (const zone of zones) {
    const isStructured = needChild(zone, 'ZoneType').text() === 'Structured';
    const sizes = [...integersOf(zone, isStructured ? 3 * dimensions : 3)];
    const block = new Block(sizes.slice(0, dimensions), firstNode);
    const layout = { dimensions, firstNode, nodeCount: isStructured ? block.nodeCount : sizes[0], shiftsTypes };
    coordinates.push(readCoordinates(zone, layout.nodeCount, dimensions));
    const [regions, before] = [regionsOf(base, zone), cells.count];
    inBlocks ||= isStructured || regions.some(({ label }) => label.provisional);
    firstNode += layout.nodeCount;
    if (isStructured) {
      if (block.dimensions !== dimensions)
        throw zone.fault(`a block of ${block.sizes.join(' by ')} nodes has no cells`);
      block.addCells(cells);
      boundaries.push(...structuredBoundaries(zone, block, regions));
      cellCounts.push(cells.count - before);
      continue;
    }
    const elements = new ZoneElements(zone, layout, cells);
    isCurved ||= elements.isCurved;
    cellCounts.push(sizes[1]);
    if (cells.count === before && elements.hasPolygons)
      polyhedra.push(polyhedraOf(zone, elements, regions, layout, sizes[1]));
    else if (cells.count - before === sizes[1]) boundaries.push(...unstructuredBoundaries(elements, regions, layout));
    else if (elements.solids.count === 0) throw zone.fault(`it has ${cells.count - before} of its ${sizes[1]} cells`);
    if (cells.count > 0 && (polyhedra.length > 0 || elements.solids.count > 0))
      throw zone.fault(
        'polyhedra (NFACE_n) beside standard cells are not supported',
        'Export every cell as a polyhedron.',
      );
  }

  const shared: SourceMesh = {
    dimensions,
    nodes: concatenated(coordinates),
    inBlocks,
    warnings,
    ...(zones.length > 1 && {
      cellZone: concatenated(cellCounts.map((count, k) => new Int32Array(count).fill(k + 1))),
      cellZoneNames: new Map(zones.map(({ name }, k) => [k + 1, name])),
    }),
  };
  if (polyhedra.length > 0) return { ...shared, ...joinPolyhedra(polyhedra), mayHaveHoles: true };
  const mesh = { ...shared, cells: cells.finish(), boundaries };
  return isCurved ? withoutSpareNodes(mesh) : mesh;
}

/** The first of those with the most dimensions, since others may hold surfaces or particles. */
function chooseBase(root: TreeNode): { base: TreeNode; dimensions: 2 | 3; zones: TreeNode[]; warnings: Problem[] } {
  const bases = childrenLabelled(root, 'CGNSBase_t')
    .map((base) => ({ base, dimensions: base.integers()[0], zones: childrenLabelled(base, 'Zone_t') }))
    .filter(({ zones }) => zones.length > 0)
    .sort((a, b) => b.dimensions - a.dimensions);
  if (bases.length === 0) throw root.fault('there is no CGNS base with a zone', 'Name the file that holds the grid.');
  const [{ base, dimensions, zones }, ...others] = bases;
  if (dimensions !== 2 && dimensions !== 3)
    throw base.fault(`its cells have ${dimensions} dimensions`, 'Export a 2D or 3D mesh.');
  const warnings = others
    .filter((other) => other.dimensions === dimensions)
    .flatMap(
      (other) =>
        other.base.fault(
          `this base is left out, since '${base.name}' comes first`,
          'Put the zones that are wanted in one base.',
        ).problems,
    );
  const links = [
    ...childrenLabelled(base, outsideLink),
    ...zones.flatMap((zone) => childrenLabelled(zone, outsideLink).filter(({ name }) => /^Zone(BC|Grid)/.test(name))),
  ];
  for (const link of links)
    warnings.push(
      ...link.fault('this link to another file is left out', 'If it is part of the mesh, export one whole file.')
        .problems,
    );
  const units = [childNamed(zones[0], 'GridCoordinates'), zones[0], base]
    .map((node) => childNamed(node, 'DimensionalUnits'))
    .find(Boolean);
  const length =
    units && /(Centimeter|Millimeter|Foot|Inch)/.exec(String.fromCharCode(...units.integers().subarray(32, 64)))?.[1];
  if (length)
    warnings.push(
      ...units.fault(
        `the unit of length is the ${length.toLowerCase()}`,
        "It is not converted: use --scale, or the control file's 'scale'.",
      ).problems,
    );
  return { base, dimensions, zones, warnings };
}

function readCoordinates(zone: TreeNode, count: number, dimensions: number): Float64Array {
  const grid = needChild(zone, 'GridCoordinates');
  if (childNamed(grid, 'CoordinateR')) throw grid.fault('the coordinates are not Cartesian', 'Export x, y and z.');
  const columns = ['X', 'Y', 'Z'].map((axis, k) => {
    if (k === 2 && dimensions === 2 && !childNamed(grid, 'CoordinateZ')) return undefined;
    const node = needChild(grid, `Coordinate${axis}`);
    const values = node.reals();
    if (values.length === count) return values;
    throw node.fault(
      `it has ${values.length} values for ${count} nodes`,
      childNamed(grid, 'Rind') && 'Export the grid without rind planes.',
    );
  });
  return new Float64Array(3 * count).map((_, at) => columns[at % 3]?.[Math.floor(at / 3)] ?? 0);
}

function joinPolyhedra(zones: readonly Polyhedra[]): Omit<FacedMesh, keyof SourceMesh> {
  let [cellCount, cornerCount, labelCount] = [0, 0, 0];
  const shifted = zones.map(({ faces, faceCells, faceLabel, labels, cellCount: count }) => {
    const { start, nodes } = faces.finish();
    const own = {
      ends: start.subarray(1).map((end) => end + cornerCount),
      nodes,
      cells: faceCells.map((cell) => (cell === noCell ? cell : cell + cellCount)),
      labels: faceLabel.map((label) => (label === noLabel ? label : label + labelCount)),
    };
    [cellCount, cornerCount, labelCount] = [cellCount + count, cornerCount + nodes.length, labelCount + labels.length];
    return own;
  });
  const faceLabel = concatenated(shifted.map(({ labels }) => labels));
  return {
    cellCount,
    faceCount: faceLabel.length,
    faceStart: concatenated([Uint32Array.of(0), ...shifted.map(({ ends }) => ends)]),
    faceNodes: concatenated(shifted.map(({ nodes }) => nodes)),
    faceCells: concatenated(shifted.map(({ cells }) => cells)),
    faceLabel,
    labels: zones.flatMap(({ labels }) => labels),
  };
}
