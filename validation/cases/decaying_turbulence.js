import { atMost } from '../checks.js';
import { decayingTurbulence, lowDissipation, wale } from '../problems/resolvedEddies.js';

export const description =
  "Isotropic turbulence with von Kármán's spectrum, on 32³ periodic cells, after four fifths of its energy have gone. Each hybrid is compared with WALE up to half the cut-off. Energy that piled up would make a spectrum rise towards the cut-off, k = 16.";

export async function validate(directory) {
  const spectrumOf = await decayingTurbulence(directory);
  const spectra = { WALE: await spectrumOf(wale) };
  for (const model of ['sa-neg', 'sst']) {
    for (const les of ['DES', 'DDES', 'IDDES'])
      spectra[`${model} ${les}`] = await spectrumOf({
        equations: 'rans',
        scheme: { ...lowDissipation, turbulence: { model, les } },
      });
  }
  const checks = Object.entries(spectra).flatMap(([name, energies]) => {
    const factors = energies.slice(1, 9).map((energy, k) => Math.exp(Math.abs(Math.log(energy / spectra.WALE[k + 1]))));
    return [
      ...(name === 'WALE' ? [] : [atMost(`${name}: largest factor from WALE`, Math.max(...factors), 1.5)]),
      atMost(`${name}: energy at k = 16 over that at 12`, energies[16] / energies[12], 1),
    ];
  });
  const series = ['WALE', 'sa-neg DDES', 'sst DDES'].map((label) => ({
    label,
    points: spectra[label].map((energy, k) => [k, energy]).slice(1),
  }));
  return { checks, figure: { x: { label: 'k', log: true }, y: { label: 'E(k)', log: true }, series } };
}
