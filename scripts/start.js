// `npm start`: sets up, then solves the example aerofoil with the commands that a user would type.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { readReport } from './readReport.js';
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
copyFileSync(join(root, 'examples/turbulent.mjs'), join(directory, 'turbulent.mjs'));
type('make_mesh aerofoil naca0012.h5 --surface-cells 192 --yplus 1 --reynolds 9e6');
type('run_zcfd -d cpu -p naca0012.h5 -c turbulent.mjs');

const [last] = readReport(join(directory, 'turbulent_report.csv')).slice(-1);
console.log(`
NACA 0012 at Mach 0.75, 2 degrees and Reynolds number 9 million, with the Spalart-Allmaras model
  Lift coefficient CL = ${last.aerofoil_Fty.toFixed(4)}
  Drag coefficient CD = ${last.aerofoil_Ftx.toFixed(4)}
The case and its results are in ${directory}. Open turbulent_report.html there to see the flow.`);
