/** The equation set and its discretisation. */
import type { z } from 'zod';
import type { Equations } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { acousticBlock, resolveAcoustics, spongeBlock } from './acoustics.js';
import { highOrderKeys, highOrderSets, polynomialKeys, resolveHighOrder, resolveWavePolynomials } from './highOrder.js';
import { at, isGiven } from './places.js';
import { block, setting, unused } from './rules.js';
import { resolveTurbulence, subgridBlock, turbulenceBlock } from './turbulence.js';
import { choice, count, flag, numberWhere, positive, whole } from './values.js';

const orders = choice({ first: 1, second: 2, euler_second: 'flow', 1: 1, 2: 2 });
const fluxes = choice({ HLLC: 'hllc', Rusanov: 'rusanov', Roe: 'roe', 'Roe low diss': 'low', 'Row low diss': 'low' });
const limiters = choice({
  vanalbada: 'vanAlbada',
  'van albada': 'vanAlbada',
  'barth jespersen': 'barthJespersen',
  'barth-jespersen': 'barthJespersen',
  none: 'none',
});
const entropyFix = numberWhere('a number from 0 to 0.2', (value) => value >= 0 && value <= 0.2);
const sensors = choice({ FD: 'fd', NTS: 'nts', DES: 'des', NONE: 'none' });

const slopeKeys = {
  order: setting(
    orders.prefault('second'),
    "The order of accuracy in space. With 'euler_second', turbulence is convected at first order.",
  ),
  limiter: setting(limiters.prefault('vanalbada'), "The slope limiter. 'none' is our addition, for smooth flow."),
  'freeze limiter cycle': setting(count.optional(), 'The limiter keeps its values from this cycle on.'),
  'linear gradients': setting(flag.prefault(false), 'Plain Green-Gauss gradients, in place of weighted ones.'),
  'leastsq gradients': setting(flag.prefault(false), 'Least-squares gradients.'),
};

type Slopes = z.output<z.ZodObject<typeof slopeKeys>>;

/** What stands for those keys in a high-order set. */
const polynomialSlopes: Slopes = { order: 2, limiter: 'none', 'linear gradients': false, 'leastsq gradients': false };

const commonKeys = {
  'first order cycles': setting(whole.prefault(0), 'This many cycles run at first order, to steady the start.'),
  'inviscid flux scheme': setting(fluxes.prefault('HLLC'), 'The approximate Riemann solver.'),
  'entropy fix': setting(entropyFix.prefault(0), "The strength of the entropy fix in Roe's flux."),
  precondition: setting(flag.prefault(false), 'Low-Mach preconditioning, for steady runs and dual time stepping.'),
  'roe low dissipation sensor': setting(sensors.prefault('FD'), "Where 'Roe low diss' keeps its dissipation."),
  'roe dissipation sensor minimum': setting(
    numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1).prefault(0.05),
    'The least share of it that is kept.',
  ),
  relax: unused('it belongs to the incompressible equations'),
};

const noModel = unused('the equations have no turbulence model');
const ransModel = setting(turbulenceBlock, 'The turbulence model.');
const subgridModel = setting(subgridBlock.prefault({}), 'The subgrid model.');

const schemeBlock = block({ ...slopeKeys, ...commonKeys, turbulence: noModel }).prefault({});
const ransBlock = block({ ...slopeKeys, ...commonKeys, turbulence: ransModel }).prefault({} as never);
const lesBlock = block({ ...slopeKeys, ...commonKeys, turbulence: subgridModel }).prefault({});

const dgBlock = block({ ...polynomialKeys, ...commonKeys, turbulence: noModel }).prefault({} as never);
const dgRansBlock = block({ ...polynomialKeys, ...commonKeys, turbulence: ransModel }).prefault({} as never);
const dgLesBlock = block({ ...polynomialKeys, ...commonKeys, turbulence: subgridModel }).prefault({} as never);

const preconditionerBlock = block({
  'minimum mach number': setting(
    positive.optional(),
    "The least Mach number to which 'precondition' slows sound; by default the flow's own.",
    { spellings: ['factor'] },
  ),
});

/** The top-level keys: the choice of set, and a block for each set. Only the chosen set's block is read. */
export const equationKeys = {
  equations: setting(
    choice({
      euler: 'euler',
      viscous: 'viscous',
      rans: 'rans',
      les: 'les',
      dgeuler: 'dgeuler',
      dgviscous: 'dgviscous',
      dgrans: 'dgrans',
      dgles: 'dgles',
      dgcaa: 'dgcaa',
    }),
    'Inviscid, laminar, Reynolds-averaged or large-eddy flow, by finite volumes or the high-order discontinuous Galerkin method; or sound, by that method.',
    {
      spellings: ['equation'],
    },
  ),
  euler: setting(schemeBlock, 'How the Euler equations are discretised.', { onlyFor: ['equations', 'euler'] }),
  viscous: setting(schemeBlock, 'How the laminar equations are discretised.', { onlyFor: ['equations', 'viscous'] }),
  rans: setting(ransBlock, 'How the Reynolds-averaged equations are closed and discretised.', {
    onlyFor: ['equations', 'rans'],
  }),
  les: setting(lesBlock, 'How large-eddy simulation is closed and discretised.', { onlyFor: ['equations', 'les'] }),
  dgeuler: setting(dgBlock, "As 'euler', at high order.", { onlyFor: ['equations', 'dgeuler'] }),
  dgviscous: setting(dgBlock, "As 'viscous', at high order.", { onlyFor: ['equations', 'dgviscous'] }),
  dgrans: setting(dgRansBlock, "As 'rans', at high order.", { onlyFor: ['equations', 'dgrans'] }),
  dgles: setting(dgLesBlock, "As 'les', at high order.", { onlyFor: ['equations', 'dgles'] }),
  dgcaa: setting(acousticBlock, 'The acoustic solver, its mean flow and its sources.', {
    onlyFor: ['equations', 'dgcaa'],
  }),
  'sponge layer damping': spongeBlock,
  ...highOrderKeys,
  preconditioner: setting(preconditionerBlock.prefault({}), "Settings of 'precondition'."),
};

