import t from 'tap';
import { judge } from '../../dist/run/selfTest/compare.js';
import { command } from '../helpers/environment.js';

t.test('a run without an answer is told from one with a wrong answer', async (t) => {
  const run = (cycles, ...values) => ({ cycles, solution: values.length > 0 ? Float64Array.from(values) : undefined });
  const verdict = (own, cpu = run(10, 1, 2)) => judge(own, cpu, 2, 1e-6).verdict;
  t.equal(verdict(run(20, 1 + 1e-6, 2)), 'agrees');
  t.equal(verdict(run(10, 1 + 3e-6, 2)), 'DIFFERS');
  t.equal(verdict(run(10, NaN, 2)), 'DIFFERS');
  t.equal(verdict(run(21, 1, 2)), 'SLOW');
  t.equal(verdict(run(200)), 'UNCONVERGED');
  t.equal(verdict(run(10, 1, 2), run(200)), 'NO REFERENCE');
});

t.test('it refuses MPI', async (t) => {
  t.match(command('run_zcfd', ['--self-test', '--mpi']), { status: 2, stderr: /--self-test: .* not with --mpi/ });
  const env = { ...process.env, OMPI_COMM_WORLD_SIZE: '2' };
  t.match(command('run_zcfd', ['--self-test'], { env }), { status: 2, stderr: /not in an MPI job/ });
});
