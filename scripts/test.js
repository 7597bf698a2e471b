// `npm test [file or folder ...]`: sets up, runs the tap tests, and closes with a count of their assertions.
// Each file runs under plain Node. tap's own command would put its loaders into every thread and process of the solver,
// where they slow each start and take over the loading of TypeScript control files.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { buildAddons } from './setup/addons.js';
import { root } from './setup/programs.js';
import { setUp } from './setup/setUp.js';
import { testTools } from './setup/tools.js';

const secondsForFile = 600;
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
  const env = { ...process.env, TAP: '1', TAP_TIMEOUT: String(secondsForFile) };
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

const chosen = process.argv.length > 2 ? process.argv.slice(2) : [join(root, 'test')];
const queue = [...new Set(chosen.flatMap(testFiles))];
setUp(testTools);
await buildAddons(['emulated', 'sanitized', 'cuda', 'hip']);
await Promise.all(
  Array.from({ length: Math.min(availableParallelism(), 8) }, async () => {
    for (let file = queue.shift(); file; file = queue.shift()) await runFile(file);
  }),
);
console.log(`${totals.pass} passed, ${totals.fail} failed${totals.skip > 0 ? `, ${totals.skip} skipped` : ''}`);
process.exitCode = totals.fail > 0 ? 1 : 0;
