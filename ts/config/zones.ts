/** Matches the blocks of a case with the zones of a mesh. */
import { isDeepStrictEqual } from 'node:util';
import type { ZoneSummary } from '../mesh/zones.js';
import { boundaryCode, codeName, sameCode } from '../support/boundaryCodes.js';
import type { Problem } from '../support/errors.js';
import type { BoundaryBlock, BoundaryCondition, Case, Deformation, ZoneReference } from './case.js';
import { showValue } from './data.js';
import { attempt, Findings, type Note } from './findings.js';
import { refuseWithHighOrder } from './highOrderRefusal.js';
import { defaultWall, isViscous } from './schema/context.js';
import { fold, listed, nearest } from './spelling.js';

export interface Assignment {
  /** Parallel to the zones. Undefined for interior faces, and for those that `problems` says are unsettled. */
  readonly conditions: (BoundaryCondition | undefined)[];
  readonly notes: Note[];
  readonly problems: Problem[];
}

/** The distinct ids of those referenced zones that the mesh has. */
export function zoneIds(references: readonly ZoneReference[], zones: readonly ZoneSummary[]): number[] {
  return [...new Set(references.flatMap((reference) => matching(reference, zones).map(({ zone }) => zone)))];
}

/** From a word of a command line. */
export const parseZone = (word: string): ZoneReference => (/^-?\d+$/.test(word) ? Number(word) : word);

export function assignBoundaries(settings: Case, zones: readonly ZoneSummary[]): Assignment {
  const findings = new Findings(settings.source);
  const conditions = checkZones(settings, zones, findings);
  return { conditions, notes: findings.notes, problems: findings.problems };
}

/** `assignBoundaries` for a case that may have spoilt parts. */
export function checkZones(
  settings: Case,
  zones: readonly ZoneSummary[],
  findings: Findings,
): Assignment['conditions'] {
  const { boundaries } = settings;
  for (const block of boundaries) attempt(() => checkReferences(block.zones, zones, `${block.key} > zone`, findings));
  for (const force of attempt(() => settings.report.forces) ?? []) {
    attempt(() => checkReferences(force.zones, zones, `report > forces > ${force.key} > zone`, findings));
  }
  for (const flow of attempt(() => settings.report.massFlows) ?? []) {
    attempt(() => checkReferences(flow.zones, zones, `report > massflow > ${flow.key} > zone`, findings));
  }
  for (const surface of attempt(() => settings.report.soundSurfaces) ?? []) {
    attempt(
      () =>
        'zones' in surface.shape && checkReferences(surface.shape.zones, zones, `${surface.where} > zone`, findings),
    );
  }
  for (const transform of attempt(() => settings.transforms) ?? []) checkDeformedZones(transform, zones, findings);
  for (const model of attempt(() => settings.modalModels) ?? []) checkDeformedZones(model, zones, findings);
  attempt(() => settings.fsi && checkDeformedZones(settings.fsi, zones, findings));
  checkOverlaps(boundaries, findings, (references) => zoneIds(references, zones));

  const listings = new Map(boundaries.map((block) => [block, attempt(() => zoneIds(block.zones, zones))]));
  const used = new Set<BoundaryBlock>();
  const conditions = zones.map((summary) =>
    attempt(() => {
      if (!summary.boundary) return checkInterior(summary, findings);
      const block =
        boundaries.find((block) => (listings.get(block) ?? block.zones).includes(summary.zone)) ??
        blockByCode(summary, boundaries, findings);
      if (block) used.add(block);
      return block ? block.boundary : conditionOfCode(summary, settings, findings);
    }),
  );
  for (const block of boundaries.filter((block) => !used.has(block))) {
    findings.unused(block.key, 'it covers no face of this mesh');
  }
  attempt(() => checkCurvedZones(settings.equations.highOrder?.curvedZones ?? [], zones, conditions, findings));
  return conditions;
}

/** Reports zones that two blocks list. Without a mesh, references are compared as they are written. */
export function checkOverlaps(
  boundaries: readonly BoundaryBlock[],
  findings: Findings,
  identify = (references: readonly ZoneReference[]): readonly ZoneReference[] => references,
): void {
  const owners = new Map<ZoneReference, string>();
  for (const block of boundaries) {
    for (const zone of attempt(() => identify(block.zones)) ?? []) {
      const owner = owners.get(zone) ?? block.key;
      owners.set(zone, owner);
      if (owner === block.key) continue;
      findings.problem(
        `${block.key} > zone`,
        `zone ${showValue(zone)} is also in ${owner}`,
        'Keep it in one of the two.',
      );
    }
  }
}

function matching(reference: ZoneReference, zones: readonly ZoneSummary[]): ZoneSummary[] {
  const exact = zones.filter(({ zone, name }) => reference === zone || reference === name);
  if (exact.length > 0 || typeof reference === 'number') return exact;
  return zones.filter(({ name }) => name !== undefined && fold(name) === fold(reference));
}

export function nameZone({ zone, name }: ZoneSummary): string {
  return name ? `${zone} '${name}'` : String(zone);
}

function describeFaces({ faceCount, code }: ZoneSummary): string {
  return `${faceCount} ${faceCount === 1 ? 'face' : 'faces'} with code ${code} (${codeName(code)})`;
}

const mostZonesShown = 30;

