/** STAR-CCM+'s `.ccm` export, whose faces name nodes and cells through maps of ids. */
import { ElementCollector } from '../mesh/elementMesh.js';
import { boundaryCode, noCell } from '../mesh/faceMesh.js';
import { type FacedMesh, type Label, noLabel } from '../mesh/sourceMesh.js';
import { GrowingArray } from '../support/growingArray.js';
import { IdTable } from '../support/idTable.js';
import { childNamed, integersOf, needChild, type TreeNode } from './trees/treeNode.js';

const { wall, inflow, outflow, symmetry, farfield, periodic } = boundaryCode;
const codeOfType: readonly (readonly [RegExp, number])[] = [
  [/^(wall|baffle)/, wall],
  [/^(inlet|stagnation|mass)/, inflow],
  [/^(outlet|pressure)/, outflow],
  [/^sym/, symmetry],
  [/^(free|riemann)/, farfield],
  [/^(cyclic|periodic)/, periodic],
];

const idIn = (node: TreeNode, name: string): number => integersOf(needChild(node, name), 1)[0];

/** The children named `<kind>-<id>`, by rising id. */
function numbered(node: TreeNode | undefined, kind: string): { id: number; node: TreeNode }[] {
  const found = (node?.children() ?? []).filter(({ name }) => new RegExp(`^${kind}-\\d+$`).test(name));
  return found
    .map((child) => ({ id: Number(child.name.slice(kind.length + 1)), node: child }))
    .sort((a, b) => a.id - b.id);
}

export function readCcm(root: TreeNode): FacedMesh {
  const states = needChild(root, 'States');
  const state = childNamed(states, 'default') ?? states.children().at(0) ?? needChild(states, 'default');
  const processors = numbered(state, 'Processor');
  if (processors.length !== 1)
    throw state.fault(`the mesh is in ${processors.length} parts`, 'Export it from a serial session.');
  const processor = processors[0].node;
  const elsewhere = childNamed(processor, 'VerticesFile')?.text() || childNamed(processor, 'TopologyFile')?.text();
  if (elsewhere && !childNamed(root, 'Meshes')?.children().length)
    throw processor.fault(`the mesh is in '${elsewhere}'`, 'Convert that file.');
  const meshes = needChild(root, 'Meshes');
  const vertices = needChild(meshes, `Vertices-${idIn(processor, 'VerticesId')}`);
  const topology = needChild(meshes, `FaceBasedTopology-${idIn(processor, 'TopologyId')}`);
  const problem =
    childNamed(state, 'ProblemDescription') &&
    childNamed(childNamed(root, 'ProblemDescriptions'), `ProblemDescription-${idIn(state, 'ProblemDescription')}`);

  const [coordinates, scale] = [
    needChild(vertices, 'Coordinates'),
    childNamed(vertices, 'ScaleFactor')?.reals()[0] ?? 1,
  ];
  if (coordinates.extents[0] !== 3 || coordinates.extents.length !== 2)
    throw coordinates.fault('the nodes do not have three coordinates', 'Export a 3D mesh.');
  // Seven digits give back the decimal, such as 0.001, that single precision rounded.
  const factor = Number(scale.toPrecision(7));
  const nodes = coordinates.reals().map((value) => factor * value);
  const cells = needChild(topology, 'Cells');
  const cellZone = needChild(cells, 'CellType').integers();
  const [nodeOf, cellOf] = [
    mapOf(root, vertices, nodes.length / 3, 'node'),
    mapOf(root, cells, cellZone.length, 'cell'),
  ];

  const [faces, faceCells, faceLabel] = [
    new ElementCollector(),
    new GrowingArray(Int32Array),
    new GrowingArray(Int32Array),
  ];
  const addFaces = (set: TreeNode, label: number): void => {
    const [count, width] = [idIn(set, 'NumFaces'), label === noLabel ? 2 : 1];
    if (count === 0) return;
    const [list, sides] = [needChild(set, 'Vertices'), needChild(set, 'Cells')];
    const [stream, ids] = [list.integers(), integersOf(sides, width * count)];
    for (let face = 0, at = 0; face < count; face++) {
      const end = at + 1 + stream[at];
      if (!(end > at && end <= stream.length)) throw list.fault(`it ends at face ${face} of ${count}`);
      while (++at < end) faces.nodes.push(nodeOf(stream[at], list));
      faces.close();
      faceCells.push(cellOf(ids[width * face], sides));
      faceCells.push(width === 2 ? cellOf(ids[2 * face + 1], sides) : noCell);
      faceLabel.push(label);
    }
  };
  const inner = childNamed(topology, 'InternalFaces');
  if (inner) addFaces(inner, noLabel);
  const labels = numbered(topology, 'BoundaryFaces').map(({ id, node }, label): Label => {
    addFaces(node, label);
    const region = childNamed(problem, `BoundaryRegion-${id}`);
    const type = childNamed(region, 'BoundaryType')?.text().toLowerCase() ?? '';
    const name = (childNamed(region, 'Label') ?? childNamed(node, 'Label'))?.text() || `region_${id}`;
    return { name, zone: id || undefined, code: codeOfType.find(([pattern]) => pattern.test(type))?.[1] };
  });
  const { start, nodes: faceNodes } = faces.finish();
  const cellZoneNames = new Map(
    numbered(problem, 'CellType').map(({ id, node }) => [id, childNamed(node, 'Label')?.text() || `fluid_${id}`]),
  );
  const found = {
    faceCount: faces.count,
    faceStart: start,
    faceNodes,
    faceCells: faceCells.finish(),
    faceLabel: faceLabel.finish(),
  };
  return { dimensions: 3, nodes, cellCount: cellZone.length, ...found, labels, cellZone, cellZoneNames };
}

/** Gives the place among `count` things of an id that `user` holds. */
function mapOf(root: TreeNode, owner: TreeNode, count: number, thing: string): (id: number, user: TreeNode) => number {
  const map = needChild(needChild(needChild(root, 'Maps'), `Map-${idIn(owner, 'MapId')}`), 'IdMap');
  const table = new IdTable();
  table.placesOf(integersOf(map, count));
  if (table.ids.length < count) throw map.fault(`two ${thing}s have one id`);
  return (id, user) => {
    const place = table.placeOf(id);
    if (place >= count) throw user.fault(`there is no ${thing} ${id}`);
    return place;
  };
}
