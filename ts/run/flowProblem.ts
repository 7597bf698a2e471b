/** Turns a case into what the finite-volume scheme solves. */
import { type Boundaries, inPlaneTolerance } from '../conditions/boundaries.js';
import { EddyLevels } from '../conditions/eddyLevels.js';
import type { Site } from '../conditions/site.js';
import type { Case } from '../config/case.js';
import { shownVariables } from '../config/shownVariables.js';
import type { Units } from '../config/units.js';
import { variables } from '../config/variables.js';
import type { Device } from '../device/device.js';
import type { IdealGas } from '../device/generated/kernels.js';
import type { FlowProblem, Plane, ZoneProblem } from '../fv/problem.js';
import { stableCfl } from '../marching/stability.js';
import { cross, describePoint, dot, norm, type Vector } from '../support/vector.js';

/** What all the meshes of a run share. */
export interface RunTraits {
  /** In m/s; 0 if nothing sets one. */
  readonly typicalSpeed: number;
  readonly isOverset: boolean;
}

/** Collective. Of one mesh, in m/s. */
export function typicalSpeedOf({ settings }: Site, boundaries: Boundaries): number {
  const zoneSpeeds = settings.fluidZones.map(({ model }) => {
    if ('motion' in model) return norm(model.motion.velocity);
    // A propeller in still air blows at about a tenth of its tips' speed.
    return model.type === 'disc' && model.rotor.kind === 'propeller' ? 0.1 * model.rotor.omega * model.outerRadius : 0;
  });
  return Math.max(boundaries.typicalSpeed(), ...zoneSpeeds);
}

/** Collective. */
export function poseProblem(
  site: Site,
  device: Device,
  { boundaries, zones, plane: flat }: { boundaries: Boundaries; zones?: ZoneProblem; plane?: Plane },
  traits: RunTraits,
): { problem: FlowProblem; eddies?: EddyLevels } {
  const { settings, conditions, units, gravity } = site;
  const { equations, marching, material } = settings;
  const typicalSpeed = traits.typicalSpeed / units.speed || Math.sqrt(material.gamma);
  const eddies = equations.turbulence && new EddyLevels(device, settings, equations.turbulence, units, typicalSpeed);
  const plane = flat && settlePlane(site, flat, boundaries);
  const { leastMach } = equations.lowMach ?? {};
  const leastSpeed = leastMach === undefined ? typicalSpeed : leastMach * Math.sqrt(material.gamma);
  const problem = {
    equations: equations.highOrder?.order === 0 ? { ...equations, order: 1 as const } : equations,
    turbulence: eddies?.problem,
    gas: gasOf(settings, units),
    typicalSpeed,
    lowMach: { leastSpeed: equations.lowMach ? leastSpeed : 0 },
    isImplicit: marching.implicit !== undefined,
    timeAccurate: marching.stepping.kind === 'global',
    physicalRate: marching.stepping.kind === 'dual' ? device.allocate(1, 1) : undefined,
    typicalRate: typicalSpeed / settings.reference.length,
    mayFreeze: marching.cfl.auto && marching.stepping.kind === 'steady',
    viscousFactor: marching.cfl.viscousFactor * (frozenCfl(settings) ?? 1),
    frozenCfl: frozenCfl(settings),
    underWay: site.moves ? device.allocate(1, 1) : undefined,
    isOverset: traits.isOverset,
    boundaries: boundaries.upload(device, eddies, plane),
    zones,
    gravity,
    hasRotatedPairs: conditions.some((each) => each.type === 'periodic' && each.motion.rotation !== undefined),
    plane,
    showsCellSizes: shownVariables(settings).includes('viscouslengthscale'),
    needsGradients:
      equations.set !== 'euler' ||
      Boolean(equations.lowDissipation ?? settings.output.vortices) ||
      shownVariables(settings).some((name) => variables[name].fromGradients),
  };
  return { problem, eddies };
}

/** Diffusion that is frozen takes one forward step whatever the stages do, and that is stable up to a CFL number of 1. */
export function frozenCfl({ equations: { highOrder }, marching }: Case): number | undefined {
  if (!highOrder?.order || !highOrder.freezesDiffusion || marching.implicit) return undefined;
  return Math.max(1, marching.stepping.kind === 'global' ? stableCfl(marching.stages) : marching.cfl.target);
}

/** A mesh is solved in 2D only if nothing drives the flow out of its plane. */
export function settlePlane({ settings, note }: Site, plane: Plane, boundaries: Boundaries): Plane | undefined {
  const { initial, material, fluidZones } = settings;
  const crosses = (vector: Vector): boolean => Math.abs(dot(vector, plane.normal)) > inPlaneTolerance * norm(vector);
  const tilts = (spin: Vector): boolean => norm(cross(spin, plane.normal)) > inPlaneTolerance * norm(spin);
  const stream = crosses(initial.condition.velocity) ? initial.condition.key : boundaries.findCrossing(plane.normal);
  const frame = fluidZones.find(
    ({ model }) => 'motion' in model && (crosses(model.motion.velocity) || tilts(model.motion.spin)),
  );
  const culprit =
    (frame && `${frame.key}: the frame`) ??
    (stream && `${stream} > V: the velocity`) ??
    (material.gravity && crosses(material.gravity) ? 'gravity: it' : undefined);
  if (!culprit) return plane;
  note(
    'warning',
    `${culprit} runs into the two planes of this 2D mesh, whose normal is ${describePoint(plane.normal)}. Check which axes the mesh lies in.`,
  );
  return undefined;
}

function gasOf({ material, reference }: Case, units: Units): IdealGas {
  const { gamma, prandtl, turbulentPrandtl } = material;
  return {
    gamma,
    heatCapacity: 1 / (gamma - 1),
    referenceViscosity: (reference.viscosity ?? 0) / units.viscosity,
    referenceTemperature: reference.temperature / units.temperature,
    sutherlandTemperature: material.sutherlandConstant / units.temperature,
    conduction: gamma / ((gamma - 1) * prandtl),
    eddyConduction: gamma / ((gamma - 1) * turbulentPrandtl),
  };
}
