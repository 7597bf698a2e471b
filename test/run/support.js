// A small case in a scratch folder, and ways to run it and to look at what it leaves.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../helpers/solver.js';
import { dictionary, steady, writeBox } from '../helpers/cases.js';
import { inspect, root, scratch } from '../helpers/environment.js';

/** A stream that meets a wall at an angle, so that every cell changes. */
export const flow = (cycles, more = {}) =>
  dictionary({ direction: [1, -0.2, 0.1], 'time marching': steady(cycles), ...more });

export const viscous = { equations: 'viscous', stream: { viscosity: 0.5 } };

export async function workspace(t, box = {}) {
  const directory = scratch(t);
  const path = (...names) => join(directory, ...names);
  const text = (name) => readFileSync(path(name), 'utf8');
  await writeBox(path('box.h5'), { cells: [4, 4, 3], sides: 'ffwfff', ...box });
  return {
    directory,
    path,
    text,
    status: () => JSON.parse(text('case_status.txt')),
    write: (name, content) =>
      writeFileSync(path(name), typeof content === 'string' ? content : JSON.stringify(content)),
    solve: (parameters, options) => run({ mesh: 'box', parameters, directory, threads: 1, ...options }),
    vtk: (name, ...flags) => inspect(join(root, 'test/helpers/read_vtk.py'), [path(name), ...flags]),
    /** The bytes and date of every file. */
    snapshot: () =>
      readdirSync(directory, { recursive: true })
        .filter((name) => statSync(path(name)).isFile())
        .map((name) => [name, statSync(path(name)).mtimeMs, readFileSync(path(name), 'base64')]),
    /** Runs the command on the control file `case`, and sends it `signal` once it has printed `cue`. */
    runZcfd: (flags = [], { signal, cue } = {}) => {
      const words = ['-p', 'box', '-c', 'case', '-o', 1, ...flags].map(String);
      const child = spawn(join(root, 'bin/run_zcfd'), words, { cwd: directory });
      const result = { stdout: '', stderr: '' };
      child.stderr.on('data', (data) => (result.stderr += data));
      child.stdout.on('data', (data) => {
        result.stdout += data;
        if (!signal || child.killed || !cue.test(result.stdout)) return;
        result.stateWhenSignalled = /"state": "(\w+)"/.exec(
          readdirSync(directory).includes('case.log') && text('case_status.txt'),
        )?.[1];
        child.kill(signal);
      });
      return new Promise((resolve) => child.on('close', (status) => resolve({ ...result, status })));
    },
  };
}

/** A Python control file with this dictionary, followed by `code`. */
export const python = (parameters, code) =>
  `import json\nparameters = json.loads('${JSON.stringify(parameters)}')\n${code}\n`;

export const cycles = (rows) => rows.map(({ Cycle }) => Cycle);
