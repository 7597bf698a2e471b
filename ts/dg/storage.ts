/**
 * Polynomials in a checkpoint. An array has each cell's mean under its own name, as finite volumes would write it, and
 * beside that the values at the cell's nodes and what those nodes are. So a run of any order can read that of any other.
 */
import { type HighOrder, type NodalSets, usualNodes } from '../config/case.js';
import type { Atmosphere } from '../device/generated/kernels.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import { flowWidth } from '../fv/finiteVolume.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';
import { pickRows } from '../support/arrays.js';
import { meansOf, restoreMeans, statesOnNodes } from './means.js';
import type { Interpolation } from './reference/basis.js';
import { blend, type Bounds, boundsOf, perturbationBounds, unbounded } from './pictures/blend.js';
import { conversion } from './reference/element.js';
import { interpolationOn } from './reference/nodes.js';
import type { Subcells } from './subcells.js';

/** Their places are stored: released ones must not change. */
const setNames = ['legendre', 'lobatto', 'even', 'shunnHam'] as const;
const setKeys = ['line', 'triangle', 'tetrahedron', 'pyramid'] as const;

/** That of the solution itself. */
export const polynomialsPart = 'polynomials';

export class Storage {
  /** Of any cell of the mesh. */
  readonly #mostNodes: number;

  /** Collective. */
  constructor(
    communicator: Communicator,
    private readonly subcells: Subcells,
    private readonly settings: HighOrder,
    private readonly holdsSound: boolean,
    private readonly atmosphere?: Atmosphere,
  ) {
    const own = Math.max(...subcells.layout.groups.map(({ nodes }) => nodes.rows));
    [this.#mostNodes] = allReduce(communicator, 'maximum', [own]);
  }

  /** A part whose arrays have a row for each node. */
  around(part: Stateful): Stateful {
    const { partName, tiedToProblem, tiedToFlow } = part;
    return {
      partName,
      tiedToProblem,
      tiedToFlow,
      save: (writer) =>
        part.save({
          ...writer,
          array: (name, _over, width, values) => {
            writer.array(name, 'cells', width, meansOf(this.subcells, values, width));
            this.write(writer, name, width, values);
          },
        }),
      restore: (reader, cycle) =>
        part.restore(
          {
            ...reader,
            array: (name, over, width) => {
              const means = reader.array(name, over, width);
              return this.read(reader, partName, name, means, width) ?? this.#spread(partName, means, width);
            },
          },
          cycle,
        ),
    };
  }

  /** Collective. */
  write(writer: PartWriter, name: string, width: number, values: Float64Array): void {
    const [{ mesh, layout }, { order, nodes }] = [this.subcells, this.settings];
    const stored = new Float64Array(mesh.cellCount * this.#mostNodes * width);
    for (const { element, cells } of layout.groups) {
      const toStored = converter(element.basis, interpolationOn(element.space, nodes));
      for (const cell of cells) {
        const first = layout.firstRow('nodes', cell);
        const rows = new Int32Array(element.nodeCount).map((_, node) => first + node * layout.tileRows);
        stored.set(toStored(pickRows(values, rows, width)), width * this.#mostNodes * cell);
      }
    }
    const sets = setKeys.map((key) => setNames.indexOf(nodes[key]));
    const flat = Number(layout.groups[0].element.space.flat);
    writer.list(`${name} basis`, Float64Array.of(order, flat, this.#mostNodes, ...sets));
    writer.array(`${name} nodes`, 'cells', this.#mostNodes * width, stored);
  }

  /** Collective. A row for each node, unless only means were stored. */
  read(
    reader: PartReader,
    partName: string,
    name: string,
    means: Float64Array,
    width: number,
  ): Float64Array | undefined {
    if (!reader.has(`${name} nodes`)) return undefined;
    const [order, flat, mostNodes, ...places] = reader.list(`${name} basis`);
    const sets = Object.fromEntries(setKeys.map((key, k) => [key, setNames[places[k]]])) as unknown as NodalSets;
    const { layout, graph } = this.subcells;
    // A 2D case puts each cell's base on a plane, and so numbers its corners in another way.
    if (Boolean(flat) !== layout.groups[0].element.space.flat) return undefined;
    const stored = reader.array(`${name} nodes`, 'cells', mostNodes * width);
    const values = new Float64Array(width * graph.cellCount);
    const bounds = this.holdsSound
      ? perturbationBounds(partName === 'averages' ? 'statistics' : 'state')
      : boundsIn(partName);
    for (const { element, cells } of layout.groups) {
      const from = interpolationOn({ ...element.space, order }, sets);
      const usual = interpolationOn(from.space, usualNodes);
      const [toUsual, toOwn] = [converter(from, usual), converter(usual, element.basis, bounds)];
      for (const cell of cells) {
        const own = stored.subarray(width * mostNodes * cell, width * (mostNodes * cell + from.nodes.length));
        const [first, found] = [layout.firstRow('nodes', cell), toOwn(toUsual(own))];
        for (let node = 0; node < element.nodeCount; node++)
          values.set(found.subarray(width * node, width * (node + 1)), width * (first + node * layout.tileRows));
      }
    }
    // The projection is the reference cell's, which conserves nothing in a warped one.
    if (order > this.settings.order) restoreMeans(this.subcells, values, means, bounds);
    layout.forIdleRows((row, model) => values.copyWithin(width * row, width * model, width * (model + 1)));
    return values;
  }

  #spread(partName: string, means: Float64Array, width: number): Float64Array {
    return holdsStates(partName)
      ? statesOnNodes(this.subcells, means, width, this.atmosphere)
      : pickRows(means, this.subcells.cellOfRow, width);
  }
}

const holdsStates = (partName: string): boolean => partName === 'dualTime' || partName === polynomialsPart;

/** For the rows of one element. */
function converter(from: Interpolation, to: Interpolation, bounds = unbounded): (rows: Float64Array) => Float64Array {
  if (String(from.nodes) === String(to.nodes)) return (rows) => rows;
  const weights = conversion(from, to);
  const mix = { rows: from.nodes.length, starts: new Int32Array(weights.length), weights };
  return (rows) => blend(mix, rows, bounds);
}

/** Of a part's arrays. The first of a turbulence model's variables may be negative. */
function boundsIn(partName: string): Bounds {
  if (partName === 'averages') return boundsOf('statistics');
  if (!holdsStates(partName)) return () => 'held';
  return (column) => (column === flowWidth ? undefined : boundsOf('state', 'sst')(column));
}
