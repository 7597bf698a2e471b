// A cube of hexahedra as a Fluent text mesh, with as many digits as Fluent writes.
import { closeSync, openSync, writeSync } from 'node:fs';

/** @type {(...numbers: number[]) => string} */
const hex = (...numbers) => numbers.map((number) => number.toString(16)).join(' ');

/** @type {(path: string, side: number) => void} */
export function writeFluentBox(path, side) {
  const file = openSync(path, 'w');
  /** @type {(count: number, rows: number, line: (a: number, b: number, c: number) => string) => void} */
  const writeRows = (count, rows, line) => {
    for (let c = 0; c < count; c++) {
      let text = '';
      for (let b = 0; b < rows; b++) for (let a = 0; a < rows; a++) text += `${line(a, b, c)}\n`;
      writeSync(file, text);
    }
  };
  const [across, cells, perPlane] = [side + 1, side ** 3, side ** 2];
  const [nodes, faces] = [across ** 3, 3 * across * perPlane];
  writeSync(file, `(2 3)\n(10 (0 1 ${hex(nodes)} 0 3))\n(12 (0 1 ${hex(cells)} 0 0))\n(13 (0 1 ${hex(faces)} 0 0))\n`);
  const places = Array.from({ length: across }, (_, k) => (k / side).toExponential(16));
  writeSync(file, `(10 (1 1 ${hex(nodes)} 1 3)(\n`);
  writeRows(across, across, (i, j, k) => `${places[i]} ${places[j]} ${places[k]}`);
  writeSync(file, `))\n(12 (2 1 ${hex(cells)} 1 4))\n`);

  /** The face's normal points into its first cell. @type {(axis: number, a: number, b: number, plane: number) => string} */
  const face = (axis, a, b, plane) => {
    /** @type {(width: number) => number[]} */
    const strides = (width) => [0, 1, 2].map((k) => width ** ((axis + k) % 3));
    const [[n, na, nb], [c, ca, cb]] = [strides(across), strides(side)];
    const [node, cell] = [1 + plane * n + a * na + b * nb, 1 + plane * c + a * ca + b * cb];
    return plane < side
      ? hex(node, node + na, node + na + nb, node + nb, cell, plane > 0 ? cell - c : 0)
      : hex(node, node + nb, node + na + nb, node + na, cell - c, 0);
  };
  const inner = faces - 6 * perPlane;
  writeSync(file, `(13 (3 1 ${hex(inner)} 2 4)(\n`);
  for (const axis of [0, 1, 2]) writeRows(side - 1, side, (a, b, c) => face(axis, a, b, c + 1));
  writeSync(file, `))\n(13 (4 ${hex(inner + 1, faces)} 3 4)(\n`);
  for (const axis of [0, 1, 2]) writeRows(2, side, (a, b, c) => face(axis, a, b, c * side));
  writeSync(file, '))\n(39 (2 fluid air)())\n(39 (3 interior inside)())\n(39 (4 wall sides)())\n');
  closeSync(file);
}
