/** `BC_n`: boundary conditions. */
import type { z } from 'zod';
import { brief, norm } from '../../support/vector.js';
import { boundaryCode } from '../../support/boundaryCodes.js';
import type { BoundaryBlock, BoundaryCondition } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { listed, quoted } from '../spelling.js';
import { type ConditionFinder, soundSpeed } from './conditions.js';
import { type Context, isViscous } from './context.js';
import { periodicKind, resolveMotion } from './periodic.js';
import { at, keyOf } from './places.js';
import { block, setting, unsupported, unused } from './rules.js';
import { choice, either, name, whole, zoneList } from './values.js';

const types = choice(
  {
    wall: 'wall',
    symmetry: 'symmetry',
    farfield: 'farfield',
    inflow: 'inflow',
    outflow: 'outflow',
    periodic: 'periodic',
  },
  ['overset'],
);

const kinds = choice(
  {
    slip: 'slip',
    noslip: 'noslip',
    riemann: 'riemann',
    preconditioned: 'riemann',
    pressure: 'pressure',
    supersonic: 'supersonic',
    default: 'default',
  },
  ['wallfunction', 'massflow', 'radial pressure gradient'],
);

export const boundaryBlock = setting(
  block({
    type: setting(types, 'The type of boundary.'),
    ref: setting(
      whole.optional(),
      "Covers the faces with this code in the mesh: 3 wall, 4 inflow, 5 outflow, 7 symmetry, 9 far field, 12 or 18 periodic. With no 'zone', the type's own code is the default.",
    ),
    zone: setting(zoneList.optional(), 'Covers these zones, whatever their code.', { spellings: ['zones'] }),
    kind: setting(
      either(kinds, periodicKind).optional(),
      "A wall is 'slip' or 'noslip' (the default when viscous). A far field is 'riemann' (the default), 'pressure' or 'supersonic'. An inflow or outflow is 'default' or 'pressure', which are the same. A periodic boundary has 'linear' or 'rotated' in a dictionary.",
      { onlyFor: ['type', 'wall', 'farfield', 'inflow', 'outflow', 'periodic'] },
    ),
    condition: setting(name, "The state outside an open boundary, such as 'IC_1'.", {
      onlyFor: ['type', 'farfield', 'inflow', 'outflow'],
    }),
    V: unsupported('a moving wall'),
    temperature: unsupported('a wall temperature', { instead: 'Remove it for an adiabatic wall.' }),
    roughness: unsupported('wall roughness'),
    profile: unsupported('a profile'),
    turbulence: unsupported('a turbulence profile'),
    'reference radius': unused("the kind is not 'radial pressure gradient'", { quiet: true }),
  }),
  'A boundary condition.',
);

type Given = z.output<typeof boundaryBlock>;

export function resolveBoundary(given: Given, findCondition: ConditionFinder, context: Context): BoundaryBlock {
  return gather<BoundaryBlock>({
    key: () => keyOf(given),
    code: () => given.ref ?? (given.zone ? undefined : boundaryCode[given.type]),
    zones: () => given.zone ?? [],
    boundary: () => {
      if (given.type === 'symmetry') return { type: 'symmetry' };
      if (given.type === 'periodic') return periodic(given, context);
      if (given.type === 'wall') return wall(given, context);
      return (given.type === 'farfield' ? farField : duct)(given, findCondition, context);
    },
  });
}

function kindAmong<const Kind extends string>(given: Given, allowed: Kind[], findings: Findings): Kind | undefined {
  if (given.kind === undefined) return undefined;
  return (
    allowed.find((kind) => kind === given.kind) ??
    findings.reject(
      at(given, 'kind'),
      `${typeof given.kind === 'string' ? quoted(given.kind) : 'a dictionary'} is not a kind of ${given.type}`,
      `Use ${listed(allowed.map(quoted), 'or')}.`,
    )
  );
}

function periodic(given: Given, { findings }: Context): BoundaryCondition {
  if (typeof given.kind === 'object') return { type: 'periodic', motion: resolveMotion(given.kind, findings) };
  const remedy =
    "Write 'kind': {'linear': {'vector': [...]}}, or {'rotated': {'theta': ..., 'axis': [...], 'origin': [...]}}.";
  return findings.reject(at(given, 'kind'), 'a periodic boundary must say where its partner is', remedy);
}

function wall(given: Given, { flow, findings }: Context): BoundaryCondition {
  const kind = kindAmong(given, ['slip', 'noslip'], findings);
  if (kind === 'noslip' && !isViscous(flow)) {
    findings.info(at(given, 'kind'), "'noslip' acts as 'slip', since the Euler equations have no viscosity");
  }
  return kind && isViscous(flow) ? { type: 'wall', kind } : defaultWall(isViscous(flow));
}

function farField(given: Given, findCondition: ConditionFinder, { flow, findings }: Context): BoundaryCondition {
  const boundary = gather<Extract<BoundaryCondition, { type: 'farfield' }>>({
    type: () => 'farfield',
    kind: () => kindAmong(given, ['riemann', 'pressure', 'supersonic'], findings) ?? 'riemann',
    condition: () => findCondition(given.condition, at(given, 'condition')),
  });
  attempt(() => {
    const { kind, condition } = boundary;
    const mach = norm(condition.velocity) / soundSpeed(flow.material, condition.temperature);
    if (kind !== 'supersonic' || mach >= 1) return;
    findings.warn(
      at(given, 'kind'),
      `'supersonic' reflects waves when the stream is subsonic, and ${condition.key} is at Mach ${brief(mach)}; 'riemann' suits it`,
    );
  });
  return boundary;
}

/** An inflow or an outflow. */
function duct(given: Given, findCondition: ConditionFinder, { flow, findings }: Context): BoundaryCondition {
  attempt(() => kindAmong(given, ['default', 'pressure'], findings));
  const condition = findCondition(given.condition, at(given, 'condition'));
  const { ratios, pressure, temperature, velocity } = condition;
  const lacks = (key: string): never =>
    findings.reject(
      at(given, 'condition'),
      `an ${given.type} needs '${key}', which ${condition.key} lacks`,
      `Add it to ${condition.key}.`,
    );
  if (given.type === 'outflow') {
    if (ratios && ratios.pressure === undefined) lacks('static pressure ratio');
    if (ratios?.totalPressure ?? ratios?.totalTemperature)
      findings.info(at(given, 'condition'), `an outflow does not use the total ratios of ${condition.key}`);
    return { type: 'outflow', condition };
  }
  const { gamma } = flow.material;
  const heating = 1 + 0.5 * (gamma - 1) * (norm(velocity) / soundSpeed(flow.material, temperature)) ** 2;
  return gather<Extract<BoundaryCondition, { type: 'inflow' }>>({
    type: () => 'inflow',
    condition: () => condition,
    totalPressure: () =>
      ratios ? (ratios.totalPressure ?? lacks('total pressure ratio')) : pressure * heating ** (gamma / (gamma - 1)),
    totalTemperature: () =>
      ratios ? (ratios.totalTemperature ?? lacks('total temperature ratio')) : temperature * heating,
  });
}

export function defaultWall(viscous: boolean): BoundaryCondition {
  return { type: 'wall', kind: viscous ? 'noslip' : 'slip' };
}
