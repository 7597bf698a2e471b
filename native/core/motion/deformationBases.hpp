// Displacements as sums of radial basis functions.
#pragma once

#include "motion/deformationSearch.hpp"
#include "numbers/elementary.hpp"

namespace zcfd {

enum class RadialBasis : int { c0, c2, c4, tps, gaussian };

// Wendland's (1995) functions, the thin plate spline and the Gaussian, of the squared distance in radii.
template <class Real>
KERNEL_FN Real radialValue(RadialBasis basis, const Real& squared) {
  if (basis == RadialBasis::tps) return 0.5 * squared * log(squared + tiny);
  if (basis == RadialBasis::gaussian) return exp(-min(squared, Real(200.0)));
  const Real distance = sqrt(squared), inside = square(max(1.0 - distance, Real(0.0)));
  if (basis == RadialBasis::c0) return inside;
  if (basis == RadialBasis::c2) return square(inside) * (4.0 * distance + 1.0);
  return square(inside) * inside * ((35.0 / 3.0) * squared + 6.0 * distance + 1.0);
}

template <class Real>
struct RadialTerm {
  Vector<Real> centre, weight;
  Real perSquaredRadius;
};

// Every term at every place, and a linear field.
KERNEL(SumRadialTerms, lanes) {
  RadialBasis basis;
  Fixed<RadialTerm> terms;
  int count;
  Vector<double> origin, atOrigin;
  Matrix<double> gradient;
  Fixed<Vector> places, displacements;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    const auto place = places[item];
    const auto offset = place - origin;
    auto sum = atOrigin + offset.x * gradient.x + offset.y * gradient.y + offset.z * gradient.z;
    for (unsigned k = 0; k < unsigned(count); ++k) {
      const RadialTerm<double> term = terms[Row{k}];
      sum = sum + radialValue(basis, squaredNorm(place - term.centre) * term.perSquaredRadius) * term.weight;
    }
    displacements.store(item, sum);
  }
};

// C2 terms, each of its own radius. The tree's boxes hold their supports.
KERNEL(AddLocalTerms, rows) {
  BoxTree tree;
  Fixed<RadialTerm> terms;
  Fixed<Vector> places, displacements;

  KERNEL_FN void operator()(const Row& item) const {
    const Vector<double> place = places[item];
    Vector<double> sum = zeroVector<double>();
    tree.search(place, 0.0, [&](const Row& point) {
      const RadialTerm<double> term = terms[point];
      const double squared = squaredNorm(place - term.centre) * term.perSquaredRadius;
      if (squared < 1.0) sum = sum + radialValue(RadialBasis::c2, squared) * term.weight;
    });
    displacements.store(item, displacements[item] + sum);
  }
};

}  // namespace zcfd
