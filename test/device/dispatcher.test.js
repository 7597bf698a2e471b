// Which device a run takes, and what it says of that. A copy of the package has the stand-in in the CUDA addon's place.
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { addonPath } from '../../dist/device/gpu/addon.js';
import { root, scratch } from '../helpers/environment.js';
import { needsMpi, start } from '../helpers/mpi.js';
import { flow, workspace } from '../run/support.js';

async function installation(t, { withCard, backend = 'cuda', side = 3 }) {
  const copy = scratch(t);
  for (const name of ['bin', 'dist', 'package.json']) cpSync(join(root, name), join(copy, name), { recursive: true });
  mkdirSync(join(copy, 'build/gpu'), { recursive: true });
  for (const name of ['node_modules', 'build/mpi', 'build/gpu/emulated'])
    symlinkSync(join(root, name), join(copy, name));
  if (withCard) cpSync(addonPath('emulated'), join(copy, `build/gpu/${backend}/zcfd_gpu.node`));
  const w = await workspace(t, { cells: [side, side, side] });
  w.write('case.json', flow(1, { 'time marching': { scheme: { name: 'euler' }, cfl: 0.5, cycles: 1 } }));
  const run = (flags, env) =>
    start(w.directory, [join(copy, 'bin/run_zcfd'), '-p', 'box', '-c', 'case', ...flags], env).ended;
  return { ...w, copy, run };
}

t.test('with no addon', async (t) => {
  const { run, path } = await installation(t, { withCard: false });
  t.match(await run(['-d', 'GPU']), { status: 2, stderr: /-d gpu: no addon: [^]*zcfd_build cuda/ });
  t.match(await run(['--self-test', '-d', 'gpu']), { status: 2, stderr: /no addon/ });
  t.notOk(existsSync(path('case.log')), 'nothing was written');
  t.match(
    await run([]),
    { status: 0, stdout: /The CPU is used, for want of a GPU \(no addon[^]*Device: CPU/ },
    'never the stand-in',
  );
  t.match(await run(['--list-devices']), {
    status: 0,
    stdout: /^CPU: .*\nCUDA: no addon.*\n.*\nHIP: no addon.*\n.*\n$/,
  });
  t.match(await run(['-d', 'tpu']), { status: 2, stderr: /there is no device 'tpu'/ });
});

t.test('with an addon', async (t) => {
  const { run, copy } = await installation(t, { withCard: true, side: 24 });
  t.match(await run([]), { status: 0, stdout: /A GPU is used[^]*Device: GPU \(CUDA\), host stand-in/ });
  t.match((await run(['-d', 'cpu'])).stdout, /Device: CPU/);
  t.match(
    (await run(['--list-devices'], { CUDA_VISIBLE_DEVICES: '5,2' })).stdout,
    /CUDA 0: .*slot 5.*\nCUDA 1: .*slot 2.*\nHIP/,
  );
  t.match(await run(['-d', 'gpu'], { CUDA_VISIBLE_DEVICES: '' }), {
    status: 2,
    stderr: /no device: .* under CUDA_VISIBLE_DEVICES=''/,
  });
  t.notMatch((await run(['-n', 2], { CUDA_VISIBLE_DEVICES: '5,2' })).stdout, /share/, 'each rank has its own');
  t.match((await run(['-n', 3], { CUDA_VISIBLE_DEVICES: '5,2' })).stdout, /3 ranks share 2 GPUs/);

  const small = { ZCFD_EMULATED_MEMORY: '0.022' };
  t.match(await run(['-d', 'gpu'], small), {
    status: 2,
    stderr: /too little memory: this case needs about 0.01\d+ GiB[^]*-n 2/,
  });
  t.match(await run(['-d', 'gpu', '-n', 2], small), { status: 0 }, 'and that is enough');
  t.match(await run([], small), { status: 0, stdout: /for want of a GPU \(too little memory[^]*Device: CPU/ });
  t.match(await run(['-d', 'gpu'], { ZCFD_EMULATED_MEMORY: '0.001' }), { status: 2, stderr: /too little memory/ });

  await t.test('an MPI that cannot reach a GPU is not handed its memory', needsMpi, async (t) => {
    t.match(await run(['--mpi', '-n', 2], { ZCFD_GPUDIRECT: '1' }), {
      status: 2,
      stderr: /ZCFD_GPUDIRECT: this MPI library says/,
    });
  });

  const table = join(copy, 'dist/bundles/rankThread.js');
  writeFileSync(table, readFileSync(table, 'utf8').replace(/sourceDigest = ./, '$&later'));
  t.match(await run(['-d', 'gpu']), { status: 2, stderr: /built from another release/ });
});

const fault = (call, message, cards) => ({
  NODE_OPTIONS: `--require "${join(import.meta.dirname, 'faultyAddon.cjs')}"`,
  FAULT: JSON.stringify({ call, message, cards }),
  ZCFD_EMULATED_GPUS: '3',
});

t.test('a card that will not open is explained, and passed over', async (t) => {
  const { run } = await installation(t, { withCard: true });
  const busy = 'SetDevice: CUDA-capable device(s) is/are busy or unavailable';
  for (const [call, message, advice] of [
    ['survey', 'unknown error', /cannot describe a device \(unknown error\)\n +Check/],
    ['open', busy, /unavailable\)\n +See what else is using it/],
    ['open', 'pinning host memory: out of memory', /\n +Set ZCFD_DISABLE_PINNED/],
    ['launch', 'no kernel image is available', /\n +Build for it with 'zcfd_build cuda --arch/],
    ['endRecording', 'StreamEndCapture: refused', /failed: StreamEndCapture.*\n +Set ZCFD_DISPATCH_SYNC/],
    ['replay', 'GraphLaunch: refused', /failed: GraphLaunch.*\n +Set ZCFD_DISPATCH_SYNC/],
  ]) {
    t.match(await run(['--list-devices'], fault(call, message)), { status: 0, stdout: advice }, message);
  }
  t.match(await run(['-d', 'gpu'], fault('open', busy)), { status: 2, stderr: /no other of the 3 devices opens/ });
  const { status, stdout, stderr } = await run(['-d', 'gpu', '-n', 2], fault('open', busy, [0]));
  t.match([status, stdout + stderr], [0, /device 0, .* busy .* Another GPU is used/]);
  t.notMatch(stdout + stderr, /share/, 'the spare card is taken');
});

t.test("HIP's runtime may end the process that tries it", async (t) => {
  const { run } = await installation(t, { withCard: true, backend: 'hip' });
  t.match(await run(['-d', 'gpu'], fault('launch', 'abort')), {
    status: 2,
    stderr: /a trial of HIP ended with SIGKILL \(no code object\)\n.*zcfd_build hip --arch/,
  });
  t.match(await run([], fault('survey', 'abort')), { status: 0, stdout: /for want of a GPU[^]*Device: CPU/ });
  t.match(await run(['--list-devices'], fault('none')), { status: 0, stdout: /HIP 2: GPU \(HIP\)/ });
});
