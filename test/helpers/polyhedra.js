// Small meshes spelt out face by face.

/** A face topology from node positions and cells, each a list of faces whose normals point out of it. */
export function polyhedralMesh(points, cells) {
  const faces = new Map();
  cells.forEach((cellFaces, cell) => {
    for (const nodes of cellFaces) {
      const key = String(nodes.toSorted());
      if (faces.has(key)) faces.get(key).cells[1] = cell;
      else faces.set(key, { nodes, cells: [cell, -1] });
    }
  });
  const all = [...faces.values()];
  let end = 0;
  return {
    cellCount: cells.length,
    faceCount: all.length,
    nodes: Float64Array.from(points.flat()),
    faceStart: Uint32Array.from([0, ...all.map(({ nodes }) => (end += nodes.length))]),
    faceNodes: Int32Array.from(all.flatMap(({ nodes }) => nodes)),
    faceCells: Int32Array.from(all.flatMap(({ cells }) => cells)),
  };
}

/** The faces between a ring of nodes, anticlockwise from above, and the ring over it. */
export function column(base, top) {
  const next = (k) => (k + 1) % base.length;
  return [base.toReversed(), top, ...base.map((node, k) => [node, base[next(k)], top[next(k)], top[k]])];
}

export function cone(base, apex) {
  return [base.toReversed(), ...base.map((node, k) => [node, base[(k + 1) % base.length], apex])];
}

/** Anticlockwise polygons of `[x, y]` nodes, extruded from z = 0 to 1. */
export function extruded(outline, polygons) {
  const points = [0, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z]));
  const above = (node) => node + outline.length;
  return polyhedralMesh(
    points,
    polygons.map((polygon) => column(polygon, polygon.map(above))),
  );
}

/** A U of area 7, whose centre lies outside it, and the 1 by 2 block that fills its notch. */
export const notchedBlock = () =>
  extruded(
    [
      [0, 0],
      [3, 0],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
    ],
    [
      [0, 1, 2, 3, 4, 5, 6, 7],
      [5, 4, 3, 6],
    ],
  );

/** Rows of hexagonal prisms, each of volume 6. */
export function honeycomb(columns, rows) {
  const places = new Map();
  const node = (place) => places.get(String(place)) ?? places.set(String(place), places.size).size - 1;
  const ring = [
    [1, -1],
    [1, 1],
    [0, 2],
    [-1, 1],
    [-1, -1],
    [0, -2],
  ];
  const polygons = Array.from({ length: columns * rows }, (_, k) => {
    const row = Math.floor(k / columns);
    return ring.map(([x, y]) => node([2 * (k % columns) + (row % 2) + x, 3 * row + y]));
  });
  return extruded(
    [...places.keys()].map((place) => place.split(',').map(Number)),
    polygons,
  );
}
