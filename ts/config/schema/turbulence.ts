/** The `turbulence` blocks of the RANS and LES equations. */
import type { z } from 'zod';
import type { Hybrid, Transition, Turbulence } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { at, isGiven } from './places.js';
import { block, setting, unused } from './rules.js';
import { choice, either, flag, fraction, numberWhere, positive } from './values.js';

const models = choice({ sa: 'sa', 'sa-neg': 'sa-neg', sst: 'sst', sas: 'sas', 'sst-transition': 'sst-transition' });
const productions = choice({ 0: 'vorticity', 1: 'strain', 2: 'compressibleStrain', 3: 'katoLaunder' });
const hybrids = choice({ none: 'none', DES: 'des', DDES: 'ddes', IDDES: 'iddes', SAS: 'sas' });

const transitionKeys = {
  ca1: setting(positive.prefault(2), "For 'sst-transition': the factor of the intermittency's production."),
  ca2: setting(positive.prefault(0.06), 'That of its destruction.'),
  ce1: setting(positive.prefault(1), 'The inverse of the intermittency at which production ends.'),
  ce2: setting(
    numberWhere('a number above 1', (value) => value > 1).prefault(50),
    'The inverse of the intermittency in a laminar layer.',
  ),
  cthetat: setting(positive.prefault(0.03), 'The factor of the source of the Reynolds number of onset.'),
  sigmagamma: setting(positive.prefault(1), "The divisor of the eddy viscosity in the intermittency's diffusion."),
  sigmathetat: setting(positive.prefault(2), "The factor of that Reynolds number's diffusion."),
  'separation correction': setting(flag.prefault(true), 'Whether a laminar separation hastens transition.'),
};

export const approximatesSa = setting(
  flag.prefault(false),
  "A restart of SA from an SST checkpoint starts from SST's eddy viscosity.",
);

export const turbulenceBlock = block({
  model: setting(
    models,
    "Spalart and Allmaras's model, its negative form, or Menter's SST, with or without transition.",
  ),
  les: setting(hybrids.prefault('none'), "The hybrid of RANS and LES. 'SAS' needs SST, and is also the model 'sas'."),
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
  cdes: setting(positive.prefault(0.65), "SA's C_DES."),
  cdes_kw: setting(positive.prefault(0.78), "SST's C_DES near a wall."),
  cdes_keps: setting(positive.prefault(0.61), "SST's C_DES far from one."),
  cd1: setting(
    positive.optional(),
    'The factor in the shielding of DDES and IDDES; by default 20 for SST and 8 for SA.',
  ),
  cd2: setting(positive.prefault(3), 'The power in it.'),
  cw: setting(positive.prefault(0.15), "The share of the wall distance in IDDES's filter width."),
  ...transitionKeys,
});

export const subgridBlock = block({
  les: setting(
    choice({ none: 'none', WALE: 'wale' }).prefault('none'),
    "The subgrid viscosity. With 'none', the scheme's own dissipation serves.",
  ),
  cwale: setting(positive.prefault(0.325), "Ours: WALE's constant."),
  model: unused('large-eddy simulation has no RANS model'),
});

const hybridKeys = ['cdes', 'cdes_kw', 'cdes_keps', 'cd1', 'cd2', 'cw'] as const;

function resolveHybrid(given: z.output<typeof turbulenceBlock>, findings: Findings): Hybrid | undefined {
  const [kind, isSa] = [
    given.model === 'sas' ? 'sas' : given.les,
    given.model.startsWith('sa') && given.model !== 'sas',
  ];
  if (kind === 'sas' && (isSa || (given.les !== 'none' && given.les !== 'sas')))
    findings.reject(
      at(given, 'les'),
      `it does not go with the model '${given.model}'`,
      "SAS is a form of SST alone: write 'model': 'sst', 'les': 'SAS'.",
    );
  const constants = isSa ? ['cdes'] : ['cdes_kw', 'cdes_keps'];
  const used: string[] = {
    none: [],
    sas: [],
    des: constants,
    ddes: [...constants, 'cd1', 'cd2'],
    iddes: [...constants, 'cd1', 'cd2', 'cw'],
  }[kind];
  for (const key of hybridKeys.filter((key) => isGiven(given, key) && !used.includes(key)))
    findings.unused(
      at(given, key),
      `'les' is '${kind === 'none' ? kind : kind.toUpperCase()}' and the model '${given.model}'`,
    );
  if (kind === 'none') return undefined;
  return {
    kind,
    nearConstant: isSa ? given.cdes : given.cdes_kw,
    farConstant: isSa ? given.cdes : given.cdes_keps,
    shieldFactor: given.cd1 ?? (isSa ? 8 : 20),
    shieldPower: given.cd2,
    wallShare: given.cw,
  };
}

function resolveTransition(given: z.output<typeof turbulenceBlock>, findings: Findings): Transition | undefined {
  const { ca1, ca2, ce1, ce2, cthetat: cThetaT, sigmagamma: sigmaGamma, sigmathetat: sigmaThetaT } = given;
  if (given.model === 'sst-transition')
    return { ca1, ca2, ce1, ce2, cThetaT, sigmaGamma, sigmaThetaT, followsSeparation: given['separation correction'] };
  for (const key of Object.keys(transitionKeys) as (keyof typeof transitionKeys)[])
    if (isGiven(given, key)) findings.unused(at(given, key), "the model is not 'sst-transition'");
  return undefined;
}

export function resolveTurbulence(
  given: z.output<typeof turbulenceBlock>,
  order: () => 1 | 2,
  isHighOrder: boolean,
  findings: Findings,
): Turbulence {
  const model = (): Turbulence['model'] =>
    given.model === 'sas' || given.model === 'sst-transition' ? 'sst' : given.model;
  attempt(() => {
    const foreign =
      model() === 'sst' ? (['limit gradient k'] as const) : (['production', 'betastar', 'a1', 'limit mut'] as const);
    for (const key of foreign)
      if (isGiven(given, key)) findings.unused(at(given, key), `the model is '${given.model}'`);
  });
  return gather<Turbulence>({
    model: () => {
      if (model() !== 'sa' || !isHighOrder) return model();
      findings.info(
        at(given, 'model'),
        "a polynomial may dip below zero, so 'sa' runs as 'sa-neg', which is the same model wherever it does not",
      );
      return 'sa-neg';
    },
    hybrid: () => resolveHybrid(given, findings),
    transition: () => resolveTransition(given, findings),
    order,
    rotation: () => {
      const correction = given['rotation correction'];
      return correction === 'full' ? correction : correction ? 'simple' : 'none';
    },
    quadraticStress: () => given.qcr,
    gradientLimit: () => {
      if (model() === 'sst') return 0;
      if (!isHighOrder) return given['limit gradient k'];
      if (isGiven(given, 'limit gradient k'))
        findings.unused(at(given, 'limit gradient k'), 'the high-order solver limits no slopes');
      return 0;
    },
    production: () => given.production,
    betaStar: () => given.betastar,
    a1: () => given.a1,
    limitsViscosity: () => given['limit mut'],
  });
}
