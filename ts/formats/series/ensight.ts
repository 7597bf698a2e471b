/** EnSight Gold in C binary, which is single precision. Each rank's cells are a part. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CellShapeReader } from '../../mesh/cellShapes.js';
import { faceOf, pointsInward } from '../../mesh/cellSides.js';
import type { Surface } from '../../mesh/surface.js';
import { unusedName } from '../../mesh/zoneNaming.js';
import { countingFrom } from '../../support/arrays.js';
import { replaceText } from '../../support/files.js';
import { GrowingArray } from '../../support/growingArray.js';
import type { Vector } from '../../support/vector.js';
import { type FileWriter, writeFile } from '../fileWriter.js';
import { noticedRounding } from '../singlePrecision.js';
import { allValues } from '../vtk/dataArray.js';
import {
  type DataArray,
  type Frame,
  isFirstPart,
  joinParts,
  partPath,
  type Series,
  type SeriesEntry,
  type SeriesFormat,
  stepFolder,
  surfaceArrays,
  type VolumePart,
} from './frame.js';

/** The elements of one type: which cells they are, and the lists that describe them. */
interface Section {
  readonly type: string;
  readonly cells: Int32Array;
  readonly lists: readonly Int32Array[];
}

const stepDigits = 9;
const typeNames = {
  tetrahedron: 'tetra4',
  pyramid: 'pyramid5',
  prism: 'penta6',
  hexahedron: 'hexa8',
  polyhedron: 'nfaced',
};
const kindNames: Record<number, string> = { 1: 'scalar', 3: 'vector', 9: 'tensor asym' };

/** A case file splits its lines at spaces, and EnSight keeps punctuation for its expressions. */
export const plainName = (name: string): string => name.replace(/[^\w]/g, '_');

function variableNames({ arrays }: Series): string[] {
  const taken = new Set<string>();
  return arrays.map(({ name }) => {
    const own = unusedName(plainName(name).replace(/^\d/, '_$&').slice(0, 40), taken);
    taken.add(own);
    return own;
  });
}

/** The geometry, and then each variable. A mark before capitals keeps `T` from `t` where file names have no case. */
function filesOf(series: Series, step: number | string): string[] {
  const stem = `${stepFolder}/${plainName(series.name)}_${String(step).padStart(stepDigits, '0')}`;
  return [`${stem}.geo`, ...variableNames(series).map((name) => `${stem}.${name.replace(/[A-Z]/g, '-$&')}.var`)];
}

const stepIn = (file: string): number => Number(/(\d+)\.geo$/.exec(file)![1]);
const caseOf = ({ folder, name }: Series): string => join(folder, `${name}.case`);

const isWhole = (series: Series, step: number): boolean =>
  filesOf(series, step).every((file) => existsSync(join(series.folder, file)));

function listedSteps(series: Series): SeriesEntry[] {
  const text = existsSync(caseOf(series)) ? readFileSync(caseOf(series), 'utf8') : '';
  const [steps, times] = (/filename numbers:(.*)time values:(.*)/s.exec(text)?.slice(1) ?? ['', '']).map(
    (list) => list.match(/\S+/g)?.map(Number) ?? [],
  );
  return steps.map((step, k) => ({ time: times[k], file: filesOf(series, step)[0] }));
}

function volumeSections(mesh: VolumePart): Section[] {
  const reader = new CellShapeReader(mesh);
  const { start, sides } = reader.cellSides;
  const growing = (): GrowingArray<Int32Array> => new GrowingArray<Int32Array>(Int32Array);
  const sections = new Map(
    Object.keys(typeNames).map((shape) => [shape, [growing(), growing(), growing(), growing()]]),
  );
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const shape = reader.read(cell);
    const [cells, faceCounts, faceSizes, nodes] = sections.get(shape)!;
    cells.push(cell);
    if (shape !== 'polyhedron') {
      for (let k = 0; k < reader.nodeCount; k++) nodes.push(reader.nodes[k] + 1);
      continue;
    }
    faceCounts.push(start[cell + 1] - start[cell]);
    for (const side of sides.subarray(start[cell], start[cell + 1])) {
      const corners = mesh.faceNodes.subarray(mesh.faceStart[faceOf(side)], mesh.faceStart[faceOf(side) + 1]);
      faceSizes.push(corners.length);
      for (const node of pointsInward(side) ? corners.toReversed() : corners) nodes.push(node + 1);
    }
  }
  return Object.entries(typeNames).map(([shape, type]) => {
    const [cells, ...lists] = sections.get(shape)!.map((list) => list.finish());
    return { type, cells, lists };
  });
}

function surfaceSections({ points, faceStart, faceNodes }: Surface): Section[] {
  if (faceNodes.length === 0) {
    const count = points.length / 3;
    return [{ type: 'point', cells: countingFrom(0, count), lists: [countingFrom(1, count)] }];
  }
  const cells = countingFrom(0, faceStart.length - 1);
  const sizes = cells.map((face) => faceStart[face + 1] - faceStart[face]);
  return [{ type: 'nsided', cells, lists: [sizes, faceNodes.map((node) => node + 1)] }];
}

/** As a share of an edge's length. */
const noticedDistortion = 0.01;

