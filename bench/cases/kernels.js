import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup/programs.js';
import { shown } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { runZcfd } from '../solvers/zcfd.js';
import { median } from '../timing.js';
import { turbulentParameters } from '../turbulentCases.js';

export const description = "The hot kernels on one core, beside that core's limits of arithmetic and memory";

/**
 * For each row of a hexahedral mesh: about how many operations a kernel's source has, counting two in single precision as
 * one, and how many bytes it reads and writes when a neighbour's row is free. A sweep's row is its finest level's.
 */
const demands = {
  laminar: { FindInteriorFluxes: [620, 160], FindGradients: [230, 420], GatherFluxes: [60, 190] },
  polynomials: { DivergeLineFluxes: [220, 190], FindJointFluxes: [190, 185], FindLineTraces: [165, 140] },
  implicit: {
    FindInteriorJacobians: [4500, 430],
    FindEddyJacobians: [1800, 1700],
    GatherDiagonals: [330, 1130],
    Factorise: [1600, 1300],
    SweepForward: [290, 1280],
    MultiplyBlocks: [250, 1100],
  },
};

/** In ns for an operation and for a byte. @type {(directory: string) => Record<'operation' | 'byte', number>} */
function measureLimits(directory) {
  const cache = readFileSync(join(root, 'build/wasm/CMakeCache.txt'), 'utf8');
  const [object, module, bytes] = [join(directory, 'limits.o'), join(directory, 'limits.wasm'), 2 ** 28];
  execFileSync('em++', ['-O3', '-msimd128', '-c', join(root, 'bench/limits.cpp'), '-o', object]);
  execFileSync(/^WASM_LD:\w+=(.*)/m.exec(cache)?.[1] ?? 'wasm-ld', ['--no-entry', object, '-o', module]);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(module)));
  const [compute, read] = [exports.compute, exports.read].map(
    (each) => /** @type {(...given: number[]) => void} */ (each),
  );
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  const first = 65536 * memory.grow(bytes / 65536);
  new Uint8Array(memory.buffer, first).fill(1);
  /** The best of many, since the first run before V8 has optimised them. @type {(work: () => void) => number} */
  const best = (work) =>
    Math.min(
      ...Array.from({ length: 20 }, () => {
        const began = performance.now();
        work();
        return 1e6 * (performance.now() - began);
      }),
    );
  return { operation: best(() => compute(1e7, 1)) / 24e7, byte: best(() => read(first, bytes)) / bytes };
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const limits = measureLimits(directory);
  console.log(`      limits: ${shown(1 / limits.operation)} operations and ${shown(1 / limits.byte)} bytes a ns`);
  const dgviscous = { order: 3, 'inviscid flow': true, 'inviscid flux scheme': 'Roe' };
  const implicit = { scheme: { name: 'implicit euler' }, cycles: 6 };
  const runs = {
    laminar: { side: 64, parameters: boxParameters(8, 'none') },
    polynomials: {
      side: 16,
      parameters: { ...boxParameters(16, 'none'), equations: 'dgviscous', viscous: undefined, dgviscous },
    },
    implicit: {
      side: 48,
      parameters: {
        ...turbulentParameters({ up: 'z', flow: { mach: 0.5, degrees: 2, reynolds: 1e5, body: 'zmin' } }),
        'time marching': implicit,
      },
    },
  };
  for (const name of /** @type {const} */ (['laminar', 'polynomials', 'implicit'])) {
    const side = Math.round(runs[name].side * scale);
    await makeBox(directory, side);
    /** @type {string[]} */
    const logs = [];
    while (logs.length < repeats)
      logs.push((await runZcfd(directory, 'box.h5', runs[name].parameters, 1, ['--profile'])).output);
    for (const [kernel, [operations, bytes]] of Object.entries(demands[name])) {
      const taken = median(logs.map((log) => nanosecondsIn(log, kernel, side ** 3)));
      const least = [operations * limits.operation, bytes * limits.byte].map(shown);
      console.log(
        `      ${kernel}: ${shown(taken)} ns a row; its arithmetic needs ${least[0]}, and its memory ${least[1]}`,
      );
    }
  }
  return [];
}

/** The profile counts a chain or an element as a row, and here a cell or a node is one. @type {(log: string, kernel: string, cells: number) => number} */
function nanosecondsIn(log, kernel, cells) {
  const [seconds, , , each] = (new RegExp(`^${kernel} +(.*)`, 'm').exec(log)?.[1] ?? '').split(/ +/).map(Number);
  const [steps, iterations] = (/steps: (\d+), with (\d+)/.exec(log) ?? []).slice(1).map(Number);
  if (kernel === 'Factorise' || kernel === 'SweepForward')
    return (1e9 * seconds) / (cells * (kernel === 'Factorise' ? steps : iterations));
  return kernel.includes('Line') ? each / 4 ** 3 : each;
}
