/** A folder of an unsteady flow's Lamb vectors: a file of the places, and one for each time. All of it is in SI units. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Hdf5Group, readHdf5, writeHdf5 } from './hdf5.js';

export interface VortexPlaces {
  readonly centres: Float64Array;
  /** Of each cell, times the share of it that counts. A 2D flow's are areas. */
  readonly volumes: Float64Array;
  readonly isFlat: boolean;
}

const placesIn = (folder: string): string => join(folder, 'places.h5');
export const recordIn = (folder: string, step: number): string => join(folder, `step_${step}.h5`);

function writeArray(file: Hdf5Group, name: string, values: Float64Array, width: number): void {
  file.createDataset(name, 'float64', [values.length / width, width], { checksum: true }).writeRows(0, values);
}

export function writePlaces(folder: string, { centres, volumes, isFlat }: VortexPlaces): void {
  writeHdf5(placesIn(folder), (file) => {
    file.setNumber('flat', Number(isFlat), 'int32');
    writeArray(file, 'centres', centres, 3);
    writeArray(file, 'volumes', volumes, 1);
  });
}

export function readPlaces(folder: string): VortexPlaces | undefined {
  if (!existsSync(placesIn(folder))) return undefined;
  return readHdf5(placesIn(folder), (file) => ({
    centres: file.dataset('centres').readFloat64(),
    volumes: file.dataset('volumes').readFloat64(),
    isFlat: file.number('flat') === 1,
  }));
}

/** `lamb` is the vorticity times the velocity. */
export function writeRecord(folder: string, step: number, time: number, lamb: Float64Array): void {
  writeHdf5(recordIn(folder, step), (file) => {
    file.setNumber('time', time);
    writeArray(file, 'lamb', lamb, 3);
  });
}

export function readRecord(folder: string, step: number): { time: number; lamb: Float64Array } {
  return readHdf5(recordIn(folder, step), (file) => ({
    time: file.number('time'),
    lamb: file.dataset('lamb').readFloat64(),
  }));
}

/** In order. */
export function recordedSteps(folder: string): number[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .flatMap((name) => /^step_(\d+)\.h5$/.exec(name)?.[1] ?? [])
    .map(Number)
    .sort((a, b) => a - b);
}
