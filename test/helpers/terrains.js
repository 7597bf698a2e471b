// Terrain files of ground that has a formula.

/** The points of a raster whose middle is at `place`, in rows from the north. `groundAt` counts from that middle. */
export function rasterRows(groundAt, { place = [0, 0], cells: [columns, rows], size }) {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const [x, y] = [(column - (columns - 1) / 2) * size, ((rows - 1) / 2 - row) * size];
      return [place[0] + x, place[1] + y, groundAt(x, y)];
    }),
  );
}

export function esriGrid(groundAt, raster) {
  const [rows, { size }] = [rasterRows(groundAt, raster), raster];
  const [xllcorner, yllcorner] = rows.at(-1)[0].map((part) => part - size / 2);
  const header = { ncols: rows[0].length, nrows: rows.length, xllcorner, yllcorner, cellsize: size };
  const lines = [...Object.entries(header), ...rows.map((row) => row.map((point) => point[2]))];
  return lines.map((line) => `${line.join(' ')}\n`).join('');
}
