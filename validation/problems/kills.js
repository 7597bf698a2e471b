// Runs that are killed at random instants and resumed, beside the same runs unbroken.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { readTable } from '../../dist/output/reportFile.js';
import { Random } from '../../dist/support/random.js';
import { dictionary, steady, storedSolution, writeBox } from '../../test/helpers/cases.js';
import { processesIn, runZcfd, start, until } from '../../test/helpers/mpi.js';
import { boxRim, oversetOn } from './oversetRuns.js';
import { automatic } from './steadyFlows.js';

const onWall = { forces: { FR_1: { name: 'wall', zone: ['ymin'] } } };
const stream = (every, more) =>
  dictionary({
    direction: [1, -0.1, 0],
    report: onWall,
    'write output': { frequency: { checkpoint: every, 'volume data': 2 * every }, ...more.output },
    ...more,
    output: undefined,
  });
const rans = { equations: 'rans', stream: { viscosity: 0.02 }, scheme: { turbulence: { model: 'sst' } } };
const turned = "parameters['report']['forces']['FR_1']['transform'] = lambda x, y, z: [y, -x, z]";
const explicit = { case: stream(10, { 'time marching': steady(200), scheme: { 'freeze limiter cycle': 55 } }) };

/** Each has its `cases` by name. Those with `code` go through Python. */
export const scenarios = {
  'explicit, with a Python function': { cases: explicit, code: turned, flags: [] },
  'implicit SST until a force settles, on 2 ranks': {
    cases: {
      case: stream(2, {
        ...rans,
        'time marching': automatic({ convergence: { report: ['wall_Fx'], tolerance: 1e-6 } }),
      }),
    },
    flags: ['-n', 2],
  },
  'dual time with averages, on 3 ranks': {
    cases: {
      case: stream(2, {
        'time marching': steady(5, { unsteady: { 'total time': 4e-3, 'time step': 2e-4 } }),
        output: { 'compute average and rms': true },
      }),
    },
    flags: ['-n', 3],
  },
  'two overset meshes': {
    cases: {
      case: stream(3, { 'time marching': steady(90) }),
      patch: stream(3, { 'time marching': steady(90), report: {}, BC_1: oversetOn(...boxRim) }),
    },
    flags: [],
  },
  'explicit, on 2 MPI processes': { cases: explicit, flags: ['--mpi', '-n', 2] },
};

/** Writes its files, and gives its command. */
export async function prepare(directory, { cases, code, flags }) {
  mkdirSync(directory, { recursive: true });
  await writeBox(join(directory, 'case.h5'), { cells: [20, 20, 1], sides: 'ffwfss' });
  const patch = { cells: [14, 14, 1], size: [0.5, 0.5, 1], origin: [0.26, 0.27, 0], sides: 'ffffss' };
  if (cases.patch) await writeBox(join(directory, 'patch.h5'), patch);
  for (const [name, parameters] of Object.entries(cases)) {
    const text = JSON.stringify(parameters);
    if (code)
      writeFileSync(join(directory, `${name}.py`), `import json\nparameters = json.loads('${text}')\n${code}\n`);
    else writeFileSync(join(directory, `${name}.json`), text);
  }
  const pairs = Object.keys(cases).map((name) => [name, name]);
  writeFileSync(join(directory, 'override.json'), JSON.stringify({ problem_case_pair: pairs }));
  return [
    runZcfd,
    '-d',
    'cpu',
    '-o',
    1,
    '--resume',
    ...(cases.patch ? ['-f', 'override.json'] : ['-p', 'case']),
    ...flags,
  ];
}

/** What a finished case has left. */
export async function results(directory, name) {
  const at = (ending) => join(directory, name + ending);
  const reports = ['_report.restart.csv', '_report.csv'].map(at).filter(existsSync);
  const folder = join(
    directory,
    readdirSync(directory).find((entry) => RegExp(`^${name}_P\\d+_OUTPUT`).test(entry)),
  );
  const steps = readFileSync(join(folder, `${name}.pvd`), 'utf8').match(/(?<=file=")[^"]+/g);
  return {
    solution: await storedSolution(directory, name),
    rows: reports.flatMap((path) => [...readTable(path).rows]),
    state: JSON.parse(readFileSync(at('_status.txt'), 'utf8')).state,
    steps: steps.filter((file) => existsSync(join(folder, file))),
  };
}

/** The names of what differs. A run that is stopped in good order writes one more picture, so more are allowed. */
export function differences(found, wanted) {
  const steps = found.steps.filter((file) => wanted.steps.includes(file));
  return Object.keys(wanted).filter((key) => !isDeepStrictEqual({ ...found, steps }[key], wanted[key]));
}

/** Kills one of the run's processes at a time, until it has had `count` kills. Gives them, the runs that ended, and their faults. */
export async function killAndResume(parent, scenario, count, seed = 1) {
  const [pristine, directory, random] = [join(parent, 'pristine'), join(parent, 'run'), new Random(seed)];
  rmSync(pristine, { recursive: true, force: true });
  const words = await prepare(pristine, scenario);
  const names = Object.keys(scenario.cases);
  const startAfresh = () => {
    rmSync(directory, { recursive: true, force: true });
    cpSync(pristine, directory, { recursive: true });
  };
  const outcomes = () => Promise.all(names.map((name) => results(directory, name)));

  startAfresh();
  const [began, whole] = [Date.now(), start(directory, words)];
  await whole.shows(/Cycle 1 /);
  const setUp = Date.now() - began;
  const { status, stderr } = await whole.ended;
  if (status !== 0) throw new Error(stderr);
  const [length, wanted] = [Date.now() - began, await outcomes()];

  const tally = { kills: 0, runs: 0, faults: [] };
  for (startAfresh(); ;) {
    const job = start(directory, words);
    // Early instants are the likelier, since a resumed run has less left to do.
    const instant = 0.8 * setUp + random.uniform() ** 2 * (length - 0.8 * setUp);
    const isDue = tally.kills < count && (await Promise.race([job.ended, sleep(instant, 'due')])) === 'due';
    const own = isDue ? processesIn(directory) : [];
    const isKilled = own.length > 0 && kill(own[Math.floor(random.uniform() * own.length)].pid);
    const end = await job.ended;
    await until(() => processesIn(directory).length === 0);
    tally.kills += Number(isKilled);
    if (/\n +at /.test(end.stderr) || (end.status !== 0 && !isKilled)) {
      tally.faults.push(end.stderr);
      return tally;
    }
    const hasEnded =
      existsSync(join(directory, 'case_status.txt')) &&
      /complete|converged/.test(readFileSync(join(directory, 'case_status.txt'), 'utf8'));
    if (end.status !== 0 && !(hasEnded && names.length === 1)) continue;
    tally.runs++;
    tally.faults.push(...(await outcomes()).flatMap((found, k) => differences(found, wanted[k])));
    if (tally.kills >= count) return tally;
    startAfresh();
  }
}

function kill(pid) {
  try {
    return process.kill(pid, 'SIGKILL');
  } catch {
    return false;
  }
}
