// The algebra of Krylov vectors, which are plain rows of single-precision numbers. Each place serves one span of them.
#pragma once

#include "kernel/kernel.hpp"
#include "numbers/quad.hpp"

namespace zcfd {

constexpr int spanQuads = 16;

// Neighbouring places take neighbouring quads.
KERNEL_FN Offset quadOffset(unsigned span, int quad) { return 4 * (rowOffset(span, spanQuads) + quad * tileRows); }

template <class Real>
struct Products {
  Real with[8];
};

// Of `vector` with up to eight others, which lie `stride` numbers apart.
REDUCTION(SumProducts, sum, Products) {
  Singles vector, others;
  int count, stride;

  template <class At>
  KERNEL_FN Products<double> operator()(const At& span) const {
    return recordOf<Products>([&](int other) {
      if (other >= count) return 0.0;
      const float* numbers = others.data + Offset(other) * stride;
      Quad sums[2] = {quadOf(0.0f), quadOf(0.0f)};
      UNROLL for (int quad = 0; quad < spanQuads; ++quad) {
        const Offset at = quadOffset(span.index, quad);
        sums[quad % 2] = sums[quad % 2] + loadQuad(vector.data + at) * loadQuad(numbers + at);
      }
      return total(sums[0] + sums[1]);
    });
  }
};

// The first of `weights` is that of `vector`, which may be absent or be `result`. The rest are those of `others`.
KERNEL(CombineVectors, rows) {
  Singles vector, others, result;
  int count, stride;
  Fixed<Scalar> weights;

  template <class At>
  KERNEL_FN void operator()(const At& span) const {
    for (int first = 0; first < spanQuads; first += 8) {
      Quad sums[8];
      UNROLL for (int k = 0; k < 8; ++k) sums[k] = quadOf(0.0f);
      for (int term = vector.present() ? 0 : 1; term <= count; ++term) {
        const float* numbers = term == 0 ? vector.data : others.data + Offset(term - 1) * stride;
        const Quad weight = quadOf(float(weights[At{unsigned(term)}]));
        UNROLL for (int k = 0; k < 8; ++k) sums[k] =
            sums[k] + weight * loadQuad(numbers + quadOffset(span.index, first + k));
      }
      UNROLL for (int k = 0; k < 8; ++k) storeQuad(result.data + quadOffset(span.index, first + k), sums[k]);
    }
  }
};

}  // namespace zcfd
