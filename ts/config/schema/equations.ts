/** The equation set and its discretisation. */
import type { z } from 'zod';
import type { Equations } from '../case.js';
import { type Findings, gather } from '../findings.js';
import { at, isGiven } from './places.js';
import { block, setting, unused } from './rules.js';
import { resolveTurbulence, subgridBlock, turbulenceBlock } from './turbulence.js';
import { choice, count, flag, numberWhere, positive, whole } from './values.js';

const otherSets = ['dgeuler', 'dgviscous', 'dgrans', 'dgles', 'dgcaa'];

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

const schemeKeys = {
  order: setting(
    orders.prefault('second'),
    "The order of accuracy in space. With 'euler_second', turbulence is convected at first order.",
  ),
  'first order cycles': setting(whole.prefault(0), 'This many cycles run at first order, to steady the start.'),
  'inviscid flux scheme': setting(fluxes.prefault('HLLC'), 'The approximate Riemann solver.'),
  'entropy fix': setting(entropyFix.prefault(0), "The strength of the entropy fix in Roe's flux."),
  limiter: setting(limiters.prefault('vanalbada'), "The slope limiter. 'none' is our addition, for smooth flow."),
  'freeze limiter cycle': setting(count.optional(), 'The limiter keeps its values from this cycle on.'),
  'linear gradients': setting(flag.prefault(false), 'Plain Green-Gauss gradients, in place of weighted ones.'),
  'leastsq gradients': setting(flag.prefault(false), 'Least-squares gradients.'),
  precondition: setting(flag.prefault(false), 'Low-Mach preconditioning, for steady runs and dual time stepping.'),
  'roe low dissipation sensor': setting(sensors.prefault('FD'), "Where 'Roe low diss' keeps its dissipation."),
  'roe dissipation sensor minimum': setting(
    numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1).prefault(0.05),
    'The least share of it that is kept.',
  ),
  relax: unused('it belongs to the incompressible equations'),
};

const schemeBlock = block({ ...schemeKeys, turbulence: unused('the equations have no turbulence model') }).prefault({});
const ransBlock = block({ ...schemeKeys, turbulence: setting(turbulenceBlock, 'The turbulence model.') }).prefault(
  {} as never,
);

const lesBlock = block({
  ...schemeKeys,
  turbulence: setting(subgridBlock.prefault({}), 'The subgrid model.'),
}).prefault({});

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
    choice({ euler: 'euler', viscous: 'viscous', rans: 'rans', les: 'les' }, otherSets),
    'Inviscid, laminar, Reynolds-averaged or large-eddy flow.',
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
  preconditioner: setting(preconditionerBlock.prefault({}), "Settings of 'precondition'."),
  ...(Object.fromEntries(otherSets.map((set) => [set, unused("'equations' names another set")])) as object),
};

export function resolveEquations(root: z.output<z.ZodObject<typeof equationKeys>>, findings: Findings): Equations {
  const set = root.equations;
  const given = (): z.output<typeof schemeBlock> => root[set];
  const flux = (): Equations['flux'] => {
    const asked = given()['inviscid flux scheme'];
    return asked === 'low' ? 'roe' : asked;
  };
  return gather<Equations>({
    set: () => set,
    turbulence: () =>
      set === 'rans'
        ? resolveTurbulence(root.rans.turbulence, () => (given().order === 2 ? 2 : 1), findings)
        : undefined,
    subgrid: () => (set === 'les' && root.les.turbulence.les === 'wale' ? root.les.turbulence.cwale : undefined),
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
    order: () => (given().order === 1 ? 1 : 2),
    firstOrderCycles: () => given()['first order cycles'],
    gradients: () => {
      const linear = given()['linear gradients'];
      if (!given()['leastsq gradients']) return linear ? 'linear' : 'weighted';
      if (linear) findings.warn(at(given(), 'linear gradients'), "not used, since 'leastsq gradients' is True too");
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
    limiter: () => given().limiter,
    freezeLimiterCycle: () => given()['freeze limiter cycle'],
  });
}
