import { turbine, windCase } from '../../validation/problems/discs.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { steady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const curved = {
  name: 'C',
  'outer radius': 40,
  'thrust coefficient curve': [
    [4, 0.9],
    [12, 0.5],
  ],
  'tip speed ratio': 7,
  'turbine power curve': [
    [4, 1e5],
    [12, 2e6],
  ],
};

export const bladed = { ...turbine, omega: 1, 'tip speed limit': 48 };

/** A small box round the origin, or round `centre`. `solve` takes the discs, a number of explicit cycles and further keys. */
export async function field(t, { centre = [0, 0, 0], ...box } = {}) {
  const directory = scratch(t);
  const solveOn = await shapedBox(directory, {
    cells: [14, 9, 9],
    size: [280, 120, 120],
    origin: [-140, -60, -60].map((low, axis) => low + centre[axis]),
    sides: 'ffffff',
    ...box,
  });
  const solve = (discs, cycles = 3, { speed = 8, ...more } = {}, options = {}) =>
    solveOn(windCase(speed, discs, { 'time marching': steady(cycles, { cfl: 1 }), ...more }), options);
  return { directory, solve, log: () => readFileSync(join(directory, 'case.log'), 'utf8') };
}

export const near = (t, value, expected, share, what) =>
  t.ok(Math.abs(value - expected) <= share * Math.abs(expected), `${what}: ${value} against ${expected}`);
