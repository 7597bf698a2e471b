/** Moves inner nodes so that the thinnest cells, which set the time step, become thicker. */
import { elementCount, type ElementMesh } from '../mesh/elementMesh.js';
import { facesOfShape, isMirrored } from '../mesh/elementShapes.js';
import { countingFrom } from '../support/arrays.js';

const rounds = 30;
const cellsInRound = 400;

/** The radius of the ball in a simplex, or the like in a quadrilateral's worst corner. Negative if it is mirrored. */
function thicknessOf({ dimensions, nodes, cells }: ElementMesh, cell: number): number {
  const first = cells.start[cell];
  const count = cells.start[cell + 1] - first;
  const at = (corner: number): number => 3 * cells.nodes[first + (corner % count)];
  if (dimensions === 3) {
    let surface = 0;
    let volume = 0;
    for (let face = 0; face < 4; face++) {
      const [a, b, c] = [at(face), at(face + 1), at(face + 2)];
      const [x, y, z] = [crossed(nodes, a, b, c, 1, 2), crossed(nodes, a, b, c, 2, 0), crossed(nodes, a, b, c, 0, 1)];
      surface += Math.sqrt(x * x + y * y + z * z);
      const apex = at(3);
      if (face === 0)
        volume =
          x * (nodes[apex] - nodes[a]) + y * (nodes[apex + 1] - nodes[a + 1]) + z * (nodes[apex + 2] - nodes[a + 2]);
    }
    return volume / surface;
  }
  const length = (a: number, b: number): number =>
    Math.sqrt((nodes[a] - nodes[b]) ** 2 + (nodes[a + 1] - nodes[b + 1]) ** 2);
  let least = Infinity;
  for (let corner = 0; corner < (count === 3 ? 1 : count); corner++) {
    const [a, b, c] = [at(corner), at(corner + 1), at(corner + count - 1)];
    least = Math.min(
      least,
      crossed(nodes, a, b, c, 0, 1) / (length(a, b) + length(a, c) + (count === 3 ? length(b, c) : 0)),
    );
  }
  return least;
}

/** Twice a triangle's area, as seen with axis `u` to the right and `v` upwards. */
function crossed(nodes: Float64Array, a: number, b: number, c: number, u: number, v: number): number {
  return (
    (nodes[b + u] - nodes[a + u]) * (nodes[c + v] - nodes[a + v]) -
    (nodes[b + v] - nodes[a + v]) * (nodes[c + u] - nodes[a + u])
  );
}

/** Of polygons in the xy plane, or of tetrahedra. Gives the least thickness that is left. */
export function thicken(mesh: ElementMesh): number {
  const { dimensions, nodes, cells, boundaries } = mesh;
  const all = countingFrom(0, elementCount(cells));
  const nodesOf = (cell: number): Int32Array => cells.nodes.subarray(cells.start[cell], cells.start[cell + 1]);
  for (const cell of all)
    if (dimensions === 2 && isMirrored(mesh, cell, facesOfShape(2, nodesOf(cell).length)!)) nodesOf(cell).reverse();
  const isFixed = new Uint8Array(nodes.length / 3);
  for (const { faces } of boundaries) for (const node of faces.nodes) isFixed[node] = 1;
  const cellsAt = Array.from(isFixed, (): number[] => []);
  for (const cell of all) for (const node of nodesOf(cell)) cellsAt[node].push(cell);
  const thicknesses = Float64Array.from(all, (cell) => thicknessOf(mesh, cell));

  // Nearly the least, but smooth enough for a search along the axes.
  const merit = (node: number): number => {
    const own = cellsAt[node].map((cell) => thicknessOf(mesh, cell));
    const least = Math.min(...own);
    return least <= 0 ? least : least * own.reduce((sum, each) => sum + (least / each) ** 12, 0) ** (-1 / 12);
  };
  const improve = (node: number): void => {
    let best = merit(node);
    let step = Math.max(...cellsAt[node].map((cell) => thicknesses[cell])) / 4;
    for (let tries = 0; tries < 4; tries++) {
      const before = best;
      for (let at = 3 * node; at < 3 * node + dimensions; at++)
        for (const move of [step, -step]) {
          const old = nodes[at];
          nodes[at] += move;
          const found = merit(node);
          if (found > best) {
            best = found;
            break;
          }
          nodes[at] = old;
        }
      if (best === before) step /= 3;
    }
    for (const cell of cellsAt[node]) thicknesses[cell] = thicknessOf(mesh, cell);
  };

  const least = (): number => thicknesses.reduce((a, b) => Math.min(a, b));
  for (let round = 0, idle = 0, reached = least(); round < rounds && idle < 3; round++) {
    const bound = thicknesses.slice().sort()[Math.min(cellsInRound, all.length >> 3)];
    const worst = all.filter((cell) => thicknesses[cell] <= bound).sort((a, b) => thicknesses[a] - thicknesses[b]);
    const moved = new Set([...worst.subarray(0, cellsInRound)].flatMap((cell) => [...nodesOf(cell)]));
    for (const node of moved) if (!isFixed[node]) improve(node);
    idle = least() > reached + 0.002 * Math.abs(reached) ? 0 : idle + 1;
    reached = least();
  }
  return least();
}
