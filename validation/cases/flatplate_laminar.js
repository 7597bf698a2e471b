import { atMost } from '../checks.js';
import { converge } from '../problems/converging.js';
import { flows, laminarPlate } from '../problems/steadyFlows.js';
import { skinFriction, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  "A laminar plate at Mach 0.2 and Re 1.3 million, on 4,096 quadrilaterals (mesh: SU2 test cases), against Blasius's solution. The top is a tenth of the plate's length away, so it holds the pressure: a Riemann far field there would confine the stream and raise Cf by 2 % at the end.";

const blasius = (x) => 0.664 / Math.sqrt((laminarPlate.reynolds * x) / laminarPlate.length);

export async function validate(directory) {
  const { checks } = await converge(
    directory,
    'laminar',
    flows.flatplate_laminar({ 'write output': wallOutput('cf') }),
  );
  const points = skinFriction(directory);
  const errors = points.filter(([x]) => x > laminarPlate.length / 2).map(([x, cf]) => Math.abs(cf / blasius(x) - 1));
  return {
    checks: [atMost('Largest relative error of Cf on the rear half', Math.max(...errors), 0.02), ...checks],
    figure: {
      x: { label: 'x (m)', log: true },
      y: { label: 'Cf', log: true },
      series: [
        { label: 'Ours', points, dots: true },
        { label: 'Blasius', points: points.map(([x]) => [x, blasius(x)]), reference: true },
      ],
    },
  };
}
