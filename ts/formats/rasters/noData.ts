/** What mapping programs write where they have no height, even if they do not say so. */
const marks = new Set([-9999, -99999, -999999, -32767, -32768]);
/** They also write the ends of single precision. */
const hugeHeight = 1e30;

export const heightOrNaN = (value: number): number =>
  Math.abs(value) < hugeHeight && (value > -9999 || !marks.has(value)) ? value : NaN;
