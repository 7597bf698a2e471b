import { atMost, within } from '../checks.js';
import { uniformEddies } from '../problems/syntheticEddies.js';

export const description =
  'FRPM in uniform turbulence, from the grids that it writes: 160² cells in 2D and 48³ in 3D. The divergence is by differences of second order, while the solver takes fourth-order ones, so it is their truncation error. For Gaussian eddies of l cells its leading term is π/(2√6 l²) of the rms of its terms. The speed is from the peak of the correlation between two grids.';

export async function validate(directory) {
  const [checks, series] = [[], []];
  for (const [name, cells, steps] of [
    ['2D', [160, 160, 1], 150],
    ['3D', [48, 48, 48], 40],
  ]) {
    for (const length of [3, 6]) {
      const found = await uniformEddies(directory, { cells, length, steps, stride: 12 });
      const label = `${name}, ${length} cells`;
      found.variances.forEach((share, axis) =>
        checks.push(within(`${label}: variance of ${'uvw'[axis]} over 2k/3`, share, 1, 0.1)),
      );
      found.correlations.forEach((own, axis) =>
        checks.push(within(`${label}: length along ${'xyz'[axis]}`, own.length, length, 0.1)),
      );
      checks.push(within(`${label}: speed over the stream's`, found.speed, 1, 0.01));
      const truncation = Math.PI / (2 * Math.sqrt(6) * length ** 2);
      checks.push(atMost(`${label}: divergence over that term`, found.divergence / truncation, 1.1));
      series.push({ label, points: found.correlations[0].curve.map((value, shift) => [shift / length, value]) });
    }
  }
  const exact = Array.from({ length: 31 }, (_, k) => [k / 10, Math.exp((-Math.PI / 4) * (k / 10) ** 2)]);
  series.push({ label: 'Gaussian', reference: true, points: exact });
  return {
    checks,
    figure: { x: { label: 'Separation over the length' }, y: { label: 'Longitudinal correlation' }, series },
  };
}
