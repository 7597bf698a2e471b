/** The keys that only the discontinuous Galerkin equation sets have. */
import type { z } from 'zod';
import type { HighOrder, NodalSets, ShockSensing, ZoneReference } from '../case.js';
import { type Findings, gather } from '../findings.js';
import { usualNodes } from '../highOrderTypes.js';
import { at, isGiven } from './places.js';
import { block, invalid, type Rules, setting, unused } from './rules.js';
import { choice, flag, fraction, notNegative, positive, zoneList } from './values.js';

export const highOrderSets = ['dgeuler', 'dgviscous', 'dgrans', 'dgles', 'dgcaa'] as const;

/** For keys outside the equations' own block, which files for finite volumes often carry. */
export const highOrderOnly: Rules = { onlyUnder: ['equations', ...highOrderSets] };

const sensedVariables = choice({
  density: 'density',
  temperature: 'temperature',
  mach: 'mach',
  turbulence: 'turbulence',
});

export const polynomialKeys = {
  order: setting(
    choice({ 0: 0, 1: 1, 2: 2, 3: 3, 4: 4 }),
    'The degree P of the polynomials in each cell. The order of accuracy is P + 1, so second order is 1.',
  ),
  'inviscid flow': setting(flag.prefault(false), "Whether 'dgviscous' leaves out viscosity, as 'dgeuler' does."),
  'freeze diffusion during rk stages': setting(
    flag.prefault(true),
    "Whether the later stages of an explicit cycle keep the first one's diffusion.",
  ),
  'c11 stability parameter': setting(
    notNegative.prefault(0),
    'The penalty on jumps between cells, as a multiple of viscosity times (P + 1)²/h.',
  ),
  'ldg upwind parameter': setting(
    fraction.prefault(0.5),
    "How far diffusion leans to one side of each face. 0 is central, which is Bassi and Rebay's first scheme.",
  ),
  'shock sensing': setting(flag.prefault(false), 'Adds viscosity in cells whose polynomial is not smooth.'),
  'shock sensing variable': setting(
    sensedVariables.prefault('density'),
    "The variable whose smoothness is judged. 'turbulence' needs 'dgrans'.",
  ),
  'shock k': setting(
    positive.prefault(1),
    'Half of the band over which that viscosity comes on, in powers of ten of the sensor.',
    { spellings: ['shock sensing k'] },
  ),
  'shock sensing viscosity scale': setting(notNegative.prefault(1), 'Multiplies that viscosity.'),
  'curved zones': setting(
    zoneList.optional(),
    "Ours: walls that are taken as smooth surfaces through the mesh's nodes.",
  ),
  limiter: invalid('the high-order solver limits no slopes', "Remove it. For shocks, set 'shock sensing' to True."),
  'linear gradients': invalid('the high-order solver takes gradients from its polynomials', 'Remove it.'),
  'leastsq gradients': unused('the high-order solver takes gradients from its polynomials'),
  'freeze limiter cycle': unused('the high-order solver limits no slopes'),
};

const linesOf = (shape: string): z.ZodType<NodalSets['line'], unknown> =>
  choice({
    [`${shape}_gauss_legendre`]: 'legendre',
    [`${shape}_gauss_lobatto`]: 'lobatto',
    [`${shape}_gauss_legendre_lobatto`]: 'lobatto',
    [`${shape}_evenly_spaced`]: 'even',
  });
const simplicesOf = (shape: string): z.ZodType<NodalSets['triangle'], unknown> =>
  choice({ [`${shape}_shunn_ham`]: 'shunnHam', [`${shape}_evenly_spaced`]: 'even' });

const nodalBlock = block({
  line: setting(
    linesOf('line').optional(),
    "The points along a line, which hexahedra and prisms use; by default Gauss and Legendre's.",
  ),
  tri: setting(
    simplicesOf('tri').optional(),
    "The points in a triangle, which prisms use; by default Shunn and Ham's.",
  ),
  tetrahedron: setting(simplicesOf('tet').optional(), "The points in a tetrahedron; by default Shunn and Ham's."),
  pyramid: setting(linesOf('pyramid').optional(), "The points in a pyramid; by default Gauss and Legendre's."),
});

/** Those at the top level. */
export const highOrderKeys = {
  'nodal locations': setting(
    nodalBlock.prefault({}),
    "Where the checkpoint holds the high-order solver's polynomials, in each shape of cell. The answer does not depend on them.",
    highOrderOnly,
  ),
  'curved zones': setting(zoneList.optional(), "Ours: adds to the 'curved zones' of a high-order set's block.", {
    onlyFor: ['equations', ...highOrderSets],
  }),
};

type Given = z.output<z.ZodObject<typeof polynomialKeys>>;
type Root = z.output<z.ZodObject<typeof highOrderKeys>>;

export function resolveHighOrder(given: () => Given, root: Root, isRans: boolean, findings: Findings): HighOrder {
  return gather<HighOrder>({
    order: () => given().order,
    nodes: () => resolveNodes(root['nodal locations']),
    freezesDiffusion: () => given()['freeze diffusion during rk stages'],
    penalty: () => given()['c11 stability parameter'],
    bias: () => given()['ldg upwind parameter'],
    shocks: () => resolveShocks(given(), isRans, findings),
    curvedZones: () => resolveCurvedZones(given(), root, findings),
  });
}

/** Sound has no diffusion and no shocks. */
export function resolveWavePolynomials(
  given: () => Pick<Given, 'order' | 'curved zones'>,
  root: Root,
  findings: Findings,
): HighOrder {
  return gather<HighOrder>({
    order: () => given().order,
    nodes: () => resolveNodes(root['nodal locations']),
    freezesDiffusion: () => false,
    penalty: () => 0,
    bias: () => 0,
    shocks: () => undefined,
    curvedZones: () => resolveCurvedZones(given(), root, findings),
  });
}

function resolveNodes(given: z.output<typeof nodalBlock>): NodalSets {
  return {
    line: given.line ?? usualNodes.line,
    triangle: given.tri ?? usualNodes.triangle,
    tetrahedron: given.tetrahedron ?? usualNodes.tetrahedron,
    pyramid: given.pyramid ?? usualNodes.pyramid,
  };
}

function resolveShocks(given: Given, isRans: boolean, findings: Findings): ShockSensing | undefined {
  const isOn = given['shock sensing'];
  if (!isOn || given.order === 0) {
    const reason = isOn ? 'order 0 captures shocks without sensing them' : "'shock sensing' is not True";
    if (isOn) findings.unused(at(given, 'shock sensing'), reason);
    for (const key of ['shock sensing variable', 'shock k', 'shock sensing viscosity scale'] as const)
      if (isGiven(given, key)) findings.unused(at(given, key), reason);
    return undefined;
  }
  const variable = given['shock sensing variable'];
  if (variable === 'turbulence' && !isRans)
    findings.reject(
      at(given, 'shock sensing variable'),
      "'turbulence' needs the equations 'dgrans'",
      "Use 'density', 'temperature' or 'mach'.",
    );
  return { variable, width: given['shock k'], viscosityScale: given['shock sensing viscosity scale'] };
}

function resolveCurvedZones(
  given: Pick<Given, 'order' | 'curved zones'>,
  root: Root,
  findings: Findings,
): ZoneReference[] {
  const listing = [given, root].filter((place) => place['curved zones']?.length);
  if (listing.length === 0 || given.order > 0)
    return [...new Set(listing.flatMap((place) => place['curved zones'] ?? []))];
  for (const place of listing) findings.unused(at(place, 'curved zones'), 'the faces of order 0 are flat');
  return [];
}
