/** The linear maps of a reference element, as matrices. */
import { type Dense, denseOf } from '../support/dense.js';
import type { Support } from './layout.js';
import type { Element } from './reference/element.js';
import { latticeOf } from './reference/lattice.js';

/** From an element's rows of one field, and from its face points, to its rows of another. */
export interface LinearMap {
  /** With how many records each of their rows holds. */
  readonly from: readonly [Support, number];
  readonly to: readonly [Support, number];
  readonly own?: Dense;
  readonly lift?: Dense;
  /** Whether what the face points hold goes from left to right. */
  readonly isOutflow?: true;
}

export type MapMaker = (element: Element) => LinearMap;

/** Derivatives come out times the subcells' volumes, as the residuals of finite volumes do. */
const weightsOf = ({ space }: Element): Float64Array => latticeOf(space).volumes;

function alongAxes(
  element: Element,
  columns: number,
  entry: (axis: number, node: number, column: number) => number,
): Dense {
  const weights = weightsOf(element);
  return denseOf(3 * element.nodeCount, columns, (row, column) => {
    const [node, axis] = [Math.floor(row / 3), row % 3];
    return axis < element.dimensions ? weights[node] * entry(axis, node, column) : 0;
  });
}

export const maps = {
  trace: ({ trace }) => ({ from: ['nodes', 1], to: ['sides', 1], own: trace }),
  /** Of fluxes along the reference axes: what leaves through each face point. */
  outflow: ({ trace, faceAreas, dimensions, nodeCount }) => ({
    from: ['nodes', dimensions],
    to: ['sides', 1],
    own: denseOf(
      trace.length,
      dimensions * nodeCount,
      (point, column) => faceAreas[point][column % dimensions] * trace[point][Math.floor(column / dimensions)],
    ),
  }),
  divergence: (element) => {
    const [{ interior, lift, dimensions, nodeCount }, weights] = [element, weightsOf(element)];
    return {
      from: ['nodes', dimensions],
      to: ['nodes', 1],
      own: denseOf(
        nodeCount,
        dimensions * nodeCount,
        (node, column) => weights[node] * interior[column % dimensions][node][Math.floor(column / dimensions)],
      ),
      lift: lift.map((row, node) => row.map((entry) => weights[node] * entry)),
      isOutflow: true,
    };
  },
  /** Along the three reference axes, with the jumps to the faces' common values. */
  derivatives: (element) => {
    const { interior, lift, faceAreas, nodeCount } = element;
    return {
      from: ['nodes', 1],
      to: ['nodes', 3],
      own: alongAxes(element, nodeCount, (axis, node, column) => interior[axis][node][column]),
      lift: alongAxes(element, faceAreas.length, (axis, node, point) => lift[node][point] * faceAreas[point][axis]),
    };
  },
  /** The same, of each element alone. */
  ownDerivatives: (element) => ({
    from: ['nodes', 1],
    to: ['nodes', 3],
    own: alongAxes(element, element.nodeCount, (axis, node, column) => element.slopes[axis][node][column]),
  }),
} satisfies Record<string, MapMaker>;
