/** The element sections of an unstructured CGNS zone. */
import { ElementCollector, type ElementList, pickElements } from '../../mesh/elementMesh.js';
import { GrowingArray } from '../../support/growingArray.js';
import { elementTypes } from '../elementTypes.js';
import { childNamed, childrenLabelled, integersOf, needChild, placeIn, type TreeNode } from '../trees/treeNode.js';

const types = elementTypes({
  point: '2:1',
  line: '3:2 4:3 24:4 40:5',
  triangle: '5:3 6:6 25:9 26:10 41:12 42:15',
  quadrilateral: '7:4 8:8 9:9 27:12 28:16 43:16 44:25',
  tetrahedron: '10:4 11:10 29:16 30:20 45:22 46:34 47:35',
  pyramid: '12:5 21:13 13:14 31:21 32:29 33:30 48:29 49:50 50:55',
  prism: '14:6 15:15 16:18 34:24 35:38 36:40 51:33 52:66 53:75',
  hexahedron: '17:8 18:20 19:27 37:32 38:56 39:64 54:44 55:98 56:125',
});
const [mixed, polygons, polyhedra] = [20, 22, 23];

export interface Section {
  readonly node: TreeNode;
  readonly first: number;
  readonly last: number;
  /** The place in `faces` of each of its elements, or -1. Absent if none is a face. */
  readonly facePlaces?: Int32Array;
}

export interface ZoneLayout {
  readonly dimensions: number;
  readonly firstNode: number;
  readonly nodeCount: number;
  /** Version 3.0 alone put the 13-node pyramid among the older types. */
  readonly shiftsTypes: boolean;
}

export class ZoneElements {
  readonly sections: Section[] = [];
  /** Those of one dimension less than the mesh. */
  readonly faces = new ElementCollector();
  /** For each polyhedron its faces' element numbers, negative for those that point into it. */
  readonly solids = new ElementCollector();
  hasPolygons = false;
  isCurved = false;

  /** Its cells, unless they are polyhedra, go to `cells` by rising element number. */
  constructor(
    zone: TreeNode,
    private readonly layout: ZoneLayout,
    private readonly cells: ElementCollector,
  ) {
    const ranged = childrenLabelled(zone, 'Elements_t').map((node) => ({
      node,
      range: integersOf(needChild(node, 'ElementRange'), 2),
    }));
    for (const { node, range } of ranged.sort((a, b) => a.range[0] - b.range[0])) this.#read(node, range[0], range[1]);
  }

  /** The place in `faces` of an element, or -1. */
  faceOf(element: number): number {
    const section = this.sections.find(({ first, last }) => element >= first && element <= last);
    return section?.facePlaces?.[element - section.first] ?? -1;
  }

  pick(places: Int32Array): ElementList {
    return pickElements(
      this.faces.finish(),
      places.filter((place) => place >= 0),
    );
  }

  #read(node: TreeNode, first: number, last: number): void {
    const { dimensions, firstNode, nodeCount, shiftsTypes } = this.layout;
    if (last < first) return;
    const settled = (type: number): number =>
      !shiftsTypes || type < 13 || type > 21 ? type : type === 13 ? 21 : type - 1;
    const [kind, list] = [settled(node.integers()[0]), needChild(node, 'ElementConnectivity')];
    const [stream, offsets] = [list.integers(), childNamed(node, 'ElementStartOffset')?.integers()];
    const [facePlaces, facesBefore] = [new GrowingArray(Int32Array), this.faces.count];
    const isListed = kind === polygons || kind === polyhedra;
    this.hasPolygons ||= kind === polygons && dimensions === 3;

    for (let element = 0, at = 0; element <= last - first; element++) {
      const type = isListed ? undefined : types.get(kind === mixed ? settled(stream[at++]) : kind);
      const size = isListed ? (offsets ? offsets[element + 1] - offsets[element] : stream[at++]) : type?.nodes;
      if (at > stream.length || (size !== undefined && !(size > 0 && at + size <= stream.length)))
        throw list.fault(`it ends at element ${first + element} of ${first} to ${last}`);
      if (size === undefined)
        throw node.fault(
          `element ${first + element} has the unknown type ${kind === mixed ? stream[at - 1] : kind}`,
          'Export standard or polyhedral cells.',
        );
      const dimension = type?.dimension ?? (kind === polygons ? 2 : 3);
      if (dimension > dimensions) throw node.fault(`a ${dimensions}D base has ${dimension}D elements`);
      const into =
        kind === polyhedra
          ? this.solids
          : dimension === dimensions
            ? this.cells
            : dimension === dimensions - 1
              ? this.faces
              : undefined;
      facePlaces.push(into === this.faces ? into.count : -1);
      for (let corner = 0; into && corner < (type?.corners ?? size); corner++)
        into.nodes.push(
          kind === polyhedra ? stream[at + corner] : firstNode + placeIn(list, stream[at + corner], nodeCount, 'node'),
        );
      into?.close();
      this.isCurved ||= size > (type?.corners ?? size);
      at += size;
    }
    this.sections.push({
      node,
      first,
      last,
      ...(this.faces.count > facesBefore && { facePlaces: facePlaces.finish() }),
    });
  }
}
