/** Gmsh's `.msh`, versions 2.2 and 4.1, text or binary. */
import { type Boundary, ElementCollector, type ElementMesh, groupElements, pickElements } from '../mesh/elementMesh.js';
import { withoutSpareNodes } from '../mesh/spareNodes.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { IdTable } from '../support/idTable.js';
import type { Bytes } from './bytes.js';
import { type ElementType, elementTypes } from './elementTypes.js';
import { binaryNumbers, type Numbers, textNumbers } from './numbers.js';
import { Scanner } from './scanner.js';

const types = elementTypes({
  point: '15:1',
  line: '1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11',
  triangle: '2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 43:36 44:45 45:55 46:66',
  quadrilateral: '3:4 16:8 10:9 39:12 36:16 40:16 41:20 37:25 38:36 47:49 48:64 49:81 50:100 51:121',
  tetrahedron: '4:4 11:10 137:16 29:20 32:22 33:28 30:35 31:56 71:84 72:120 73:165 74:220 75:286',
  pyramid: '7:5 19:13 14:14 125:21 126:29 118:30 127:37 119:55 120:91 121:140',
  prism: '6:6 18:15 13:18 111:24 112:33 90:40 113:42 91:75 106:126 107:196',
  hexahedron: '5:8 17:20 12:27 99:32 100:44 101:56 92:64 93:125 94:216 95:343 96:512 97:729 98:1000',
});
const entityKinds = ['point', 'curve', 'surface', 'volume'];

export function readGmsh(bytes: Bytes): ElementMesh {
  return new GmshReader(new Scanner(bytes)).read();
}

function smallestGroup(groupsOfEntity: ReadonlyMap<number, readonly number[]>, entity: number): number {
  const sizeOf = (group: number): number =>
    [...groupsOfEntity.values()].filter((groups) => groups.includes(group)).length;
  return groupsOfEntity.get(entity)?.toSorted((a, b) => sizeOf(a) - sizeOf(b))[0] ?? 0;
}

