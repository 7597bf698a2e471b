import { atMost, beside } from '../checks.js';
import { potentialSpeedUp, roughHill, speedUpAt } from '../problems/roughHill.js';

export const description =
  "A neutral wind blows over a Gaussian hill, 100 m high and 400 m in radius, with a roughness length of 0.03 m. The model is SST, with `'cfl': 'auto'`, on one mesh from `make_mesh terrain` with cells of 50 m. " +
  "The winds come along the grid, at 25° to it and along its diagonal. Speed-up is the speed over the summit, over the given profile's at that height above the ground, less 1. " +
  'Linearised potential flow has no shear, which raises the speed-up near the ground, so it is a guide and not a reference.';

const sizes = { cellSize: 50, reach: 600 };
const bearings = [270, 245, 225];
const heights = [10, 30, 100];
const top = 300;

export async function validate(directory) {
  const solve = roughHill(directory, sizes);
  const [runs, checks] = [[], []];
  for (const bearing of bearings) {
    const run = await solve(bearing);
    runs.push(run);
    checks.push(
      atMost(`Cycles to 8 orders, from ${bearing}°`, run.state === 'converged' ? run.last.Cycle : Infinity, 400),
    );
  }
  for (const height of heights) {
    const found = runs.map(({ profile }) => speedUpAt(profile, height));
    checks.push(
      atMost(
        `Largest speed-up over the least, less 1, at ${height} m`,
        Math.max(...found) / Math.min(...found) - 1,
        0.03,
      ),
      beside(`Speed-up from 270° beside potential flow, at ${height} m`, found[0], potentialSpeedUp(height)),
    );
  }
  const moved = await roughHill(directory, { ...sizes, place: [5e5, 6e6] })(bearings[1]);
  const changes = heights.map((height) => speedUpAt(moved.profile, height) / speedUpAt(runs[1].profile, height) - 1);
  checks.push(
    atMost('Relative change of speed-up, moved by (500,000; 6,000,000) m', Math.max(...changes.map(Math.abs)), 1e-5),
  );

  const low = runs.map(({ profile }) => profile.filter(({ height }) => height < top));
  const series = [
    {
      label: 'Potential flow',
      points: low[0].map(({ height }) => [potentialSpeedUp(height), height]),
      reference: true,
    },
    ...low.map((profile, k) => ({
      label: `From ${bearings[k]}°`,
      points: profile.map(({ speedUp, height }) => [speedUp, height]),
      dots: true,
    })),
  ];
  return { checks, figure: { x: { label: 'Speed-up' }, y: { label: 'Height above the summit (m)' }, series } };
}