function checkReferences(
  references: readonly ZoneReference[],
  zones: readonly ZoneSummary[],
  where: string,
  findings: Findings,
): void {
  for (const reference of references) {
    const found = matching(reference, zones);
    if (found.some(({ boundary }) => boundary)) continue;
    const outer = zones.filter(({ boundary }) => boundary);
    const known = [...new Set(outer.map(nameZone))];
    if (known.length > mostZonesShown) known.splice(mostZonesShown, Infinity, 'others that mesh_info lists');
    const zoneNames = outer.flatMap(({ name }) => name ?? []);
    const meant = typeof reference === 'string' && nearest(reference, zoneNames);
    const zone = showValue(reference);
    findings.problem(
      where,
      found.length > 0 ? `zone ${zone} has only interior faces` : `the mesh has no zone ${zone}`,
      meant ? `Did you mean '${meant}'?` : `The boundary zones are ${listed(known, 'and')}.`,
    );
  }
}

function checkDeformedZones(block: Deformation, zones: readonly ZoneSummary[], findings: Findings): void {
  attempt(() => checkReferences(block.zones, zones, `${block.key} > zone`, findings));
  attempt(() => {
    const where = `${block.key} > fixed zones`;
    checkReferences(block.fixedZones, zones, where, findings);
    const both = zoneIds(block.fixedZones, zones).find((zone) => zoneIds(block.zones, zones).includes(zone));
    if (both !== undefined) findings.problem(where, `zone ${both} is also in 'zone'`, 'Keep it in one of the two.');
  });
}

function checkCurvedZones(
  references: readonly ZoneReference[],
  zones: readonly ZoneSummary[],
  conditions: Assignment['conditions'],
  findings: Findings,
): void {
  const where = 'curved zones';
  checkReferences(references, zones, where, findings);
  const curved = zoneIds(references, zones);
  zones.forEach((summary, k) => {
    const type = conditions[k]?.type ?? 'wall';
    if (type !== 'wall' && curved.includes(summary.zone))
      findings.problem(
        where,
        `zone ${nameZone(summary)} has the type '${type}', and only walls are curved`,
        'Take it out of the list.',
      );
  });
}

function checkInterior(summary: ZoneSummary, findings: Findings): undefined {
  if (codeName(summary.code) === 'interior') return;
  findings.warn(`zone ${nameZone(summary)}`, `flow passes through ${describeFaces(summary)}, with a cell on each side`);
}

/** Several blocks may share a `ref` and differ in their zone lists. One with no list is then meant for the rest. */
function blockByCode(
  summary: ZoneSummary,
  boundaries: readonly BoundaryBlock[],
  findings: Findings,
): BoundaryBlock | undefined {
  const claimants = boundaries.filter(({ code }) => code !== undefined && sameCode(code, summary.code));
  const general = claimants.filter(({ zones }) => zones.length === 0);
  const [first, ...others] = general.length > 0 ? general : claimants;
  const rival = others.find(({ boundary }) => !isDeepStrictEqual(boundary, first.boundary));
  if (rival) {
    findings.reject(
      `${rival.key} > ref`,
      `${first.key} and ${rival.key} differ, and both cover zone ${nameZone(summary)} through code ${summary.code}`,
      `Add ${summary.zone} to the 'zone' list of the one that is meant.`,
    );
  }
  if (claimants.length > 0 && general.length === 0) {
    findings.info(`${first.key} > ref`, `also covers zone ${nameZone(summary)}, which has ${describeFaces(summary)}`);
  }
  return first;
}

function conditionOfCode(summary: ZoneSummary, settings: Case, findings: Findings): BoundaryCondition {
  const where = `zone ${nameZone(summary)}`;
  const taken = (condition: BoundaryCondition, description: string): BoundaryCondition => {
    findings.info(where, `no BC_n covers its ${describeFaces(summary)}, so it is ${description}`);
    return condition;
  };
  if (sameCode(summary.code, boundaryCode.overset)) {
    if (settings.equations.highOrder)
      refuseWithHighOrder(where, 'an overset boundary', findings, 'Give the zone a BC_n of another type');
    return taken({ type: 'overset' }, 'an overset boundary');
  }
  if (settings.equations.acoustics && codeName(summary.code) === 'wall source') {
    findings.warn(where, `no BC_n gives its ${describeFaces(summary)} a 'normal velocity', so it is a silent wall`);
    return defaultWall(false);
  }
  switch (summary.code) {
    case boundaryCode.wall:
      return taken(defaultWall(isViscous(settings)), isViscous(settings) ? 'a no-slip wall' : 'a slip wall');
    case boundaryCode.symmetry:
      return taken({ type: 'symmetry' }, 'a symmetry plane');
    case boundaryCode.farfield: {
      const condition = settings.reference;
      return taken({ type: 'farfield', kind: 'riemann', condition }, `a Riemann far field at ${condition.key}`);
    }
    default:
      return findings.reject(
        where,
        `no boundary condition covers its ${describeFaces(summary)}`,
        `Add 'BC_${settings.boundaries.length + 1}': {'zone': [${summary.zone}], 'type': ${summary.code === boundaryCode.interface ? "'overset'} to join its two sides" : '...}'}.`,
      );
  }
}

/** Whether it may be one of the two planes of a 2D case. */
export function slips(condition: BoundaryCondition): boolean {
  return (
    condition.type === 'symmetry' || (condition.type === 'wall' && condition.kind === 'slip' && !condition.vibration)
  );
}
