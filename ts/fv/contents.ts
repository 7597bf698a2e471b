/** Where the rows of the scheme's fields have vectors, for the halo. */
import { records } from '../device/generated/kernels.js';
import { type Contents, gradientOf, vectorFrom } from '../parallel/halo.js';

/** States, primitive variables and their changes all have their one vector in the same place. */
export const flowVariables: Contents = { ...vectorFrom(records.Primitive.velocity), interpolated: true };

export const flowGradients = gradientOf(flowVariables, records.Primitive.width);

export const tensors = gradientOf(vectorFrom(0), 3);

/** Of a turbulence model with one variable, and so on. */
const gradientLists: readonly Contents[] = [1, 2, 3, 4].map((count) => ({
  vectors: Array.from({ length: count }, (_, variable) => [3 * variable, 1] as const),
}));

export function eddyGradients({ width }: { readonly width: number }): Contents {
  return gradientLists[width / 3 - 1];
}
