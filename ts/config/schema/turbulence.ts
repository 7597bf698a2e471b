/** The `turbulence` block of the RANS equations. */
import type { z } from 'zod';
import type { Turbulence } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { at, isGiven } from './places.js';
import { block, setting, unused } from './rules.js';
import { choice, either, flag, fraction, positive } from './values.js';

const models = choice({ sa: 'sa', 'sa-neg': 'sa-neg', sst: 'sst' }, ['sas', 'sst-transition']);
const productions = choice({ 0: 'vorticity', 1: 'strain', 2: 'compressibleStrain', 3: 'katoLaunder' });
const hybridOnly = unused("'les' is 'none'");
const transitionOnly = unused("the model is not 'sst-transition'");

export const approximatesSa = setting(
  flag.prefault(false),
  "A restart of SA from an SST checkpoint starts from SST's eddy viscosity.",
);

export const turbulenceBlock = block({
  model: setting(models, "Spalart and Allmaras's model, its negative form, or Menter's SST."),
  les: setting(choice({ none: 'none' }, ['DES', 'DDES', 'IDDES', 'SAS', 'WALE']).prefault('none'), 'No hybrid model.'),
  'rotation correction': setting(
    either(flag, choice({ rc: 'full' })).prefault(false),
    "True is SA-R, or Hellsten's correction of SST. Our 'rc' is SA-RC or SST-RC.",
  ),
  qcr: setting(either(flag, choice({ 2000: true })).prefault(false), 'The quadratic constitutive relation, QCR2000.'),
  'limit gradient k': setting(fraction.prefault(0), "How strongly the gradient of SA's variable is limited; 0 is off."),
  production: setting(
    productions.prefault(0),
    "SST's production: 0 from vorticity, 1 from strain, 2 from strain with dilatation, 3 Kato and Launder's.",
  ),
  betastar: setting(positive.prefault(0.09), "The constant of SST's dissipation."),
  a1: setting(positive.prefault(0.31), "The constant of SST's limit on the shear stress."),
  'limit mut': setting(flag.prefault(true), 'Whether SST has that limit.'),
  'approximate sa from sst results': approximatesSa,
  cdes: hybridOnly,
  cdes_kw: hybridOnly,
  cdes_keps: hybridOnly,
  cd1: hybridOnly,
  cd2: hybridOnly,
  cw: hybridOnly,
  ca1: transitionOnly,
  ca2: transitionOnly,
  ce1: transitionOnly,
  ce2: transitionOnly,
  cthetat: transitionOnly,
  sigmagamma: transitionOnly,
  sigmathetat: transitionOnly,
  'separation correction': transitionOnly,
});

export function resolveTurbulence(
  given: z.output<typeof turbulenceBlock>,
  order: () => 1 | 2,
  findings: Findings,
): Turbulence {
  attempt(() => {
    const foreign =
      given.model === 'sst'
        ? (['limit gradient k'] as const)
        : (['production', 'betastar', 'a1', 'limit mut'] as const);
    for (const key of foreign)
      if (isGiven(given, key)) findings.unused(at(given, key), `the model is '${given.model}'`);
  });
  return gather<Turbulence>({
    model: () => given.model,
    order,
    rotation: () => {
      const correction = given['rotation correction'];
      return correction === 'full' ? correction : correction ? 'simple' : 'none';
    },
    quadraticStress: () => given.qcr,
    gradientLimit: () => (given.model === 'sst' ? 0 : given['limit gradient k']),
    production: () => given.production,
    betaStar: () => given.betastar,
    a1: () => given.a1,
    limitsViscosity: () => given['limit mut'],
  });
}
