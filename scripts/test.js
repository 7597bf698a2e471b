// `npm test [file or folder ...]`: sets up, runs the tap tests, and closes with a count of their assertions.
// With `--device`, it runs the solver's tests on that device: on `--ranks` ranks, and under sanitizers with `--sanitize`.
// Each file runs under plain Node. tap's own command would put its loaders into every thread and process of the solver,
// where they slow each start and take over the loading of TypeScript control files.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { sanitizerEnv } from './sanitizers.js';
import { buildAddons } from './setup/addons.js';
import { inParallel, root } from './setup/programs.js';
import { setUp } from './setup/setUp.js';
import { testTools } from './setup/tools.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { device: { type: 'string' }, ranks: { type: 'string' }, sanitize: { type: 'boolean' } },
});
/** Those that hold on any device and any number of ranks. */
const solverTests = [
  'conditions',
  'fv',
  'marching',
  'parallel/agreement.test.js',
  'parallel/periodic.test.js',
  'run/report.test.js',
  'run/restart.test.js',
  'run/variables.test.js',
  'zones',
];
const secondsForFile = flags.device ? 3600 : 600;
const totals = { pass: 0, fail: 0, skip: 0 };

/** @type {(given: string) => string[]} */
function testFiles(given) {
  const path = [process.env.INIT_CWD ?? '.', root].map((folder) => resolve(folder, given)).find(existsSync);
  if (path && statSync(path).isFile()) return [path];
  const names = path ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : [];
  const files = names.filter((name) => name.endsWith('.test.js')).sort();
  if (path && files.length > 0) return files.map((name) => join(path, name));
  console.error(`There are no tests at ${given}. Give files or folders, such as test/mesh.`);
  process.exit(2);
}

/** @type {(file: string) => Promise<{ error: Error | null, stdout: string, stderr: string }>} */
function execute(file) {
  const target = {
    ZCFD_TEST_DEVICE: flags.device,
    ZCFD_TEST_RANKS: flags.ranks,
    ...(flags.sanitize && sanitizerEnv()),
  };
  const env = { ...process.env, ...target, TAP: '1', TAP_TIMEOUT: String(secondsForFile) };
  const limits = { timeout: 1000 * secondsForFile, killSignal: /** @type {const} */ ('SIGKILL'), maxBuffer: 2 ** 28 };
  return new Promise((done) => {
    execFile(process.execPath, [file], { cwd: root, env, ...limits }, (error, stdout, stderr) =>
      done({ error, stdout, stderr }),
    );
  });
}

/** @type {(file: string) => Promise<void>} */
async function runFile(file) {
  const began = performance.now();
  const { error, stdout, stderr } = await execute(file);
  const summary = /^# \{ total: .*\}$/m.exec(stdout)?.[0] ?? '';
  const [pass, fail, skip] = ['pass', 'fail', 'skip'].map((kind) =>
    Number(new RegExp(`${kind}: (\\d+)`).exec(summary)?.[1] ?? 0),
  );
  // A file that crashes, hangs or asserts nothing has failed, whatever it counted.
  const failures = fail || Number(error !== null || pass + skip === 0);
  totals.pass += pass;
  totals.fail += failures;
  totals.skip += skip;

  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.log(`${failures ? 'FAIL' : 'pass'}  ${relative(root, file)} (${pass + fail} assertions, ${seconds} s)`);
  if (failures) console.log(stdout.replace(/^ *ok \d+.*\n/gm, '') + stderr);
  else for (const line of stdout.match(/ok \d+ .*# SKIP.*/g) ?? []) console.log(`      ${line}`);
}

const usual = (flags.device ? solverTests : ['']).map((path) => join(root, 'test', path));
const chosen = positionals.length > 0 ? positionals : usual;
const files = [...new Set(chosen.flatMap(testFiles))];
setUp(testTools);
await buildAddons(['emulated', 'sanitized', 'cuda', 'hip']);
await inParallel(files, runFile);
console.log(`${totals.pass} passed, ${totals.fail} failed${totals.skip > 0 ? `, ${totals.skip} skipped` : ''}`);
process.exitCode = totals.fail > 0 ? 1 : 0;
