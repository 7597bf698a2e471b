/** `FRPM_n`: a box of synthetic turbulence, which makes sound. */
import * as z from 'zod';
import { type Vector, vectorAt } from '../../support/vector.js';
import type { FrpmDomain, Triple } from '../case.js';
import { ProgramFunction } from '../data.js';
import { type Findings, gather } from '../findings.js';
import { at, isGiven, keyOf } from './places.js';
import { block, setting, unused, withRules } from './rules.js';
import {
  count,
  either,
  flag,
  fraction,
  func,
  notNegative,
  numberWhere,
  positive,
  real,
  vector,
  whole,
  wholeFrom,
} from './values.js';

const offOrPositive = numberWhere('a positive number, or -1 for none', (value) => value >= 0 || value === -1);
const counts = withRules(z.tuple([count, count, count]), { expects: 'three whole numbers from 1' });
const sides = 'xmin, xmax, ymin, ymax, zmin and zmax';
const distances = withRules(
  z.array(notNegative).refine(({ length }) => length === 6 || length === 0),
  { expects: `six distances, for ${sides}` },
);
const switches = withRules(z.array(flag).length(6), { expects: `six of True or False, for ${sides}` });
const points = withRules(
  z.preprocess(
    (given): unknown => (Array.isArray(given) ? given.flat() : given),
    z.array(real).refine(({ length }) => length % 3 === 0),
  ),
  { expects: 'a list of x, y and z for each point in turn' },
);
/** The guide's example has a list of zeros. */
const steps = withRules(
  z.preprocess((given) => (Array.isArray(given) && given.every((each) => each === 0) ? 0 : given), wholeFrom(-1)),
  { expects: 'a whole number from 1, or -1' },
);

export const frpmBlock = setting(
  block({
    'map cfd to frpm mesh': setting(
      flag.prefault(true),
      "Whether the RANS result gives the flow and its turbulence, in place of the initial condition's.",
    ),
    'number of frpm mpi processes': unused('each rank that a domain reaches computes it whole'),
    'frpm spacing': setting(positive, "The side of the grid's cells, in m."),
    'frpm cart num mesh cells': setting(either(counts, func), 'The cells along each of its axes.'),
    'frpm domain rotate (deg)': setting(
      either(vector, func).prefault([0, 0, 0]),
      'Turns the grid about its first corner: round x, then y, then z.',
    ),
    'frpm domain translate': setting(either(vector, func).prefault([0, 0, 0]), 'Where that corner then goes, in m.'),
    'use constant integral length scale': setting(flag.prefault(true), 'If False, it follows from k and ω.'),
    'frpm turbulence integral length scale': setting(positive.optional(), 'The constant one, in m.'),
    'frpm turbulence integral length scale parameter': setting(
      positive.prefault(1),
      'C in the variable one, C √k/(0.09 ω).',
    ),
    'frpm maximum variable turbulence integral length dx scale': setting(
      positive.prefault(7),
      'The most that it may be, in cells.',
    ),
    'frpm minimum turbulence integral length scale': setting(
      notNegative.optional(),
      'The least, in m. Two cells are advised.',
    ),
    'frpm anisotropy': setting(
      offOrPositive.prefault(-1),
      "Multiplies the length along the stream by its root, and divides the others. The stream is the grid's nearest axis.",
    ),
    'frpm blend sources from side': setting(distances.prefault([]), 'Over which sources fade towards each side, in m.'),
    'wall distance blend over': setting(
      offOrPositive.prefault(-1),
      'Sources are whole up to this distance from a wall, and fade to nothing at twice it.',
    ),
    'frpm mapped tke smoothing iterations': setting(whole.prefault(0), 'Passes of Laplace smoothing over k.'),
    'frpm mapped tke smoothing relaxation': setting(fraction.prefault(0.2), "The neighbours' share in each."),
    'frpm flush particles cycles': setting(whole.prefault(0), 'Updates that only move the particles, before the run.', {
      spellings: ['frpm flush particle cycles'],
    }),
    'minimum particle speed': setting(notNegative.prefault(1e-10), 'A slower particle is seeded again, in m/s.'),
    'frpm inflow boundaries': setting(
      switches.prefault(Array<boolean>(6).fill(true)),
      'The sides at which particles may be seeded.',
    ),
    'frpm march frequency': setting(
      steps.prefault(-1),
      'The time steps between updates. With -1 no particle moves more than half a cell in one.',
    ),
    'frpm inverse distance source mapping': setting(
      flag.prefault(true),
      "Whether sources reach the mesh by Shepard's weights, and not by interpolation.",
    ),
    'frpm inverse distance source mapping distance': setting(
      positive.optional(),
      'The reach of those weights, in m; by default three cells.',
    ),
    'frpm monitor points': setting(points.prefault([]), 'Where the turbulent velocity and the source are recorded.'),
    'frpm time scale parameter': setting(
      positive.optional(),
      'Ours: eddies live for this times 1/(0.09 ω). By default they are frozen.',
    ),
    'frpm seed': setting(whole.prefault(0), 'Ours: another number gives other eddies.'),
  }),
  'A domain of synthetic turbulence.',
);

