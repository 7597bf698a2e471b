// Joins modules into few files, with esbuild.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext, Script } from 'node:vm';
import { exitOnFailure, npmProgram, root, runQuietly } from './programs.js';

/** @type {(...words: string[]) => void} */
const esbuild = (...words) =>
  exitOnFailure(runQuietly(npmProgram('esbuild'), [...words, '--bundle', '--log-level=warning']));

const bundles = join(root, 'dist/bundles');

/** @type {(entries: string[], ...flags: string[]) => void} */
const bundleForNode = (entries, ...flags) =>
  esbuild(
    ...entries.map((entry) => `dist/${entry}.js`),
    '--platform=node',
    '--entry-names=[name]',
    `--outdir=${bundles}`,
    ...flags,
  );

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
 * The commands and threads with their libraries, each of which would otherwise spend 0.4 s on finding its modules.
 * The folder lies as deep as `dist/support`, so `packagePath` holds in both.
 */
export function bundleEntries() {
  const commands = readdirSync(join(root, 'bin')).flatMap(
    (name) => readFileSync(join(root, 'bin', name), 'utf8').match(/(?<=dist\/bundles\/)\w+/g) ?? [],
  );
  const entries = [...[...new Set(commands)].map((name) => `cli/${name}`), 'cli/farmCall', 'config/hooks/hookServer'];
  bundleForNode(
    entries,
    '--format=esm',
    '--external:jiti',
    // For the libraries that are CommonJS.
    "--banner:js=import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  );
  bundleThreads(['run/rankThread', 'device/wasm/member', 'output/series/scribeThread']);
  unpackHdf5(join(bundles, 'h5wasm'));
}

/**
 * Each is one function, which `threadEntry` runs. Unlike a module, it can be compiled ahead.
 * @param {string[]} entries
 */
function bundleThreads(entries) {
  bundleForNode(['support/threadEntry'], '--format=cjs', '--out-extension:.js=.cjs');
  bundleForNode(
    entries,
    '--format=cjs',
    '--define:import.meta.url=bundleUrl',
    "--banner:js=(function (require, bundleUrl) { 'use strict';",
    '--footer:js=})',
  );
  for (const path of entries.map((entry) => join(bundles, `${basename(entry)}.js`))) {
    // Every function is compiled now. The cache notes V8's flags, so they must be the usual ones again by then.
    setFlagsFromString('--no-lazy');
    const script = new Script(readFileSync(path, 'utf8'), { filename: path });
    setFlagsFromString('--lazy');
    writeFileSync(`${path}.cache`, script.createCachedData());
  }
}

/**
 * h5wasm holds its WASM as a string in its script, which each thread would spend over 0.1 s and 20 MB on parsing.
 * This copy reads it from a file. A release that is laid out in another way keeps its string.
 * @param {string} folder
 */
function unpackHdf5(folder) {
  const source = join(root, 'node_modules/h5wasm');
  mkdirSync(folder, { recursive: true });
  copyFileSync(join(source, 'LICENSE.txt'), join(folder, 'LICENSE.txt'));
  copyFileSync(join(source, 'dist/node/hdf5_hl.js'), join(folder, 'hdf5_hl.js'));
  let script = readFileSync(join(source, 'dist/node/hdf5_util.js'), 'utf8');
  const decoder = /function binaryDecode\(.*?return o}/.exec(script)?.[0];
  const call = /(?<=function findWasmBinary\(\){return )binaryDecode\(.*?\)(?=}function getBinarySync)/s.exec(
    script,
  )?.[0];
  if (decoder && call) {
    writeFileSync(join(folder, 'hdf5.wasm'), runInNewContext(`${decoder};${call}`));
    script = script.replace(call, 'require("node:fs").readFileSync(new URL("hdf5.wasm",import.meta.url))');
  }
  // So that ts/formats/hdf5.ts can bound what a damaged file makes it take.
  script = script.replace(/getHeapMax=\(\)=>(\d+)/, 'getHeapMax=()=>Math.min(Module.heapMax??$1,$1)');
  // What it would print, it also throws.
  script = script.replace('err=console.error.bind(console)', 'err=()=>{}');
  writeFileSync(join(folder, 'hdf5_util.js'), script);
  esbuild(
    join(folder, 'hdf5_hl.js'),
    '--platform=node',
    '--format=cjs',
    '--supported:dynamic-import=false',
    '--define:import.meta.url=bundleUrl',
    "--banner:js='use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;",
    `--outfile=${join(folder, 'hdf5.cjs')}`,
  );
  for (const name of ['hdf5_hl.js', 'hdf5_util.js']) rmSync(join(folder, name));
}
