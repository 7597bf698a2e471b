// Ewert's (2008) fast random particle-mesh method, from the particles' white noise on. Lengths are in cells of the
// grid, and vectors lie along its axes.
#pragma once

#include "kernel/kernel.hpp"
#include "numbers/elementary.hpp"
#include "physics/sound.hpp"

namespace zcfd {

struct GridAxis {
  int count, stride, wraps;

  KERNEL_FN int placeOf(const Row& cell) const { return int(cell.index / unsigned(stride) % unsigned(count)); }
  KERNEL_FN bool holds(int place) const { return wraps || (place >= 0 && place < count); }
  // Beyond an end that does not wrap, the last cell's.
  KERNEL_FN unsigned offsetOf(int place) const {
    if (place < 0 || place >= count) place = wraps ? (place % count + count) % count : place < 0 ? 0 : count - 1;
    return unsigned(place * stride);
  }

  // Of fourth order. An axis of one cell has none.
  template <class Read>
  KERNEL_FN Vector<double> derivative(const Row& cell, Read read) const {
    const int place = placeOf(cell);
    const auto at = [&](int step) { return read(Row{cell.index - unsigned(place * stride) + offsetOf(place + step)}); };
    return (2.0 / 3.0) * (at(1) - at(-1)) - (1.0 / 12.0) * (at(2) - at(-2));
  }
};

struct Cartesian {
  GridAxis x, y, z;

  template <class Read>
  KERNEL_FN Vector<double> curl(const Row& cell, Read read) const {
    const Vector<double> a = x.derivative(cell, read), b = y.derivative(cell, read), c = z.derivative(cell, read);
    return {b.z - c.y, c.x - a.z, a.y - b.x};
  }
};

template <class Real>
struct MeanEddies {
  Vector<Real> velocity;
  // Of the potential, the integral length, and the share of the source that is kept.
  Real amplitude, length, blend;
};

// A Gaussian along one axis, whose weights add up to one.
KERNEL(FilterNoise, rows) {
  GridAxis axis;
  Fixed<MeanEddies> eddies;
  // The filter's squared length is that of the eddies times the first, and then plus the second.
  double squaredStretch, widening;
  Columns from, to;

  KERNEL_FN void operator()(const Row& cell) const {
    if (from.width == 2) return filter<2>(cell);
    filter<4>(cell);
  }

  template <int width>
  KERNEL_FN void filter(const Row& cell) const {
    constexpr double halfPi = 1.5707963267948966, reach = 2.5, leastSquared = 0.05;
    const double squared = max(squaredStretch * square(eddies[cell].length) + widening, leastSquared);
    const double decay = exp(-halfPi / squared);
    const int place = axis.placeOf(cell), taps = int(reach * sqrt(squared)) + 1;
    const unsigned start = cell.index - unsigned(place * axis.stride);
    double sums[width], weight = 1.0, ratio = decay, total = 1.0;
    UNROLL for (int k = 0; k < width; ++k) sums[k] = from.load(cell, k);
    for (int tap = 1; tap <= taps; ++tap) {
      weight *= ratio;
      ratio *= square(decay);
      total += 2.0 * weight;
      UNROLL for (int side = -1; side <= 1; side += 2) {
        if (!axis.holds(place + side * tap)) continue;
        const Row other{start + axis.offsetOf(place + side * tap)};
        UNROLL for (int k = 0; k < width; ++k) sums[k] += weight * from.load(other, k);
      }
    }
    UNROLL for (int k = 0; k < width; ++k) to.store(cell, k, sums[k] / total);
  }
};

// The noise has the particles' count, and then their strengths. Dividing by that count keeps the variance right where
// they have thinned out or gathered.
KERNEL(FindPotential, rows) {
  Fixed<MeanEddies> eddies;
  Columns noise;
  double leastCount;
  // Of a 2D case, whose one strength lies along it.
  Vector<double> normal;
  Field<Vector> potential;

  KERNEL_FN void operator()(const Row& cell) const {
    const Vector<double> strength = noise.width == 2 ? noise.load(cell, 1) * normal : noise.record<Vector>(cell, 1);
    potential.store(cell, (eddies[cell].amplitude / sqrt(max(noise.load(cell, 0), leastCount))) * strength);
  }
};

KERNEL(FindEddyVelocity, rows) {
  Cartesian cartesian;
  Field<Vector> potential, velocity;

  KERNEL_FN void operator()(const Row& cell) const {
    velocity.store(cell, cartesian.curl(cell, [&](const Row& at) { return potential[at]; }));
  }
};

// The linearised Lamb vector.
KERNEL(FindVortexSource, rows) {
  Cartesian cartesian;
  Fixed<MeanEddies> eddies;
  double inverseSpacing;
  Field<Vector> velocity, source;

  KERNEL_FN void operator()(const Row& cell) const {
    const MeanEddies<double> mean = eddies[cell];
    if (mean.blend == 0.0) return source.store(cell, zeroVector<double>());
    const Vector<double> spin = cartesian.curl(cell, [&](const Row& at) { return velocity[at]; });
    const Vector<double> meanSpin = cartesian.curl(cell, [&](const Row& at) { return eddies[at].velocity; });
    source.store(cell, (-mean.blend * inverseSpacing) * (cross(spin, mean.velocity) + cross(meanSpin, velocity[cell])));
  }
};

// From the grid to points, by the modified Shepard method within `radius`, or by cubics if that is 0.
KERNEL(MapFromGrid, rows) {
  Cartesian cartesian;
  // Counted from the centre of the first cell.
  Fixed<Vector> positions;
  double radius;
  Matrix<double> toMesh;
  Field<Vector> from;
  int firstRow;
  Field<Wave> ring;

  KERNEL_FN void operator()(const Row& item) const {
    const Vector<double> position = positions[item];
    const Span x = span(cartesian.x, position.x), y = span(cartesian.y, position.y), z = span(cartesian.z, position.z);
    Vector<double> sum = zeroVector<double>();
    double total = 0.0;
    for (int k = z.first; k <= z.last; ++k) {
      for (int j = y.first; j <= y.last; ++j) {
        const unsigned line = cartesian.z.offsetOf(k) + cartesian.y.offsetOf(j);
        for (int i = x.first; i <= x.last; ++i) {
          const double weight = weightOf({i - position.x, j - position.y, k - position.z});
          if (weight == 0.0) continue;
          sum = sum + weight * from[Row{line + cartesian.x.offsetOf(i)}];
          total += weight;
        }
      }
    }
    ring.store(Row{firstRow + item.index}, {times(toMesh, (1.0 / (total + tiny)) * sum), 0.0});
  }

  struct Span {
    int first, last;
  };

  KERNEL_FN Span span(const GridAxis& axis, double place) const {
    if (axis.count == 1) return {0, 0};
    const int nearest = int(place + 0.5), reach = radius > 0.0 ? int(radius + 0.5) : 2;
    return {nearest - reach, nearest + reach};
  }

  KERNEL_FN double weightOf(const Vector<double>& offset) const {
    if (radius == 0.0) return cubic(abs(offset.x)) * cubic(abs(offset.y)) * cubic(abs(offset.z));
    const double squared = squaredNorm(offset);
    return squared < square(radius) ? square(radius / sqrt(squared + 1e-20) - 1.0) : 0.0;
  }

  // Lagrange's, through the two cells on either side.
  static KERNEL_FN double cubic(double gap) {
    if (gap >= 2.0) return 0.0;
    return (gap - 1.0) * (gap - 2.0) * (gap < 1.0 ? (gap + 1.0) / 2.0 : (3.0 - gap) / 6.0);
  }
};

}  // namespace zcfd