class GmshReader {
  #version = 0;
  #isBinary = false;
  #numbers: Numbers;
  /** Version 4 has wider counts and node tags. */
  #size: Numbers['integer'];
  #isCurved = false;
  readonly #points = new GrowingArray(Float64Array);
  readonly #nodeTags = new IdTable();
  /** For each dimension. `groups` has each element's physical group, or 0. */
  readonly #lists = entityKinds.map(() => ({
    elements: new ElementCollector(),
    groups: new GrowingArray(Int32Array),
    entities: new GrowingArray(Int32Array),
    groupsOfEntity: new Map<number, number[]>(),
    names: new Map<number, string>(),
  }));

  constructor(private readonly scanner: Scanner) {
    this.#numbers = textNumbers(scanner);
    this.#size = this.#numbers.integer;
  }

  read(): ElementMesh {
    const { scanner } = this;
    const readers: Record<string, (() => void) | undefined> = {
      $MeshFormat: () => this.#readFormat(),
      $PhysicalNames: () => this.#readNames(),
      $Entities: () => this.#readEntities(),
      $Nodes: () => this.#readNodes(),
      $Elements: () => (this.#version === 2 ? this.#readOldElements() : this.#readElements()),
    };
    while (scanner.hasField()) {
      const name = scanner.word('a section');
      if (!name.startsWith('$') || (this.#version === 0 && !['$MeshFormat', '$Comments'].includes(name)))
        throw scanner.fault(
          this.#version ? 'this belongs to no section' : 'a Gmsh mesh starts with $MeshFormat',
          'Save it from Gmsh again, in version 4.1 or 2.2.',
        );
      if (name === '$PartitionedEntities')
        throw scanner.fault('the mesh is partitioned', 'Unpartition it in Gmsh, and save it again.');
      const [reader, end] = [readers[name], `$End${name.slice(1, 200)}`];
      scanner.skipLine();
      reader?.();
      if (!reader) scanner.skipPast(end);
      else if (scanner.word(end) !== end)
        throw scanner.fault(`${end} should stand here`, 'A count in this section is too small.');
    }
    return this.#finish();
  }

  #readFormat(): void {
    const { scanner } = this;
    const [version, binary, width] = [scanner.number('the version'), scanner.count('0 or 1'), scanner.count('a size')];
    if ((Math.floor(version) !== 2 && version !== 4.1) || (width !== 8 && width !== 4))
      throw scanner.fault(
        `version ${version}, with a size of ${width}, is not supported`,
        'Save it again: gmsh <file> -0 -format msh41',
      );
    [this.#version, this.#isBinary] = [Math.floor(version), binary === 1];
    if (!this.#isBinary) return;
    scanner.skipLine();
    const littleEndian = scanner.binary('int32', true, 'the number 1') === 1;
    this.#numbers = binaryNumbers(scanner, { littleEndian });
    this.#size =
      this.#version === 2
        ? this.#numbers.integer
        : binaryNumbers(scanner, { littleEndian, integer: width === 8 ? 'uint64' : 'uint32' }).integer;
  }

  #readNames(): void {
    const { scanner } = this;
    for (let left = scanner.count('the number of names'); left > 0; left--) {
      const [{ names }, group] = [
        this.#listOf(scanner.count('a dimension')),
        Math.abs(scanner.integer("a group's tag")),
      ];
      names.set(group, scanner.rest().replace(/^"(.*)"$/, '$1'));
    }
  }

  #readEntities(): void {
    const { integer, real } = this.#numbers;
    const tags = (what: string): number[] => Array.from({ length: this.#count(what) }, () => integer('a tag'));
    entityKinds
      .map((kind) => this.#count(`${kind}s`))
      .forEach((count, dimension) => {
        for (let left = count; left > 0; left--) {
          const entity = integer("an entity's tag");
          for (let k = 0; k < (dimension === 0 ? 3 : 6); k++) real('a bound');
          this.#lists[dimension].groupsOfEntity.set(entity, tags('physical groups').map(Math.abs));
          if (dimension > 0) tags('bounding entities');
        }
      });
  }

  #readNodes(): void {
    const [{ scanner }, { integer, real }] = [this, this.#numbers];
    const addTag = (): void => {
      const [known, tag] = [this.#nodeTags.ids.length, this.#size("a node's tag")];
      if (tag !== (tag | 0) || this.#nodeTags.placeOf(tag) !== known)
        throw scanner.fault(`the node tag ${tag} comes twice, or is too large`);
    };
    const addPoint = (): void => {
      for (let axis = 0; axis < 3; axis++) this.#points.push(real('a coordinate'));
    };
    if (this.#version === 2) {
      for (let left = this.#oldCount('nodes'); left > 0; left--) {
        addTag();
        addPoint();
      }
      return;
    }
    for (let blocks = this.#blockCount(); blocks > 0; blocks--) {
      const [dimension, , parametric] = ['a dimension', "an entity's tag", '0 or 1'].map(integer);
      const count = this.#count('nodes');
      for (let k = 0; k < count; k++) addTag();
      for (let k = 0; k < count; k++) {
        addPoint();
        for (let left = parametric ? dimension : 0; left > 0; left--) real('a parameter');
      }
    }
  }

  #readElements(): void {
    const { integer } = this.#numbers;
    for (let blocks = this.#blockCount(); blocks > 0; blocks--) {
      const [, entity, code] = ['a dimension', "an entity's tag", 'an element type'].map(integer);
      const type = this.#typeOf(code);
      const group = smallestGroup(this.#lists[type.dimension].groupsOfEntity, entity);
      for (let left = this.#count('elements'); left > 0; left--) {
        this.#size("an element's tag");
        this.#addElement(type, group, entity);
      }
    }
  }

  /** In binary, a type and a number of tags head each run of elements. */
  #readOldElements(): void {
    const { integer } = this.#numbers;
    for (let left = this.#oldCount('elements'), inRun = 0, code = 0, tagCount = 0; left > 0; left--, inRun--) {
      if (this.#isBinary && inRun <= 0)
        [code, inRun, tagCount] = ['an element type', 'a number of elements', 'a number of tags'].map(integer);
      integer("an element's tag");
      if (!this.#isBinary) [code, tagCount] = [integer('an element type'), integer('a number of tags')];
      const tags = [0, 0];
      for (let k = 0; k < tagCount; k++) tags[Math.min(k, 2)] = integer('a tag');
      this.#addElement(this.#typeOf(code), Math.abs(tags[0]), tags[1]);
    }
  }

  #addElement({ dimension, corners, nodes }: ElementType, group: number, entity: number): void {
    const { elements, groups, entities } = this.#lists[dimension];
    for (let k = 0; k < nodes; k++) {
      const tag = this.#size('a node tag');
      const node = this.#nodeTags.placeOf(tag | 0);
      if (3 * node >= this.#points.length || tag !== (tag | 0)) throw this.scanner.fault(`there is no node ${tag}`);
      if (k < corners) elements.nodes.push(node);
    }
    elements.close();
    groups.push(group);
    entities.push(entity);
    this.#isCurved ||= nodes > corners;
  }

  #finish(): ElementMesh {
    const dimensions = this.#lists[3].elements.count > 0 ? 3 : 2;
    const [solid, rim] = [this.#lists[dimensions], this.#lists[dimensions - 1]];
    if (solid.elements.count === 0) {
      const remedy = 'It is truncated, or the volume is in no physical group, so that Gmsh has not saved its cells.';
      throw this.scanner.fault('the file ends without any cells', remedy);
    }
    // Version 2 writes an element once for each of its physical groups, in a row.
    const all = solid.elements.finish();
    const isRepeat = (cell: number): boolean =>
      cell > 0 &&
      solid.groups.values[cell] !== solid.groups.values[cell - 1] &&
      String(all.nodes.subarray(all.start[cell - 1], all.start[cell])) ===
        String(all.nodes.subarray(all.start[cell], all.start[cell + 1]));
    const kept = countingFrom(0, solid.elements.count).filter((cell) => !isRepeat(cell));
    const cellZone = pickRows(solid.groups.finish(), kept);

    // Without physical groups, each of the model's own surfaces is a zone.
    const isGrouped = rim.groups.finish().some(Boolean);
    const boundaries = groupElements(rim.elements.finish(), (isGrouped ? rim.groups : rim.entities).finish())
      .filter(({ id }) => id !== 0)
      .map(({ id, faces }): Boundary => ({
        faces,
        zone: id,
        name: (isGrouped && rim.names.get(id)) || `${entityKinds[dimensions - 1]}_${id}`,
        provisional: !isGrouped,
      }));
    const { file } = this.scanner.bytes;
    const overlap = [solid, rim].flatMap(({ groupsOfEntity, names }) =>
      [...groupsOfEntity.values()]
        .filter((groups) => groups.length > 1)
        .map((groups) => groups.map((id) => `'${names.get(id) ?? id}'`).join(' and ')),
    )[0];
    const remedy = `The ${overlap ? 'smallest' : 'first'} group keeps them. Check that this is meant.`;
    const message = `some elements are in several physical groups${overlap ? `, such as ${overlap}` : ''}`;
    const mesh: ElementMesh = {
      warnings: overlap || kept.length < solid.elements.count ? [{ file, message, remedy }] : [],
      dimensions,
      nodes: this.#points.finish(),
      cells: kept.length < solid.elements.count ? pickElements(all, kept) : all,
      boundaries,
      ...(cellZone.some(Boolean) && { cellZone, cellZoneNames: solid.names }),
    };
    return this.#isCurved ? withoutSpareNodes(mesh) : mesh;
  }

  #listOf(dimension: number): { names: Map<number, string> } {
    if (dimension > 3) throw this.scanner.fault(`nothing has ${dimension} dimensions`);
    return this.#lists[dimension];
  }

  #typeOf(code: number): ElementType {
    const type = types.get(code);
    if (!type)
      throw this.scanner.fault(`the element type ${code} is unknown`, 'Save the mesh with Mesh.ElementOrder = 1.');
    return type;
  }

  #count(what: string): number {
    return this.scanner.room(this.#size(`the number of ${what}`), 2, what);
  }

  /** It is text even in a binary file. */
  #oldCount(what: string): number {
    const count = this.scanner.room(this.scanner.count(`the number of ${what}`), 8, what);
    this.scanner.skipLine();
    return count;
  }

  #blockCount(): number {
    const count = this.#count('blocks');
    for (const what of ['a total', 'the least tag', 'the greatest tag']) this.#size(what);
    return count;
  }
}
