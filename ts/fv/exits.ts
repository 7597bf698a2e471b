/**
 * Sets the pressure of exits that hold a mass flow or radial equilibrium. It is done within each residual and keeps no
 * state, so the mass flow is exact at every cycle, and Newton's method sees how the pressure follows the flow.
 */
import { upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { allReduce } from '../parallel/communicator.js';
import { sortByKey } from '../support/sorting.js';
import { facesUnder } from './boundaryGroups.js';
import type { FlowFields } from './flowFields.js';
import type { Place } from './place.js';
import type { BoundaryProblem, Exit, FlowProblem } from './problem.js';

/** No whole number, so that the rings of a regular mesh do not lie on the borders between these. */
const mostRings = 64 - Math.SQRT1_2;

/** Collective, and so is each function that it gives. Those come after the gradients. */
export function exitControls(place: Place, { boundaries }: FlowProblem, fields: FlowFields): (() => void)[] {
  return [...new Set(boundaries)].flatMap((boundary) => {
    if (!boundary?.exit) return [];
    const { exit } = boundary;
    return exit.kind === 'massFlow'
      ? holdMassFlow(place, boundary, exit, fields)
      : holdEquilibrium(place, boundary, exit, fields);
  });
}

function holdMassFlow(
  { device, communicator, mesh }: Place,
  boundary: BoundaryProblem,
  exit: Extract<Exit, { kind: 'massFlow' }>,
  fields: FlowFields,
): () => void {
  const faces = device.uploadIndices(facesUnder(mesh, boundary));
  const values = { ...fields, faces, given: boundary.given };
  const { Discharge } = kernels.records;
  return () =>
    device.between(() => {
      const sums = allReduce(communicator, 'sum', device.reduce(kernels.sumDischarge, values, upTo(faces.count)));
      device.upload(boundary.rise!, [(sums[Discharge.mass] - exit.rate) / sums[Discharge.admittance]]);
    });
}

function holdEquilibrium(
  place: Place,
  boundary: BoundaryProblem,
  exit: Extract<Exit, { kind: 'radial' }>,
  { grid, levelled }: FlowFields,
): () => void {
  const { device, communicator, mesh } = place;
  const { ringOf, radii, areas } = findRings(place, exit);
  const count = areas.length;
  const [{ starts, order }, faces] = [sortByKey(ringOf, count), facesUnder(mesh, boundary)];
  const [sums, pressures] = [device.allocate(count, 1), device.allocate(radii.length, 1)];
  const lists = {
    firstFace: device.uploadIndices(starts),
    faces: device.uploadIndices(Int32Array.from(order, (item) => faces[item])),
  };
  const summing = { ...lists, grid, levelled, sums, axis: exit.axis, origin: exit.origin };

  const ringBelow = (radius: number): number =>
    Math.min(
      Math.max(
        radii.findLastIndex((ring) => ring <= radius),
        0,
      ),
      radii.length - 2,
    );
  const shareAt = (radius: number, ring: number): number => (radius - radii[ring]) / (radii[ring + 1] - radii[ring]);
  const inner = Int32Array.from(exit.radii, ringBelow);
  const [outerShare, rise] = [device.allocate(inner.length, 1), boundary.rise];
  device.upload(
    outerShare,
    exit.radii.map((radius, item) => shareAt(radius, inner[item])),
  );
  const spreading = { inner: device.uploadIndices(inner), outerShare, pressures, rise };

  const integrate = (): void => {
    const totals = allReduce(communicator, 'sum', device.download(sums));
    const slopes = radii.map((_, ring) => totals[Math.min(ring, count - 1)] / areas[Math.min(ring, count - 1)]);
    const riseFrom = (ring: number, radius: number): number => {
      const share = Math.min(Math.max(shareAt(radius, ring), -1), 2);
      return (radius - radii[ring]) * (slopes[ring] + 0.5 * share * (slopes[ring + 1] - slopes[ring]));
    };
    const rises = [0];
    for (let ring = 1; ring < radii.length; ring++) rises.push(rises[ring - 1] + riseFrom(ring - 1, radii[ring]));
    const anchor = ringBelow(exit.radius);
    const datum = rises[anchor] + riseFrom(anchor, exit.radius);
    device.upload(
      pressures,
      rises.map((value) => value - datum),
    );
  };
  return () => {
    device.launch(kernels.sumRingSwirl, summing, upTo(count));
    device.between(integrate);
    device.launch(kernels.spreadRingPressures, spreading, upTo(inner.length));
  };
}

/** Collective. Sorts faces by radius into rings, none empty. A single ring gets a second radius, for its slope. */
function findRings(
  { communicator }: Place,
  { radii, areas }: Extract<Exit, { kind: 'radial' }>,
): { ringOf: Int32Array; radii: number[]; areas: number[] } {
  const extremes = [1, -1].map((sign) => radii.reduce((most, radius) => Math.max(most, sign * radius), -Infinity));
  const [most, negated] = allReduce(communicator, 'maximum', extremes);
  const width = Math.max(most + negated, 1e-6 * most, Number.MIN_VALUE) / mostRings;
  const bins = Int32Array.from(radii, (radius) => Math.min((radius + negated) / width, mostRings));
  const own = new Float64Array(2 * Math.ceil(mostRings));
  bins.forEach((bin, item) => {
    own[2 * bin] += areas[item];
    own[2 * bin + 1] += areas[item] * radii[item];
  });
  const totals = allReduce(communicator, 'sum', own);
  const used = Array.from({ length: totals.length / 2 }, (_, bin) => bin).filter((bin) => totals[2 * bin] > 0);
  const means = used.map((bin) => totals[2 * bin + 1] / totals[2 * bin]);
  return {
    ringOf: bins.map((bin) => Math.max(used.indexOf(bin), 0)),
    radii: means.length > 1 ? means : [means[0], means[0] + 1],
    areas: used.map((bin) => totals[2 * bin]),
  };
}
