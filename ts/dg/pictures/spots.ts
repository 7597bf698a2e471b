/** Reads the solution's polynomials at places within elements. */
import type { CellQuantity, CellSelection } from '../../fv/flowReader.js';
import { pickRows } from '../../support/arrays.js';
import { IdTable } from '../../support/idTable.js';
import { cross, dot, type Vector, vectorAt } from '../../support/vector.js';
import type { ElementReader } from '../elementReader.js';
import { type Outline, placesOn } from '../mapping.js';
import type { Element } from '../reference/element.js';
import { blend, boundsOf, perturbationBounds } from './blend.js';

/** A place in a reference cell. */
export interface Spot {
  /** A list of one, which `placesOn` knows again. */
  readonly points: readonly [Vector];
  /** Of each node. */
  readonly weights: Float64Array;
  /** The part of the reference cell that it stands for, if not the whole. */
  readonly volume?: number;
}

export function spotAt({ basis }: Element, point: Vector, volume?: number): Spot {
  return { points: [point], weights: basis.values([point])[0], volume };
}

/** The nodes of some elements, one element after another. */
export interface NodeRows {
  readonly rows: Int32Array;
  firstOf(element: number): number;
  read(quantity: CellQuantity): Float64Array;
}

export class SpotReader {
  /** `wallDistance` has a row for each node. */
  constructor(
    readonly elements: ElementReader,
    private readonly wallDistance: Float64Array,
  ) {}

  /** An element may be listed many times. */
  nodesOf(
    elements: Int32Array,
    choose = (rows: Int32Array): Pick<CellSelection, 'read'> => this.elements.nodes.selectCells(rows),
  ): NodeRows {
    const [table, starts] = [new IdTable(), [0]];
    for (const element of elements) table.placeOf(element);
    for (const element of table.ids) starts.push(starts.at(-1)! + this.elementAt(element).nodeCount);
    const rows = this.elements.rowsOf(table.ids);
    const chosen = choose(rows);
    return { rows, firstOf: (element) => starts[table.placeOf(element)], read: (quantity) => chosen.read(quantity) };
  }

  elementAt(cell: number): Element {
    return this.elements.subcells.layout.groupOf(cell).element;
  }

  /** A spot in each of the `elements`. They are known to the reader as `cells`. */
  select(
    elements: Int32Array,
    spots: readonly Spot[],
    cells = elements,
    nodes = this.nodesOf(elements),
  ): Required<CellSelection> {
    const recipe = {
      rows: nodes.rows.length,
      starts: elements.map((element) => nodes.firstOf(element)),
      weights: spots.map(({ weights }) => weights),
    };
    /** Each spot's part of a sum over its element. */
    const sharedOut = (quantity: CellQuantity): Float64Array => {
      const [values, volumes, places] = [nodes.read(quantity), nodes.read('volume'), this.#placesOf(elements, spots)];
      const width = values.length / (recipe.rows || 1);
      const found = new Float64Array(width * spots.length);
      spots.forEach(({ weights, volume }, k) => {
        const [first, end] = [recipe.starts[k], recipe.starts[k] + weights.length];
        const whole = volumes.subarray(first, end).reduce((a, b) => a + b);
        const share = volume === undefined ? 1 : (volume * places.jacobians[k]) / whole;
        for (let at = width * first; at < width * end; at++) found[width * k + (at % width)] += share * values[at];
      });
      return found;
    };
    return {
      cells,
      read: (quantity) => {
        if (quantity === 'centre') return this.#placesOf(elements, spots).positions;
        if (quantity === 'volume' || quantity === 'residual') return sharedOut(quantity);
        const { isPerturbation, model } = this.elements;
        return blend(
          recipe,
          nodes.read(quantity),
          isPerturbation ? perturbationBounds(quantity) : boundsOf(quantity, model),
        );
      },
      wallDistances: () => blend(recipe, pickRows(this.wallDistance, nodes.rows), () => 'notNegative'),
    };
  }

  #placesOf(elements: Int32Array, spots: readonly Spot[]): Record<'positions' | 'jacobians', Float64Array> {
    const [positions, jacobians] = [new Float64Array(3 * spots.length), new Float64Array(spots.length)];
    let outline: Outline;
    spots.forEach(({ points }, k) => {
      if (elements[k] !== elements[k - 1]) outline = this.elements.subcells.mapping.outline(elements[k]);
      const place = placesOn(outline, points);
      positions.set(vectorAt(place, 0), 3 * k);
      jacobians[k] = dot(cross(vectorAt(place, 1), vectorAt(place, 2)), vectorAt(place, 3));
    });
    return { positions, jacobians };
  }
}
