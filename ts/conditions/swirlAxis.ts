/** The axis about which an outflow is in radial equilibrium. */
import type { Outflow } from '../config/case.js';
import type { Exit } from '../fv/problem.js';
import { allReduce } from '../parallel/communicator.js';
import { InputError } from '../support/errors.js';
import { axisOf } from '../support/motion.js';
import { brief, cross, describePoint, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { BoundaryFaces } from './boundaryFaces.js';
import { keyOf, type Site } from './site.js';

/** Collective. */
export function swirlExit(site: Site, outflow: Outflow, faces: BoundaryFaces): Exit {
  const { settings, conditions, units, communicator } = site;
  const [ring, key] = [outflow.ring!, keyOf(settings, outflow)];
  const area = faces.integral(() => 1);
  const mean = (value: (item: number) => Vector): Vector =>
    vectorAt(
      [0, 1, 2].map((axis) => faces.integral((item) => value(item)[axis]) / area),
      0,
    );
  const [usual] = [
    ...conditions.flatMap((each) => (each.type === 'periodic' && each.motion.rotation ? axisOf(each.motion) : [])),
    ...settings.fluidZones.flatMap(({ model }) =>
      model.type === 'rotating' && norm(model.motion.spin) > 0
        ? { axis: scale(model.motion.spin, 1 / norm(model.motion.spin)), origin: model.motion.origin }
        : [],
    ),
    { axis: mean((item) => faces.normal(item)), origin: units.worldPosition(mean((item) => faces.centre(item))) },
  ];
  const direction = ring.axis ?? usual.axis;
  if (!(norm(direction) > 0.1)) {
    const message = "this outflow faces all ways, so its swirl's axis is unknown";
    throw new InputError({ file: settings.source, where: key, message, remedy: "Give 'axis' and 'origin'." });
  }
  const [axis, through] = [scale(direction, 1 / norm(direction)), ring.origin ?? usual.origin];
  const origin = units.solverPosition(through);
  const radii = Float64Array.from(faces.faces, (_, item) => norm(cross(axis, subtract(faces.centre(item), origin))));
  const [least, most] = [-1, 1].map(
    (sign) =>
      sign *
      allReduce(communicator, 'maximum', [radii.reduce((far, radius) => Math.max(far, sign * radius), -Infinity)])[0],
  );
  const span = `radii from ${brief(least)} to ${brief(most)} m about the axis ${describePoint(axis)} through ${describePoint(through)}`;
  if (Math.abs(2 * ring.radius - least - most) <= 2 * (most - least))
    site.note('info', `${key}: its face centres have ${span}`);
  else
    site.note(
      'warning',
      `${key} > reference radius: ${brief(ring.radius)} m is not on this outflow, which has ${span}.`,
    );
  return { kind: 'radial', axis, origin, radius: ring.radius, radii, areas: radii.map((_, item) => faces.area(item)) };
}
