import { between } from '../checks.js';
import { converge } from '../problems/converging.js';
import { flows } from '../problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  'A cylinder at Re 40 and Mach 0.1, on 26,192 triangles (mesh: SU2 test cases). The reference, from Dennis and Chang (1970), is for an unbounded stream; a far field at 15 diameters raises the drag.';

export async function validate(directory) {
  const { last, checks } = await converge(directory, 'laminar', flows.cylinder({ 'write output': wallOutput('cp') }));
  const points = wallFaces(directory)
    .filter(({ y }) => y > 0)
    .map(({ x, y, cp }) => [(Math.atan2(y, 0.5 - x) * 180) / Math.PI, cp]);
  return {
    checks: [between('CD', last.body_Ftx, 1.522, 1.5, 1.62), ...checks],
    figure: { x: { label: 'Degrees from the front' }, y: { label: 'Cp' }, series: [{ label: 'Ours', points }] },
  };
}
