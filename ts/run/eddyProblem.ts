/** Turns a case's turbulence settings and levels into the model's own terms. */
import type { Case, Condition, Turbulence, TurbulenceLevel } from '../config/case.js';
import { densityOf, type Units } from '../config/units.js';
import { type Device, upTo } from '../device/device.js';
import { invertViscosityRatio } from '../device/generated/kernels.js';
import type { TurbulenceProblem } from '../fv/problem.js';
import { norm } from '../support/vector.js';

export interface EddyTerms {
  readonly problem: TurbulenceProblem;
  /** The model's variables in a condition. */
  inCondition(condition: Condition): number[];
}

/** `typicalSpeed` gives the intensity its meaning in a condition at rest. */
export function poseEddies(
  device: Device,
  settings: Case,
  turbulence: Turbulence,
  units: Units,
  typicalSpeed: number,
): EddyTerms {
  const { reference, material } = settings;
  const sutherland = (temperature: number): number => temperature ** 1.5 / (temperature + material.sutherlandConstant);
  const kinematicViscosity = (condition: Condition): number =>
    (reference.viscosity! * sutherland(condition.temperature)) /
    sutherland(reference.temperature) /
    densityOf(condition, material) /
    units.speed;
  const variables = (condition: Condition, { intensity, viscosityRatio: ratio }: TurbulenceLevel): number[] => {
    const viscosity = kinematicViscosity(condition);
    if (turbulence.model !== 'sst') return [viscosity * device.reduce(invertViscosityRatio, { ratio }, upTo(1))[0]];
    const k = 1.5 * (intensity * (norm(condition.velocity) / units.speed || typicalSpeed)) ** 2;
    return [k, k / (ratio * viscosity)];
  };
  const inCondition = (condition: Condition): number[] => variables(condition, condition.turbulence);
  const { model, rotation, betaStar, a1, production, limitsViscosity } = turbulence;
  const ambient = model === 'sst' ? variables(reference, reference.ambient) : [0, 0];
  return {
    inCondition,
    problem: {
      settings: turbulence,
      initial: inCondition(settings.initial.condition),
      model: {
        name: model === 'sst' ? 'sst' : 'sa',
        rotation,
        signedBelow: model === 'sa-neg' ? 3 * kinematicViscosity(reference) : 0,
        sst: { betaStar, a1, production, ambient, limitsViscosity: Number(limitsViscosity) },
      },
    },
  };
}
