/** The linear maps of a rank's elements, on the device. They serve any equations. */
import { type Device, type Field, type Indices, type Kernel, type Range } from '../device/device.js';
import {
  applyLines,
  applyOperators,
  type Joints,
  type ApplyLines,
  type Lines,
  type Sparse,
  type Strip,
} from '../device/generated/kernels.js';
import { inPlane } from '../fv/plane.js';
import type { Communicator } from '../parallel/communicator.js';
import { Halo } from '../parallel/halo.js';
import { inverse, turn } from '../support/motion.js';
import { add, dot, norm, type Vector, vectorAt } from '../support/vector.js';
import type { Group, Layout } from './layout.js';
import { type MapMaker, maps } from './linearMaps.js';
import { noOperator, uploadNumbers, uploadSparse } from './sparse.js';
import type { Subcells, SubcellShapes } from './subcells.js';
import { linesOf } from './reference/lines.js';

const lineMaps = new Map<MapMaker, ApplyLines['map']>(
  (['trace', 'outflow', 'divergence', 'derivatives'] as const).map((name) => [maps[name], name]),
);

export interface Operands {
  readonly from?: Field;
  readonly faces?: Field;
  readonly result: Field;
  /** Where the result starts, if it is only some of the columns. */
  readonly firstColumn?: number;
}

export interface UploadedMap {
  readonly group: Group;
  readonly own: Sparse;
  readonly lift: Sparse;
  readonly records: readonly [from: number, to: number];
  readonly fromStrip: Strip;
  readonly resultStrip: Strip;
  readonly isOutflow: number;
  readonly range: Range;
}

/** The hexahedra. */
export interface Bundle {
  readonly group: Group;
  readonly lines: Lines;
  readonly range: Range;
}

/** No face of a tidy mesh is along it. */
const leaningWay: Vector = [1, Math.SQRT1_2 - 0.1, Math.PI / 10];

export class Operators {
  readonly layout: Layout;
  /** Over the rows of the elements' sides. */
  readonly halo: Halo;
  readonly sideRows: number;
  readonly dimensions: 2 | 3;
  readonly areas: Field;
  readonly joints: Omit<Joints, 'penalty'>;
  readonly bundle?: Bundle;
  readonly #device: Device;
  readonly #facePoints: Indices;
  readonly #uploaded = new Map<MapMaker, readonly UploadedMap[]>();

  /** `bias` is the size of the joints' leanings. */
  constructor(
    { device, communicator }: { device: Device; communicator: Communicator },
    subcells: Subcells,
    shapes: SubcellShapes,
    { bias, planeNormal }: { bias: number; planeNormal?: Vector },
  ) {
    const [{ layout, graph }, { sideBorder, sideRows, areas }] = [subcells, shapes];
    this.layout = layout;
    this.halo = new Halo(device, communicator, sideBorder);
    this.sideRows = sideBorder.cellCount + sideBorder.ghostCount;
    this.dimensions = layout.groups[0].element.dimensions;
    this.#device = device;
    this.#facePoints = device.uploadIndices(shapes.facePoints);
    // Round-off must not start a flow through the planes, because nothing would damp it.
    for (let k = 0; planeNormal && 3 * k < areas.length; k++)
      areas.set(inPlane(vectorAt(areas, k), planeNormal), 3 * k);
    this.areas = device.allocate(graph.cellCount, 3 * this.dimensions);
    device.upload(this.areas, areas);
    const side = (which: number): Indices =>
      device.uploadIndices(new Int32Array(graph.faceCount).map((_, face) => sideRows[2 * face + which]));
    const leanings = device.allocate(graph.interiorFaceCount, 1);
    device.upload(leanings, findLeanings(subcells, shapes.geometry.faceArea, bias));
    this.joints = { left: side(0), right: side(1), count: graph.interiorFaceCount, leanings };
    for (const group of layout.groups) {
      const tables = linesOf(group.element);
      if (!tables) continue;
      const lines = {
        ...group,
        ...tables,
        dimensions: this.dimensions,
        places: device.uploadIndices(tables.places),
        weights: uploadNumbers(device, tables.weights),
        facePoints: this.#facePoints,
      };
      this.bundle = { group, lines, range: layout.range(group, group.elements) };
    }
  }

