// The states on the two sides of a face, to second order.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

enum class Limiter : int { none, vanAlbada, barthJespersen };
enum class Freezing : int { off, record, replay };

// The share of the unlimited change that each side of a face keeps, variable by variable.
template <class Real>
struct FaceLimits {
  Primitive<Real> left, right;
};

// The size against which a change of each variable is judged. Being local, it needs no length and holds near a vacuum.
template <class Real>
struct SquaredScales {
  Real density, velocity, pressure;
};

template <class Real>
KERNEL_FN SquaredScales<Real> squaredScales(const Primitive<Real>& state, double fraction) {
  return {square(fraction * state.density), square(fraction) * state.pressure / state.density,
          square(fraction * state.pressure)};
}

// Of two differences, from their product and the sum of their squares. Squares below `floor` count as smooth.
template <class Real>
KERNEL_FN Real vanAlbada(const Real& product, const Real& squares, const Real& floor) {
  const Real agreement = max(product, Real(0.0));
  return (agreement + agreement + floor) / (squares + floor);
}

constexpr double smoothShare = 0.01;

// Van Albada's (1982) limiter, of the differences behind a cell and ahead of it: the `predicted` one less and plus what
// it `missed`. Differences below 1 % of the state count as smooth. Velocity is limited as one vector, so that the
// result does not depend on the axes. Where pressure is smooth there is no shock, and velocity may change by much more:
// limiting it in wall layers only adds drag and noise.
template <class Real>
KERNEL_FN Primitive<Real> vanAlbadaLimit(const Primitive<Real>& state, const Primitive<Real>& predicted,
                                         const Primitive<Real>& missed) {
  constexpr double shearShare = 0.3, smooth = 0.5 * smoothShare * smoothShare;
  const auto agreement = [](const Real& a, const Real& b, const Real& floor) { return max(a - b, Real(0.0)) + floor; };
  const auto limit = [&](const Real& a, const Real& b, const Real& floor) {
    return agreement(a, b, floor) / (a + b + floor);
  };
  const Real scaled = smooth * state.pressure, floor = scaled * state.pressure;
  const Real inverse = 1.0 / (square(predicted.pressure) + square(missed.pressure) + floor);
  const Real calm = square((shearShare / smoothShare) * (floor * inverse));
  const Real velocity =
      limit(squaredNorm(predicted.velocity), squaredNorm(missed.velocity), scaled / state.density * (1.0 + calm));
  return {limit(square(predicted.density), square(missed.density), smooth * square(state.density)),
          {velocity, velocity, velocity},
          agreement(square(predicted.pressure), square(missed.pressure), floor) * inverse};
}

// Where there is no cell ahead to compare with, a change is damped as it nears a tenth of the state.
template <class Real>
KERNEL_FN Primitive<Real> extrapolationLimit(const Primitive<Real>& state, const Primitive<Real>& change) {
  const SquaredScales<Real> large = squaredScales(state, 0.1);
  const Real velocity = large.velocity / (large.velocity + squaredNorm(change.velocity));
  return {large.density / (large.density + square(change.density)),
          {velocity, velocity, velocity},
          large.pressure / (large.pressure + square(change.pressure))};
}

// A limiter would put back the damping that a flux has left out, so it keeps only that share, but for where pressure
// jumps as at a shock.
template <class Real>
KERNEL_FN FaceLimits<Real> eased(const FaceLimits<Real>& limits, const Real& upwinding, const Real& leftPressure,
                                 const Real& rightPressure) {
  const Real jump = square(square((rightPressure - leftPressure) / (rightPressure + leftPressure)));
  const Real kept = max(upwinding, jump / (jump + square(square(2.0 * smoothShare))));
  return map(limits, [&](const Real& limit) { return 1.0 - kept * (1.0 - limit); });
}

// One cell's view of a face.
template <class Real>
struct Side {
  Primitive<Real> state;
  // What the gradient predicts at the face, and at the centre beyond it; and what it misses there.
  Primitive<Real> toFace, predicted, missed;
};

struct Reconstruction {
  int secondOrder;
  Limiter limiter;
  Freezing freezing;
  Field<Primitive> cellLimits;
  Field<FaceLimits> frozenLimits;

  template <class Real, class At>
  KERNEL_FN Primitive<Real> limit(const Side<Real>& side, const At& cell) const {
    if (limiter == Limiter::vanAlbada) return vanAlbadaLimit(side.state, side.predicted, side.missed);
    if (limiter == Limiter::barthJespersen) return cellLimits[cell];
    return filled<Primitive>(Real(1.0));
  }

  // Gives what `find` does, unless the limits are frozen.
  template <class At, class Find>
  KERNEL_FN FaceLimits<typename At::Real> limits(const At& face, Find find) const {
    if (freezing == Freezing::replay) return frozenLimits[face];
    const auto found = find();
    if (freezing == Freezing::record) frozenLimits.store(face, found);
    return found;
  }

  // MUSCL with kappa = 1/3, in a form that is exact for linear fields wherever the face lies. `fraction` is how far
  // the face is towards the next centre. Barth and Jespersen's bound holds for the plain gradient only.
  template <class Real>
  KERNEL_FN void moveToFace(Side<Real>& side, Primitive<Real> limits, const Passive<Real>& fraction) const {
    const Passive<Real> curving = (limiter == Limiter::barthJespersen ? 0.0 : 1.0 / 3.0) * fraction;
    UNROLL for (int k = 0; k < flowWidth; ++k) {
      const Real limit = partOf(limits, k), centre = partOf(side.state, k);
      const Real found = centre + limit * (partOf(side.toFace, k) + limit * (curving * partOf(side.missed, k)));
      // Fluxes need positive states, which no limiter here can promise on every mesh.
      constexpr double leastShare = 0.1;
      partOf(side.state, k) = isVelocityPart(k) ? found : max(found, leastShare * centre);
    }
  }
};

}  // namespace zcfd
