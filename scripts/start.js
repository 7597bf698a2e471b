// `npm start`: sets up, then solves the example aerofoil with the commands that a user would type.
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exitOnFailure, ownCommand, root, run } from './setup/programs.js';
import { setUp } from './setup/setUp.js';

const directory = join(root, 'results/aerofoil');

/** @type {(line: string) => void} */
function type(line) {
  console.log(`\n$ ${line}`);
  const [command, ...args] = line.split(' ');
  exitOnFailure(run(ownCommand(command), args, directory));
}

setUp();
mkdirSync(directory, { recursive: true });
copyFileSync(join(root, 'examples/transonic.mjs'), join(directory, 'transonic.mjs'));
type('make_mesh aerofoil naca0012.h5 --surface-cells 128 --wall-spacing 0.005 --farfield 30');
type('run_zcfd -d cpu -p naca0012.h5 -c transonic.mjs');

const rows = readFileSync(join(directory, 'transonic_report.csv'), 'utf8').trim().split('\n');
const [columns, last] = [rows[0], rows[rows.length - 1]].map((row) => row.trim().split(/\s+/));
/** @type {(column: string) => string} */
const final = (column) => Number(last[columns.indexOf(column)]).toFixed(4);
console.log(`
NACA 0012 at Mach 0.8 and 1.25 degrees, inviscid
  Lift coefficient CL = ${final('aerofoil_Fty')}
  Drag coefficient CD = ${final('aerofoil_Ftx')}
The case and its results are in ${directory}; ParaView opens transonic.pvd.`);
