// Takes the keys, values, variables and dictionaries from zCFD's guide itself, and tries them on the schema.
import t from 'tap';
import { isDictionary } from '../../dist/config/data.js';
import { fold } from '../../dist/config/spelling.js';
import { findVariable } from '../../dist/config/variables.js';
import { resolve, withValue } from './keys/changes.js';
import { dictionaryIn, guide, listings, needsGuide } from './keys/guide.js';
import { entries, isChoice, isKey, isSpelt } from './keys/schemaKeys.js';

/** The rows of the tables whose heading starts so. */
const rowsUnder = (heading) =>
  [...guide().matchAll(RegExp(`^${heading}\t.*\n((?:.+\n)+)`, 'gm'))].flatMap(([, rows]) =>
    rows
      .trim()
      .split('\n')
      .map((row) =>
        row
          .replace(/<\/?i>/g, '')
          .replace(/[‘’“”"]/g, "'")
          .split('\t'),
      ),
  );

const quotedIn = (cell = '') => [...cell.matchAll(/'([^']+)'/g)].map(([, name]) => name);

t.test("the tables' keys, values and variables are known", needsGuide, async (t) => {
  const rows = rowsUnder('Key-?word');
  // The page's edge breaks some words.
  const keys = rows.flatMap(([key]) => quotedIn(key)).filter((key) => !isKey(key) && !isKey(key.replace('-', '')));
  t.ok(rows.length > 190, `${rows.length} keys`);
  t.same(keys, []);
  const values = [
    ...rows.filter((row) => /^'/.test(row[3])).map((row) => row[3]),
    ...rowsUnder('Setting').map(([value]) => value),
  ];
  t.same(
    values.flatMap(quotedIn).filter((value) => !isChoice(value)),
    ['IC_?', 'IC_?', 'abaqus'],
  );
  const variables = rowsUnder('Variable Name').flatMap(([name, aliases]) =>
    [name, ...aliases.split(', ')].filter(Boolean),
  );
  t.ok(variables.length > 55, `${variables.length} variables`);
  t.same(
    variables.filter((name) => !findVariable(name)),
    [],
  );
});

const stream = { pressure: 1e5, temperature: 300, v: { vector: [100, 0, 0] }, viscosity: 2e-5 };
const relative = {
  reference: 'IC_1',
  'total pressure ratio': 1.1,
  'total temperature ratio': 1,
  'static pressure ratio': 1,
};
const flow = {
  equations: 'rans',
  rans: { turbulence: { model: 'sst' } },
  'time marching': { cycles: 5 },
  ic_1: stream,
  ic_2: relative,
};
const sound = {
  ...flow,
  dgcaa: { order: 1, 'rans case name': 'mean' },
  'time marching': { scheme: { kind: 'global timestepping' }, unsteady: { 'total time': 2, 'time step': 1 } },
};

const turbine = { type: 'disc', model: 'blade element theory', centre: [0, 0, 70], normal: [-1, 0, 0] };

const folded = (value) =>
  isDictionary(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [fold(key), folded(item)]))
    : value;

const merged = (base, more) =>
  isDictionary(base) && isDictionary(more)
    ? Object.fromEntries(Object.keys({ ...base, ...more }).map((key) => [key, merged(base[key], more[key])]))
    : (more ?? base);

/** A whole case round a fragment, which goes into the first block that has all its keys. */
function caseWith(fragment) {
  const own = folded(fragment);
  const homes = [[], ['time marching'], ['IC_n'], ['FZ_n']];
  const isHome = (home) =>
    Object.keys(own).every(
      (key) =>
        key === 'air' || entries.some((entry) => entry.path.slice(0, -1).join() === home.join() && isSpelt(entry, key)),
    );
  const home = (homes.find(isHome) ?? []).map((key) => fold(key).replace('_n', '_1'));
  const placed = home.length > 0 ? withValue({}, home, { ...(home[0] === 'fz_1' && turbine), ...own }) : own;
  // Boundaries are numbered on through the guide.
  const renamed = Object.fromEntries(
    Object.entries(placed).map(([key, value]) => [
      key.replace(/^bc_\d/, 'bc_1').replace(/^equation$/, 'equations'),
      value,
    ]),
  );
  return merged(renamed.equations === 'DGCAA' ? sound : flow, renamed);
}

/** By line of the guide, the listings that cannot stand as they are, and what is said of them. */
const faulty = {
  735: /^bc_1 > kind: it has both 'linear' and 'rotated'$/,
  2006: /^ic_1 > v > .*: unknown key/,
  2014: /^ic_1 > v > .*: unknown key/,
  3613: /^fz_1 > omega: this key is required$/,
};

/** Outlines whose blocks are empty, override files, and a driven condition, whose function has to be called. */
const notCases = [345, 490, 761, 2166, 2604, 263, 2367, 3040, 3101];

t.test('the dictionaries that it prints are accepted', needsGuide, async (t) => {
  const fragments = listings().flatMap(({ line, code }) => {
    const fragment = dictionaryIn(code);
    return fragment && !notCases.includes(line) ? { line, fragment } : [];
  });
  t.ok(fragments.length > 70, `${fragments.length} listings`);
  for (const { line, fragment } of fragments) {
    const said = resolve(caseWith(fragment))
      .problems.map(({ where, message }) => `${where}: ${message}`)
      .join('\n');
    t.match(said, faulty[line] ?? /^$/, `line ${line}`);
  }
});
