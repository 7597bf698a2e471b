/** How each output variable is worked out. config/variables.ts names and describes them. */
import type { SurfaceOnlyName, VariableName, VolumeName } from '../config/variables.js';
import { records } from '../device/generated/kernels.js';
import { closureColumns } from '../fv/eddyResidual.js';
import type { CellQuantity } from '../fv/flowReader.js';
import { cross, dot, norm, scale, subtract, type Vector } from '../support/vector.js';
import { type CellSample, FaceSample } from './sample.js';

interface Formula<Sample> {
  readonly components: 1 | 3 | 9;
  readonly whole?: true;
  readonly at: (sample: Sample) => number | readonly number[];
}

const scalar = <Sample>(at: (sample: Sample) => number): Formula<Sample> => ({ components: 1, at });
const vector = <Sample>(at: (sample: Sample) => Vector): Formula<Sample> => ({ components: 3, at });

const gaugePressure = (s: CellSample): number =>
  s.pressure - (s.scene.flow.isPerturbation ? 0 : s.scene.settings.reference.pressure);
const densityGradient = (s: CellSample): Vector => s.thermalGradient(records.Primitive.density, s.scene.units.density);
const pressureGradient = (s: CellSample): Vector =>
  s.thermalGradient(records.Primitive.pressure, s.scene.units.pressure);
const solution = (column: number): Formula<CellSample> => scalar((s) => s.column('state', column));
const residual = (column: number): Formula<CellSample> => scalar((s) => s.column('residual', column));

const eddyEnergy = (s: CellSample): number =>
  s.scene.settings.equations.turbulence?.model === 'sst' ? s.column('eddies') * s.scene.units.speed ** 2 : 0;

function reynoldsStress(s: CellSample): number[] {
  const slope = s.velocityGradient;
  const isotropic = (2 / 3) * (s.eddyViscosity * (slope[0][0] + slope[1][1] + slope[2][2]) + s.density * eddyEnergy(s));
  return slope.flatMap((row, i) =>
    row.map((part, j) => s.eddyViscosity * (part + slope[j][i]) - (i === j ? isotropic : 0)),
  );
}

const { Averaged, Statistics, Primitive, Wave } = records;
const vectorIn = (s: CellSample, quantity: CellQuantity, first: number, unit: number): Vector =>
  scale([s.column(quantity, first), s.column(quantity, first + 1), s.column(quantity, first + 2)], unit);
const mean = (s: CellSample, column: number): number => s.column('statistics', Statistics.mean + column);
const rms = (s: CellSample, column: number): number => Math.sqrt(s.column('statistics', Statistics.variance + column));
const averagedVelocity = (read: typeof mean): Formula<CellSample> =>
  vector((s) =>
    scale(
      [read(s, Averaged.velocity), read(s, Averaged.velocity + 1), read(s, Averaged.velocity + 2)],
      s.scene.units.speed,
    ),
  );

/** Meteorology's reference level for potential temperature, in Pa. */
const standardPressure = 1e5;

