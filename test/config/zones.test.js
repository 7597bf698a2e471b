import t from 'tap';
import { assignBoundaries, zoneIds } from '../../dist/config/zones.js';
import { settingsOf, viscous } from './support.js';

const outer = (zone, code, name) => ({ zone, code, name, boundary: true, faceCount: 4 });
const zones = [
  { zone: 0, code: 0, boundary: false, faceCount: 9 },
  outer(1, 3, 'Wing'),
  outer(2, 3),
  outer(3, 7),
  outer(4, 9),
];

async function assign(changes, summaries = zones) {
  const { conditions, notes, problems } = assignBoundaries(await settingsOf(changes), summaries);
  return {
    kinds: conditions.map((condition) => condition?.kind ?? condition?.type),
    notes: notes.map(({ text }) => text),
    problems: problems.map(({ where, message }) => `${where}: ${message}`),
  };
}

t.test('codes settle faces that no block covers', async (t) => {
  const inviscid = await assign({});
  t.same(inviscid.kinds, [undefined, 'slip', 'slip', 'symmetry', 'riemann']);
  t.equal(inviscid.notes.length, 4);
  t.same((await assign(viscous)).kinds, [undefined, 'noslip', 'noslip', 'symmetry', 'riemann']);
});

t.test('a zone list beats a code, and a block without a list takes the rest', async (t) => {
  const { kinds, problems } = await assign({
    ...viscous,
    BC_1: { ref: 3, zone: [4], type: 'wall', kind: 'noslip' },
    BC_2: { type: 'wall', kind: 'slip' },
    BC_3: { zone: ['wing'], type: 'symmetry' },
  });
  t.same(kinds, [undefined, 'symmetry', 'slip', 'symmetry', 'noslip']);
  t.same(problems, []);
});

t.test('a zone may hold interior and boundary faces', async (t) => {
  const { kinds, problems } = await assign({ BC_1: { zone: [0], type: 'symmetry' } }, [zones[0], outer(0, 3)]);
  t.same([kinds, problems], [[undefined, 'symmetry'], []]);
});

t.test('likely slips earn a note', async (t) => {
  t.match((await assign({ BC_1: { ref: 8, type: 'wall' } })).notes.at(-1), /BC_1: not used/);
  t.match((await assign({}, [{ ...outer(1, 3), boundary: false }])).notes, [/flow passes through 4 faces/]);
});

t.test('problems', async (t) => {
  const wall = (keys) => ({ type: 'wall', ...keys });
  const cases = [
    [{ BC_1: wall({ zone: [7] }) }, 'BC_1 > zone: the mesh has no zone 7'],
    [{ BC_1: wall({ zone: [0] }) }, 'BC_1 > zone: zone 0 has only interior faces'],
    [{ BC_1: wall({ zone: [1] }), BC_2: wall({ zone: ['Wing'] }) }, 'BC_2 > zone: zone 1 is also in BC_1'],
    [
      { BC_1: wall({ ref: 9 }), BC_2: { ref: 9, type: 'symmetry' } },
      'BC_2 > ref: BC_1 and BC_2 differ, and both cover zone 4 through code 9',
    ],
    [
      { report: { forces: { FR_1: { name: 'a', zone: [0] } } } },
      'report > forces > FR_1 > zone: zone 0 has only interior faces',
    ],
  ];
  for (const [changes, problem] of cases) t.same((await assign(changes)).problems, [problem], problem);
  t.match((await assign({}, [outer(5, 4)])).problems, [/zone 5: no boundary condition .* code 4 \(inflow\)/]);
});

t.test('zone ids are distinct', async (t) => {
  t.same(zoneIds([2, 'wing', 1, 99], zones), [2, 1]);
});
