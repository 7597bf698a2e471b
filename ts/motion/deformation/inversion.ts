import type { Deformation } from '../../config/case.js';
import type { Problem } from '../../support/errors.js';
import { brief, describePoint, type Vector } from '../../support/vector.js';

/** `position` is that of one of the `count` cells, in metres. */
export function describeInversion(deformation: Deformation, source: string, count: number, position: Vector): Problem {
  const cells = count === 1 ? '1 cell, at' : `${count} cells, one of them at`;
  return {
    file: source,
    where: deformation.key,
    message: `the deformation inverts ${cells} ${describePoint(position)}`,
    remedy: `${remedyFor(deformation)} Check too that the surface moves as meant, in metres, and crosses no boundary.`,
  };
}

function remedyFor({ method, fixedZones }: Deformation): string {
  const release = fixedZones.length > 0 ? ", or take the nearest zone out of 'fixed zones'" : '';
  if (method.type === 'idw')
    return `Raise 'deformation distance' from ${brief(method.distance)} or 'n nearest' from ${method.nearest}${release}.`;
  const more =
    method.type === 'rbf'
      ? `lower 'tol' from ${brief(method.tolerance)}`
      : `raise 'base point fraction' from ${brief(method.baseFraction)}`;
  const wider = `Raise 'alpha' from ${brief(method.radius)} to several times the displacement`;
  if (method.basis === 'tps') return `Try the 'basis' 'c2', or ${more}${release}.`;
  if (method.basis === 'c0' || method.basis === 'c2') return `${wider}, or ${more}${release}.`;
  // The smoothest functions overshoot when they are wide.
  return `Try the 'basis' 'c2', or an 'alpha' other than ${brief(method.radius)}: about the size of the surface${release}.`;
}