/** Whether single precision closes an edge, or changes one by enough to see, as it does at map coordinates. */
function spoilsAnEdge({ nodes, origin, faceCount, faceStart, faceNodes }: VolumePart): boolean {
  const isSpoilt = (a: number, b: number): boolean => {
    let [exact, rounded, change] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const [from, to] = [nodes[3 * a + axis] + origin[axis], nodes[3 * b + axis] + origin[axis]];
      const kept = Math.fround(to) - Math.fround(from);
      exact += (to - from) ** 2;
      rounded += kept ** 2;
      change += (kept - (to - from)) ** 2;
    }
    return (rounded === 0 && exact > 0) || change > Math.max(noticedRounding ** 2, noticedDistortion ** 2 * exact);
  };
  for (let face = 0; face < faceCount; face++) {
    for (let at = faceStart[face] + 1; at < faceStart[face + 1]; at++)
      if (isSpoilt(faceNodes[at - 1], faceNodes[at])) return true;
  }
  return false;
}

function writeLines(file: FileWriter, ...lines: string[]): void {
  for (const line of lines) file.text(line.slice(0, 79).padEnd(80, '\0'));
}

function writePart(
  frame: Frame,
  rank: number,
  points: Float64Array,
  origin: Vector,
  all: readonly Section[],
  arrays: readonly DataArray[],
): void {
  const sections = all.filter(({ cells }) => cells.length > 0);
  const [geometry, ...variables] = filesOf(frame, frame.step).map((file) => partPath(frame, file, rank));
  const begin = (file: FileWriter, ...heading: string[]): void => {
    writeLines(file, ...(isFirstPart(frame, rank) ? heading : []), 'part');
    file.bytes(Int32Array.of((frame.ranks?.indexOf(rank) ?? 0) + 1));
  };
  const pointCount = points.length / 3;
  writeFile(geometry, (file) => {
    begin(file, 'C Binary', 'zcfd-ts', plainName(frame.name), 'node id off', 'element id off');
    writeLines(file, plainName(frame.name).slice(0, 40) + (frame.ranks ? `_${rank}` : ''), 'coordinates');
    file.bytes(Int32Array.of(pointCount));
    origin.forEach((shift, axis) =>
      file.bytes(new Float32Array(pointCount).map((_, k) => points[3 * k + axis] + shift)),
    );
    for (const { type, cells, lists } of sections) {
      writeLines(file, type);
      for (const list of [Int32Array.of(cells.length), ...lists]) file.bytes(list);
    }
  });
  const places = frame.shape === 'probe' ? [{ type: 'coordinates', cells: countingFrom(0, pointCount) }] : sections;
  arrays.forEach((array, k) =>
    writeFile(variables[k], (file) => {
      const [{ components }, values] = [array, allValues(array)];
      begin(file, plainName(array.name));
      for (const { type, cells } of places) {
        writeLines(file, type);
        for (let part = 0; part < components; part++)
          file.bytes(new Float32Array(cells.length).map((_, at) => values[components * cells[at] + part]));
      }
    }),
  );
}

export const ensightSeries: SeriesFormat = {
  writeVolume: (frame, rank, mesh, arrays) =>
    writePart(frame, rank, mesh.nodes, mesh.origin, volumeSections(mesh), arrays),
  writeSurface: (frame, rank, surface) =>
    writePart(frame, rank, surface.points, [0, 0, 0], surfaceSections(surface), surfaceArrays(frame, surface)),
  complete(frame) {
    const files = filesOf(frame, frame.step);
    for (const file of files) joinParts(frame, file);
    return files[0];
  },
  doubt: {
    text: "EnSight's single precision flattens or distorts this mesh's smallest cells. Write 'vtk', or bring the mesh nearer the origin.",
    holdsFor: spoilsAnEdge,
  },
  /** A case has one list of variables for all its steps. */
  setAside(series) {
    const steps = listedSteps(series);
    const whole = steps.filter(({ file }) => isWhole(series, stepIn(file)));
    if (whole.length === steps.length) return undefined;
    const name = `${series.name}_until_${stepIn(steps.at(-1)!.file)}.case`;
    replaceText(join(series.folder, name), readFileSync(caseOf(series), 'utf8'));
    if (whole.length > 0) ensightSeries.writeList(series, whole);
    else rmSync(caseOf(series));
    return name;
  },
  readList: listedSteps,
  writeList(series, entries) {
    const [geometry, ...variables] = filesOf(series, '*'.repeat(stepDigits));
    const place = series.shape === 'probe' ? 'node' : 'element';
    const declarations = variableNames(series).map(
      (name, k) => `${kindNames[series.arrays[k].components]} per ${place}: 1 ${name} ${variables[k]}`,
    );
    const lines = [
      ...['FORMAT', 'type: ensight gold', 'GEOMETRY', `model: 1 ${geometry}`],
      ...(declarations.length > 0 ? ['VARIABLE', ...declarations] : []),
      ...['TIME', 'time set: 1', `number of steps: ${entries.length}`],
      `filename numbers: ${entries.map(({ file }) => stepIn(file)).join('\n')}`,
      `time values: ${entries.map(({ time }) => time).join('\n')}\n`,
    ];
    replaceText(caseOf(series), lines.join('\n'));
  },
};