  /** One for each group. The first call allocates. */
  upload(make: MapMaker): readonly UploadedMap[] {
    let found = this.#uploaded.get(make);
    if (found) return found;
    found = this.layout.groups.map((group) => {
      const { from, to, own, lift, isOutflow } = make(group.element);
      const [fromStrip, resultStrip] = [from, to].map(([support, records]) => ({
        firstTile: records * group[support].firstTile,
        rows: records * group[support].rows,
      }));
      const [ownRows, liftRows] = [own, lift].map((matrix) =>
        matrix ? uploadSparse(this.#device, matrix) : noOperator,
      );
      return {
        group,
        own: ownRows,
        lift: liftRows,
        records: [from[1], to[1]] as const,
        fromStrip,
        resultStrip,
        isOutflow: Number(isOutflow ?? false),
        range: this.layout.range(group, resultStrip),
      };
    });
    this.#uploaded.set(make, found);
    return found;
  }

  apply(make: MapMaker, operands: Operands): void {
    const [{ from, faces, result, firstColumn = 0 }, map] = [operands, lineMaps.get(make)];
    if (!this.bundle || map === undefined) return this.#applySparse(make, operands);
    const count = (faces ?? result).width;
    const values = { lines: this.bundle.lines, map, count, from, faces, result, firstColumn };
    this.#device.launch(applyLines, values, this.bundle.range);
    this.#applySparse(make, operands, this.bundle.group);
  }

  /** The divergence of fluxes that `alongLines` finds and differentiates in the bundle, and `atNodes` stores elsewhere. */
  diverge(operands: Operands, alongLines: (bundle: Bundle) => void, atNodes: (nodes: Range) => void): void {
    const { bundle, layout } = this;
    for (const group of layout.groups) {
      if (group === bundle?.group) alongLines(bundle);
      else atNodes(layout.range(group, group.nodes));
    }
    if (operands.from) this.#applySparse(maps.divergence, operands, bundle?.group);
  }

  #applySparse(make: MapMaker, { from, faces, result, firstColumn = 0 }: Operands, omitted?: Group): void {
    for (const { group, own, lift, records, fromStrip, resultStrip, isOutflow, range } of this.upload(make)) {
      if (group === omitted) continue;
      const count = from ? from.width / records[0] : faces!.width;
      const values = {
        own,
        lift,
        fromStrip,
        sideStrip: group.sides,
        resultStrip,
        facePoints: this.#facePoints,
        isOutflow,
        count,
        from: from && stacked(from, records[0]),
        faces,
        result: stacked(result, records[1]),
        firstColumn,
      };
      this.#device.launch(applyOperators, values, range);
    }
  }

  /** For a kernel whose places are whole elements. */
  launchOnElements<Values>(kernel: Kernel<Values>, valuesFor: (group: Group, place: number) => NoInfer<Values>): void {
    this.layout.groups.forEach((group, place) =>
      this.#device.launch(kernel, valuesFor(group, place), this.layout.range(group, group.elements)),
    );
  }
}

/** The same memory, with a row for each of the records in a row of `field`. */
function stacked({ address, rows, width }: Field, records: number): Field {
  return { address, rows: rows * records, width: width / records };
}

/** By the way that each face looks, so that they do not depend on numbering. Periodic partners agree by taking both ways. */
function findLeanings({ mesh, firstPoint, graph }: Subcells, faceArea: Float64Array, bias: number): Float64Array {
  const leanings = new Float64Array(graph.interiorFaceCount);
  for (let face = 0; face < mesh.interiorFaceCount; face++) {
    let area: Vector = [0, 0, 0];
    for (let point = firstPoint[face]; point < firstPoint[face + 1]; point++)
      area = add(area, vectorAt(faceArea, point));
    const ghost = mesh.faceCells[2 * face + 1] - mesh.cellCount;
    const motion = ghost < 0 ? undefined : mesh.links.find(({ ghosts }) => ghost < ghosts.end)!.motion;
    const along = dot(motion ? add(area, turn(inverse(motion), area)) : area, leaningWay) / norm(area);
    leanings.fill(Math.abs(along) > 1e-6 ? bias * Math.sign(along) : 0, firstPoint[face], firstPoint[face + 1]);
  }
  return leanings;
}
