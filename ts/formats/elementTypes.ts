/** The types of element in a format that numbers them. Each lists its corners first, in VTK's order. */

export interface ElementType {
  readonly dimension: number;
  readonly corners: number;
  readonly nodes: number;
}

const shapes = {
  point: [0, 1],
  line: [1, 2],
  triangle: [2, 3],
  quadrilateral: [2, 4],
  tetrahedron: [3, 4],
  pyramid: [3, 5],
  prism: [3, 6],
  hexahedron: [3, 8],
} as const;

/** From each shape's types, as pairs of a number and a count of nodes, such as '5:3 6:6'. */
export function elementTypes(pairs: Readonly<Record<keyof typeof shapes, string>>): ReadonlyMap<number, ElementType> {
  return new Map(
    Object.entries(shapes).flatMap(([shape, [dimension, corners]]) =>
      pairs[shape as keyof typeof shapes].split(' ').map((pair) => {
        const [type, nodes] = pair.split(':').map(Number);
        return [type, { dimension, corners, nodes }] as const;
      }),
    ),
  );
}
