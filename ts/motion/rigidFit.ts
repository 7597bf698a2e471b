import { type Motion, moveAll, turn } from '../support/motion.js';
import { add, cross, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import { differences, longest } from './deformation/points.js';
import { frameOf } from './deformation/turns.js';

/** The rigid motion that takes some points to others, if there is one. */
export function rigidMotionBetween(before: Float64Array, after: Float64Array): Motion | undefined {
  const spoke = (points: Float64Array, point: number): Vector => subtract(vectorAt(points, point), vectorAt(points, 0));
  const greatest = (measure: (point: number) => number): number => {
    let [best, most] = [0, 0];
    for (let point = 1; point < before.length / 3; point++)
      if (measure(point) > most) [best, most] = [point, measure(point)];
    return best;
  };
  const far = greatest((point) => norm(spoke(before, point)));
  const aside = greatest((point) => norm(cross(spoke(before, point), spoke(before, far))));
  const [was, is] = [before, after].map((points) =>
    frameOf(spoke(points, far), cross(spoke(points, far), spoke(points, aside))),
  );
  if (!was || !is) return undefined;
  const row = (axis: number): Vector => was.map((unit, k) => scale(unit, is[k][axis])).reduce(add);
  const rotation = [row(0), row(1), row(2)] as const;
  const motion = {
    rotation,
    shift: subtract(vectorAt(after, 0), turn({ rotation, shift: [0, 0, 0] }, vectorAt(before, 0))),
  };
  const allowed = 1e-4 * longest(differences(after, before));
  return longest(differences(moveAll(motion, before), after)) <= allowed ? motion : undefined;
}
