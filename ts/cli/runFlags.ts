/** The flags of `run_zcfd`, and those that `zcfd_sweep` shares. */
import type { Argv, ArgumentsCamelCase, InferredOptionTypes } from 'yargs';
import { parseDefinitions } from '../config/definitions.js';
import type { OverrideOptions, RunOptions } from '../run/options.js';
import { InputError } from '../support/errors.js';
import { caseOptions, keepLast, overrideOption } from './caseOptions.js';
import { secondsIn, slurmSecondsLeft } from './cluster/job.js';
import { number, text } from './flagKinds.js';

export const sharedOptions = {
  mesh: { ...text, alias: ['p', 'm'], describe: 'The mesh; .h5 is optional' },
  case: { ...text, alias: 'c', describe: "The control file; by default it has the mesh's name" },
  ntask: { ...number, alias: 'n', describe: 'How many parts the mesh is split into; with GPUs, one for each' },
  device: { ...text, alias: 'd', describe: 'cpu or gpu; by default a GPU if one works' },
  threads: {
    ...number,
    alias: 'o',
    describe: 'Threads for each rank; by default OMP_NUM_THREADS or a share of the cores',
  },
  name: { ...text, describe: "The stem of the results' names; by default the control file's" },
  'max-time': {
    ...text,
    describe: "Stop with a checkpoint within this time, such as 600, 90m or 12:00:00; by default Slurm's limit",
  },
  ...caseOptions,
} as const;

const options = {
  ...sharedOptions,
  override: overrideOption,
  mpi: { type: 'boolean', describe: 'Start the ranks through MPI, as happens anyway inside a Slurm job' },
  tpn: { ...number, describe: 'Ranks on each machine of an MPI job' },
  resume: { type: 'boolean', describe: "Go on from the case's checkpoint, if it has one" },
  profile: { type: 'boolean', describe: 'End the log with the time in each kernel' },
  'list-devices': { type: 'boolean', describe: 'Show the devices of this machine, and stop' },
  'self-test': { type: 'boolean', describe: 'Compare the device of -d with the CPU on each solver, and stop' },
} as const;

export type Flags = ArgumentsCamelCase<InferredOptionTypes<typeof options>>;

export async function parseFlags(parser: Argv): Promise<Flags> {
  return parser
    .usage(
      '$0 -p <mesh> -c <case>\n$0 -f <override file>\n\nSolve a case, or several on overset meshes. Results go to the working directory.',
    )
    .options(options)
    .middleware(keepLast('define'), true)
    .example('$0 -d cpu -p naca0012 -c transonic', 'Solve transonic.py on naca0012.h5')
    .example('$0 -f override.py', 'Solve the meshes and cases that override.py lists, together')
    .parse();
}

/** `asksSlurm` for the time left, which one rank's knowing is enough. */
export function readOptions(flags: Partial<Flags>, asksSlurm: boolean): RunOptions | OverrideOptions {
  const refuse = (where: string | undefined, message: string, remedy: string): never => {
    throw new InputError({ where, message, remedy });
  };
  const { case: parameters, ntask: ranks, threads, device, name, auto, resume, tpn: perNode, maxTime: limit } = flags;
  const { mesh, override, profile } = flags;
  if (perNode !== undefined && !(Number.isInteger(perNode) && perNode > 0))
    refuse('--tpn', `${perNode} is not a usable count`, 'Give a whole number from 1.');
  const source =
    override === undefined
      ? { mesh: mesh ?? refuse(undefined, 'no mesh is named', 'Give one with -p. --help lists the options.') }
      : { mesh, override };
  const given =
    limit === undefined
      ? undefined
      : secondsIn(limit) ||
        refuse('--max-time', `'${limit}' is not a length of time`, 'Write 600, 90m or 12:00:00, say.');
  const left = given === undefined ? (asksSlurm ? slurmSecondsLeft() : undefined) : given - process.uptime();
  const maxTime = left === undefined ? undefined : Math.max(left, 1e-3);
  const define = parseDefinitions(flags.define);
  return { ...source, parameters, ranks, threads, device, name, auto, resume, maxTime, define, profile };
}
