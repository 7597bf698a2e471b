import { atMost, within } from '../checks.js';
import { everything } from '../problems/everything.js';
import { automatic } from '../problems/steadyFlows.js';
import { liftTargeting, steeredAerofoil } from '../problems/steering.js';

export const description =
  "A driven condition, with the gains and periods of the user guide's example, turns the stream past a NACA 0012 until CL is 0.5. And a case with nearly every condition and zone is turned 37° about (1, 2, 3), with no limiter.";

export async function validate(directory) {
  const { report } = await steeredAerofoil(directory, 64)(liftTargeting(automatic({ cycles: 6500 }), 1000, 1500));
  const plain = await (await everything(directory))();
  const turned = await (await everything(directory, { degrees: 37 }))();
  const points = report.filter(({ Cycle }) => Cycle % 50 === 0).map((row) => [row.Cycle, row.lift_target_lift]);
  return {
    checks: [
      within('CL', report.at(-1).lift_target_lift, 0.5, 0.005),
      atMost('Largest relative difference of the turned case', turned.gapTo(plain), 1e-8),
    ],
    figure: { x: { label: 'Cycle' }, y: { label: 'CL' }, series: [{ label: 'Ours', points }] },
  };
}
