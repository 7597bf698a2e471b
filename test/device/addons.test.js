// The real addons, which `npm test` has compiled and linked.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import t from 'tap';
import { findCompiler } from '../../dist/cli/addons/gpu.js';
import * as kernels from '../../dist/device/generated/kernels.js';
import { addonPath, survey } from '../../dist/device/gpu/addon.js';
import { explicitKernels, kernelResources } from '../../scripts/kernels/resources.js';
import { command, skipUnless } from '../helpers/environment.js';

const declared = Object.values(kernels).flatMap((kernel) => (kernel.write ? kernel.name : []));
const needs = (backend) => skipUnless(findCompiler(backend), `no compiler for ${backend}`);
// So that the outcome is the same on a machine that has one.
Object.assign(process.env, { CUDA_VISIBLE_DEVICES: '-1', HIP_VISIBLE_DEVICES: '-1' });

for (const backend of ['cuda', 'hip']) {
  t.test(
    `the ${backend} addon loads, holds every kernel and reports that there is no device`,
    needs(backend),
    async (t) => {
      t.same(createRequire(import.meta.url)(addonPath(backend)).kernels.toSorted(), declared.toSorted());
      t.match(survey(backend), { cause: /^no (driver|device)$/, detail: /finds no device/ });
      t.match(command('zcfd_build', [backend, '--arch', 'sm_13']), { status: 2, stderr: /cannot build for 'sm_13'/ });
    },
  );
}

t.test('nvcc built for sm_75 and sm_90, and no explicit kernel spills', needs('cuda'), async (t) => {
  const resources = kernelResources();
  for (const architecture of ['sm_75', 'sm_90']) {
    const built = resources.filter((entry) => entry.architecture === architecture);
    t.same(built.map(({ kernel }) => kernel).sort(), declared.toSorted());
    for (const name of explicitKernels)
      t.has(
        built.find(({ kernel }) => kernel === name),
        { spilled: 0, stack: 0 },
        name,
      );
  }
});

t.test("hipcc's code for gfx90a has every kernel", needs('hip'), async (t) => {
  const binary = readFileSync(addonPath('hip'), 'latin1');
  t.match(binary, /amdgcn-amd-amdhsa--gfx90a/);
  // Only code for the device has kernel descriptors.
  t.same(
    declared.filter((name) => !new RegExp(`(3run|6reduce)INS_\\d+${name}E\\w+\\.kd`).test(binary)),
    [],
  );
});
