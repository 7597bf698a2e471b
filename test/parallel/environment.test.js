// What the ranks' environment holds, and what is made of it.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root } from '../helpers/environment.js';
import { needsMpi, processesIn, runZcfd, start, until } from '../helpers/mpi.js';
import { flow, python, workspace } from '../run/support.js';

const solve = [runZcfd, '-d', 'cpu', '-p', 'box', '-c', 'case'];

function writeProgram(w, name, text) {
  w.write(name, `#!/bin/bash\n${text}\n`);
  chmodSync(w.path(name), 0o755);
}

t.test('OMP_NUM_THREADS may be set for only some ranks', needsMpi, async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(2));
  const rank = (...setting) => ['-n', 1, 'env', ...setting, ...solve];
  const command = ['mpirun', ...rank('OMP_NUM_THREADS=1'), ':', ...rank('-u', 'OMP_NUM_THREADS')];
  t.match(await start(w.directory, command).ended, { status: 0, stdout: /Run completed/ });
});

t.test("mpirun passes on the GPU settings, but not a Slurm node's mask", needsMpi, async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(2));
  writeProgram(w, 'launcher', 'echo "$@"');
  const env = { ZCFD_LAUNCHER: './launcher', CUDA_VISIBLE_DEVICES: '1', ROCR_VISIBLE_DEVICES: '1', PMPI_CUDA: '1' };
  const passed = async (more) => {
    const { stdout } = await start(w.directory, [...solve, '--mpi', '-n', 2], { ...env, ...more }).ended;
    return Object.keys(env).filter((name) => stdout.includes(`-x ${name} `));
  };
  t.same(await passed(), Object.keys(env));
  t.same(await passed({ SLURM_JOB_ID: '7', SLURM_JOB_END_TIME: '9e9' }), ['ZCFD_LAUNCHER', 'PMPI_CUDA']);
});

t.test('the shell of srun --pty is no MPI job, but the steps that it starts are', async (t) => {
  const w = await workspace(t);
  const job = join(root, 'dist/cli/cluster/job.js');
  w.write('count.mjs', `import { startedProcesses } from '${job}';\nconsole.log(String(startedProcesses()));`);
  symlinkSync('/bin/bash', w.path('slurmstepd'));
  // A last command would replace its shell, and not be its child.
  w.write('shell.sh', 'node count.mjs; true');
  const step = { ...process.env, SLURM_STEP_ID: '0', SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '0' };
  const count = (task, more, before = []) => {
    const [program, ...args] = [...before, './slurmstepd', '-c', `${task}; true`];
    const options = { cwd: w.directory, env: { ...step, ...more }, detached: true, encoding: 'utf8' };
    return execFileSync(program, args, options).trim();
  };
  const pty = { SLURM_PTY_PORT: '1' };
  const terminal = ['python3', '-c', 'import pty, sys; pty.spawn(sys.argv[1:])'];
  t.equal(count('bash shell.sh'), '8');
  t.equal(count('bash shell.sh', pty, terminal), 'undefined');
  t.equal(count('bash shell.sh', { ...pty, PMI_SIZE: '8' }, terminal), 'undefined');
  t.equal(count('bash shell.sh', { ...pty, OMPI_COMM_WORLD_SIZE: '2' }, terminal), '2', 'mpirun from that shell');
  t.equal(count('bash shell.sh', pty), '8', 'srun from that shell');
  t.equal(count('node count.mjs', pty, terminal), '8', 'srun --pty run_zcfd');
});

t.test('ZCFD_PRE_LAUNCH', async (t) => {
  const w = await workspace(t);
  const run = (command, script) => {
    w.write('before.sh', script);
    return start(w.directory, command, { ZCFD_PRE_LAUNCH: 'before.sh' });
  };
  const report = 'import resource\nprint("files", resource.getrlimit(resource.RLIMIT_NOFILE)[0])';
  w.write('case.py', python(flow(2), report));
  const limits = 'ulimit -n 321\ncd /\n';
  const limited = { status: 0, stdout: /files 321[^]*Run completed/ };
  const refused = { status: 2, stderr: /ZCFD_PRE_LAUNCH: .*before.sh ended with status \d/ };
  for (const script of ['false', 'exit 0', 'set -e; false; true'])
    t.match(await run(solve, script).ended, refused, script);
  t.notOk(existsSync(w.path('case.log')));
  t.match(await run(solve, limits).ended, limited, 'limits hold, and the folder stays');

  await t.test('under MPI', needsMpi, async (t) => {
    t.match(await run(['mpirun', '-n', 2, ...solve], limits).ended, limited);
    t.match(await run([...solve, '--mpi', '-n', 2], 'false').ended, refused);
    writeProgram(w, 'site-mpirun', 'exec mpirun "$@"');
    const command = ['env', 'ZCFD_LAUNCHER=site-mpirun', ...solve, '--mpi', '-n', 2];
    t.match(await run(command, `PATH=$PWD:$PATH\n${limits}`).ended, limited, 'the script may provide the launcher');
  });

  w.write('case.py', python(flow(1e9, { report: { frequency: 100 } }), ''));
  for (const [signal, status] of [
    ['SIGTERM', 143],
    ['SIGKILL', null],
  ]) {
    const job = run(solve, '');
    await job.shows(/^Cycle 100 /m);
    job.kill(signal);
    t.match(await job.ended, { status, stdout: /Run stopped/ }, signal);
    await until(() => processesIn(w.directory).length === 0);
  }
});
