/** What every format of a series of results is given, and does. A step is written in parts, and then published. */
import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { FaceTopology } from '../../mesh/faceMesh.js';
import type { Surface } from '../../mesh/surface.js';
import type { Vector } from '../../support/vector.js';
import { writeFile } from '../fileWriter.js';
import type { ArrayDescription, SeriesEntry } from '../vtk/collections.js';
import type { DataArray } from '../vtk/dataArray.js';

export type { ArrayDescription, DataArray, SeriesEntry };

/** Beside the lists, it holds the files that they name. */
export const stepFolder = 'VISUALISATION';

export interface Series {
  readonly folder: string;
  readonly name: string;
  /** Probes have their values at points, and the others at cells or faces. */
  readonly shape: 'volume' | 'boundary' | 'probe';
  readonly arrays: readonly ArrayDescription[];
  /** Those that write a part, if the step is split among ranks. */
  readonly ranks?: readonly number[];
}

/** One step of a series. */
export interface Frame extends Series {
  readonly step: number;
  readonly time: number;
}

/** One rank's cells, with the mesh file's numbers for them and for their nodes. */
export interface VolumePart extends FaceTopology {
  readonly cellIds: Int32Array;
  readonly nodeIds: Int32Array;
  /** Positions count from it. */
  readonly origin: Vector;
}

export interface SeriesFormat {
  /** Whether each rank writes its own part of a boundary. */
  readonly splitsSurfaces?: true;
  writeVolume(frame: Frame, rank: number, mesh: VolumePart, arrays: readonly DataArray[]): void;
  writeSurface(frame: Frame, rank: number, surface: Surface): void;
  /** Once every part is whole. Gives the step's file, as the list names it. */
  complete(frame: Frame): string;
  /** A warning for meshes that the format does not keep well. */
  readonly doubt?: { readonly text: string; holdsFor(mesh: VolumePart): boolean };
  /** If the list has steps that this series cannot go on from, drops them, and gives the name of a copy that has all. */
  setAside?(series: Series): string | undefined;
  readList(series: Series): SeriesEntry[];
  writeList(series: Series, entries: readonly SeriesEntry[]): void;
}

export const stepFile = ({ name, step }: Frame, ending: string): string => `${stepFolder}/${name}_${step}${ending}`;

export const isFirstPart = ({ ranks }: Frame, rank: number): boolean => !ranks || ranks[0] === rank;

/** Where a rank writes its share of a file that `joinParts` completes. */
export function partPath({ folder, ranks }: Frame, file: string, rank: number): string {
  return join(folder, ranks ? `${file}.${rank}.part` : file);
}

/** Ranks never write to one file, which a network file system may not keep whole. */
export function joinParts(frame: Frame, file: string): void {
  const parts = frame.ranks?.map((rank) => partPath(frame, file, rank)) ?? [];
  const path = join(frame.folder, file);
  if (parts.length === 0) return;
  const buffer = new Uint8Array(2 ** 22);
  writeFile(path, (whole) => {
    for (const part of parts) {
      const descriptor = openSync(part, 'r');
      try {
        for (let length; (length = readSync(descriptor, buffer)) > 0;) whole.bytes(buffer.subarray(0, length));
      } finally {
        closeSync(descriptor);
      }
    }
  });
  for (const part of parts) rmSync(part);
}

/** The arrays of a surface, in the order of its series. */
export function surfaceArrays({ arrays, shape }: Frame, { pointArrays, faceArrays }: Surface): DataArray[] {
  const found = shape === 'probe' ? pointArrays : faceArrays;
  return arrays.map(({ name, components }) => ({ name, components, values: () => [found.get(name)!.values] }));
}
