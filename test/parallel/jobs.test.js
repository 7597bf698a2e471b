// How an MPI job is started, and how it ends.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import t from 'tap';
import { withTwoHosts } from '../helpers/hosts.js';
import { difference, readReport, steady, storedSolution } from '../helpers/cases.js';
import { root } from '../helpers/environment.js';
import { needsMpi, processesIn, runZcfd, start, until } from '../helpers/mpi.js';
import { flow, python, workspace } from '../run/support.js';

const flags = ['-p', 'box', '-c', 'case'];
const launched = (ranks, ...more) => [runZcfd, '--mpi', '-n', ranks, ...flags, ...more];
const joined = (ranks, ...more) => ['mpirun', '-n', ranks, runZcfd, ...flags, ...more];
const endless = (more) => flow(1e9, { report: { frequency: 100 }, ...more });
const allGone = (t, w) =>
  t.resolves(
    until(() => processesIn(w.directory).length === 0, undefined, 10),
    'no process is left',
  );
const errorsIn = (text) => text.match(/^Error: /gm)?.length;

t.test('--mpi launches the ranks, with --tpn and ZCFD_PRE_LAUNCH', needsMpi, async (t) => {
  const w = await workspace(t);
  w.write('case.py', python(flow(5), 'import os\nprint("mark", os.environ["MARK"])'));
  w.write('before.sh', 'shift\nexport MARK=set OMP_NUM_THREADS=3\necho $OMPI_COMM_WORLD_RANK >> ranks.txt\n');
  const env = { ZCFD_PRE_LAUNCH: 'before.sh' };
  t.match(await start(w.directory, launched(3, '--tpn', 3), env).ended, {
    status: 0,
    stdout: /mark set[^]*3 threads on each of 3 ranks[^]*Run completed/,
  });
  t.same(w.text('ranks.txt').split('\n').sort(), ['', '0', '1', '2']);
  t.match(
    await start(w.directory, [runZcfd, '-n', 2, ...flags], env).ended,
    { status: 0, stdout: /mark set[^]*3 threads on each of 2/ },
    'locally too',
  );
  t.not(
    (await start(w.directory, launched(3, '--tpn', 2), env).ended).status,
    0,
    'one machine cannot take 3 ranks at 2 each',
  );
  t.match(await start(w.directory, launched(2), { ZCFD_PRE_LAUNCH: 'none.sh' }).ended, {
    status: 2,
    stderr: /ZCFD_PRE_LAUNCH: there is no file/,
  });
});

t.test('a fault on all ranks or on one ends the job with one message and its own status', needsMpi, async (t) => {
  const w = await workspace(t, { cells: [12, 3, 3] });
  const ends = async (command, status, pattern, env) => {
    const { stderr, ...result } = await start(w.directory, command, env).ended;
    t.match({ ...result, stderr, errors: errorsIn(stderr) }, { status, stderr: pattern, errors: 1 });
    await allGone(t, w);
  };
  w.write('case.py', python(flow(5), 'parameters["tiem"] = 1'));
  await ends(joined(3), 2, /tiem: unknown key/);
  await ends(joined(3, '--bogus'), 2, /Unknown argument/);
  await ends(joined(3, '-n', 2), 2, /2 ranks are asked for, but the launcher started 3/);
  w.write(
    'case.py',
    python(
      flow(5),
      'import os\nparameters["initial"] = {"func": lambda **cell: {"pressure": 1e5 / (2 - int(os.environ["OMPI_COMM_WORLD_RANK"]))}}',
    ),
  );
  await ends(launched(3), 2, /ZeroDivisionError/);
  w.write('case.py', python(flow(0, { 'time marching': steady(99, { cfl: 50 }) }), ''));
  await ends(launched(3), 3, /diverged in cycle/);
  await ends(launched(2), 2, /needs about .* with -n \d+/s, { ZCFD_RANK_MEMORY: '1e-5' });

  w.write('case.py', python(flow(5, { 'write output': {} }), ''));
  rmSync(w.path('case_P3_OUTPUT'), { recursive: true });
  mkdirSync(w.path('case_P3_OUTPUT/LOGGING/case.2.log/in the way'), { recursive: true });
  await ends(launched(3), 1, /case.2.log/);
  t.equal(w.status().state, 'failed');
});

