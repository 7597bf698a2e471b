// Displacements as means of a surface's, weighted by inverse distance. After Luke et al. (2012), each point of the
// surface carries its surroundings round with it.
#pragma once

#include "motion/deformationSearch.hpp"
#include "numbers/elementary.hpp"

namespace zcfd {

// Of a base from 0 to 1. Exponents are mostly whole, and multiplying is then several times faster.
KERNEL_FN double raised(double base, double exponent) {
  if (exponent > 64.0 || exponent != double(int(exponent))) return pow(base + tiny, exponent);
  double result = 1.0;
  for (int bits = int(exponent); bits > 0; bits /= 2, base *= base) result *= bits % 2 ? base : 1.0;
  return result;
}

template <class Real>
struct Carrier {
  Real area;
  Vector<Real> displacement;
  // Its rotation, less the whole surface's.
  Matrix<Real> turn;
};

template <class Real>
struct Catchment {
  // The distances to the nearest point and to where weights vanish, and the share of the mean that is kept.
  Real nearest, edge, share;
};

KERNEL(WeighByDistance, rows) {
  BoxTree tree;
  Fixed<Vector> points;
  Fixed<Carrier> carriers;
  // The whole surface's rotation, less the identity.
  Matrix<double> turn;
  double reach, farPower, nearPower, blendPower;
  Fixed<Catchment> catchments;
  Fixed<Vector> places, displacements;

  KERNEL_FN void operator()(const Row& item) const {
    const Catchment<double> catchment = catchments[item];
    if (catchment.share == 0.0) return displacements.store(item, zeroVector<double>());
    const Vector<double> place = places[item];
    const double nearest = catchment.nearest + tiny, squaredEdge = square(catchment.edge);
    const double perSquaredEdge = 1.0 / squaredEdge, perReach = 1.0 / reach;
    // Both weights are divided by the greater at the nearest point, so that neither overflows.
    const double farScale = raised(nearest * perReach, max(nearPower - farPower, 0.0));
    const double nearScale = raised(nearest * perReach, max(farPower - nearPower, 0.0));

    Vector<double> shift = zeroVector<double>(), lever = shift, swing = shift;
    double total = 0.0;
    tree.search(place, squaredEdge, [&](const Row& point) {
      const Vector<double> offset = place - points[point];
      const double squared = squaredNorm(offset);
      if (squared >= squaredEdge) return;
      const Carrier<double> carrier = carriers[point];
      const double distance = sqrt(squared) + tiny, closeness = nearest / distance;
      const double blend = raised(max(1.0 - distance * perReach, 0.0), blendPower);
      const double guide =
          (1.0 - blend) * farScale * raised(closeness, farPower) + blend * nearScale * raised(closeness, nearPower);
      // The taper lets a point join or leave the nearest without a jump.
      const double weight = carrier.area * square(1.0 - squared * perSquaredEdge) * (guide + tiny * square(closeness));
      total += weight;
      shift = shift + weight * carrier.displacement;
      lever = lever + weight * offset;
      swing = swing + weight * times(carrier.turn, offset);
    });
    // Further off than the points are spread, their own rotations would make the mesh's lines cross.
    const double local = 1.0 - square(nearest) * perSquaredEdge;
    const double factor = total > 0.0 ? catchment.share / total : 0.0;
    displacements.store(item, factor * (shift + times(turn, lever) + local * swing));
  }
};

}  // namespace zcfd
