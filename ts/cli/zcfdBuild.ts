/** `zcfd_build`: builds the parts of this copy that depend on the machine. It needs no network. */
import { backends } from '../device/gpu/addon.js';
import { InputError } from '../support/errors.js';
import { buildGpu } from './addons/gpu.js';
import { buildMpi } from './addons/mpi.js';
import { runCommand } from './command.js';

await runCommand('zcfd_build', async (parser) => {
  const flags = await parser
    .usage('$0 mpi|cuda|hip\n\nBuild a part of this installation that depends on the machine.')
    .command('mpi', 'The addon over MPI, with mpicxx or the compiler that MPICXX names')
    .command('cuda', "The addon for NVIDIA's GPUs, with nvcc or the compiler that CUDACXX names")
    .command('hip', "The addon for AMD's GPUs, with hipcc or the compiler that HIPCC names")
    .command('emulated', 'The stand-in for a GPU that tests use')
    .command('sanitized', 'The stand-in, under AddressSanitizer and UBSan')
    .option('arch', {
      type: 'string',
      array: true,
      requiresArg: true,
      describe: 'The GPUs to build for, such as sm_80 or gfx90a',
    })
    .demandCommand(1, 1, 'name what to build: mpi, cuda or hip', 'name one thing to build')
    .example('$0 cuda --arch sm_80', 'For one kind of card')
    .parse();
  const backend = backends.find((name) => name === flags._[0]);
  const architectures = flags.arch?.flatMap((list) => list.toLowerCase().split(/[,;]/));
  if (backend) {
    console.log('Compiling the kernels, which takes a few minutes');
    console.log(buildGpu(backend, { architectures }));
  } else if (architectures)
    throw new InputError({ where: '--arch', message: 'it is for cuda and hip', remedy: 'Leave it out.' });
  else console.log(buildMpi());
});
