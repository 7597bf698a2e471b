/** Turns a case into what the finite-volume scheme solves. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import { type VariableName, variables } from '../config/variables.js';
import type { Boundary, IdealGas } from '../device/generated/kernels.js';
import { findPlane } from '../fv/plane.js';
import type { FlowProblem } from '../fv/problem.js';
import type { Geometry } from '../mesh/geometry.js';
import { describePoint, dot, norm } from '../support/vector.js';
import { poseEddies } from './eddyProblem.js';
import type { LoadedMesh } from './loadMesh.js';
import type { RankContext } from './rankContext.js';

/** A velocity whose share across a 2D case's planes is below this lies in them. */
export const inPlaneTolerance = 1e-6;

/** Collective. */
export function poseProblem(
  { communicator, link, device }: RankContext,
  { settings, mesh, conditions }: LoadedMesh,
  geometry: Geometry,
  units: Units,
): FlowProblem {
  const { equations, marching, material } = settings;
  const typicalSpeed = typicalSpeedOf(settings, conditions, units);
  const eddies = equations.turbulence && poseEddies(device, settings, equations.turbulence, units, typicalSpeed);
  const boundaries = conditions.map((condition) => {
    if (condition.type === 'periodic') return undefined;
    const [first = 0, second = 0] = ('condition' in condition && eddies?.inCondition(condition.condition)) || [];
    return { ...boundaryOf(condition, units), eddies: [first, second] };
  });
  let plane = findPlane(communicator, mesh, geometry, boundaries);
  const streams = [
    settings.initial.condition,
    ...conditions.flatMap((c) => (c.type === 'farfield' ? [c.condition] : [])),
  ];
  const normal = plane?.normal ?? [0, 0, 0];
  const crossing = streams.find(({ velocity }) => Math.abs(dot(velocity, normal)) > inPlaneTolerance * norm(velocity));
  if (crossing) {
    link.note(
      'warning',
      `${crossing.key} > V: the velocity runs into the two planes of this 2D mesh, whose normal is ` +
        `${describePoint(normal)}. Check which axes the mesh lies in.`,
    );
    plane = undefined;
  }
  const { leastMach } = equations.lowMach ?? {};
  const leastSpeed = leastMach === undefined ? typicalSpeed : leastMach * Math.sqrt(material.gamma);
  return {
    equations,
    turbulence: eddies?.problem,
    gas: gasOf(settings, units),
    typicalSpeed,
    lowMach: { leastSpeed: equations.lowMach ? leastSpeed : 0 },
    timeAccurate: marching.stepping.kind !== 'steady',
    mayFreeze: marching.cfl.auto,
    viscousFactor: marching.cfl.viscousFactor,
    boundaries,
    hasRotatedPairs: conditions.some((each) => each.type === 'periodic' && each.motion.rotation !== undefined),
    plane,
    needsGradients: equations.set !== 'euler' || shownVariables(settings).some((name) => variables[name].fromGradients),
  };
}

export function shownVariables({ output, report }: Case): VariableName[] {
  const lists = [output.volumeVariables, output.surfaceVariables, ...report.monitors.map(({ variables }) => variables)];
  return lists.flat().map(({ name }) => name);
}

/** The fastest stream given, or the speed that the differences of pressure can give. */
function typicalSpeedOf({ initial, material }: Case, conditions: readonly BoundaryCondition[], units: Units): number {
  const states = [initial.condition, ...conditions.flatMap((each) => ('condition' in each ? [each.condition] : []))];
  const pressures = [
    ...states.map(({ pressure }) => pressure),
    ...conditions.flatMap((each) => (each.type === 'inflow' ? [each.totalPressure] : [])),
  ];
  const highest = Math.max(...pressures);
  const driven = Math.sqrt(
    (2 * material.gasConstant * initial.condition.temperature * (highest - Math.min(...pressures))) / highest,
  );
  return Math.max(driven, ...states.map(({ velocity }) => norm(velocity))) / units.speed || Math.sqrt(material.gamma);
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

function boundaryOf(
  condition: Exclude<BoundaryCondition, { type: 'periodic' }>,
  units: Units,
): Omit<Boundary, 'eddies'> {
  const none = [0, 0, 0, 0, 0];
  switch (condition.type) {
    case 'wall':
      return { kind: condition.kind === 'slip' ? 'slipWall' : 'noSlipWall', stream: none };
    case 'symmetry':
      return { kind: 'symmetry', stream: none };
    case 'farfield':
      return { kind: condition.kind, stream: units.primitive(condition.condition) };
    case 'inflow': {
      const { totalPressure: pressure, totalTemperature: temperature } = condition;
      return { kind: 'inflow', stream: units.primitive({ pressure, temperature, velocity: [0, 0, 0] }) };
    }
    case 'outflow':
      return { kind: 'outflow', stream: units.primitive(condition.condition) };
  }
}
