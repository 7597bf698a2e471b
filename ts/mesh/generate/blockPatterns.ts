/**
 * Ways to fill one block of a box with cells, so that neighbouring blocks agree on the side between them.
 * Corner 0 to 7 has a bit for each of the block's axes u, v and w; prisms stand along w.
 */

export const blockCentre = 8;

export interface BlockPattern {
  readonly cells: readonly (readonly number[])[];
  /** The faces on each side: low u, high u, low v, high v, low w, high w. */
  readonly sides: readonly (readonly (readonly number[])[])[];
}

/** Each starts at its lowest corner, so that opposite sides are halved alike. */
const wholeSides = [
  [0, 2, 6, 4],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 3, 7, 6],
  [0, 1, 3, 2],
  [4, 5, 7, 6],
];

const halve = ([a, b, c, d]: readonly number[]): number[][] => [
  [a, b, c],
  [a, c, d],
];
const halveOtherWay = ([a, b, c, d]: readonly number[]): number[][] => halve([b, c, d, a]);

const wholeWalls = wholeSides.slice(0, 4).map((side) => [side]);
const ends = wholeSides.slice(4);

function columns([low, high]: number[][][]): BlockPattern {
  return { cells: low.map((face, k) => [...face, ...high[k]]), sides: [...wholeWalls, low, high] };
}

function cones(sides: number[][][]): BlockPattern {
  return { cells: sides.flat().map((face) => [...face, blockCentre]), sides };
}

export const blockPatterns = {
  hexahedron: columns(ends.map((end) => [end])),
  prisms: columns(ends.map(halve)),
  otherPrisms: columns(ends.map(halveOtherWay)),
  pyramids: cones(wholeSides.map((side) => [side])),
  pyramidsAndTetrahedra: cones([...wholeWalls, ...ends.map(halve)]),
  // Kuhn's six, one for each path along edges from corner 0 to corner 7.
  tetrahedra: {
    cells: [1, 2, 4].flatMap((first) =>
      [1, 2, 4].filter((next) => next !== first).map((next) => [0, first, first + next, 7]),
    ),
    sides: wholeSides.map(halve),
  },
} satisfies Record<string, BlockPattern>;
