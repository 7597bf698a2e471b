import { steady } from '../../test/helpers/cases.js';
import { atLeast, atMost } from '../checks.js';
import { annulusAgainstSector, returningVortex } from '../problems/periodicFlows.js';

export const description =
  'An isentropic vortex goes once along the diagonal of a periodic square, against its starting state. Swirling, unlimited SST flow in a 60° sector of a twisted duct is compared with the full annulus after 200 cycles.';

export async function validate(directory) {
  const [coarse, fine] = [await returningVortex(directory, 64), await returningVortex(directory, 128, { ranks: 2 })];
  const { gap } = await annulusAgainstSector(
    directory,
    { equations: 'rans', scheme: { turbulence: { model: 'sst' } }, marching: steady(200) },
    { ranks: 2 },
  );
  const diagonal = ({ cells }, values) =>
    cells
      .flatMap(({ centre: [x, y] }, k) => (Math.abs(x - y) < 1e-9 ? [[x, values[k]]] : []))
      .sort(([a], [b]) => a - b);
  return {
    checks: [
      atLeast('Order of the density error, from 64 to 128 across', Math.log2(coarse.error / fine.error), 2, 1.8),
      atMost("That error on 128, over the vortex's size", fine.error, 0.03),
      atMost('Relative drift of mass', fine.massDrift, 1e-12),
      atMost('Largest relative difference of sector and annulus', gap, 1e-10),
    ],
    figure: {
      x: { label: 'x along the diagonal' },
      y: { label: 'Density (kg/m³)' },
      series: [
        { label: '64 across', points: diagonal(coarse, coarse.density), dots: true },
        { label: '128 across', points: diagonal(fine, fine.density), dots: true },
        { label: 'Exact', points: diagonal(fine, fine.exact), reference: true },
      ],
    },
  };
}
