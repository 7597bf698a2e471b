/** What a run is asked for, by the library or the command, checked and with defaults filled in. */
import { resolve } from 'node:path';
import { isDictionary, showValue } from '../config/data.js';
import type { Definitions } from '../config/definitions.js';
import { type DeviceName, readDeviceName } from '../device/dispatcher.js';
import { type Problem, problemsOf, throwIfAny } from '../support/errors.js';
import type { Orders } from './protocol.js';

export interface RunOptions {
  /** A zCFD mesh; `.h5` is optional. A relative path is looked for in `directory`, then in the working directory. */
  readonly mesh: string;
  /** The control dictionary, or the path of a control file. By default, the file named as the mesh is. */
  readonly parameters?: string | object;
  /** Where the results go. By default, the working directory. */
  readonly directory?: string;
  /** The stem of the results' names. By default the control file's, or 'case' for a dictionary. */
  readonly name?: string;
  /** How many parts the mesh is split into. By default 1. */
  readonly ranks?: number;
  /** For each rank. By default `OMP_NUM_THREADS`, or else an equal share of the cores. */
  readonly threads?: number;
  /** 'cpu' or 'gpu'. By default a GPU if one works, and otherwise the CPU. */
  readonly device?: string;
  /** Runs a steady case implicitly, with `'cfl': 'auto'` and a convergence stop, whatever its file says. */
  readonly auto?: boolean;
  /** Values that the control file reads with `define`. */
  readonly define?: Definitions;
  /** Restarts from the case's own checkpoint if there is one, whatever its file says. */
  readonly resume?: boolean;
  /**
   * A like case on this mesh, whose flow the run starts from unless it resumes, whatever its file says. Cycles count from
   * zero, and `residual orders` from that case's peaks. With null, the run only disregards its own checkpoint.
   */
  readonly startFrom?: string | null;
  /** In seconds. The run writes its files and ends in the state 'stopped' before they are over. */
  readonly maxTime?: number;
  /** Ends the log with the first rank's time in each kernel. */
  readonly profile?: boolean;
  /** When it aborts, the run finishes its step, writes a checkpoint and ends in the state 'stopped'. */
  readonly signal?: AbortSignal;
}

export interface OverrideOptions extends Omit<RunOptions, (typeof singleCaseOptions)[number]> {
  /** The path of an override file, or its dictionary: the meshes of an overset run, each with its control file. */
  readonly override: string | object;
}

/** What all the cases of a run share. */
export interface Launch extends Omit<Orders, 'meshes'> {
  readonly threads?: number;
  readonly device?: DeviceName;
  readonly auto?: boolean;
  readonly define?: Definitions;
}

const singleCaseOptions = ['mesh', 'parameters', 'name', 'startFrom'] as const;
/** How each is named in a message, and what to do instead in an overset run. */
const insteadOf: Record<(typeof singleCaseOptions)[number], readonly [where: string, remedy: string]> = {
  mesh: ['mesh (-p)', 'Leave it out: the override file names the meshes.'],
  parameters: ['parameters (-c)', 'Leave it out: the override file names the control files.'],
  name: ['name (--name)', "Leave it out: each case's results are named after its control file."],
  startFrom: ['startFrom', "Give each control file its own 'restart casename'."],
};

const optionNames = [
  'mesh',
  'parameters',
  'override',
  'directory',
  'name',
  'ranks',
  'threads',
  'device',
  'auto',
  'define',
  'resume',
  'startFrom',
  'maxTime',
  'profile',
  'signal',
];
export const mostLocalRanks = 256;