type Root = z.output<z.ZodObject<typeof equationKeys>>;

type FlowSet = Exclude<Root['equations'], 'dgcaa'>;

function isHighOrder(name: FlowSet): name is FlowSet & (typeof highOrderSets)[number] {
  return highOrderSets.some((set) => set === name);
}

/** The chosen set's block, if it is a high-order one of the flow's. */
export function polynomialBlockOf(root: Root): Root['dgviscous'] | undefined {
  return root.equations !== 'dgcaa' && isHighOrder(root.equations) ? root[root.equations] : undefined;
}

/** The name of the chosen set's block, if it has a RANS model. */
export function ransKeyOf({ equations }: Root): 'rans' | 'dgrans' | undefined {
  return equations === 'rans' || equations === 'dgrans' ? equations : undefined;
}

function resolveSet(root: Root, name: FlowSet, findings: Findings): Equations['set'] {
  if (!isHighOrder(name)) return name;
  if (name === 'dgviscous') return root.dgviscous['inviscid flow'] ? 'euler' : 'viscous';
  attempt(() => {
    const given: Root['dgviscous'] = root[name];
    const where = at(given, 'inviscid flow');
    if (name === 'dgeuler') {
      if (isGiven(given, 'inviscid flow') && !given['inviscid flow'])
        findings.unused(where, "'dgeuler' is always inviscid");
    } else if (given['inviscid flow']) {
      findings.refuse(where, `inviscid flow with '${name}'`, "Set it to False, or use 'dgviscous'.");
    }
  });
  return ({ dgeuler: 'euler', dgrans: 'rans', dgles: 'les' } as const)[name];
}

/** Its time step is that of the mean flow's Euler equations. */
function resolveSound(root: Root, findings: Findings): Equations {
  const own = gather<Pick<Equations, 'highOrder' | 'acoustics'>>({
    highOrder: () => resolveWavePolynomials(() => root.dgcaa, root, findings),
    acoustics: () => resolveAcoustics(root.dgcaa, () => root['sponge layer damping'], findings),
  });
  const plain = {
    set: 'euler',
    order: 2,
    firstOrderCycles: 0,
    gradients: 'weighted',
    flux: 'roe',
    entropyFix: 0,
    limiter: 'none',
  } as const;
  return Object.assign(own, plain);
}

export function resolveEquations(root: Root, findings: Findings): Equations {
  const name = root.equations;
  if (name === 'dgcaa') return resolveSound(root, findings);
  const ransKey = ransKeyOf(root);
  const given = (): z.output<z.ZodObject<typeof commonKeys>> => root[name];
  const slopes = (): Slopes => (isHighOrder(name) ? polynomialSlopes : root[name]);
  const flux = (): Equations['flux'] => {
    const asked = given()['inviscid flux scheme'];
    return asked === 'low' ? 'roe' : asked;
  };
  return gather<Equations>({
    set: () => resolveSet(root, name, findings),
    acoustics: () => undefined,
    highOrder: () =>
      isHighOrder(name) ? resolveHighOrder(() => root[name], root, Boolean(ransKey), findings) : undefined,
    turbulence: () =>
      ransKey &&
      resolveTurbulence(root[ransKey].turbulence, () => (slopes().order === 2 ? 2 : 1), isHighOrder(name), findings),
    subgrid: () => {
      if (name !== 'les' && name !== 'dgles') return undefined;
      const { turbulence } = root[name];
      return turbulence.les === 'wale' ? turbulence.cwale : undefined;
    },
    lowDissipation: () => {
      if (given()['inviscid flux scheme'] !== 'low') return undefined;
      const sensor = given()['roe low dissipation sensor'];
      return { sensor: sensor === 'none' ? undefined : sensor, least: given()['roe dissipation sensor minimum'] };
    },
    lowMach: () => {
      if (given().precondition) return { leastMach: root.preconditioner['minimum mach number'] };
      if (isGiven(root, 'preconditioner')) findings.unused(at(root, 'preconditioner'), "'precondition' is not True");
      return undefined;
    },
    order: () => (slopes().order === 1 ? 1 : 2),
    firstOrderCycles: () => given()['first order cycles'],
    gradients: () => {
      const linear = slopes()['linear gradients'];
      if (!slopes()['leastsq gradients']) return linear ? 'linear' : 'weighted';
      if (linear) findings.warn(at(slopes(), 'linear gradients'), "not used, since 'leastsq gradients' is True too");
      return 'leastSquares';
    },
    flux,
    entropyFix: () => {
      const fix = given()['entropy fix'];
      if (fix > 0 && flux() !== 'roe') {
        findings.unused(at(given(), 'entropy fix'), "the flux is not 'Roe'");
      }
      return fix;
    },
    limiter: () => slopes().limiter,
    freezeLimiterCycle: () => slopes()['freeze limiter cycle'],
  });
}
