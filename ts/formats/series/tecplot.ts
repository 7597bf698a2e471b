/** Tecplot's text format, a file for each step and a zone for each rank. */
import { countingFrom } from '../../support/arrays.js';
import { componentNames } from '../../support/columns.js';
import type { Vector } from '../../support/vector.js';
import { type FileWriter, writeFile } from '../fileWriter.js';
import { allValues } from '../vtk/dataArray.js';
import { listedAsSeries } from './fileSeries.js';
import {
  type DataArray,
  type Frame,
  isFirstPart,
  joinParts,
  partPath,
  type SeriesFormat,
  stepFile,
  surfaceArrays,
} from './frame.js';

interface Zone {
  readonly points: Float64Array;
  readonly origin: Vector;
  /** Its type and sizes. */
  readonly heading: string;
  /** What follows the values. */
  readonly lists: readonly Int32Array[];
}

const quoted = (name: string): string => `"${name.replace(/["\\\r\n]/g, '_')}"`;
const unconnected = 'NUMCONNECTEDBOUNDARYFACES=0, TOTALNUMBOUNDARYCONNECTIONS=0';

/** Tecplot reads no NaN. */
function writeNumbers(file: FileWriter, count: number, at: (k: number) => number): void {
  for (let first = 0; first < count; first += 8) {
    let line = '';
    for (let k = first; k < Math.min(first + 8, count); k++) line += ` ${at(k) || 0}`;
    file.text(`${line}\n`);
  }
}

function writeZone(
  frame: Frame,
  rank: number,
  { points, origin, heading, lists }: Zone,
  arrays: readonly DataArray[],
): void {
  const names = ['X', 'Y', 'Z', ...arrays.flatMap(({ name, components }) => componentNames(name, components))];
  const inCells = frame.shape !== 'probe' && names.length > 3;
  writeFile(partPath(frame, stepFile(frame, '.dat'), rank), (file) => {
    // ParaView warns of a zone's SOLUTIONTIME, so the title has the time.
    if (isFirstPart(frame, rank))
      file.text(`TITLE = ${quoted(`${frame.name} at ${frame.time}`)}\nVARIABLES = ${names.map(quoted).join(', ')}\n`);
    const facts = [
      `ZONE T=${quoted(frame.name + (frame.ranks ? ` ${rank}` : ''))}`,
      `${heading}, DATAPACKING=BLOCK`,
      ...(inCells ? [`VARLOCATION=([4${names.length > 4 ? `-${names.length}` : ''}]=CELLCENTERED)`] : []),
      `DT=(${names.map(() => 'DOUBLE').join(' ')})\n`,
    ];
    file.text(facts.join('\n '));
    origin.forEach((shift, axis) => writeNumbers(file, points.length / 3, (k) => points[3 * k + axis] + shift));
    for (const array of arrays) {
      const [{ components }, values] = [array, allValues(array)];
      for (let part = 0; part < components; part++)
        writeNumbers(file, values.length / components, (k) => values[components * k + part]);
    }
    for (const list of lists) writeNumbers(file, list.length, (k) => list[k]);
  });
}

function surfaceShape(
  pointCount: number,
  faceStart: Uint32Array,
  faceNodes: Int32Array,
): Pick<Zone, 'heading' | 'lists'> {
  const faceCount = faceStart.length - 1;
  // ParaView reads no point that is in no element.
  if (faceCount === 0)
    return surfaceShape(pointCount, Uint32Array.from(countingFrom(0, pointCount + 1)), countingFrom(0, pointCount));
  const sizes = `NODES=${pointCount}, ELEMENTS=${faceCount}`;
  const faces = countingFrom(0, faceCount);
  if (faces.every((face) => faceStart[face + 1] - faceStart[face] <= 4)) {
    // A triangle repeats its last corner.
    const corners = new Int32Array(4 * faceCount).map(
      (_, k) => faceNodes[Math.min(faceStart[k >> 2] + (k & 3), faceStart[(k >> 2) + 1] - 1)] + 1,
    );
    return { heading: `ZONETYPE=FEQUADRILATERAL, ${sizes}`, lists: [corners] };
  }
  const [edges, left] = [new Int32Array(2 * faceNodes.length), new Int32Array(faceNodes.length)];
  for (const face of faces) {
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
      edges[2 * k] = faceNodes[k] + 1;
      edges[2 * k + 1] = faceNodes[k + 1 < faceStart[face + 1] ? k + 1 : faceStart[face]] + 1;
      left[k] = face + 1;
    }
  }
  return {
    heading: `ZONETYPE=FEPOLYGON, ${sizes}, FACES=${left.length}, ${unconnected}`,
    lists: [edges, left, new Int32Array(left.length)],
  };
}

export const tecplotSeries: SeriesFormat = {
  ...listedAsSeries('.dat'),
  writeVolume(frame, rank, { nodes, origin, cellCount, faceCount, faceStart, faceNodes, faceCells }, arrays) {
    const faces = countingFrom(0, faceCount);
    const cellsOn = (side: number): Int32Array =>
      faces.map((face) => (faceCells[2 * face + side] < cellCount ? faceCells[2 * face + side] + 1 : 0));
    const sizes = `NODES=${nodes.length / 3}, ELEMENTS=${cellCount}, FACES=${faceCount}, TOTALNUMFACENODES=${faceNodes.length}`;
    const lists = [
      faces.map((face) => faceStart[face + 1] - faceStart[face]),
      faceNodes.map((node) => node + 1),
      cellsOn(0),
      cellsOn(1),
    ];
    writeZone(
      frame,
      rank,
      { points: nodes, origin, heading: `ZONETYPE=FEPOLYHEDRON, ${sizes}, ${unconnected}`, lists },
      arrays,
    );
  },
  writeSurface(frame, rank, surface) {
    const { points, faceStart, faceNodes } = surface;
    const shape = surfaceShape(points.length / 3, faceStart, faceNodes);
    writeZone(frame, rank, { points, origin: [0, 0, 0], ...shape }, surfaceArrays(frame, surface));
  },
  complete(frame) {
    joinParts(frame, stepFile(frame, '.dat'));
    return stepFile(frame, '.dat');
  },
};
