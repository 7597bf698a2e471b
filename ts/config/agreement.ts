/** The cases of one run are solved as one system, so they must agree on the gas, the variables and the clock. */
import { isDeepStrictEqual } from 'node:util';
import type { Problem } from '../support/errors.js';
import type { Case, TimeMarching } from './case.js';
import { kindOf } from './eddyVariables.js';
import { attempt, Findings, type Note } from './findings.js';
import { refuseWithHighOrder } from './highOrderRefusal.js';

/** Sutherland's law leaves one number free. */
function viscosityScale({ reference: { viscosity = 0, temperature }, material }: Case): number {
  return (viscosity * (temperature + material.sutherlandConstant)) / temperature ** 1.5;
}

const clockOf = ({ stepping }: TimeMarching): unknown =>
  stepping.kind === 'steady'
    ? []
    : [stepping.kind, stepping.timeStep, stepping.kind === 'dual' ? stepping.order : stepping.start];

function refuseHighOrder({ source, equations }: Case, partner: Case): Problem[] {
  const findings = new Findings(source);
  if (equations.highOrder)
    attempt(() =>
      refuseWithHighOrder('equations', 'a run of several meshes', findings, `Run it without ${partner.source}`),
    );
  return findings.problems;
}

export function findDisagreements(lead: Case, other: Case): Problem[] {
  const refusals = lead === other ? [] : [...refuseHighOrder(lead, other), ...refuseHighOrder(other, lead)];
  if (refusals.length > 0) return refusals;
  const viscous = [lead, other].every(({ equations }) => equations.set !== 'euler');
  const agrees = {
    material: isDeepStrictEqual(lead.material, other.material),
    'equations > turbulence > model': kindOf(lead.equations.turbulence) === kindOf(other.equations.turbulence),
    [`${other.reference.key} > viscosity`]:
      !viscous || Math.abs(viscosityScale(other) / viscosityScale(lead) - 1) < 1e-4,
    'time marching > unsteady': isDeepStrictEqual(clockOf(lead.marching), clockOf(other.marching)),
  };
  return Object.keys(agrees)
    .filter((where) => !agrees[where])
    .map((where) => ({
      file: other.source,
      where,
      message: `it differs from that of ${lead.source}, and overset meshes hold one flow`,
      remedy: "Give every case the first one's.",
    }));
}

/** The case, marching as the run's first does. It keeps its own motion, and its own target if it has one. */
export function following(lead: Case, own: Case): Case {
  if (own === lead) return own;
  const { convergence: target } = lead.marching;
  const inherited = target?.residualOrders === undefined ? undefined : { ...target, columns: [] };
  const { movesMesh, convergence = inherited } = own.marching;
  return { ...own, marching: { ...lead.marching, movesMesh, convergence } };
}

/** On what a later case says, and the first overrules. */
export function describeOverruled(lead: Case, own: Case): Note[] {
  const steering = ({ marching }: Case): string =>
    JSON.stringify({
      ...marching,
      movesMesh: 0,
      convergence: 0,
      cfl: { ...marching.cfl, rampFunction: Boolean(marching.cfl.rampFunction) },
    });
  const overruled = {
    'time marching': steering(own) !== steering(lead),
    mapping: own.overset.isGiven && !isDeepStrictEqual(own.overset, { ...lead.overset, isGiven: true }),
  };
  const frame =
    lead.marching.movesMesh && !own.marching.movesMesh && own.fluidZones.find(({ model }) => 'motion' in model);
  return [
    ...Object.entries(overruled).flatMap(([key, differs]) =>
      differs ? `${key}: it differs from that of ${lead.source}, which all the meshes follow.` : [],
    ),
    ...(frame ? [`${frame.key}: it is only a frame, since this case does not set 'moving mesh' itself.`] : []),
  ].map((text) => ({ level: 'warning', text }));
}
