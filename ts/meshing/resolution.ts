/** How many cells a wave needs, from the dispersion and dissipation of upwind discontinuous Galerkin. */

/** The error that a wave may gain in each wavelength that it travels, in amplitude and phase together. */
export const errorPerWavelength = 0.005;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** The real and imaginary parts, at i `angle`, of a Padé approximant's numerator for the exponential. */
function padePart(degree: number, total: number, angle: number): [number, number] {
  const parts: [number, number] = [0, 0];
  for (let k = 0; k <= degree; k++) {
    const weight =
      (factorial(total - k) * factorial(degree)) / (factorial(total) * factorial(k) * factorial(degree - k));
    parts[k % 2] += (k % 4 < 2 ? 1 : -1) * weight * angle ** k;
  }
  return parts;
}

/** On a line, a cell multiplies a wave by the Padé approximant of degrees P over P + 1, in place of exp(i `angle`). */
function errorInCell(order: number, angle: number): number {
  const [[a, b], [c, d]] = [padePart(order, 2 * order + 1, angle), padePart(order + 1, 2 * order + 1, -angle)];
  const squared = c * c + d * d;
  return Math.hypot((a * c + b * d) / squared - Math.cos(angle), (b * c - a * d) / squared - Math.sin(angle));
}

/** A cell counts as P + 1 points. */
export function pointsPerWavelength(order: number): number {
  let [low, high] = [0, 2 * Math.PI];
  while (high - low > 1e-9) {
    const angle = (low + high) / 2;
    if ((2 * Math.PI * errorInCell(order, angle)) / angle > errorPerWavelength) high = angle;
    else low = angle;
  }
  return (2 * Math.PI * (order + 1)) / low;
}