t.test('a killed process ends the job within seconds', needsMpi, async (t) => {
  const w = await workspace(t);
  w.write('case.py', python(endless(), ''));
  for (const victim of [0, 2]) {
    const job = start(w.directory, launched(3));
    await job.shows(/^Cycle 100 /m);
    process.kill(processesIn(w.directory).find(({ rank }) => rank === victim).pid, 'SIGKILL');
    await allGone(t, w);
    const { status, stderr } = await job.ended;
    t.match(
      [status, errorsIn(stderr), stderr, w.status().state],
      [1, 1, /the MPI job broke off: a process was killed by SIGKILL/, 'failed'],
    );
  }
});

t.test(
  'SIGTERM to the command or to any rank gives a checkpoint, as does the death of the command',
  needsMpi,
  async (t) => {
    const w = await workspace(t);
    w.write('case.json', endless());
    const stops = [
      [launched(2, '--resume'), 143, (job) => job.kill('SIGTERM')],
      [
        joined(3, '--resume'),
        143,
        () => process.kill(processesIn(w.directory).find(({ rank }) => rank === 1).pid, 'SIGTERM'),
      ],
      [launched(2, '--resume'), null, (job) => job.kill('SIGKILL')],
    ];
    let reached = 0;
    for (const [command, status, stop] of stops) {
      const job = start(w.directory, command);
      await job.shows(/^Cycle \d+00 /m);
      stop(job);
      const ended = await job.ended;
      await allGone(t, w);
      t.same([ended.status, w.status().state, existsSync(w.path('case_results.h5'))], [status, 'stopped', true]);
      if (reached > 0) t.match(ended.stdout, `written at cycle ${reached}\n`);
      reached = readReport(w.path('case_report.csv')).at(-1).Cycle;
    }
  },
);

t.test('an edit of the control file reaches every process', needsMpi, async (t) => {
  const w = await workspace(t);
  w.write('case.json', endless());
  const job = start(w.directory, joined(2));
  await job.shows(/^Cycle 100 /m);
  w.write('case.json', flow(10));
  t.match(await job.ended, { status: 0, stdout: /Run completed/ });
});

t.test(
  "the guide's batch script, with stand-ins for srun and squeue, stops before Slurm's limit",
  needsMpi,
  async (t) => {
    const w = await workspace(t);
    mkdirSync(w.path('slurm'));
    const standIns = {
      srun: 'echo "$1 $2 $3" > srun.txt\nn=$2; shift 3\nexec mpirun -n $n "$@"',
      squeue: 'echo 0:09',
      scontrol: 'exit 1',
    };
    for (const [name, text] of Object.entries(standIns)) {
      w.write(`slurm/${name}`, `#!/bin/bash\n${text}\n`);
      chmodSync(w.path('slurm', name), 0o755);
    }
    w.write('case.py', python(endless(), ''));
    w.write(
      'job.sub',
      `#!/bin/bash\n#SBATCH --ntasks 4\nsource ${root}/bin/activate\nrun_zcfd -n 4 -d cpu -p box -c case --tpn 4\n`,
    );
    const env = {
      PATH: `${w.path('slurm')}:${process.env.PATH}`,
      SLURM_JOB_ID: '7',
      SLURM_NTASKS: '4',
      SLURM_PROCID: '0',
      OMPI_MCA_ras: '^slurm',
      OMPI_MCA_plm: '^slurm',
    };
    t.match(await start(w.directory, ['bash', 'job.sub'], env).ended, {
      status: 0,
      stdout: /on each of 4 ranks[^]*time allowed is nearly over[^]*Run stopped/,
    });
    t.same([w.text('srun.txt'), existsSync(w.path('case_results.h5'))], ['-n 4 --ntasks-per-node=4\n', true]);
  },
);

// Only root may make namespaces, so this is skipped for want of that even in CI.
const mayMakeHosts =
  spawnSync('unshare', ['--net', '--mount', '--uts', 'ip', 'link', 'add', 'type', 'veth']).status === 0;

t.test(
  'two ranks in separate network namespaces agree with one, over TCP',
  mayMakeHosts ? needsMpi : { skip: 'no right to make network namespaces' },
  async (t) => {
    const w = await workspace(t, { cells: [12, 12, 12] });
    w.write('case.json', flow(20));
    await w.solve('case.json', { name: 'one' });
    await withTwoHosts(w.directory, async (launcher, bytesReceived) => {
      t.match(await start(w.directory, [...launcher, runZcfd, ...flags]).ended, { status: 0, stdout: /Run completed/ });
      t.ok(bytesReceived() > 20 * 5 * 144 * 20 * 8, 'the halos crossed the cable');
    });
    t.match(w.text('case_P2_OUTPUT/LOGGING/case.1.log'), 'Rank 1 of 2 on second');
    t.ok(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'one')) < 1e-13);
  },
);
