// The wall values that a run wrote, read back with VTK.
import { join } from 'node:path';
import { inspect, root } from '../../test/helpers/environment.js';
import { outputFolder } from '../../test/helpers/solver.js';

export const wallOutput = (...variables) => ({ 'surface variables': variables, 'no volume vtk': true });

/** Each face's `x`, `y`, `z` and variables, by rising x. */
export function wallFaces(directory, type = 'wall') {
  const file = join(directory, `${outputFolder}/case_${type}.pvd`);
  const { centres, arrays } = inspect(join(root, 'test/helpers/read_vtk.py'), [file, '--values']);
  const valueAt = ({ values, components: n }, face) =>
    n === 1 ? values[face] : values.slice(n * face, n * (face + 1));
  return centres
    .map(([x, y, z], face) => {
      return {
        x,
        y,
        z,
        ...Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, valueAt(array, face)])),
      };
    })
    .sort((a, b) => a.x - b.x);
}

/** `[x, Cf]` along the wall faces that `keep` accepts. */
export const skinFriction = (directory, keep = () => true) =>
  wallFaces(directory)
    .filter(keep)
    .map(({ x, cf }) => [x, cf[0]]);
