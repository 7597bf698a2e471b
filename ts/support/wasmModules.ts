/**
 * V8 shares the code of a WASM module among the threads that compile the same bytes, for as long as one of them has it.
 * So the main thread keeps both modules, and a later run finds them compiled, and optimised as far as they were.
 */
import { existsSync, readFileSync } from 'node:fs';
import { packagePath } from './installation.js';

const kept: WebAssembly.Module[] = [];

export function keepModulesCompiled(): void {
  if (kept.length > 0) return;
  const paths = ['dist/bundles/h5wasm/hdf5.wasm', 'dist/kernels.wasm'].map(packagePath);
  for (const path of paths.filter(existsSync)) kept.push(new WebAssembly.Module(readFileSync(path)));
}
