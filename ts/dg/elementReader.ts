/** Reads a high-order solution by the mesh's own cells and faces, each of which shows its mean. */
import type { Field } from '../device/device.js';
import { records } from '../device/generated/kernels.js';
import {
  type CellQuantity,
  type CellSelection,
  type FaceSelection,
  FlowReader,
  type Loads,
  type Solution,
  type Throughflow,
} from '../fv/flowReader.js';
import { facesOf, type Patch } from '../mesh/localMesh.js';
import { countingFrom } from '../support/arrays.js';
import { add, norm, scale, unit, type Vector, vectorAt } from '../support/vector.js';
import type { NodalScheme } from './nodalScheme.js';
import type { Subcells } from './subcells.js';

const batchCells = 1 << 12;

export class ElementReader extends FlowReader {
  readonly subcells: Subcells;
  /** Reads by subcells and by their faces, which are the nodes and the face points. */
  readonly nodes: FlowReader;

  constructor(scheme: NodalScheme, solution: Solution, statistics?: Field) {
    super(scheme, solution, statistics);
    this.subcells = scheme.subcells;
    this.nodes = new FlowReader(scheme, solution, statistics);
  }

  override isPlane(patch: Patch): boolean {
    return this.nodes.isPlane(this.pointsOf([patch])[0]);
  }

  override *cellBatches(): Iterable<CellSelection> {
    const [all, { cellCount }] = [this.nodes.everyCell(), this.subcells.mesh];
    const fetched: Partial<Record<CellQuantity, Float64Array>> = {};
    for (let first = 0; first < cellCount; first += batchCells) {
      const cells = countingFrom(first, Math.min(batchCells, cellCount - first));
      const rows = this.rowsOf(cells);
      const read = (quantity: CellQuantity): Float64Array => {
        const values = (fetched[quantity] ??= all.read(quantity));
        return this.#combine(quantity, cells, rows, values, values.length / all.cells.length, rows);
      };
      yield { cells, read };
    }
  }

  override inPassing<Chosen>(choose: () => Chosen): Chosen {
    return this.nodes.inPassing(choose);
  }

  override selectCells(cells: Int32Array): CellSelection {
    const rows = this.rowsOf(cells);
    const [chosen, places] = [this.nodes.selectCells(rows), countingFrom(0, rows.length)];
    const read = (quantity: CellQuantity): Float64Array => {
      const values = chosen.read(quantity);
      return this.#combine(quantity, cells, rows, values, values.length / (rows.length || 1), places);
    };
    return { cells, read };
  }

  /** The cell beside a face stands for the nodes that are nearest to it, so that gradients and y+ are those of the wall. */
  override selectFaces(patches: readonly Patch[]): FaceSelection {
    const [faces, points] = [facesOf(patches), this.nodes.selectFaces(this.pointsOf(patches))];
    const [{ firstPoint, mesh }, { FaceShape }] = [this.subcells, records];
    const shapes = points.read('shape');
    const areaOf = (point: number): number => shapes[FaceShape.width * point + FaceShape.area];
    const byArea = (values: Float64Array): Float64Array => {
      const width = values.length / (points.faces.length || 1);
      const means = new Float64Array(width * faces.length);
      let point = 0;
      faces.forEach((face, item) => {
        for (let area = 0, end = point + firstPoint[face + 1] - firstPoint[face]; point < end; point++) {
          const share = areaOf(point) / (area += areaOf(point)) || 0;
          for (let k = 0; k < width; k++)
            means[width * item + k] += share * (values[width * point + k] - means[width * item + k]);
        }
      });
      return means;
    };
    const outlines = byArea(shapes);
    let point = 0;
    faces.forEach((face, item) => {
      let sum: Vector = [0, 0, 0];
      for (const end = point + firstPoint[face + 1] - firstPoint[face]; point < end; point++)
        sum = add(
          sum,
          scale(vectorAt(shapes.subarray(FaceShape.width * point + FaceShape.unitNormal), 0), areaOf(point)),
        );
      outlines.set(unit(sum), FaceShape.width * item + FaceShape.unitNormal);
      outlines[FaceShape.width * item + FaceShape.area] = norm(sum);
    });
    const cells = faces.map((face) => mesh.faceCells[2 * face]);
    const whole = this.selectCells(cells);
    return {
      faces,
      beside: {
        cells,
        read: (quantity) => (isSummed(quantity) ? whole.read(quantity) : byArea(points.beside.read(quantity))),
      },
      read: (quantity) => (quantity === 'shape' ? outlines : byArea(points.read(quantity))),
    };
  }

  override loadsOn(patches: readonly Patch[], basePressure: number, pivot: Vector): () => Loads {
    return this.nodes.loadsOn(this.pointsOf(patches), basePressure, pivot);
  }

  override flowThrough(patches: readonly Patch[]): () => Throughflow {
    return this.nodes.flowThrough(this.pointsOf(patches));
  }

  /** The same patches, among the subcells' faces. */
  pointsOf(patches: readonly Patch[]): Patch[] {
    const { mesh, graph } = this.subcells;
    return patches.map((patch) => graph.patches[mesh.patches.indexOf(patch)]);
  }

  /** Those of the nodes of each cell in turn. */
  rowsOf(cells: Int32Array): Int32Array {
    const { layout } = this.subcells;
    const rows = new Int32Array(cells.reduce((count, cell) => count + layout.groupOf(cell).nodes.rows, 0));
    let at = 0;
    for (const cell of cells) {
      const [first, count] = [layout.firstRow('nodes', cell), layout.groupOf(cell).nodes.rows];
      for (let node = 0; node < count; node++) rows[at++] = first + node * layout.tileRows;
    }
    return rows;
  }

  /** `places` says where in `values` each of the `rows` is. */
  #combine(
    quantity: CellQuantity,
    cells: Int32Array,
    rows: Int32Array,
    values: Float64Array,
    width: number,
    places: Int32Array,
  ): Float64Array {
    const { layout, weights } = this.subcells;
    const found = new Float64Array(width * cells.length);
    let at = 0;
    cells.forEach((cell, item) => {
      const end = at + layout.groupOf(cell).nodes.rows;
      const volume = rows.subarray(at, end).reduce((sum, row) => sum + weights[row], 0);
      for (; at < end; at++) {
        const share = isSummed(quantity) ? 1 : weights[rows[at]] / volume;
        for (let k = 0; k < width; k++) found[width * item + k] += share * values[width * places[at] + k];
      }
    });
    return found;
  }
}

const isSummed = (quantity: CellQuantity): boolean => quantity === 'volume' || quantity === 'residual';
