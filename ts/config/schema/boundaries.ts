/** `BC_n`: boundary conditions. */
import type { z } from 'zod';
import { brief, norm } from '../../support/vector.js';
import { boundaryCode } from '../../support/boundaryCodes.js';
import type { BoundaryBlock, BoundaryCondition, Condition, FarField } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { listed, quoted } from '../spelling.js';
import type { ConditionFinder } from './conditions.js';
import type { Context } from './context.js';
import { soundSpeed, unitVector } from './motions.js';
import { periodicKind, resolveMotion } from './periodic.js';
import { at, keyOf } from './places.js';
import { profileBlock, resolveProfile } from './profiles.js';
import { block, type Rules, setting } from './rules.js';
import { resolveStirring, stirringBlock } from './stirring.js';
import { choice, either, name, notNegative, vector, whole, zoneList } from './values.js';
import { resolveWall, wallKeys } from './walls.js';

const types = choice({
  wall: 'wall',
  symmetry: 'symmetry',
  farfield: 'farfield',
  inflow: 'inflow',
  outflow: 'outflow',
  periodic: 'periodic',
  overset: 'overset',
});

const kinds = choice({
  slip: 'slip',
  noslip: 'noslip',
  wallfunction: 'wallfunction',
  riemann: 'riemann',
  preconditioned: 'riemann',
  pressure: 'pressure',
  supersonic: 'supersonic',
  default: 'default',
  massflow: 'massflow',
  'radial pressure gradient': 'radial pressure gradient',
});

const radialOnly: Rules = { onlyFor: ['kind', 'radial pressure gradient'] };

