import type { VectorSpace } from '../discretisation/linearisation.js';

/** Vectors that have a part in each of some spaces. */
export function joinSpaces<Part>(spaces: readonly VectorSpace<Part>[]): VectorSpace<readonly Part[]> {
  const partsOf = (vectors: readonly (readonly Part[])[], k: number): Part[] => vectors.map((vector) => vector[k]);
  return {
    create(count) {
      const bySpace = spaces.map((space) => space.create(count));
      return Array.from({ length: count }, (_, k) => partsOf(bySpace, k));
    },
    products: (vector, others) =>
      spaces
        .map((space, k) => space.products(vector[k], partsOf(others, k)))
        .reduce((sums, own) => sums.map((sum, k) => sum + own[k])),
    combine: (result, ownWeight, others = [], weights) =>
      spaces.forEach((space, k) => space.combine(result[k], ownWeight, partsOf(others, k), weights)),
  };
}
