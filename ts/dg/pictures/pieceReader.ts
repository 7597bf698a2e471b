/** Reads a high-order solution by the cells and faces of its pieces, each of which shows the polynomial at its centre. */
import type { Field } from '../../device/device.js';
import type { CellQuantity, CellSelection, FaceSelection, Solution } from '../../fv/flowReader.js';
import type { LocalMesh, Patch } from '../../mesh/localMesh.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { vectorAt } from '../../support/vector.js';
import { ElementReader } from '../elementReader.js';
import type { NodalScheme } from '../nodalScheme.js';
import type { Group } from '../layout.js';
import { selectPieceFaces } from './pieceFaces.js';
import { cutIntoPieces, type Pieces } from './pieceMesh.js';
import { PieceSpots } from './pieceSpots.js';
import type { NodeRows, SpotReader } from './spots.js';

const batchPieces = 1 << 14;

/** It takes the patches of either mesh. */
export class PieceReader extends ElementReader {
  readonly #pieces: Pieces;
  readonly #spots: ReadonlyMap<Group, PieceSpots>;

  /** Collective. */
  constructor(
    private readonly reader: SpotReader,
    scheme: NodalScheme,
    solution: Solution,
    statistics?: Field,
  ) {
    super(scheme, solution, statistics);
    this.#pieces = cutIntoPieces(scheme.place.communicator, this.subcells);
    this.#spots = new Map(this.subcells.layout.groups.map((group) => [group, new PieceSpots(group.element)]));
  }

  get mesh(): LocalMesh {
    return this.#pieces.mesh;
  }

  override *cellBatches(): Iterable<CellSelection> {
    const [all, { cellCount }] = [this.nodes.everyCell(), this.mesh];
    const fetched: Partial<Record<CellQuantity, Float64Array>> = {};
    const choose = (rows: Int32Array): Pick<CellSelection, 'read'> => ({
      read(quantity) {
        const values = (fetched[quantity] ??= all.read(quantity));
        return pickRows(values, rows, values.length / all.cells.length);
      },
    });
    for (let first = 0; first < cellCount; first += batchPieces) {
      const cells = countingFrom(first, Math.min(batchPieces, cellCount - first));
      yield this.selectCells(cells, this.reader.nodesOf(pickRows(this.#pieces.elementOf, cells), choose));
    }
  }

  override selectCells(cells: Int32Array, nodes?: NodeRows): CellSelection {
    const [{ elementOf, firstPiece }, spotsOf] = [this.#pieces, this.#spotsOf];
    const elements = pickRows(elementOf, cells);
    const spots = Array.from(elements, (element, k) => spotsOf(element).centres[cells[k] - firstPiece[element]]);
    return this.reader.select(elements, spots, cells, nodes);
  }

  /** At a position within each piece. The `centre` is that place on the element itself, which may be bent. */
  selectWithin(cells: Int32Array, positions: Float64Array): CellSelection {
    const [{ elementOf, firstPiece }, { mapping }] = [this.#pieces, this.subcells];
    const elements = pickRows(elementOf, cells);
    const spots = Array.from(elements, (element, k) =>
      this.#spotsOf(element).within(mapping, element, cells[k] - firstPiece[element], vectorAt(positions, k)),
    );
    return this.reader.select(elements, spots, cells);
  }

  override selectFaces(patches: readonly Patch[]): FaceSelection {
    const [whole, cut] = [this.subcells.mesh, this.mesh].map((mesh) => this.#among(mesh, patches));
    return selectPieceFaces(this.reader, this.mesh, this.#spotsOf, { whole, cut });
  }

  override pointsOf(patches: readonly Patch[]): Patch[] {
    return super.pointsOf(this.#among(this.subcells.mesh, patches));
  }

  readonly #spotsOf = (element: number): PieceSpots => this.#spots.get(this.subcells.layout.groupOf(element))!;

  #among(mesh: LocalMesh, patches: readonly Patch[]): Patch[] {
    const lists = [this.subcells.mesh.patches, this.mesh.patches];
    return patches.map((patch) => mesh.patches[Math.max(...lists.map((list) => list.indexOf(patch)))]);
  }
}
