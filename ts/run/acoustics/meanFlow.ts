/** The flow that carries the sound, and the perturbation with which a run starts. All of it is collective. */
import { waveWidth } from '../../acoustics/samples.js';
import { statesAt } from '../../conditions/localStates.js';
import { records } from '../../device/generated/kernels.js';
import { inPlane } from '../../fv/plane.js';
import { column, columnsOf } from '../../output/solutionColumns.js';
import { allReduce } from '../../parallel/communicator.js';
import { InputError } from '../../support/errors.js';
import { brief, dot, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { changedBy } from '../initialState.js';
import type { Donor } from '../interpolation/donor.js';
import { sampleFlow } from '../interpolation/interpolate.js';
import type { ReportedMesh } from '../member.js';

const { Primitive, Wave, FaceShape } = records;
const batchNodes = 1 << 16;

const velocityAt = (mean: Float64Array, row: number): Vector =>
  vectorAt(mean.subarray(Primitive.width * row + Primitive.velocity), 0);

const withinPlane = ({ scheme: { problem } }: ReportedMesh, velocity: Vector): Vector =>
  problem.plane ? inPlane(velocity, problem.plane.normal) : velocity;

/** Primitive variables at each node: the RANS result's, or else the initial condition's. */
export function findMeanFlow(mesh: ReportedMesh, rans?: Donor): Float64Array {
  const { scheme, site } = mesh;
  const mean = rans ? mapFlow(mesh, rans) : conditionFlow(mesh);
  let fastest = 0;
  for (let row = 0, at = 0; at < mean.length; row++, at += Primitive.width) {
    const velocity = withinPlane(mesh, velocityAt(mean, row));
    mean.set(velocity, at + Primitive.velocity);
    const sound = Math.sqrt((scheme.problem.gas.gamma * mean[at + Primitive.pressure]) / mean[at + Primitive.density]);
    fastest = Math.max(fastest, norm(velocity) / sound);
  }
  const [mach] = allReduce(site.communicator, 'maximum', [fastest]);
  site.note(
    'info',
    `Mean flow: ${rans ? 'the RANS result' : site.settings.initial.condition.key}, up to Mach ${brief(mach)}`,
  );
  if (mach >= 1)
    site.note(
      'warning',
      'the mean flow is supersonic in places, where the acoustic equations lose their bound on energy.',
    );
  if (!rans) warnOfCrossedWalls(mesh, mean);
  return mean;
}

function conditionFlow({ scheme, site, rowDistance }: ReportedMesh): Float64Array {
  const points = scheme.centres();
  const mean = new Float64Array((Primitive.width * points.length) / 3);
  statesAt(site, site.settings.initial.condition, { points, wallDistances: () => rowDistance }).forEach((state, row) =>
    mean.set(site.units.primitive(state), Primitive.width * row),
  );
  return mean;
}

function mapFlow({ scheme, site: { communicator, settings, note } }: ReportedMesh, rans: Donor): Float64Array {
  const [{ values, isOutside }, width] = [sampleFlow(communicator, rans, scheme.centres()), columnsOf(rans.model)];
  const [outside, all] = allReduce(communicator, 'sum', [isOutside.reduce((a, b) => a + b, 0), isOutside.length]);
  if (outside === all)
    throw new InputError({
      file: settings.source,
      where: `${settings.equations.acoustics!.rans!.where} > rans case name`,
      message: "no part of this run's mesh lies inside that case's",
      remedy: 'Check that the two meshes have the same axes and units.',
    });
  if (outside > 0)
    note(
      outside > 0.1 * all ? 'warning' : 'info',
      `${brief((100 * outside) / all)} % of the nodes lie outside the RANS mesh, and take the flow of its nearest cells`,
    );
  return new Float64Array(Primitive.width * isOutside.length).map((_, at) => {
    const [row, k] = [Math.floor(at / Primitive.width), at % Primitive.width];
    return values[width * row + k] * (k === column.energy ? settings.material.gamma - 1 : 1);
  });
}

function warnOfCrossedWalls({ scheme, site }: ReportedMesh, mean: Float64Array): void {
  const { mesh, device } = scheme.place;
  const walls = mesh.patches.filter((_, k) => site.conditions[k].type === 'wall' && !scheme.problem.plane?.patches[k]);
  let most = 0;
  for (const wall of walls) {
    const shapes = device.download(scheme.flow.shared.grid.faces!, wall);
    for (let face = wall.begin; face < wall.end; face++) {
      const normal = vectorAt(shapes.subarray(FaceShape.width * (face - wall.begin) + FaceShape.unitNormal), 0);
      most = Math.max(most, Math.abs(dot(velocityAt(mean, mesh.faceCells[2 * face]), normal)));
    }
  }
  const mach = allReduce(site.communicator, 'maximum', [most])[0] / Math.sqrt(scheme.problem.gas.gamma);
  if (mach > 0.05)
    site.note(
      'warning',
      `the mean flow passes through a wall at Mach ${brief(mach)}, so scattering there is inexact. Map a flow that goes round it.`,
    );
}

/** A `Wave` at each node: what the `initial` function makes of the mean flow, less that. */
export function findInitialWaves(mesh: ReportedMesh, mean: Float64Array): Float64Array {
  const [{ site, scheme, rowDistance }, count] = [mesh, mean.length / Primitive.width];
  const [{ units, settings }, waves] = [site, new Float64Array(waveWidth * count)];
  const { func, condition } = settings.initial;
  let heated = 0;
  for (let first = 0; func && first < count; first += batchNodes) {
    const states = Array.from({ length: Math.min(batchNodes, count - first) }, (_, k) => {
      const [density, pressure] = [Primitive.density, Primitive.pressure].map(
        (own) => mean[Primitive.width * (first + k) + own],
      );
      return {
        pressure: pressure * units.pressure,
        temperature: (pressure / density) * units.temperature,
        velocity: scale(velocityAt(mean, first + k), units.speed),
        turbulence: condition.turbulence,
      };
    });
    const [points, distances] = [
      scheme.centres().subarray(3 * first, 3 * (first + batchNodes)),
      rowDistance.slice(first, first + batchNodes),
    ];
    changedBy(site, func, states, points, distances).forEach(({ pressure, temperature, velocity }, k) => {
      const [squeeze, warming] = [pressure / states[k].pressure - 1, temperature / states[k].temperature - 1];
      if (Math.abs(warming) > 2 * Math.abs(squeeze) + 1e-6) heated++;
      const at = waveWidth * (first + k);
      waves.set(scale(withinPlane(mesh, subtract(velocity, states[k].velocity)), 1 / units.speed), at + Wave.velocity);
      waves[at + Wave.pressure] = (pressure - states[k].pressure) / units.pressure;
    });
  }
  if (allReduce(site.communicator, 'sum', [heated])[0] > 0)
    site.note(
      'warning',
      `${func?.key}: its temperature is left out. The mean flow's comes from the condition, or from 'rans case name'.`,
    );
  return waves;
}
