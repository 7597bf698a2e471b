/** Idle keys of the gas, its states and the boundaries. */
import type { Case, Condition } from '../case.js';
import type { Findings } from '../findings.js';
import { lineOf } from '../schema/context.js';
import type { MaterialBlock } from '../schema/material.js';
import { at, keyOf } from '../schema/places.js';
import { type Noter, noter, type Reason, type Root } from './noter.js';

const inviscid = 'the flow is inviscid';

/** FRPM takes its turbulence from the initial condition, where it maps none. */
function hasOwnEddies({ equations }: Case): boolean {
  return equations.acoustics?.frpm.some(({ isMapped }) => !isMapped) ?? false;
}

/** Their size or their life then follows from ω, and so from the eddy viscosity. */
function needsOmega({ equations }: Case): boolean {
  const domains = equations.acoustics?.frpm ?? [];
  return domains.some(({ isMapped, length, lifeFactor }) => !isMapped && (typeof length === 'object' || lifeFactor));
}

function lacksViscosity(settings: Case): Reason {
  const isPermeable = settings.fluidZones.some(({ model }) => model.type === 'porous' && model.permeability);
  return settings.equations.set === 'euler' && !isPermeable && !needsOmega(settings) && inviscid;
}

function lacksEnergy(settings: Case): Reason {
  return settings.equations.turbulence?.model !== 'sst' && !hasOwnEddies(settings) && 'only SST carries k';
}

export function noteGas(settings: Case, gas: MaterialBlock, note: Noter): void {
  const { equations, boundaries } = settings;
  const hasWallLaw = boundaries.some(({ boundary }) => boundary.type === 'wall' && boundary.kind === 'wallfunction');
  const hasEddies = equations.turbulence ?? equations.subgrid ?? hasWallLaw;
  note(gas, lacksViscosity(settings), 'sutherlands const');
  note(gas, equations.set === 'euler' && inviscid, 'prandtl no');
  note(gas, !hasEddies && 'there is no eddy viscosity', 'turbulent prandtl no');
}

export function noteConditions(settings: Case, root: Root, findings: Findings): void {
  const note = noter(findings);
  const outside = settings.boundaries.flatMap(({ boundary }) => ('condition' in boundary ? boundary.condition : []));
  const keysOf = (conditions: readonly Condition[]): Set<string> => new Set(conditions.map(({ key }) => key));
  const [atBoundaries, used] = [
    outside,
    [settings.reference, settings.initial.condition, ...outside].flatMap(lineOf),
  ].map(keysOf);
  for (const given of root.IC_n) {
    if (!used.has(keyOf(given))) {
      findings.unused(at(given), "no boundary, 'reference' or 'initial' names it");
      continue;
    }
    noteState(settings, given, note);
    noteProfile(settings, given.profile, note);
    note(
      given,
      !atBoundaries.has(keyOf(given)) && 'no boundary names this condition',
      'total pressure ratio',
      'total temperature ratio',
      'mass flow ratio',
      'mass flow rate',
      'vector',
      'mach',
    );
  }
  for (const given of root.BC_n) {
    noteProfile(settings, given.profile, note);
    if (!settings.equations.acoustics) continue;
    const isPlain = given.type === 'wall' || given.type === 'periodic' || given.kind === 'riemann';
    const reason = 'sound leaves through every open boundary in one way';
    note(given, !isPlain && reason, 'kind');
    note(given, given.profile && reason, 'profile');
    note(given, (given.type === 'inflow' || given.type === 'outflow') && reason, 'condition');
  }
}

function noteState(settings: Case, given: Root['IC_n'][number], note: Noter): void {
  const { reference, equations } = settings;
  const isAnchor = lineOf(reference).at(-1)!.key === keyOf(given);
  const noViscosity =
    lacksViscosity(settings) || (!isAnchor && `viscosity follows Sutherland's law from that of ${reference.key}`);
  note(given, noViscosity, 'viscosity');
  note(given, given.viscosity === undefined && noViscosity, 'reynolds no');
  const setsViscosity = !noViscosity && given.viscosity === undefined;
  const scalesSensor = isAnchor && equations.lowDissipation?.sensor === 'nts';
  note(given, !setsViscosity && !scalesSensor && 'no Reynolds number sets the viscosity here', 'reference length');

  note(given, lacksEnergy(settings), 'turbulence intensity');
  note(
    given,
    !equations.turbulence && !needsOmega(settings) && 'the equations have no RANS model',
    'eddy viscosity ratio',
  );
  if (given.reference !== undefined) return;
  const unsustained =
    (equations.turbulence?.model !== 'sst' && 'only SST sustains an ambient level') ||
    (!isAnchor && 'ambient levels are those of the reference condition');
  note(given, unsustained, 'ambient turbulence intensity');
  note(
    given,
    unsustained || (given['ambient turbulence intensity'] === 0 && "there is no 'ambient turbulence intensity'"),
    'ambient eddy viscosity ratio',
  );
}

function noteProfile(settings: Case, given: Root['IC_n'][number]['profile'], note: Noter): void {
  if (!given) return;
  note(given.abl, lacksEnergy(settings), 'tke');
  const needsHeight = given.field ?? (given.abl && given.abl.z0 === undefined);
  note(given, !needsHeight && "there is no 'field', nor an 'abl' without 'z0'", 'use wall distance');
}
