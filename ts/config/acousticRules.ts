/** What the acoustic solver cannot be combined with, beyond what no high-order solver can. */
import type { z } from 'zod';
import type { Case } from './case.js';
import { attempt, type Findings } from './findings.js';
import { at } from './schema/places.js';
import type { rootBlock } from './schema/root.js';

export function checkAcoustics(settings: Case, root: z.output<typeof rootBlock>, findings: Findings): void {
  const { acoustics } = settings.equations;
  if (!acoustics) return;
  const refuse = (where: string, feature: string, instead?: string): never =>
    findings.refuse(where, `${feature} with the acoustic solver`, instead);

  attempt(() => {
    const { implicit, stepping, stages } = settings.marching;
    const where = at(root['time marching'], 'scheme');
    if (stepping.kind !== 'global')
      refuse(
        where,
        implicit ? 'implicit marching' : stepping.kind === 'dual' ? 'dual time stepping' : 'a steady run',
        "Write {'name': 'runge kutta', 'kind': 'global timestepping'}, and give 'unsteady' a 'total time' and a 'time step'.",
      );
    else if (stepping.start > 0) refuse(at(root['time marching'].unsteady!, 'start'), 'a steady start', 'Set it to 0.');
    if (stages === 4 || stages === 5)
      findings.warn(
        where,
        `${stages} stages are of first order in time${stages === 4 ? ', and damp sound' : ''}. 'rk third order tvd' suits it`,
      );
  });
  for (const { key, model } of attempt(() => settings.fluidZones) ?? [])
    attempt(() => refuse(key, `a ${model.type} ${'motion' in model ? 'frame' : 'zone'}`));
  attempt(() => {
    const material = typeof root.material === 'string' ? root.material : at(root, 'material');
    if (settings.material.gravity) refuse(`${material} > gravity`, 'gravity');
  });
  for (const { handle } of settings.driven)
    attempt(() => refuse(handle.key, 'a driven condition', 'Give a dictionary.'));
  for (const { key } of attempt(() => settings.report.massFlows) ?? [])
    attempt(() => refuse(`report > massflow > ${key}`, 'a mass flow report'));
  for (const block of attempt(() => settings.boundaries) ?? [])
    attempt(() => {
      const { key, boundary } = block;
      if (boundary.type === 'farfield' && boundary.stirring) refuse(`${key} > turbulence`, 'synthetic inflow');
    });
  attempt(() => {
    if (settings.restart?.interpolation)
      refuse(at(root, 'interpolate restart'), 'an interpolated restart', "For a mean flow, use 'rans case name'.");
  });
  for (const domain of attempt(() => acoustics.frpm) ?? [])
    attempt(() => {
      const needsOmega = typeof domain.length === 'object' || domain.lifeFactor !== undefined;
      if (domain.isMapped || !needsOmega || settings.reference.viscosity) return;
      findings.problem(
        domain.where,
        `its eddies need ω, which follows from a viscosity, and ${settings.reference.key} has none`,
        "Add 'viscosity' there, or map a RANS result.",
      );
    });
}