export const boundaryBlock = setting(
  block({
    type: setting(types, 'The type of boundary.'),
    ref: setting(
      whole.optional(),
      "Covers the faces with this code in the mesh: 3 wall, 4 inflow, 5 outflow, 7 symmetry, 9 far field, 12 or 18 periodic, 10 or 20 overset. With no 'zone', the type's own code is the default.",
    ),
    zone: setting(zoneList.optional(), 'Covers these zones, whatever their code.', { spellings: ['zones'] }),
    kind: setting(
      either(kinds, periodicKind).optional(),
      "A wall is 'slip', 'noslip' (the default when viscous) or 'wallfunction'. A far field is 'riemann' (the default), 'pressure' or 'supersonic'. An inflow or outflow is 'pressure' (also 'default') or 'massflow', and an outflow may be 'radial pressure gradient'. A periodic boundary has 'linear' or 'rotated' in a dictionary.",
      { onlyFor: ['type', 'wall', 'farfield', 'inflow', 'outflow', 'periodic'] },
    ),
    condition: setting(name, "The state outside an open boundary, such as 'IC_1'.", {
      onlyFor: ['type', 'farfield', 'inflow', 'outflow'],
    }),
    ...wallKeys,
    profile: setting(profileBlock.optional(), "Takes the place of the condition's.", {
      onlyFor: ['type', 'farfield', 'inflow', 'outflow'],
    }),
    turbulence: setting(stirringBlock.optional(), 'Adds synthetic eddies to the stream of a time-accurate run.', {
      onlyFor: ['type', 'farfield'],
    }),
    'reference radius': setting(notNegative, "The radius, in m, at which the condition's pressure holds.", radialOnly),
    axis: setting(
      vector.optional(),
      "The direction of the swirl's axis. By default a rotating zone's, a periodic pair's, or the outflow's normal.",
      radialOnly,
    ),
    origin: setting(
      vector.optional(),
      "A point on that axis. By default theirs too, or the outflow's centre.",
      radialOnly,
    ),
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
      if (given.type === 'symmetry' || given.type === 'overset') return { type: given.type };
      if (given.type === 'periodic') return periodic(given, context);
      if (given.type === 'wall')
        return resolveWall(given, kindAmong(given, ['slip', 'noslip', 'wallfunction'], context.findings), context);
      if (context.flow.equations.acoustics && given.type !== 'farfield') {
        context.findings.info(at(given, 'type'), `sound leaves through an ${given.type} as through a far field`);
        return { type: 'farfield', kind: 'riemann', condition: context.flow.reference };
      }
      const condition = (): Condition => {
        const named = findCondition(given.condition, at(given, 'condition'));
        const profile = resolveProfile(given.profile, context.findings);
        return profile ? { ...named, profile } : named;
      };
      return { farfield: farField, inflow, outflow }[given.type](given, condition, context);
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

function farField(given: Given, condition: () => Condition, context: Context): BoundaryCondition {
  const { flow, findings } = context;
  const boundary = gather<FarField>({
    stirring: () => resolveStirring(given.turbulence, context),
    type: () => 'farfield',
    kind: () => kindAmong(given, ['riemann', 'pressure', 'supersonic'], findings) ?? 'riemann',
    condition,
  });
  attempt(() => checkUse(given, condition(), [], ['pressure'], findings));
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

const relativeKeys = {
  pressure: "'static pressure ratio'",
  totalPressure: "'total pressure ratio'",
  totalTemperature: "'total temperature ratio'",
  massFlow: "'mass flow rate' or 'mass flow ratio'",
  direction: "'vector'",
  mach: "'mach'",
};
type RelativeKey = keyof typeof relativeKeys;

/** A condition with its own state has totals and a pressure, and lacks only a mass flow. */
function checkUse(
  given: Given,
  { key, relative }: Condition,
  needed: RelativeKey[],
  allowed: RelativeKey[],
  findings: Findings,
): void {
  const where = at(given, 'condition');
  const boundary =
    given.type === 'farfield' ? 'a far field' : `an ${given.type}${given.kind === 'massflow' ? ' by mass flow' : ''}`;
  for (const [name, spelt] of Object.entries(relativeKeys) as [RelativeKey, string][]) {
    attempt(() => {
      if (relative?.[name] !== undefined) {
        if (![...needed, ...allowed].includes(name))
          findings.warn(where, `${boundary} does not use the ${spelt} of ${key}`);
      } else if (needed.includes(name) && (relative || name === 'massFlow')) {
        const remedy = relative ? `Add it to ${key}.` : `Name a condition with that, and with 'reference': '${key}'.`;
        findings.problem(where, `${boundary} needs ${spelt}, which ${key} lacks`, remedy);
      }
    });
  }
}

function inflow(given: Given, findCondition: () => Condition, { findings }: Context): BoundaryCondition {
  const byMass = kindAmong(given, ['default', 'pressure', 'massflow'], findings) === 'massflow';
  const condition = findCondition();
  checkUse(
    given,
    condition,
    [byMass ? 'massFlow' : 'totalPressure', 'totalTemperature'],
    ['direction', 'mach'],
    findings,
  );
  const mach = condition.relative?.mach ?? 1;
  if (mach < 1 && byMass)
    findings.unused(`${condition.key} > mach`, 'the mass flow and the pressure inside set a subsonic speed');
  else if (mach < 1)
    findings.info(
      `${condition.key} > mach`,
      `${keyOf(given)} is a far field in that state, so its totals hold only if the flow inside has that speed`,
    );
  return { type: 'inflow', kind: byMass ? 'massflow' : 'pressure', condition };
}

function outflow(given: Given, findCondition: () => Condition, { findings }: Context): BoundaryCondition {
  const asked = kindAmong(given, ['default', 'pressure', 'massflow', 'radial pressure gradient'], findings);
  const kind = asked === undefined || asked === 'default' ? 'pressure' : asked;
  const condition = findCondition();
  checkUse(given, condition, [kind === 'massflow' ? 'massFlow' : 'pressure'], [], findings);
  if (kind !== 'radial pressure gradient') return { type: 'outflow', kind, condition };
  const axis = given.axis && unitVector(given.axis, at(given, 'axis'), findings);
  return { type: 'outflow', kind, condition, ring: { radius: given['reference radius'], axis, origin: given.origin } };
}
