// `npm run lint`: sets up, then runs every linter and type checker, even after one has failed.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inParallel, npmProgram, root } from './setup/programs.js';
import { setUp } from './setup/setUp.js';
import { lintTools } from './setup/tools.js';

// The build is the type check of ts/, and gives the scripts the declarations that they import.
setUp(lintTools);

const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root })
  .toString()
  .split('\0')
  .filter((path) => path && existsSync(join(root, path)));
const cpp = files.filter((path) => /\.(cpp|hpp|h|cu|cuh|hip)$/.test(path));
const python = files.filter((path) => path.endsWith('.py'));

/** @type {Record<string, string[]>} */
const checks = {
  eslint: [npmProgram('eslint'), '--max-warnings=0', '.'],
  prettier: [npmProgram('prettier'), '--check', '--log-level=warn', '.'],
  flake8: ['flake8', ...python],
  'clang-format': ['clang-format', '--dry-run', '--Werror', ...cpp],
  tsc: [npmProgram('tsc'), '--project', 'tsconfig.scripts.json'],
  mypy: ['mypy', '--strict', '--no-error-summary', ...python.filter((path) => !path.startsWith('test/'))],
};

/** @type {(name: string) => Promise<void>} */
function check(name) {
  const [program, ...args] = checks[name];
  return new Promise((done) => {
    execFile(program, args, { cwd: root, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      console.log(`${stdout + stderr || (error ? `${error.message}\n` : '')}${name}: ${error ? 'FAILED' : 'clean'}`);
      if (error) process.exitCode = 1;
      done();
    });
  });
}

await inParallel(Object.keys(checks), check);
