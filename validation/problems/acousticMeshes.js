// Models for zmesh, and runs of the acoustic solver on what it makes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { soundSpeed } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { solveHighOrder } from './polynomials.js';
import { sound } from './sound.js';

/** An STL file of spheres, or of their first octants. Its cells are those of a globe, and slivers at the poles. */
export function writeSpheres(path, spheres, { isOctant = false, cells = 24 } = {}) {
  const [down, round] = isOctant ? [Math.PI / 2, Math.PI / 2] : [Math.PI, 2 * Math.PI];
  const solids = Object.entries(spheres).map(([name, { radius, centre = [0, 0, 0] }]) => {
    const vertex = (i, j) => {
      const [polar, azimuth] = [(down * i) / cells, (round * j) / (2 * cells)];
      const direction = [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
      return `vertex ${direction.map((part, axis) => (centre[axis] + radius * part).toFixed(12)).join(' ')}\n`;
    };
    const facet = (...corners) => `facet normal 0 0 0\nouter loop\n${corners.join('')}endloop\nendfacet\n`;
    const facets = Array.from({ length: 2 * cells * cells }, (_, k) => {
      const [i, j] = [k % cells, Math.floor(k / cells)];
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
      return facet(a, b, c) + facet(a, c, d);
    });
    return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
  });
  writeFileSync(path, solids.join(''));
  return path;
}

/** Gives what it prints, with the `settings` that it offers for the control file. */
export function zmesh(directory, input, output, flags) {
  const words = [input, output, ...flags.split(' '), '--sound-speed', soundSpeed];
  const { status, stdout, stderr } = command('zmesh', words, { cwd: directory });
  if (status !== 0) throw new Error(stderr);
  const offered = stdout.match(/^ {2}'.*(?=,$)/gm).join(', ');
  const { 'time step': step, ...settings } = JSON.parse(`{${offered.replaceAll("'", '"')}}`);
  return { stdout, stderr, step, settings, cells: Number(/^Cells: (\d+)/m.exec(stdout)[1]) };
}

/** Gives the last row of the report, the log's warnings, and the `limit` of the step that it lists. */
export async function march(directory, mesh, order, { step, steps, ...more }) {
  const parameters = sound(order, { time: step * steps, steps, ...more });
  const { last } = await solveHighOrder(join(directory, mesh), directory, parameters);
  const log = readFileSync(join(directory, 'case.log'), 'utf8');
  return { last, warnings: log.match(/^Warning.*/gm) ?? [], limit: Number(/(\S+) s in cell/.exec(log)[1]) };
}