const inCells: Record<VolumeName, Formula<CellSample>> = {
  temperature: scalar((s) => s.temperature),
  temperaturegrad: vector((s) =>
    subtract(
      scale(pressureGradient(s), s.temperature / s.pressure),
      scale(densityGradient(s), s.temperature / s.density),
    ),
  ),
  pressure: scalar((s) => s.pressure),
  pressuregrad: vector(pressureGradient),
  gauge_pressure: scalar(gaugePressure),
  potentialtemperature: scalar(
    (s) => s.temperature * (standardPressure / s.pressure) ** (1 - 1 / s.scene.settings.material.gamma),
  ),
  density: scalar((s) => s.density),
  densitygrad: vector(densityGradient),
  velocity: vector((s) => s.velocity),
  velocitygradient: { components: 9, at: (s) => s.velocityGradient.flat() },
  cp: scalar((s) => gaugePressure(s) / s.dynamicPressure),
  totalcp: scalar((s) => {
    const { material, reference } = s.scene.settings;
    const total =
      s.pressure * (1 + 0.5 * (material.gamma - 1) * s.mach ** 2) ** (material.gamma / (material.gamma - 1));
    return (total - reference.pressure) / s.dynamicPressure;
  }),
  mach: scalar((s) => s.mach),
  viscosity: scalar((s) => s.viscosity),
  kinematicviscosity: scalar((s) => s.viscosity / s.density),
  vorticity: vector((s) => s.vorticity),
  qcriterion: scalar((s) => {
    const [u, v, w] = s.velocityGradient;
    return -0.5 * (u[0] ** 2 + v[1] ** 2 + w[2] ** 2) - (u[1] * v[0] + u[2] * w[0] + v[2] * w[1]);
  }),
  helicity: scalar((s) => dot(s.velocity, s.vorticity)),
  enstrophy: scalar((s) => 0.5 * norm(s.vorticity) ** 2),
  ek: scalar((s) => 0.5 * s.density * norm(s.velocity) ** 2),
  eddy: scalar((s) => s.eddyViscosity),
  reynoldsstress: { components: 9, at: reynoldsStress },
  nuTilde: scalar((s) => s.column('eddies') * s.scene.units.speed),
  turbulencekineticenergy: scalar(eddyEnergy),
  turbulenceeddyfrequency: scalar((s) => s.column('eddies', 1) / s.scene.units.time),
  turbulenceintensity: scalar((s) =>
    norm(s.velocity) > 0 ? Math.sqrt((2 / 3) * eddyEnergy(s)) / norm(s.velocity) : 0,
  ),
  menterf1: scalar((s) => s.column('closure', closureColumns.blending)),
  intermittency: scalar((s) => s.column('eddies', 2)),
  onsetreynolds: scalar((s) => s.column('eddies', 3)),
  lesregion: scalar((s) => s.column('closure', closureColumns.resolved)),
  viscouslengthscale: scalar((s) => s.column('sizes', records.CellSizes.thinnest)),
  V_avg: averagedVelocity(mean),
  V_rms: averagedVelocity(rms),
  p_avg: scalar((s) => mean(s, Averaged.pressure) * s.scene.units.pressure),
  p_rms: scalar((s) => rms(s, Averaged.pressure) * s.scene.units.pressure),
  T_avg: scalar((s) => mean(s, Averaged.temperature) * s.scene.units.temperature),
  T_rms: scalar((s) => rms(s, Averaged.temperature) * s.scene.units.temperature),
  centre: vector((s) => s.centre),
  cellvolume: scalar((s) => s.column('volume')),
  cellzone: { components: 1, whole: true, at: (s) => s.scene.mesh.cellZone?.[s.cell] ?? 0 },
  cellorder: { components: 1, whole: true, at: (s) => s.scene.settings.equations.highOrder?.order ?? 0 },
  walldistance: scalar((s) => s.wallDistance),
  cell_velocity: vector((s) => s.meshVelocity),
  overset: { components: 1, whole: true, at: (s) => s.role },
  timestep: scalar((s) => s.column('timeStep') * s.scene.units.time),
  sponge: scalar((s) => s.column('sponge')),
  acousticsource: vector((s) => vectorIn(s, 'forcing', Wave.velocity, s.scene.units.speed ** 2)),
  meanvelocity: vector((s) => vectorIn(s, 'mean', Primitive.velocity, s.scene.units.speed)),
  meanpressure: scalar((s) => s.column('mean', Primitive.pressure) * s.scene.units.pressure),
  meandensity: scalar((s) => s.column('mean', Primitive.density) * s.scene.units.density),
  meantemperature: scalar(
    (s) => (s.column('mean', Primitive.pressure) / s.column('mean', Primitive.density)) * s.scene.units.temperature,
  ),
  var_1: solution(0),
  var_2: solution(1),
  var_3: solution(2),
  var_4: solution(3),
  var_5: solution(4),
  var_6: solution(5),
  var_7: solution(6),
  var_8: solution(7),
  var_9: solution(8),
  resvar_1: residual(0),
  resvar_2: residual(1),
  resvar_3: residual(2),
  resvar_4: residual(3),
  resvar_5: residual(4),
  resvar_6: residual(5),
  resvar_7: residual(6),
  resvar_8: residual(7),
  resvar_9: residual(8),
};

const pressureForce = (s: FaceSample): Vector =>
  s.completed(scale(s.normal, (gaugePressure(s) * s.area) / s.dynamicPressure), 'pressure');
const frictionForce = (s: FaceSample): Vector => s.completed(scale(s.friction, s.area / s.dynamicPressure), 'friction');
const pressureMoment = (s: FaceSample): Vector => cross(s.faceCentre, pressureForce(s));
const frictionMoment = (s: FaceSample): Vector => cross(s.faceCentre, frictionForce(s));
const frictionVelocity = (s: FaceSample): number => Math.sqrt(norm(s.shear) / s.density);

const onFaces: Record<SurfaceOnlyName, Formula<FaceSample>> = {
  pressureforce: vector(pressureForce),
  pressuremoment: vector(pressureMoment),
  pressuremomentx: scalar((s) => pressureMoment(s)[0]),
  pressuremomenty: scalar((s) => pressureMoment(s)[1]),
  pressuremomentz: scalar((s) => pressureMoment(s)[2]),
  frictionforce: vector(frictionForce),
  frictionmoment: vector(frictionMoment),
  frictionmomentx: scalar((s) => frictionMoment(s)[0]),
  frictionmomenty: scalar((s) => frictionMoment(s)[1]),
  frictionmomentz: scalar((s) => frictionMoment(s)[2]),
  yplus: scalar((s) => (s.density * frictionVelocity(s) * s.firstCellHeight) / s.viscosity),
  zone: { components: 1, whole: true, at: (s) => s.zone },
  cf: vector((s) => scale(s.shear, 1 / s.dynamicPressure)),
  facecentre: vector((s) => s.faceCentre),
  frictionvelocity: scalar(frictionVelocity),
  heatflux: scalar((s) => s.heatFlux),
  roughness: scalar((s) => s.roughness),
};

const formulas: Record<VariableName, Formula<FaceSample>> = { ...inCells, ...onFaces };

export function describeValues(name: VariableName): { components: number; type: 'Int32' | 'Float64' } {
  const { components, whole } = formulas[name];
  return { components, type: whole ? 'Int32' : 'Float64' };
}

export function evaluateEach(names: readonly VariableName[], sample: CellSample): Float64Array[] {
  return names.map((name) => new Float64Array(evaluate(name, sample)));
}

export function evaluate(name: VariableName, sample: CellSample): Float64Array | Int32Array {
  if (name in onFaces && !(sample instanceof FaceSample)) throw new Error(`${name} exists on surfaces only`);
  const { components, whole, at } = formulas[name];
  const values = new (whole ? Int32Array : Float64Array)(sample.count * components);
  for (sample.index = 0; sample.index < sample.count; sample.index++) {
    const value = at(sample as FaceSample);
    if (typeof value === 'number') values[sample.index] = value;
    else for (let k = 0; k < components; k++) values[sample.index * components + k] = value[k];
  }
  return values;
}
