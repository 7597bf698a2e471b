/** `TR_n` and `mesh transform matrix`, and the keys of any block that deforms the mesh. */
import * as z from 'zod';
import { cross, dot, norm, type Vector } from '../../support/vector.js';
import type { Deformation, DeformationMethod, Placement, Transform } from '../case.js';
import { type Findings, gather } from '../findings.js';
import { at, handleAt, isGiven, keyOf } from './places.js';
import { block, type Rules, setting, withRules } from './rules.js';
import { choice, count, func, notNegative, positive, real, share, zoneList } from './values.js';

type MethodName = DeformationMethod['type'];

export const methodName = setting(
  choice({ rbf: 'rbf', 'rbf multiscale': 'rbf multiscale', idw: 'idw' }).prefault('rbf'),
  'How the mesh follows the surface: greedy or multiscale radial basis functions, or inverse distance weighting.',
);

const powers = withRules(z.tuple([positive, positive, notNegative]), { expects: 'three positive numbers' });

/** They follow the block's key `chooser`, which takes a `methodName`. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- zod infers it
export function deformationKeys(chooser: string) {
  const only = (...names: MethodName[]): Rules => ({ onlyFor: [chooser, ...names] });
  const radial = only('rbf', 'rbf multiscale');
  return {
    zone: setting(zoneList, 'The boundaries that move.', { spellings: ['zones'] }),
    'fixed zones': setting(zoneList.prefault([]), 'Boundaries that stay. A symmetry plane among them still slides.'),
    basis: setting(
      choice({ c0: 'c0', c2: 'c2', c4: 'c4', tps: 'tps', gaussian: 'gaussian' }).prefault('c2'),
      "One of Wendland's functions, the thin plate spline or the Gaussian.",
      radial,
    ),
    alpha: setting(positive.prefault(1), 'The support radius, in metres: several times the displacement.', radial),
    tol: setting(positive.prefault(0.01), 'The error on the surface, in metres, at which selection ends.', only('rbf')),
    'max error': setting(
      positive.prefault(0.1),
      "The run is refused if selection can reach neither this error nor 'tol'.",
      only('rbf'),
    ),
    'base point fraction': setting(
      share.prefault(0.1),
      "The share of the surface's points that have the radius 'alpha'.",
      only('rbf multiscale'),
    ),
    'n nearest': setting(count.prefault(100), 'How many points of the surface each node follows.', only('idw')),
    'deformation distance': setting(
      positive.prefault(1),
      'Nodes further than this from the surface stay, in metres.',
      only('idw'),
    ),
    'blending stiffness': setting(
      notNegative.prefault(0.5),
      'At 0 the displacement fades linearly. More keeps the cells at both ends more rigid.',
      only('idw'),
    ),
    power: setting(
      powers.prefault([3, 5, 10]),
      'The exponents of the weight far from the surface, of that near it, and of their blend.',
      only('idw'),
    ),
  };
}

export const transformBlock = setting(
  block({
    type: methodName,
    func: setting(
      func,
      "f(x, y, z) gives a point's new position, in metres after 'scale'. With a keyword `time` it prescribes motion.",
    ),
    ...deformationKeys('type'),
  }),
  'A deformation of the mesh.',
);

type Given = z.output<z.ZodObject<ReturnType<typeof deformationKeys>>>;

export function resolveDeformation(given: Given, name: () => MethodName, findings: Findings): Deformation {
  return gather<Deformation>({
    key: () => keyOf(given),
    zones: () =>
      given.zone.length > 0
        ? given.zone
        : findings.reject(at(given, 'zone'), 'it is empty', 'List the zones that move.'),
    fixedZones: () => given['fixed zones'],
    method: () => methodOf(given, name(), findings),
  });
}

export function resolveTransform(given: z.output<typeof transformBlock>, findings: Findings): Transform {
  const deformation = resolveDeformation(given, () => given.type, findings);
  return gather<Transform>({
    key: () => deformation.key,
    zones: () => deformation.zones,
    fixedZones: () => deformation.fixedZones,
    method: () => deformation.method,
    func: () => handleAt(given, 'func')!,
    takesTime: () => given.func.takesTime,
  });
}

function methodOf(given: Given, type: MethodName, findings: Findings): DeformationMethod {
  if (type === 'idw') {
    const { 'n nearest': nearest, 'deformation distance': distance, 'blending stiffness': stiffness } = given;
    return { type, nearest, distance, stiffness, powers: given.power };
  }
  const radial = { basis: given.basis, radius: given.alpha };
  if (given.basis === 'tps' && isGiven(given, 'alpha'))
    findings.unused(at(given, 'alpha'), 'a thin plate spline is the same at any radius');
  return type === 'rbf'
    ? { type, ...radial, tolerance: given.tol, maxError: given['max error'] }
    : { type, ...radial, baseFraction: given['base point fraction'] };
}

const matrixRow = z.tuple([real, real, real, real]);

export const placementMatrix = setting(
  withRules(z.tuple([matrixRow, matrixRow, matrixRow, matrixRow]), { expects: 'four rows of four numbers' }).optional(),
  "Places the mesh, before 'scale': it multiplies each node's (x, y, z, 1).",
);

export function resolvePlacement(
  matrix: z.output<typeof placementMatrix>,
  where: string,
  findings: Findings,
): Placement | undefined {
  if (!matrix) return undefined;
  if (matrix[3].some((value, column) => Math.abs(value - Number(column === 3)) > 1e-12))
    findings.reject(where, 'its last row is not [0, 0, 0, 1]', 'The shift belongs in the last column: transpose it.');
  const [x, y, z] = matrix.map((row): Vector => [row[0], row[1], row[2]]);
  const volume = dot(x, cross(y, z));
  if (!(Math.abs(volume) > 1e-12 * norm(x) * norm(y) * norm(z)))
    findings.reject(where, 'it is singular, and would flatten the mesh', 'Check its first three rows and columns.');
  return { rows: [x, y, z], shift: [matrix[0][3], matrix[1][3], matrix[2][3]], mirrors: volume < 0 };
}
