// A residual that is taken a window at a time has the bits of one that is not.
import t from 'tap';
import { difference, storedSolution } from '../helpers/cases.js';
import { flow, viscous, workspace } from '../run/support.js';

const cases = {
  laminar: [{ cells: [24, 20, 19] }, { ...viscous, BC_1: { ref: 3, type: 'wall', kind: 'wallfunction' } }],
  'LES on mixed cells': [
    { cells: [15, 13, 13], shape: 'mixed', jitter: 0.2 },
    { ...viscous, equations: 'les', scheme: { 'inviscid flux scheme': 'Roe low diss', turbulence: { les: 'WALE' } } },
  ],
};

for (const [name, [box, more]] of Object.entries(cases)) {
  t.test(name, async (t) => {
    const w = await workspace(t, box);
    const monitor = { MR_1: { name: 'probe', point: [0.1, 0.1, 0.1], variables: ['vorticity'] } };
    const parameters = flow(3, { ...more, report: { monitor, page: false } });
    // Two threads have windows twice as long, of which this mesh holds too few.
    const [windowed, whole] = [
      await w.solve(parameters, { threads: 1, ranks: 1, device: 'cpu' }),
      await w.solve(parameters, { threads: 2, ranks: 1, device: 'cpu', name: 'whole' }),
    ];
    t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'whole')), 0);
    t.same(windowed.report, whole.report);
    t.ok(Math.abs(whole.report.at(-1).probe_vorticity_z) > 0);
  });
}
