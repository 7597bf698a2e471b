/** The corners of a box's blocks. */

/** A number in [0, 1) that depends on the three integers alone (MurmurHash3's finaliser). */
export function randomAt(seed: number, place: number, draw: number): number {
  return scramble(scramble(scramble(seed + 1) + place) + draw) / 2 ** 32;
}

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/**
 * Fills `nodes`, x fastest, from the positions along each axis. Each node moves at random within a ball of `jitter`
 * local spacings, and along any side that it is on. Opposite sides move alike, so they can be periodic, and the
 * columns of a box one cell thick stay straight.
 */
export function placeCorners(nodes: Float64Array, lines: readonly Float64Array[], jitter: number, seed: number): void {
  const [nx, ny, nz] = lines.map((line) => line.length - 1);
  const reach = lines.map((line) =>
    line.map((at, k) => (k === 0 || k === line.length - 1 ? 0 : jitter * Math.min(at - line[k - 1], line[k + 1] - at))),
  );
  const free = lines.map((line) => (line.length > 2 ? 1 : 0));
  const shift = new Float64Array(3);
  const drawShift = (place: number): void => {
    let draw = 0;
    do for (let axis = 0; axis < 3; axis++) shift[axis] = free[axis] * (2 * randomAt(seed, place, draw++) - 1);
    while (shift[0] ** 2 + shift[1] ** 2 + shift[2] ** 2 > 1);
  };

  let at = 0;
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        if (jitter > 0) drawShift((i % nx) + nx * ((j % ny) + ny * (k % nz)));
        nodes[at++] = lines[0][i] + shift[0] * reach[0][i];
        nodes[at++] = lines[1][j] + shift[1] * reach[1][j];
        nodes[at++] = lines[2][k] + shift[2] * reach[2][k];
      }
    }
  }
}
