// Changes one key of a dictionary at a time, and says what became of the case.
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { isDictionary } from '../../../dist/config/data.js';
import { Findings } from '../../../dist/config/findings.js';
import { resolveCase } from '../../../dist/config/resolveCase.js';
import { formsOf } from '../../../dist/config/schema/rules.js';
import { adoptDictionary } from '../../../dist/config/sources/javascript.js';
import { table } from './contexts.js';
import { entries } from './schemaKeys.js';

const shifted = (x, y, z) => [x, y + 0.01 * x, z];

/** For keys whose type suggests no value, or none that would tell. */
const samples = {
  func: [shifted],
  'initial > func': [({ pressure }) => ({ pressure: 1.01 * pressure })],
  'FZ_n > func': [0.9],
  'volume source > func': [(x, y, z, time) => time],
  'normal velocity': [(x, y, z, time) => 1e4 * time],
  'ramp func': [() => 0.3],
  transform: [shifted],
  controller: [() => ({ omega: 150 })],
  'translation function': [() => ({ velocity: [3, 0, 0] })],
  'mesh transform matrix': [
    [
      [1.1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ],
  ],
  zone: [[4]],
  'fixed zones': [[1]],
  'curved zones': [[3]],
  ref: [7],
  name: ['IC_1', 'other'],
  condition: ['IC_2', 'IC_3', 'IC_1'],
  reference: ['IC_2', 'IC_1'],
  field: ['field.vtp'],
  def: ['slab.vtp'],
  file: ['other.json'],
  'volume interpolate': [['field.vtp'], 3],
  scripts: [['view.py']],
  variables: [['mach']],
  'volume variables': [['mach']],
  'surface variables': [['mach']],
  variable_name_alias: [{ p: 'P' }],
  'convergence > report': [['probe_V_y']],
  tolerance: [1e-9],
  'residual orders': [9],
  'user variables': [{ stiffness: 1 }],
  'mode list': [[1]],
  'mode mapping max distance': [0.15],
  'n nearest': [3],
  tol: [0.1],
  box: [
    [
      [0.25, 0.25, 0.25],
      [0.7, 0.7, 0.7],
    ],
  ],
  microphones: [[[0, 7, 0]]],
  'frpm monitor points': [[0.5, 0.4, 0.5]],
  'frpm blend sources from side': [Array(6).fill(0.2)],
  'frpm inflow boundaries': [[false, true, true, true, true, true]],
  'frpm inverse distance source mapping distance': [0.2],
  'frpm maximum variable turbulence integral length dx scale': [1.5],
  'wall distance blend over': [0.2],
  'frpm anisotropy': [2],
  'minimum particle speed': [500],
  'cfl for pmg levels': [[0.5, 0.8]],
  multipolycfl: [[0.5, 0.8]],
  'cfl transport for pmg levels': [[0.5, 0.8]],
  'thrust coefficient curve': [table(0.3, 0.2, 0, 200)],
  'tip speed ratio curve': [table(3, 4, 0, 200)],
  'turbine power curve': [table(1e3, 1e4, 0, 200)],
  'rpm ramp': [table(100, 200, 0, 200)],
  'rated power': [100],
  'cut in speed': [150],
  'cut out speed': [20],
  'tip speed limit': [30],
  'damage speed': [1],
  'blade pitch range': [[-0.5, 0.5]],
  'damage ti': [0.5],
  'inner radius': [0.1],
  'aerofoil section area': [0.05],
  'monin-obukhov length': [-2],
  'static pressure ratio': [0.99],
  'total pressure ratio': [1.06],
  'total temperature ratio': [1.03],
  'IC_n > mach': [1.2],
  'BC_n > temperature': [330],
  gamma: [1.3],
  'frpm minimum turbulence integral length scale': [0.5],
  distance: [0.3],
  ordering: ['colours'],
  'roe dissipation sensor minimum': [1],
  'limit gradient k': [1],
  'base point fraction': [0.5],
  'newmark delta': [0.6],
  gravity: [[0, -9.81, 0]],
  viscosity: [0.02],
  'reynolds no': [1e4],
  'report > frequency': [3],
  point: [[0.6, 0.7, 0.3]],
};

function nudged(value) {
  if (Array.isArray(value))
    return value.map((item, k) =>
      Array.isArray(item) ? [item[0], 0.8 * item[1] + 0.01] : 0.9 * item + 0.03 * (k + 1),
    );
  return 0.8 * value;
}

/** Values that the key takes, other than the one it has. */
function othersFor({ key, path, type, rules }, given) {
  const value = given ?? (type instanceof z.ZodPrefault ? type.def.defaultValue : undefined);
  const usual = [
    ...(rules.choices ?? []),
    true,
    false,
    ...(typeof value === 'number' || Array.isArray(value) ? [nudged(value)] : []),
    ...(Array.isArray(value) && typeof value[0] === 'number' ? [value.map((item) => item + 1)] : []),
    0.1,
    2,
    3,
    5,
    [0.3, 0.4, 0.5],
    table(0.3, 0.2),
    'other',
  ];
  const fits = (other) =>
    formsOf(type).some((form) => !(form instanceof z.ZodObject) && z.safeParse(form, other).success);
  const named = samples[path.slice(-2).join(' > ')] ?? samples[key] ?? [];
  return [...named.filter((other) => typeof other === 'function' || fits(other)), ...usual.filter(fits)].filter(
    (other) => !isDeepStrictEqual(other, value) && other !== String(value),
  );
}

export function withValue(dictionary, [key, ...rest], value) {
  const inner = isDictionary(dictionary[key]) ? dictionary[key] : {};
  return { ...dictionary, [key]: rest.length > 0 ? withValue(inner, rest, value) : value };
}

const findHooks = (file = 'genericfsi.py') => ({ path: file, shown: file });

export function resolve(parameters) {
  const findings = new Findings('parameters');
  const settings = resolveCase(adoptDictionary(parameters).parameters, 'case', findings, [], findHooks);
  return { settings, problems: findings.problems, notes: findings.notes.map(({ text }) => text) };
}

/** The places in a dictionary where a key may stand: in the blocks that it has, and those that have defaults. */
function placesOf(entry, parameters) {
  let places = [{ path: [], value: parameters }];
  entry.path.forEach((key, depth) => {
    const isImplied = depth === entry.path.length - 1 || implied.has(entry.path.slice(0, depth + 1).join());
    places = places.flatMap(({ path, value = {} }) => {
      if (!isDictionary(value)) return [];
      const members = Object.keys(value).filter((own) => own.replace(/_\d+$/, '_n') === key);
      const keys = members.length === 0 && isImplied && !key.endsWith('_n') ? [key] : members;
      return keys.map((own) => ({ path: [...path, own], value: value[own] }));
    });
  });
  return places;
}

const implied = new Set(entries.filter(({ type }) => type instanceof z.ZodPrefault).map(({ path }) => path.join()));

/** Whether a note says that the key is not used, or a block round it of which `isWhole` holds. */
function callsIdle(note, path, isWhole) {
  if (/ does not use the /.test(note)) return note.includes(`'${path.at(-1)}'`) && note.endsWith(path[0]);
  const where = /^(.*?): not used/.exec(note)?.[1];
  return path.some((_, depth) => {
    const outer = path.slice(0, depth + 1);
    const own = outer.join(' > ');
    return [own, own.replace(/_\d+/, '_n')].includes(where) && (depth === path.length - 1 || isWhole(outer));
  });
}

/**
 * What becomes of each key that the context tries: 'changes' the case, is logged as 'idle', is otherwise 'noted', is
 * 'refused' at any other value, has only 'one value', or is 'ignored'.
 */
export function tryKeys({ parameters, tried }) {
  const before = resolve(parameters);
  const outcomeOf = (path, value) => {
    const after = resolve(withValue(parameters, path, value));
    if (after.problems.length > 0) return 'refused';
    // A change that puts a block out of use has an effect.
    const wasIdle = (note) => (outer) =>
      before.notes.includes(note) || !outer.reduce((block, key) => block?.[key], parameters);
    if (after.notes.some((note) => callsIdle(note, path, wasIdle(note)))) return 'idle';
    // One function's handle is like another's.
    const isHeld =
      typeof value === 'function' && JSON.stringify(after.settings).includes(`"key":"${path.join(' > ')}"`);
    if (isHeld || !isDeepStrictEqual(before.settings, after.settings)) return 'changes';
    const isNoted = (note) =>
      note.startsWith(`${path.join(' > ')}: `) || (note.includes(`'${path.at(-1)}'`) && !before.notes.includes(note));
    return after.notes.some(isNoted) ? 'noted' : 'ignored';
  };
  // Beside a refusal, a choice that changes nothing is another name for the present one.
  const ranked = ['changes', 'idle', 'noted', 'refused', 'ignored'];
  return entries.flatMap((entry) =>
    placesOf(entry, parameters).flatMap(({ path, value: given }) => {
      const others = tried.test(path.join(' > ')) ? othersFor(entry, given) : undefined;
      if (!others || (entry.inner && (others.length === 0 || isDictionary(given)))) return [];
      const trials = [];
      for (const value of others) {
        trials.push({ value, outcome: outcomeOf(path, value) });
        const { outcome } = trials.at(-1);
        if (
          outcome === 'changes' ||
          outcome === 'idle' ||
          (outcome === 'ignored' && !entry.rules.choices && typeof value !== 'boolean')
        )
          return { entry, path, given, value, outcome };
      }
      const [best] = ranked.flatMap((outcome) => trials.filter((trial) => trial.outcome === outcome));
      return {
        entry,
        path,
        given,
        ...(best ?? { outcome: entry.rules.choices?.length === 1 ? 'one value' : 'untried' }),
      };
    }),
  );
}
