/** `dgcaa`, and the sponge that goes with it. */
import type { z } from 'zod';
import type { Acoustics, RansResult } from '../case.js';
import { type Findings, gather, settle } from '../findings.js';
import { frpmBlock, resolveFrpm } from './frpm.js';
import { polynomialKeys } from './highOrder.js';
import { at, handleAt, isGiven } from './places.js';
import { block, numbered, setting, unused } from './rules.js';
import { box, count, fileName, flag, func, name, notNegative, positive, whole } from './values.js';

const volumeBlock = block({
  func: setting(
    func,
    'f(x, y, z, time) gives the volume that is added to each m³, in m³/s; or a list of that and an acceleration, in m/s².',
  ),
  box: setting(box.optional(), 'Where it is called; by default everywhere.'),
});

const flowOnly = unused('the acoustic equations are linear and inviscid, with their own upwind flux');

/** Files for the flow's equations are often the start of an acoustic one. */
const flowKeys = Object.fromEntries(
  [
    ...Object.keys(polynomialKeys).filter(
      (key) => !['order', 'curved zones', 'limiter', 'linear gradients'].includes(key),
    ),
    'precondition',
    'inviscid flux scheme',
  ].map((key) => [key, flowOnly]),
);

export const acousticBlock = block({
  order: polynomialKeys.order,
  'curved zones': polynomialKeys['curved zones'],
  'map cfd to caa mesh': setting(
    flag.prefault(true),
    'Whether the RANS result is the mean flow, in place of the initial condition.',
  ),
  'rans case name': setting(name.optional(), 'The case whose checkpoint is mapped; an ending such as .py is optional.'),
  'rans mesh name': setting(fileName.optional(), 'Its mesh; by default the one that its status file names.'),
  'microphone output frequency': setting(count.prefault(1), "The time steps between the rows of microphones' files."),
  'number of smallest timestep locations to display': setting(
    whole.prefault(1),
    'The log lists this many of the cells that limit the time step.',
  ),
  'frpm sources': setting(flag.prefault(true), 'Whether the FRPM domains make sound.'),
  'frpm solver only': setting(flag.prefault(false), 'Whether only they run, and no sound is carried.'),
  FRPM_n: numbered(frpmBlock),
  frpm: setting(block({ FRPM_n: numbered(frpmBlock) }).prefault({}), 'Another place for those blocks.'),
  'volume source': setting(volumeBlock.optional(), 'Ours: a source that a function gives.'),
  'source update frequency': setting(
    count.prefault(1),
    "Ours: the time steps between calls of that function, and of a wall's 'normal velocity'.",
  ),
  'recorded sources': setting(name.optional(), "Ours: a case whose 'vortex sources' make sound here."),
  ...flowKeys,
}).prefault({} as never);

export const spongeBlock = setting(
  block({
    distance: setting(positive.optional(), "Its depth, in m; by default a tenth of the mesh's longest side."),
    'damping factor': setting(notNegative.prefault(1), 'At 1, a wave that goes straight through and back loses 30 dB.'),
  }).optional(),
  'Damps sound near open boundaries.',
  { onlyFor: ['equations', 'dgcaa'] },
);

type Given = z.output<typeof acousticBlock>;

const withoutEnding = (file: string): string => file.replace(/(_results\.h5|\.(py|ts|mjs|json))$/i, '');

export function resolveAcoustics(
  given: Given,
  sponge: () => z.output<typeof spongeBlock>,
  findings: Findings,
): Acoustics {
  const acoustics = gather<Omit<Acoustics, 'rans'>>({
    mapsMeanFlow: () => given['map cfd to caa mesh'],
    propagates: () => !given['frpm solver only'],
    microphonePeriod: () => given['microphone output frequency'],
    shortestStepsShown: () => given['number of smallest timestep locations to display'],
    frpm: () => chooseDomains(given, findings).map((domain) => resolveFrpm(domain, findings)),
    sponge: () => {
      const own = sponge();
      return own && { distance: own.distance, factor: own['damping factor'] };
    },
    volumeSource: () => {
      const source = given['volume source'];
      return source && { func: handleAt(source, 'func')!, box: source.box };
    },
    sourcePeriod: () => given['source update frequency'],
    recording: () => {
      const caseName = given['recorded sources'];
      return caseName === undefined
        ? undefined
        : { caseName: withoutEnding(caseName), where: at(given, 'recorded sources') };
    },
  });
  settle(acoustics, 'rans', () => resolveRans(given, acoustics, findings));
  return acoustics;
}

function chooseDomains(given: Given, findings: Findings): Given['FRPM_n'] {
  const [direct, nested] = [given.FRPM_n, given.frpm.FRPM_n];
  if (direct.length > 0 && nested.length > 0)
    findings.reject(at(given, 'frpm'), 'there are FRPM blocks both in it and beside it', 'Keep them all in one place.');
  const domains = [...direct, ...nested];
  if (given['frpm solver only'] && (domains.length === 0 || !given['frpm sources']))
    findings.reject(
      at(given, 'frpm solver only'),
      'nothing would be solved',
      "Add 'FRPM_1' and set 'frpm sources' to True, or set this to False.",
    );
  if (given['frpm sources']) {
    if (domains.length === 0 && isGiven(given, 'frpm sources'))
      findings.warn(at(given, 'frpm sources'), "it is True, but there is no 'FRPM_1' to make any");
    return domains;
  }
  for (const domain of domains) findings.unused(at(domain), "'frpm sources' is False");
  return [];
}

function resolveRans(
  given: Given,
  { mapsMeanFlow, frpm }: Omit<Acoustics, 'rans'>,
  findings: Findings,
): RansResult | undefined {
  const user = mapsMeanFlow ? 'map cfd to caa mesh' : frpm.some(({ isMapped }) => isMapped) && 'map cfd to frpm mesh';
  if (!user) {
    for (const key of ['rans case name', 'rans mesh name'] as const)
      if (isGiven(given, key)) findings.unused(at(given, key), 'nothing is mapped');
    return undefined;
  }
  const file =
    given['rans case name'] ??
    findings.reject(
      at(given, 'rans case name'),
      `'${user}' is True, and no case is named to map from`,
      `Name a case that has been run, or set '${user}' to False for a uniform flow.`,
    );
  return { caseName: withoutEnding(file), meshName: given['rans mesh name'], where: at(given) };
}
