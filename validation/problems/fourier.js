// Fourier transforms on a periodic cube of n cells a side, with x running fastest.

/** In place, on `[real, imaginary]`. `sign` is that of the exponent. */
export function transform([re, im], n, sign) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) =>
    Array.from({ length: n }, (_, k) => f((sign * 2 * Math.PI * k) / n)),
  );
  for (const stride of [1, n, n * n]) {
    for (let first = 0; first < n ** 3; first++) {
      if (Math.floor(first / stride) % n > 0) continue;
      const [a, b] = [re, im].map((part) => cos.map((_, j) => part[first + j * stride]));
      for (let k = 0; k < n; k++) {
        re[first + k * stride] = a.reduce((sum, _, j) => sum + a[j] * cos[(j * k) % n] - b[j] * sin[(j * k) % n], 0);
        im[first + k * stride] = a.reduce((sum, _, j) => sum + a[j] * sin[(j * k) % n] + b[j] * cos[(j * k) % n], 0);
      }
    }
  }
  return [re, im];
}

export const wavenumber = (index, n) =>
  [1, n, n * n].map((stride) => ((Math.floor(index / stride) + n / 2) % n) - n / 2);

export const modesOf = (values, n) => transform([values.map((value) => value / n ** 3), values.map(() => 0)], n, -1);

/** The energy in each shell of wavenumbers, from 0, of a velocity's three `modes`. */
export function shellEnergies(modes, n) {
  const energies = new Array(n).fill(0);
  for (const [re, im] of modes)
    re.forEach((_, k) => (energies[Math.round(Math.hypot(...wavenumber(k, n)))] += 0.5 * (re[k] ** 2 + im[k] ** 2)));
  return energies;
}
