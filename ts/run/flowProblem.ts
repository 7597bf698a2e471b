/** Turns a case into what the finite-volume scheme solves. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import { variables } from '../config/variables.js';
import type { Boundary, IdealGas } from '../device/generated/kernels.js';
import { findPlane } from '../fv/plane.js';
import type { FlowProblem } from '../fv/problem.js';
import type { Geometry } from '../mesh/geometry.js';
import { describePoint, dot, norm } from '../support/vector.js';
import type { LoadedMesh } from './loadMesh.js';
import type { RankContext } from './rankContext.js';

/** A velocity whose share across a 2D case's planes is below this lies in them. */
export const inPlaneTolerance = 1e-6;

/** Collective. */
export function poseProblem(
  { communicator, link }: RankContext,
  { settings, mesh, conditions }: LoadedMesh,
  geometry: Geometry,
  units: Units,
): FlowProblem {
  const boundaries = conditions.map((condition) => boundaryOf(condition, units));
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
  const { equations, marching, output, report } = settings;
  const shown = [output.volumeVariables, output.surfaceVariables, ...report.monitors.map(({ variables }) => variables)];
  const showsGradients = shown.flat().some(({ name }) => variables[name].fromGradients);
  return {
    equations,
    gas: gasOf(settings, units),
    viscousFactor: marching.cfl.viscousFactor,
    boundaries,
    plane,
    showsGradients,
  };
}

function gasOf({ material, reference }: Case, units: Units): IdealGas {
  const { gamma, prandtl } = material;
  return {
    gamma,
    heatCapacity: 1 / (gamma - 1),
    referenceViscosity: (reference.viscosity ?? 0) / units.viscosity,
    referenceTemperature: reference.temperature / units.temperature,
    sutherlandTemperature: material.sutherlandConstant / units.temperature,
    conduction: gamma / ((gamma - 1) * prandtl),
  };
}

function boundaryOf(condition: BoundaryCondition, units: Units): Boundary {
  const none = [0, 0, 0, 0, 0];
  switch (condition.type) {
    case 'wall':
      return { kind: condition.kind === 'slip' ? 'slipWall' : 'noSlipWall', stream: none };
    case 'symmetry':
      return { kind: 'symmetry', stream: none };
    case 'farfield':
      return { kind: condition.kind, stream: units.primitive(condition.condition) };
  }
}
