// Joins modules into few files, with esbuild.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exitOnFailure, npmProgram, root, runQuietly } from './programs.js';

/** @type {(...words: string[]) => void} */
const esbuild = (...words) =>
  exitOnFailure(runQuietly(npmProgram('esbuild'), [...words, '--bundle', '--log-level=warning']));

/** The report page's script and style, with uPlot, for each page to hold. */
export function bundlePage() {
  const notice = readFileSync(join(root, 'node_modules/uplot/LICENSE'), 'utf8').trim();
  esbuild(
    'reportPage=ts/page/main.ts',
    'reportPage=ts/page/style.css',
    '--outdir=dist',
    '--minify',
    '--target=es2020',
    `--banner:js=/* uPlot: ${notice} */`,
  );
}

/**
 * The commands and threads, each of which would otherwise spend a quarter of a second on finding its modules.
 * The folder lies as deep as `dist/support`, so `packagePath` holds in both.
 */
export function bundleEntries() {
  const commands = readdirSync(join(root, 'bin')).flatMap(
    (name) => readFileSync(join(root, 'bin', name), 'utf8').match(/(?<=dist\/bundles\/)\w+/g) ?? [],
  );
  const entries = [
    ...[...new Set(commands)].map((name) => `cli/${name}`),
    'cli/farmCall',
    'run/rankThread',
    'config/hooks/hookServer',
    'device/wasm/member',
    'output/series/scribeThread',
  ];
  const folder = join(root, 'dist/bundles');
  const flags = [
    '--platform=node',
    '--format=esm',
    '--packages=external',
    '--entry-names=[name]',
    `--outdir=${folder}`,
  ];
  esbuild(...entries.map((entry) => `dist/${entry}.js`), ...flags);
}