/** `jobSize` is the number of processes, in an MPI job. */
export function settleOptions(options: RunOptions | OverrideOptions, jobSize?: number): Launch {
  const problems: Problem[] = Object.keys(options)
    .filter((key) => !optionNames.includes(key))
    .map((where) => ({ where, message: 'there is no such option', remedy: `Use ${optionNames.join(', ')}.` }));
  const count = (where: string, given: unknown, most: number): number => {
    const value = Number(given);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    problems.push({
      where,
      message: `${String(given)} is not a usable count`,
      remedy: `Give a whole number from 1 to ${most}.`,
    });
    return 1;
  };

  const ranks = count('ranks (-n)', options.ranks ?? jobSize ?? 1, jobSize === undefined ? mostLocalRanks : 2 ** 20);
  if (jobSize !== undefined && ranks !== jobSize) {
    const message = `${ranks} ranks are asked for, but the launcher started ${jobSize} processes`;
    problems.push({ where: 'ranks (-n)', message, remedy: 'Leave out -n, or make the two agree.' });
  }
  const amount = (where: string, given: unknown, unit: string): number | undefined => {
    if (given === undefined) return undefined;
    if (!(Number(given) > 0))
      problems.push({ where, message: `${showValue(given)} is not a positive number`, remedy: `Give ${unit}.` });
    return Number(given);
  };
  const seconds = amount('maxTime', options.maxTime, 'seconds');
  const gibibytes = amount('ZCFD_RANK_MEMORY', process.env.ZCFD_RANK_MEMORY || undefined, 'GiB');
  amount('ZCFD_MACHINE_MEMORY', process.env.ZCFD_MACHINE_MEMORY || undefined, 'GiB');
  // OpenMP allows a list, for nested teams.
  const inherited = process.env.OMP_NUM_THREADS?.split(',')[0].trim() || undefined;
  const given = options.threads ?? inherited;
  const threads =
    given === undefined
      ? undefined
      : count(options.threads === undefined ? 'OMP_NUM_THREADS' : 'threads (-o)', given, 4096);
  problems.push(...(hasOverride(options) ? findOverrideFaults(options) : findCaseFaults(options)));
  let device: DeviceName | undefined;
  problems.push(...problemsOf(() => (device = readDeviceName(options.device))));
  throwIfAny(problems);

  return {
    directory: resolve(options.directory ?? '.'),
    ranks,
    threads,
    device,
    auto: options.auto,
    define: options.define,
    resume: { own: options.resume, startFrom: hasOverride(options) ? undefined : options.startFrom },
    deadline: seconds && Date.now() + 1000 * seconds,
    profile: options.profile,
    rankBytes: gibibytes && gibibytes * 2 ** 30,
  };
}

export function hasOverride(options: RunOptions | OverrideOptions): options is OverrideOptions {
  return 'override' in options && options.override !== undefined;
}

function findCaseFaults({ mesh, name, startFrom }: RunOptions): Problem[] {
  const problems: Problem[] = [];
  if (typeof mesh !== 'string' || mesh === '')
    problems.push({ where: 'mesh', message: 'no mesh is named', remedy: 'Give the path of a .h5 mesh.' });
  if (name !== undefined && !/^[^/\\]+$/.test(name))
    problems.push({ where: 'name', message: `'${name}' cannot name files`, remedy: 'Give a name with no folder.' });
  if (startFrom !== undefined && startFrom !== null && (typeof startFrom !== 'string' || startFrom === ''))
    problems.push({ where: 'startFrom', message: `${showValue(startFrom)} names no case`, remedy: 'Give its name.' });
  return problems;
}

function findOverrideFaults(options: OverrideOptions & Partial<RunOptions>): Problem[] {
  const { override } = options;
  const problems = singleCaseOptions
    .filter((option) => options[option] !== undefined)
    .map((option) => insteadOf[option])
    .map(([where, remedy]) => ({ where, message: 'it does not go with an override file (-f)', remedy }));
  if (typeof override === 'string' ? override !== '' : isDictionary(override)) return problems;
  const remedy = "Give an override file's path, or its dictionary.";
  return [...problems, { where: 'override (-f)', message: `${showValue(override)} names no file`, remedy }];
}