type Given = z.output<typeof frpmBlock>;

const variableKeys = [
  'frpm turbulence integral length scale parameter',
  'frpm maximum variable turbulence integral length dx scale',
  'frpm minimum turbulence integral length scale',
] as const;

export function resolveFrpm(given: Given, findings: Findings): FrpmDomain {
  const triple = (key: 'frpm cart num mesh cells' | `frpm domain ${'rotate (deg)' | 'translate'}`): Triple => {
    const value = given[key];
    return value instanceof ProgramFunction ? { id: value.id, key: at(given, key) } : value;
  };
  const unlessOff = (value: number): number | undefined => (value > 0 ? value : undefined);
  return gather<FrpmDomain>({
    key: () => keyOf(given),
    where: () => at(given),
    isMapped: () => given['map cfd to frpm mesh'],
    spacing: () => given['frpm spacing'],
    cells: () => triple('frpm cart num mesh cells'),
    rotation: () => triple('frpm domain rotate (deg)'),
    translation: () => triple('frpm domain translate'),
    length: () => resolveLength(given, findings),
    anisotropy: () => unlessOff(given['frpm anisotropy']) ?? 1,
    sideBlends: () => Array.from({ length: 6 }, (_, side) => given['frpm blend sources from side'][side] ?? 0),
    inflows: () => given['frpm inflow boundaries'],
    wallBlend: () => unlessOff(given['wall distance blend over']),
    smoothing: () => ({
      passes: given['frpm mapped tke smoothing iterations'],
      relaxation: given['frpm mapped tke smoothing relaxation'],
    }),
    flushCycles: () => given['frpm flush particles cycles'],
    leastSpeed: () => given['minimum particle speed'],
    period: () => unlessOff(given['frpm march frequency']),
    mappingRadius: () => resolveRadius(given, findings),
    monitors: () => {
      const numbers = given['frpm monitor points'];
      return Array.from({ length: numbers.length / 3 }, (_, k): Vector => vectorAt(numbers, k));
    },
    lifeFactor: () => given['frpm time scale parameter'],
    seed: () => given['frpm seed'],
  });
}

function resolveLength(given: Given, findings: Findings): FrpmDomain['length'] {
  const [spacing, constantKey] = [given['frpm spacing'], 'frpm turbulence integral length scale'] as const;
  if (given['use constant integral length scale']) {
    for (const key of variableKeys)
      if (isGiven(given, key)) findings.unused(at(given, key), 'the length scale is constant');
    const length =
      given[constantKey] ??
      findings.reject(
        at(given, constantKey),
        'a constant length scale needs this key',
        "Add it, in m, or set 'use constant integral length scale' to False.",
      );
    if (length < 1.999 * spacing)
      findings.warn(
        at(given, constantKey),
        "it is under two cells, so the eddies are poorly resolved. Lower 'frpm spacing'",
      );
    return length;
  }
  if (isGiven(given, constantKey)) findings.unused(at(given, constantKey), 'the length scale is variable');
  const [factor, cells, least = 0] = variableKeys.map((key) => given[key]);
  if (least > cells! * spacing)
    findings.reject(
      at(given, variableKeys[2]),
      `it is above the most, of ${cells} cells`,
      `Lower it, or raise '${variableKeys[1]}'.`,
    );
  if (least < 1.999 * spacing)
    findings.warn(at(given, variableKeys[2]), 'below two cells, small eddies are poorly resolved and make false noise');
  return { factor: factor!, least, most: cells! * spacing };
}

function resolveRadius(given: Given, findings: Findings): number | undefined {
  const key = 'frpm inverse distance source mapping distance';
  if (!given['frpm inverse distance source mapping']) {
    if (isGiven(given, key)) findings.unused(at(given, key), 'sources are interpolated');
    return undefined;
  }
  const [spacing, radius = 3 * spacing] = [given['frpm spacing'], given[key]];
  if (radius < spacing)
    findings.reject(at(given, key), 'some points would have no cell within it', "Make it at least 'frpm spacing'.");
  return radius;
}
