/** The codes of a mesh file's `faceBC`, which follow Fluent's. */
export const boundaryCode = {
  interior: 0,
  wall: 3,
  inflow: 4,
  outflow: 5,
  symmetry: 7,
  farfield: 9,
  periodic: 12,
  overset: 20,
  /** Where a mesh's parts meet without matching. */
  interface: 24,
} as const;

/** Codes that other programs write, and this one only reads. */
const otherCodes = { 2: 'interior', 10: 'overset', 13: 'wall source', 18: 'periodic' };

const names: Readonly<Record<number, string>> = {
  ...Object.fromEntries(Object.entries(boundaryCode).map(([name, code]) => [code, name])),
  ...otherCodes,
};

export function codeName(code: number): string {
  return names[code] ?? 'unknown';
}

/** Programs differ in the code that they give periodic faces, and overset ones. */
export function sameCode(a: number, b: number): boolean {
  return a === b || (codeName(a) === codeName(b) && ['periodic', 'overset'].includes(codeName(a)));
}
