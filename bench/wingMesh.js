// A wing with the planform of the ONERA M6 and a NACA 0010 section, in root chords, with y along the span and z up.
// The upper half of a C-grid is carried out along the span, turned about the tip's chord, and carried back beneath.
// That rounds the tip and gives it wall layers too. The cells are hexahedra, except for prisms on the axis of the turn.
import { aerofoilMesh } from '../dist/mesh/generate/aerofoil.js';
import { nacaSection } from '../dist/mesh/generate/naca.js';
import { geometric, spacingForYPlus } from '../dist/mesh/generate/spacing.js';

const [span, taper, sweep, farfield] = [1.484, 0.562, Math.tan(Math.PI / 6), 15];

export const wingArea = (span * (1 + taper)) / 2;

/** @typedef {{ surface: number, wake: number, rows: number }} HalfGrid The cells along one side, behind it, and outwards. */

/**
 * The x and height of each node, by its column from the nose and its row.
 * @type {(size: HalfGrid, wallSpacing: number) => (column: number, row: number) => [number, number]}
 */
function upperHalf({ surface, wake, rows }, wallSpacing) {
  const options = { surfaceCells: 2 * surface, wakeCells: wake, normalCells: rows, wallSpacing, farfield };
  const { nodes, cells } = aerofoilMesh(nacaSection('0010'), options);
  const columns = surface + wake;
  return (column, row) => {
    const [last, top] = [column === columns, row === rows];
    const cell = 2 * columns * (row - Number(top)) + columns + column - Number(last);
    const node = cells.nodes[4 * cell + (top ? 3 - Number(last) : Number(last))];
    return [nodes[3 * node], nodes[3 * node + 1]];
  };
}

/**
 * Taper shrinks the first chord around the nose, and fades beyond it, so that it does not shear the far field.
 * @type {(length: number, chord: number) => number}
 */
function tapered(length, chord) {
  const size = Math.abs(length);
  return length + (chord - 1) * Math.sign(length) * (size < 1 ? size : 1 + Math.tanh(size - 1));
}

/** @type {(scale: number, reynolds: number) => import('./su2Mesh.js').SharedMesh} */
export function wingMesh(scale, reynolds) {
  /** @type {(count: number, least: number) => number} */
  const scaled = (count, least) => Math.max(least, Math.round(count * scale));
  const size = { surface: scaled(32, 12), wake: scaled(10, 6), rows: scaled(44, 20) + 1 };
  const [alongSpan, roundTip] = [scaled(13, 4), scaled(4, 2)];
  const { surface, rows } = size;
  const [columns, half] = [surface + size.wake, alongSpan + roundTip];
  // The wall is the second row, whose cells are thicker. The first is left only in the wake, behind a base of its own
  // height: a sharp edge would put cells of seven nodes on the axis, and SU2 has none.
  const section = upperHalf(size, spacingForYPlus(0.75, reynolds, 1));
  const fromTip = geometric(span, alongSpan, (0.2 * span) / alongSpan);

  /** @type {(column: number, row: number, station: number) => number[]} */
  function position(column, row, station) {
    const outwards = Math.min(station, 2 * half - station);
    const y = span - fromTip[Math.max(0, alongSpan - outwards)];
    const chord = 1 + ((taper - 1) * y) / span;
    const [x, height] = section(column, row).map((length) => tapered(length, chord));
    // Away from the wing the stations fan out evenly, or those of the tip would be far wider than their neighbours.
    const clearance = Math.max(0, height - tapered(section(column, 1)[1], chord));
    const fanned = clearance / (clearance + span);
    const turn = (1 - fanned) * (Math.max(0, outwards - alongSpan) / roundTip) + fanned * (outwards / half);
    const [across, up] = [Math.sin, Math.cos].map((part) => height * part((turn * Math.PI) / 2));
    return [x + sweep * y, y + across, station > half ? -up : up];
  }

  /** @type {number[][]} */
  const points = [];
  const numbers = new Int32Array((columns + 1) * (rows + 1) * (2 * half + 1)).fill(-1);
  /** @type {(corner: number[], station: number) => number} */
  function node([column, row], station) {
    const onAxis = column === 0 || row === 0;
    const own = onAxis ? Math.min(station, 2 * half - station, alongSpan) : station;
    const key = (own * (rows + 1) + row) * (columns + 1) + column;
    if (numbers[key] < 0) numbers[key] = points.push(position(column, row, own)) - 1;
    return numbers[key];
  }

  /** @type {number[][]} */
  const cells = [];
  /** @type {Record<'wing' | 'symmetry' | 'farfield', number[][]>} */
  const markers = { wing: [], symmetry: [], farfield: [] };
  for (let station = 0; station < 2 * half; station++) {
    for (let column = 0; column < columns; column++) {
      for (let row = column < surface ? 1 : 0; row < rows; row++) {
        const corners = [0, 1, 2, 3].map((k) => [column + Number(k === 1 || k === 2), row + Number(k > 1)]);
        const [near, far] = [station, station + 1].map((at) => corners.map((corner) => node(corner, at)));
        /** @type {(a: number, b: number) => number[]} */
        const side = (a, b) => [...new Set([near[a], near[b], far[b], far[a]])];
        cells.push(sweptCell(near, far));
        if (column < surface && row === 1) markers.wing.push(side(0, 1));
        if (column === surface && row === 0) markers.wing.push(side(3, 0));
        if (column === columns - 1) markers.farfield.push(side(1, 2));
        if (row === rows - 1) markers.farfield.push(side(2, 3));
        if (station === 0) markers.symmetry.push(near);
        if (station === 2 * half - 1) markers.symmetry.push(far);
      }
    }
  }
  return { points, cells, markers };
}

/**
 * The hexahedron between two quadrilaterals, or the prism if they share an edge.
 * @type {(near: number[], far: number[]) => number[]}
 */
function sweptCell(near, far) {
  const hinge = near.findIndex((node, k) => node === far[k] && near[(k + 1) % 4] === far[(k + 1) % 4]);
  if (hinge < 0) return [...far, ...near];
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => (hinge + k) % 4);
  return [near[a], near[d], far[d], near[b], near[c], far[c]];
}
