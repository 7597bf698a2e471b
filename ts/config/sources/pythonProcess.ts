/** Starts the process that runs Python files (python/zcfd/host). */
import { delimiter } from 'node:path';
import { InputError, ProcessLost, unlessRefused } from '../../support/errors.js';
import { packagePath } from '../../support/installation.js';
import { findControlFile } from './controlFile.js';
import { HostProcess } from './hostProcess.js';
import type { Surroundings } from './program.js';

export function startPython(file: string, { directory, onPrint }: Surroundings, role = 'control file'): HostProcess {
  const python = process.env.ZCFD_PYTHON || 'python3';
  const PYTHONPATH = [packagePath('python'), process.env.PYTHONPATH].filter(Boolean).join(delimiter);
  return new HostProcess(
    {
      program: python,
      args: ['-B', '-u', packagePath('python/zcfd_host.py')],
      env: { PYTHONPATH, ZCFD_NODE: process.execPath, PYTHONIOENCODING: 'utf-8:replace' },
      cannotStart: (error) => cannotStart(file, role, python, error),
      lost: (how) => lost(file, python, how),
    },
    directory,
    onPrint,
  );
}

/** If `source` names a Python control file. Nothing of the file runs yet. */
export function startPythonAhead(source: string | object, surroundings: Surroundings): HostProcess | undefined {
  const file =
    typeof source === 'string' ? unlessRefused(() => findControlFile(source, surroundings.directory)) : undefined;
  return file?.suffix === '.py' ? startPython(file.shown, surroundings) : undefined;
}

function cannotStart(file: string, role: string, python: string, error: Error): InputError {
  const others = role === 'control file' ? '.ts, .mjs or .json' : '.ts or .mjs';
  return new InputError({
    file,
    message: `a Python ${role} needs '${python}', which could not be started (${error.message})`,
    remedy: `Install Python 3.8 or later, or set ZCFD_PYTHON to it. A ${others} ${role} needs no Python.`,
  });
}

function lost(file: string, python: string, how: string): ProcessLost {
  return new ProcessLost({
    message: `the Python process that runs ${file} ended (${how})`,
    remedy: `Look at what it printed, and check that '${python}' is Python 3.8 or later and was not killed.`,
  });
}
